package sweep

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/deeptail/deeptail/cmd/deeptail/internal/param"
	"github.com/deeptail/deeptail/cmd/deeptail/internal/quantity"
	"github.com/deeptail/deeptail/precise"
	"github.com/deeptail/deeptail/tables"
)

const (
	maxCurves = 24 // beyond this many colours no legend helps
	// wideDecades is the spread of magnitudes from which an axis is logarithmic.
	wideDecades = 3
	// floatDecades is the magnitude from which a linear axis nears the end of float64.
	floatDecades = 300
)

// Abscissa returns the parameter on a plot's x axis: the one named, or else the
// swept number with the most values, and the last of those. It follows [Sweep.Check].
func (s *Sweep) Abscissa(name string) (param.Param, error) {
	count := func(x param.Param) int {
		if x == s.Index && s.jobs[0].index != nil {
			return len(s.jobs)
		}
		return len(s.Grid[x])
	}
	candidates := slices.DeleteFunc(param.All(), func(x param.Param) bool { return !x.Numeric() || count(x) < 2 })
	slices.Reverse(candidates)
	x, known := param.Named(name)
	switch {
	case s.Complex && name != "":
		return 0, errors.New("--plot-x: roots are drawn in the complex plane: leave it out")
	case s.Complex:
		x = s.Index
	case name != "" && (!known || !slices.Contains(candidates, x)):
		return 0, fmt.Errorf("--plot-x: %.40q is no swept number: name a numeric flag that has a list or a range", name)
	case len(candidates) == 0:
		return 0, errors.New("--plot: no number is swept: give a flag a list or a range, as in --load 0.5:0.95:0.05")
	case name == "":
		x = slices.MaxFunc(candidates, func(a, b param.Param) int { return cmp.Compare(count(a), count(b)) })
	}
	curves := 1
	for _, other := range s.swept() {
		if other != x {
			curves *= len(s.Grid[other])
		}
	}
	if curves > maxCurves {
		return 0, fmt.Errorf("--plot: %d curves are past the limit of %d: sweep fewer values beside %v", curves, maxCurves, x)
	}
	return x, nil
}

// A magnitude is a number of any size, to the accuracy of a plot.
type magnitude struct {
	sign  int
	log10 float64 // of the absolute value
}

func magnitudeOf(text string) magnitude {
	above, below, _ := strings.Cut(text, "/")
	p, _ := precise.ParseDecimal(above) // the text is a cell's or a parameter's, so a number
	q, _ := precise.ParseDecimal(cmp.Or(below, "1"))
	return magnitude{p.Sign() * q.Sign(), p.Log10() - q.Log10()}
}

// A scale is a way to place magnitudes on an axis.
type scale struct{ log, absolute bool }

func (s scale) place(m magnitude) float64 {
	switch {
	case !s.log:
		return float64(m.sign) * math.Pow(10, m.log10)
	case m.sign > 0 || s.absolute:
		return m.log10
	}
	return math.NaN()
}

// scaleFor is logarithmic for magnitudes that spread over the given decades, if
// none is negative or a linear axis cannot hold them.
func scaleFor(ms []magnitude, decades float64) scale {
	least, most, negative := math.Inf(1), math.Inf(-1), false
	for _, m := range ms {
		if m.sign != 0 {
			least, most, negative = min(least, m.log10), max(most, m.log10), negative || m.sign < 0
		}
	}
	log := least <= most && (!negative && most-least >= decades || math.Abs(most) > floatDecades)
	return scale{log, log && negative}
}

// Plot draws the values against x, with a curve for each other combination.
func (r *Results) Plot(x param.Param) tables.Plot {
	s := r.sweep
	others := slices.DeleteFunc(s.swept(), func(other param.Param) bool { return other == x })
	fixed := slices.DeleteFunc(r.params(), func(p param.Param) bool {
		return p == x || p >= param.Method || slices.Contains(others, p) || p.Default() == r.rows[0].point[p] && p.Numeric()
	})
	p := tables.Plot{Title: describe(r.rows[0].point, fixed), XLabel: x.Name(), YLabel: s.Label}
	if s.Argument != "" {
		p.Title = strings.TrimSuffix(s.Argument+", "+p.Title, ", ")
	}
	xs, ys := r.coordinates(x)
	var across, up scale
	if s.Complex {
		p.XLabel, p.YLabel = "real part", "imaginary part"
	} else {
		across, up = r.scales(x, xs, ys)
	}
	if p.LogX, p.LogY = across.log, up.log; up.absolute {
		p.YLabel = "|" + p.YLabel + "|"
	}
	curves := map[[2]string]int{}
	for i, row := range r.rows {
		key := [2]string{describe(row.point, others), r.methodLabel(row, x)}
		if _, ok := curves[key]; !ok {
			curves[key] = len(p.Curves)
			p.Curves = append(p.Curves, tables.Curve{Name: key[0], Method: key[1], Marks: s.Complex})
		}
		curve := &p.Curves[curves[key]]
		for _, at := range xs[i] {
			curve.Points = append(curve.Points, tables.Point{X: across.place(at), Y: up.place(ys[i])})
		}
	}
	for _, curve := range p.Curves {
		slices.SortStableFunc(curve.Points, func(a, b tables.Point) int { return cmp.Compare(a.X, b.X) })
	}
	return p
}

// coordinates returns where each row is drawn. A row without x, such as the
// exact value in a sweep of the terms, is drawn at every x.
func (r *Results) coordinates(x param.Param) (xs [][]magnitude, ys []magnitude) {
	for _, row := range r.rows {
		var at []magnitude
		y := magnitudeOf(row.fields[0].cell.String())
		switch {
		case r.sweep.Complex:
			i := slices.IndexFunc(row.fields, func(f field) bool { return f.name == quantity.Imaginary })
			at, y = []magnitude{y}, magnitudeOf(row.fields[i].cell.String())
		case row.point[x] != nil:
			at = []magnitude{magnitudeOf(row.point[x].Text)}
		default:
			for _, v := range r.sweep.Grid[x] {
				at = append(at, magnitudeOf(v.Text))
			}
		}
		xs, ys = append(xs, at), append(ys, y)
	}
	return xs, ys
}

func (r *Results) scales(x param.Param, xs [][]magnitude, ys []magnitude) (across, up scale) {
	// The first method, which is the exact one if that is among them, sets the
	// scale: an approximation gone negative must not flatten it.
	var leading []magnitude
	for i, row := range r.rows {
		if r.methodLabel(row, x) == r.methodLabel(r.rows[0], x) {
			leading = append(leading, ys[i])
		}
	}
	if up = scaleFor(leading, wideDecades); r.sweep.Probability {
		up = scaleFor(leading, 1)
	}
	// Evenly spaced values of x stay on a linear axis, however wide they spread.
	all := slices.Concat(xs...)
	slices.SortFunc(all, func(a, b magnitude) int { return cmp.Compare(a.log10, b.log10) })
	median, most := all[(len(all)-1)/2], all[len(all)-1]
	if across = scaleFor(all, wideDecades-1); most.log10-median.log10 < 1 && math.Abs(most.log10) <= floatDecades || all[0].sign == 0 {
		across = scale{}
	}
	return across, up
}

func (r *Results) methodLabel(row *row, x param.Param) string {
	switch method, terms := row.point[param.Method], row.point[param.Terms]; {
	case method == nil:
		return ""
	case terms != nil && x != param.Terms && len(r.sweep.Grid[param.Terms]) > 0:
		return method.Text + ", terms " + terms.Text
	default:
		return method.Text
	}
}
