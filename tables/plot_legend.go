package tables

import (
	"image/color"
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
	hollowShapes = []draw.GlyphDrawer{draw.RingGlyph{}, draw.CrossGlyph{}, draw.SquareGlyph{}, draw.TriangleGlyph{}, draw.PlusGlyph{}}
)

// A pen is the look of a curve.
type pen struct {
	line   draw.LineStyle
	marker draw.GlyphStyle
}

// newPen returns the pen for the given name and method, both counted from 0.
// The exact curve is method -1.
func newPen(colour color.Color, name, method int) pen {
	p := pen{
		line:   draw.LineStyle{Color: colour, Width: 1.4},
		marker: draw.GlyphStyle{Color: colour, Radius: 2.2, Shape: solidShapes[name%len(solidShapes)]},
	}
	if method >= 0 {
		p.line.Dashes = dashPatterns[method%len(dashPatterns)]
		p.marker.Radius, p.marker.Shape = 3.2, hollowShapes[method%len(hollowShapes)]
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
	for _, c := range curves {
		if _, seen := nameIndex[c.Name]; !seen {
			nameIndex[c.Name], names = len(names), append(names, c)
		}
		if !c.exact() && methodIndex(c) < 0 {
			methods = append(methods, c)
		}
	}
	penOf := func(name, method int) pen {
		if len(names) == 1 && len(methods) > 1 {
			return newPen(okabeIto[(method+1)%len(okabeIto)], name, method)
		}
		return newPen(nthColour(name, len(names)), name, method)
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
		penOf = func(_, method int) pen { return newPen(legendGrey, 0, method) }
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

// A legend is set in rows under the chart, where it can hide no data.
type legend struct {
	rows [][]legendEntry
	used vg.Length // of the last row; 0 starts a new one
}

type legendEntry struct {
	label        string
	pen          pen
	line, marker bool
	width        vg.Length
}

const (
	sampleWidth vg.Length = 30
	entryGap    vg.Length = 14
	rowHeight   vg.Length = 15
)

func (l *legend) newRow() { l.used = 0 }

// add lists a pen, as it draws the given curve.
func (l *legend) add(label string, p pen, like Curve) {
	const room, lead = pageWidth - 2*margin, sampleWidth + margin/2
	e := legendEntry{label: shorten(visible(label), smallSize, room-lead), pen: p}
	e.line = !like.Marks && len(like.Points) > 1
	e.marker = !e.line || p.line.Dashes == nil && len(like.Points) <= maxMarked
	e.width = lead + textStyle(smallSize).Width(e.label)
	if l.used == 0 || l.used+e.width > room {
		l.rows, l.used = append(l.rows, nil), 0
	}
	l.rows[len(l.rows)-1] = append(l.rows[len(l.rows)-1], e)
	l.used += e.width + entryGap
}

func (l *legend) height() vg.Length {
	if len(l.rows) == 0 {
		return 0
	}
	return margin/2 + rowHeight*vg.Length(len(l.rows))
}

func (l *legend) draw(c draw.Canvas) {
	style := textStyle(smallSize)
	style.YAlign = draw.YCenter
	for i, row := range l.rows {
		x, y := c.Center().X+entryGap/2, c.Max.Y-margin/2-rowHeight*(vg.Length(i)+0.5)
		for _, e := range row {
			x -= (e.width + entryGap) / 2
		}
		for _, e := range row {
			if e.line {
				c.StrokeLine2(e.pen.line, x, y, x+sampleWidth, y)
			}
			if e.marker {
				c.DrawGlyphNoClip(e.pen.marker, vg.Point{X: x + sampleWidth/2, Y: y})
			}
			c.FillText(style, vg.Point{X: x + sampleWidth + margin/2, Y: y + style.FontExtents().Descent}, e.label)
			x += e.width + entryGap
		}
	}
}
