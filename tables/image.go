package tables

import (
	"fmt"
	"image/color"
	"io"
	"path/filepath"
	"strings"

	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
	"gonum.org/v1/plot/vg/vgimg"
	"gonum.org/v1/plot/vg/vgpdf"
	"gonum.org/v1/plot/vg/vgsvg"
)

// An ImageFormat is a way to write a [Plot] or a [HeatMap].
type ImageFormat string

// The image formats.
const (
	SVG       ImageFormat = "svg"
	PDF       ImageFormat = "pdf"
	PNG       ImageFormat = "png"
	InlineSVG ImageFormat = "inline-svg" // an element for an HTML page, as wide as its container
)

// ImageFormatOf returns the format that a file's extension asks for.
func ImageFormatOf(path string) (ImageFormat, error) {
	f := ImageFormat(strings.ToLower(strings.TrimPrefix(filepath.Ext(path), ".")))
	if f != SVG && f != PDF && f != PNG {
		return "", fmt.Errorf("cannot tell the image format of %q; end the name in .svg, .pdf or .png", path)
	}
	return f, nil
}

// Lengths on the page, in points.
const (
	defaultWidth vg.Length = 480
	chartHeight  vg.Length = 310 // by default; a title and a legend add to it
	margin       vg.Length = 10
	pngDPI                 = 192
)

// A pageLayout holds the width of a page and the sizes of the text on it.
type pageLayout struct {
	width        vg.Length
	large, small vg.Length // for the title and the axes' labels; for ticks and the legend
}

// layoutFor returns the layout of a page. A narrow one, such as a column of a
// journal, gets smaller text, down to the 8 points that print still allows.
func layoutFor(width vg.Length) pageLayout {
	small := min(11, max(8, 11*width/defaultWidth))
	return pageLayout{width, small + 1, small}
}

// titleLines returns the lines of a title, and their height.
func (l pageLayout) titleLines(title string) ([]string, vg.Length) {
	lines := wrap(title, l.large, l.width-2*margin)
	return lines, leading(l.large) * vg.Length(len(lines))
}

// leading is the distance between two lines of text.
func leading(size vg.Length) vg.Length { return size * 4 / 3 }

// A surface is a part of a page, to draw and write on.
type surface struct {
	draw.Canvas
	pageLayout
	write lettering
}

// crop returns s without margins of the given widths.
func (s surface) crop(left, right, bottom, top vg.Length) surface {
	s.Canvas = draw.Crop(s.Canvas, left, -right, bottom, -top)
	return s
}

// writeImage writes a page with a title, and under it a body of the given height.
func (l pageLayout) writeImage(w io.Writer, f ImageFormat, title string, height vg.Length, body func(surface)) error {
	lines, titleHeight := l.titleLines(title)
	height += titleHeight + 2*margin

	var page vg.CanvasWriterTo
	s := surface{pageLayout: l}
	switch f {
	case SVG, InlineSVG:
		svg := &svgPage{Canvas: vgsvg.New(l.width, height), title: title, inline: f == InlineSVG}
		page, s.write = svg, svg.write
	case PDF:
		page = outlinedPDF{vgpdf.New(l.width, height)}
	case PNG:
		page = vgimg.PngCanvas{Canvas: vgimg.NewWith(vgimg.UseWH(l.width, height), vgimg.UseDPI(pngDPI))}
	default:
		return fmt.Errorf("unknown image format %q; use svg, pdf or png", f)
	}
	if s.Canvas = draw.New(page); s.write == nil {
		s.write = letteringOf(s.Canvas)
	}
	s.SetColor(color.White)
	s.Fill(s.Path())
	s = s.crop(margin, margin, margin, margin)
	for i, line := range lines {
		s.write(label{text: line, size: l.large, anchor: 0.5}, vg.Point{X: s.Center().X, Y: s.Max.Y - l.large/2 - leading(l.large)*vg.Length(i)})
	}
	body(s.crop(0, 0, 0, titleHeight))
	_, err := page.WriteTo(w)
	return err
}
