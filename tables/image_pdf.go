package tables

import (
	"golang.org/x/image/font/sfnt"
	"golang.org/x/image/math/fixed"
	"gonum.org/v1/plot/font"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/vgpdf"
)

// An outlinedPDF draws text as shapes. gonum's own text in a PDF garbles every
// character outside ASCII, embeds a whole font, and panics where there is no
// folder for temporary files.
type outlinedPDF struct{ *vgpdf.Canvas }

// FillString implements vg.Canvas.
func (c outlinedPDF) FillString(face font.Face, origin vg.Point, text string) {
	var buffer sfnt.Buffer
	em := fixed.Int26_6(face.Face.UnitsPerEm())
	scale := face.Font.Size / vg.Length(em)
	runes := []rune(text)
	for i, r := range runes {
		// A character that the font lacks is glyph 0, an empty box.
		glyph, _ := face.Face.GlyphIndex(&buffer, r)
		segments, _ := face.Face.LoadGlyph(&buffer, glyph, em, nil)
		left := origin.X + face.Width(string(runes[:i+1])) - face.Width(string(r))
		at := func(p fixed.Point26_6) vg.Point {
			return vg.Point{X: left + vg.Length(p.X)*scale, Y: origin.Y - vg.Length(p.Y)*scale}
		}
		var path vg.Path
		for _, s := range segments {
			switch s.Op {
			case sfnt.SegmentOpMoveTo:
				path.Move(at(s.Args[0]))
			case sfnt.SegmentOpLineTo:
				path.Line(at(s.Args[0]))
			case sfnt.SegmentOpQuadTo:
				// PDF has only cubic curves, and gonum's stand-in for a quadratic bulges.
				from, control, to := path[len(path)-1].Pos, at(s.Args[0]).Scale(2), at(s.Args[1])
				path.CubeTo(from.Add(control).Scale(1.0/3), to.Add(control).Scale(1.0/3), to)
			case sfnt.SegmentOpCubeTo:
				path.CubeTo(at(s.Args[0]), at(s.Args[1]), at(s.Args[2]))
			}
		}
		if len(path) > 0 {
			c.Fill(path)
		}
	}
}
