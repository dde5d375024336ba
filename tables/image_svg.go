package tables

import (
	"bytes"
	"fmt"
	"html"
	"io"
	"strings"

	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/vgsvg"
)

// An svgPage leaves the drawing to gonum and writes the text itself, so that the
// layout survives in a viewer that lacks the font.
type svgPage struct {
	*vgsvg.Canvas
	title  string
	inline bool
	text   strings.Builder
}

// write is the page's lettering. It states the width of a label, to which the viewer
// fits whatever font it has. Viewers disagree on that width if the label has an
// exponent, so those labels, which are short, rely on their anchor alone.
func (p *svgPage) write(l label, at vg.Point) {
	_, height := p.Size()
	x, y := at.X, height-at.Y
	fmt.Fprintf(&p.text, `<text x="%.1f" y="%.1f" font-size="%.3g"`, x, y, l.size)
	if anchor := map[vg.Length]string{0.5: "middle", 1: "end"}[l.anchor]; anchor != "" {
		fmt.Fprintf(&p.text, ` text-anchor="%s"`, anchor)
	}
	if l.vertical {
		fmt.Fprintf(&p.text, ` transform="rotate(-90 %.1f %.1f)"`, x, y)
	}
	if l.colour != nil {
		r, g, b, _ := l.colour.RGBA()
		fmt.Fprintf(&p.text, ` fill="#%02X%02X%02X"`, r>>8, g>>8, b>>8)
	}
	if l.exponent == "" {
		fmt.Fprintf(&p.text, ` textLength="%.1f" lengthAdjust="spacingAndGlyphs">%s</text>`, l.width(), html.EscapeString(l.text))
		return
	}
	fmt.Fprintf(&p.text, `>%s<tspan dy="%.3g" font-size="%.3g">%s</tspan></text>`,
		html.EscapeString(l.text), -l.size*exponentRise, l.size*exponentScale, html.EscapeString(l.exponent))
}

// WriteTo writes the image: gonum's shapes on one line, inside a root that names the fonts.
func (p *svgPage) WriteTo(w io.Writer) (int64, error) {
	var drawn bytes.Buffer
	if _, err := p.Canvas.WriteTo(&drawn); err != nil {
		return 0, err
	}
	_, shapes, _ := strings.Cut(drawn.String(), "<svg ")
	_, shapes, _ = strings.Cut(shapes, ">")
	shapes, _, _ = strings.Cut(shapes, "</svg>")
	shapes = strings.NewReplacer("\n\t", " ", "\n", "").Replace(shapes)

	width, height := p.Size()
	size := fmt.Sprintf(`width="%.5gpt" height="%.5gpt"`, width, height)
	if p.inline {
		size = `width="100%"`
	}
	title := ""
	if p.title != "" {
		title = "<title>" + html.EscapeString(visible(p.title)) + "</title>"
	}
	n, err := fmt.Fprintf(w, `<svg xmlns="http://www.w3.org/2000/svg" %s viewBox="0 0 %.5g %.5g" role="img" `+
		`font-family="Liberation Sans,Arial,Helvetica,sans-serif" stroke-linejoin="round">%s%s<g>%s</g></svg>`+"\n",
		size, width, height, title, shapes, &p.text)
	return int64(n), err
}
