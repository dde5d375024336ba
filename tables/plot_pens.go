package tables

import (
	"image/color"
	"math"
	"slices"

	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
)

// okabeIto is the palette of Okabe and Ito (Color Universal Design), which
// colour-blind readers can tell apart, without its yellow: too faint on white.
var okabeIto = []color.RGBA{
	{0, 114, 178, 255}, {213, 94, 0, 255}, {0, 158, 115, 255}, {204, 121, 167, 255},
	{0, 0, 0, 255}, {230, 159, 0, 255}, {86, 180, 233, 255},
}

// viridisStops samples the viridis map of Smith and van der Walt, whose
// lightness rises steadily, so that its order survives any colour blindness.
var viridisStops = [][3]float64{
	{68, 1, 84}, {71, 45, 123}, {59, 82, 139}, {44, 114, 142}, {33, 145, 140},
	{40, 174, 128}, {94, 201, 98}, {173, 220, 48}, {253, 231, 37},
}

// viridis returns the colour at t, from 0 to 1.
func viridis(t float64) color.Color {
	t *= float64(len(viridisStops) - 1)
	i := min(int(t), len(viridisStops)-2)
	mix := func(k int) uint8 {
		return uint8(viridisStops[i][k] + (t-float64(i))*(viridisStops[i+1][k]-viridisStops[i][k]))
	}
	return color.RGBA{mix(0), mix(1), mix(2), 255}
}

// nthColour returns the ith of n colours. Too many to tell apart form a ramp.
func nthColour(i, n int) color.Color {
	if n <= len(okabeIto) {
		return okabeIto[i]
	}
	return viridis(0.88 * float64(i) / float64(n-1))
}

var (
	dashPatterns = [][]vg.Length{
		{6, 3}, {1.5, 2.5}, {7, 2.5, 1.5, 2.5}, {12, 4}, {3.5, 3.5},
		{7, 2, 1.5, 2, 1.5, 2}, {1.5, 6}, {12, 2.5, 4, 2.5}, {5, 8}, {1.5, 2, 1.5, 7},
	}
	solidShapes  = []draw.GlyphDrawer{draw.CircleGlyph{}, draw.BoxGlyph{}, draw.PyramidGlyph{}}
	hollowShapes = []draw.GlyphDrawer{outline{16, 1, 0}, outline{4, 2, 0.125}, outline{4, 1, 0.125}, outline{3, 1, 0.25}, outline{4, 2, 0}}
)

// An outline is a marker that joins each corner of a regular polygon to the one
// a stride further on: a ring, a square or a cross. gonum's own are hairlines.
type outline struct {
	corners, stride int
	turn            float64 // of the first corner, in whole turns
}

// DrawGlyph implements draw.GlyphDrawer.
func (o outline) DrawGlyph(c *draw.Canvas, style draw.GlyphStyle, centre vg.Point) {
	corner := func(i int) vg.Point {
		sin, cos := math.Sincos(2 * math.Pi * (o.turn + float64(i)/float64(o.corners)))
		return centre.Add(vg.Point{X: vg.Length(cos), Y: vg.Length(sin)}.Scale(style.Radius))
	}
	var path vg.Path
	for start := range o.stride {
		path.Move(corner(start))
		for i := start + o.stride; i < o.corners; i += o.stride {
			path.Line(corner(i))
		}
		path.Close()
	}
	c.SetLineStyle(draw.LineStyle{Color: style.Color, Width: 1.1})
	c.Stroke(path)
}

// A pen is the look of a curve.
type pen struct {
	line   draw.LineStyle
	marker draw.GlyphStyle
	marked bool // a line has markers too
}

// maxMarked is the most points of any curve in a plot whose exact lines have markers.
const maxMarked = 21

// newPen returns the pen for the given name and method, both counted from 0.
// The exact curve is method -1.
func newPen(colour color.Color, name, method int, sparse bool) pen {
	p := pen{
		marked: sparse && method < 0,
		line:   draw.LineStyle{Color: colour, Width: 1.8},
		marker: draw.GlyphStyle{Color: colour, Radius: 2.2, Shape: solidShapes[name%len(solidShapes)]},
	}
	if method >= 0 {
		// A thinner line leaves the exact one visible under a good approximation.
		p.line.Dashes, p.line.Width = dashPatterns[method%len(dashPatterns)], 1.2
		p.marker.Radius, p.marker.Shape = 3.6, hollowShapes[method%len(hollowShapes)]
	}
	return p
}

// maxLegendNames is the most names that a legend lists. Of more, which are
// coloured in order, it lists an even sample.
const maxLegendNames = 30

// choosePens gives each curve a pen, and returns the legend that explains
// them: an entry for each name, then one for each method.
func choosePens(curves []Curve) ([]pen, legend) {
	var names, methods []Curve // the first curve of each
	nameIndex := make(map[string]int)
	methodIndex := func(c Curve) int {
		return slices.IndexFunc(methods, func(m Curve) bool { return m.Method == c.Method })
	}
	exact := slices.IndexFunc(curves, Curve.exact)
	sparse := true
	for _, c := range curves {
		sparse = sparse && len(c.Points) <= maxMarked
		if _, seen := nameIndex[c.Name]; !seen {
			nameIndex[c.Name], names = len(names), append(names, c)
		}
		if !c.exact() && methodIndex(c) < 0 {
			methods = append(methods, c)
		}
	}
	penOf := func(name, method int) pen {
		if len(names) == 1 && method >= 0 { // the first colour stays the exact curve's
			return newPen(okabeIto[1+method%(len(okabeIto)-1)], name, method, sparse)
		}
		return newPen(nthColour(name, len(names)), name, method, sparse)
	}
	pens := make([]pen, len(curves))
	for i, c := range curves {
		pens[i] = penOf(nameIndex[c.Name], methodIndex(c))
	}

	var key legend
	listed := min(len(names), maxLegendNames)
	for k := range listed {
		i := k * (len(names) - 1) / max(listed-1, 1)
		if c := names[i]; c.Name != "" {
			key.add(c.Name, penOf(i, -1), c)
		}
	}
	if len(methods) == 0 {
		return pens, key
	}
	key.newRow()
	if len(names) > 1 {
		penOf = func(_, method int) pen { return newPen(legendGrey, 0, method, sparse) }
	}
	if exact >= 0 {
		key.add("exact", penOf(0, -1), curves[exact])
	}
	for i, c := range methods {
		key.add(c.Method, penOf(0, i), c)
	}
	return pens, key
}

func (c Curve) exact() bool { return c.Method == "" || c.Method == "exact" }
