package tables

import (
	"bytes"
	"fmt"
	"html"
	"image/color"
	"io"
	"path/filepath"
	"regexp"
	"strings"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/font"
	"gonum.org/v1/plot/text"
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

// The page, in points. A title and a legend add to its height.
const (
	pageWidth   vg.Length = 480
	chartHeight vg.Length = 310
	margin      vg.Length = 10
	labelSize   vg.Length = 12
	smallSize   vg.Length = 11
	pngDPI                = 192
)

func textStyle(size vg.Length) text.Style {
	return text.Style{
		Color:   color.Black,
		Font:    font.Font{Typeface: "Liberation", Variant: "Sans", Size: size},
		Handler: plot.DefaultTextHandler,
	}
}

// wrap breaks s at spaces into lines no wider than width.
func wrap(s string, size, width vg.Length) []string {
	var lines []string
	for _, word := range strings.Fields(visible(s)) {
		word = shorten(word, size, width)
		if last := len(lines) - 1; last >= 0 && textStyle(size).Width(lines[last]+" "+word) <= width {
			lines[last] += " " + word
		} else {
			lines = append(lines, word)
		}
	}
	return lines
}

// shorten takes out the middle of s until it is no wider than width.
func shorten(s string, size, width vg.Length) string {
	runes := []rune(s)
	for keep := min(len(runes)/2, int(width)); keep > 0 && textStyle(size).Width(s) > width; keep-- {
		s = string(runes[:keep]) + "…" + string(runes[len(runes)-keep:])
	}
	return s
}

// writeImage writes a page with a title, and under it a body of the given height.
func writeImage(w io.Writer, f ImageFormat, title string, height vg.Length, body func(draw.Canvas)) error {
	const leading = labelSize * 4 / 3
	lines := wrap(title, labelSize, pageWidth-2*margin)
	titleHeight := leading * vg.Length(len(lines))
	height += titleHeight + 2*margin

	var page vg.CanvasWriterTo
	switch f {
	case SVG, InlineSVG:
		page = vgsvg.New(pageWidth, height)
	case PDF:
		page = outlinedPDF{vgpdf.New(pageWidth, height)}
	case PNG:
		page = vgimg.PngCanvas{Canvas: vgimg.NewWith(vgimg.UseWH(pageWidth, height), vgimg.UseDPI(pngDPI))}
	default:
		return fmt.Errorf("unknown image format %q; use svg, pdf or png", f)
	}
	c := draw.New(page)
	c.SetColor(color.White)
	c.Fill(c.Path())
	c = draw.Crop(c, margin, -margin, margin, -margin)
	style := textStyle(labelSize)
	style.XAlign, style.YAlign = draw.XCenter, draw.YTop
	for i, line := range lines {
		c.FillText(style, vg.Point{X: c.Center().X, Y: c.Max.Y + margin/2 - leading*vg.Length(i)}, line)
	}
	body(draw.Crop(c, 0, 0, 0, -titleHeight))

	var image bytes.Buffer
	if _, err := page.WriteTo(&image); err != nil {
		return err
	}
	data := image.Bytes()
	if f == SVG || f == InlineSVG {
		data = compactSVG(data, f == InlineSVG, title, height)
	}
	_, err := w.Write(data)
	return err
}

var (
	svgProlog  = regexp.MustCompile(`(?s)^.*?<svg [^>]*>`)
	svgSurplus = regexp.MustCompile(`font-family:[^"]*?font-style:normal;|\n\t?`)
)

// compactSVG moves the font from every label to the root, and gives it
// fallbacks of the same widths: gonum names only a font that few readers have.
func compactSVG(svg []byte, inline bool, title string, height vg.Length) []byte {
	size := fmt.Sprintf(`width="%gpt" height="%gpt"`, pageWidth, height)
	if inline {
		size = `width="100%"`
	}
	root := fmt.Sprintf(`<svg xmlns="http://www.w3.org/2000/svg" %s viewBox="0 0 %g %g" role="img" `+
		`font-family="Liberation Sans,Arial,Helvetica,sans-serif" stroke-linejoin="round">`, size, pageWidth, height)
	if title != "" {
		root += "<title>" + html.EscapeString(visible(title)) + "</title>"
	}
	body := svgSurplus.ReplaceAllFunc(svgProlog.ReplaceAll(svg, nil), func(match []byte) []byte {
		if string(match) == "\n\t" {
			return []byte(" ")
		}
		return nil
	})
	return append(append([]byte(root), body...), '\n')
}
