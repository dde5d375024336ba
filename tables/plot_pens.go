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

// dashPatterns are those of the approximations, or of the variants after the first.
var dashPatterns = [][]vg.Length{
	{6, 3}, {1.5, 2.5}, {7, 2.5, 1.5, 2.5}, {12, 4}, {3.5, 3.5},
	{7, 2, 1.5, 2, 1.5, 2}, {1.5, 6}, {12, 2.5, 4, 2.5}, {5, 8}, {1.5, 2, 1.5, 7},
}

// A pen is the look of a curve.
type pen struct {
	line    draw.LineStyle
	marker  marker
	markAll bool // every point of the line has a marker
}

// maxMarked is the most points of any curve in a plot whose exact lines mark every point.
const maxMarked = 21

// newPen returns the pen with the given shape of marker and dash pattern, counted
// from 0. Pattern 0 is the solid line, and the others have hollow markers.
func newPen(colour color.Color, shape, pattern int) pen {
	p := pen{line: draw.LineStyle{Color: colour, Width: 1.6}, marker: nthMarker(shape, colour)}
	if pattern > 0 {
		// A thinner line leaves a solid one visible under it.
		p.line.Dashes, p.line.Width = dashPatterns[(pattern-1)%len(dashPatterns)], 1.2
		p.marker.hollow = true
	}
	return p
}

// A grouping numbers the distinct texts of one field of the curves, in order of appearance.
type grouping struct {
	index map[string]int
	texts []string
	first []Curve // of each text
}

func groupBy(curves []Curve, field func(Curve) string) grouping {
	g := grouping{index: map[string]int{}}
	for _, c := range curves {
		if _, seen := g.index[field(c)]; !seen {
			g.index[field(c)], g.texts, g.first = len(g.texts), append(g.texts, field(c)), append(g.first, c)
		}
	}
	return g
}

// maxLegendNames is the most names that a legend lists. Of more, which are
// coloured in order, it lists an even sample.
const maxLegendNames = 30

// choosePens gives each curve a pen, and returns the legend that explains them:
// a row of entries for the names, one for the variants and one for the methods.
func choosePens(curves []Curve, page pageLayout) ([]pen, legend) {
	names := groupBy(curves, func(c Curve) string { return c.Name })
	variants := groupBy(curves, func(c Curve) string { return c.Variant })
	methods := groupBy(slices.DeleteFunc(slices.Clone(curves), Curve.exact), func(c Curve) string { return c.Method })
	sparse := !slices.ContainsFunc(curves, func(c Curve) bool { return len(c.Points) > maxMarked })
	both := len(methods.texts) > 0 && len(variants.texts) > 1

	// Method 0 is the exact one, and the approximations follow.
	penOf := func(name, variant, method int) (p pen) {
		colour := nthColour(name, len(names.texts))
		switch {
		case both:
			p = newPen(colour, variant, method)
		case len(names.texts) == 1: // so the colour is free to show the dash pattern once more
			p = newPen(okabeIto[(variant+method)%len(okabeIto)], variant+method, variant+method)
		default:
			p = newPen(colour, name, variant+method)
		}
		p.markAll = sparse && method == 0
		return p
	}
	pens := make([]pen, len(curves))
	for i, c := range curves {
		method := 0
		if !c.exact() {
			method = 1 + methods.index[c.Method]
		}
		pens[i] = penOf(names.index[c.Name], variants.index[c.Variant], method)
	}

	key := legend{pageLayout: page}
	listed := min(len(names.texts), maxLegendNames)
	for k := range listed {
		i := k * (len(names.texts) - 1) / max(listed-1, 1)
		key.add(names.texts[i], penOf(i, 0, 0), names.first[i], !both && len(curves) > 1)
	}
	// An entry for a variant or a method stands for every name, so it has no name's colour or marker.
	addForAll := func(text string, p pen, like Curve, marked bool) {
		if len(names.texts) > 1 {
			p.line.Color, p.marker.colour = legendGrey, legendGrey
		}
		key.add(text, p, like, marked || len(names.texts) == 1 && !both)
	}
	key.newRow()
	for i, text := range variants.texts {
		addForAll(text, penOf(0, i, 0), variants.first[i], both)
	}
	key.newRow()
	if exact := slices.IndexFunc(curves, Curve.exact); exact >= 0 && len(methods.texts) > 0 {
		addForAll("exact", penOf(0, 0, 0), curves[exact], false)
	}
	for i, text := range methods.texts {
		addForAll(text, penOf(0, 0, 1+i), methods.first[i], false)
	}
	return pens, key
}

func (c Curve) exact() bool { return c.Method == "" || c.Method == "exact" }
