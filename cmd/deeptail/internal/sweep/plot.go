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
	"github.com/deeptail/deeptail/cmd/deeptail/internal/spelling"
	"github.com/deeptail/deeptail/tables"
)

// maxCurves is the number of colours beyond which no legend helps.
const maxCurves = 24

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
		return 0, errors.New("--plot-x: is not supported for roots: they are drawn in the complex plane")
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

// Ordinate returns the column on a plot's y axis: the one named, or else the value.
// Which other columns there are is known only when the rows are.
func (s *Sweep) Ordinate(name string) (string, error) {
	switch {
	case s.Complex && name != "":
		return "", errors.New("--plot-y: is not supported for roots: they are drawn in the complex plane")
	case name == errorColumn && !s.Compare:
		return "", errors.New("--plot-y: errors are those of the approximations: add --compare")
	}
	return cmp.Or(name, valueColumn), nil
}

// cell returns the text of one field of the row, or "".
func (r *row) cell(column string) string {
	if i := slices.IndexFunc(r.fields, func(f field) bool { return f.name == column }); i >= 0 {
		return r.fields[i].cell.String()
	}
	return ""
}

// having returns the rows that have a number, or a bound on one, in a column.
func (r *Results) having(column string) (*Results, error) {
	kept := *r
	kept.rows = slices.DeleteFunc(slices.Clone(r.rows), func(row *row) bool { return row.cell(column) == "" })
	if len(kept.rows) == 0 {
		return nil, fmt.Errorf("no row has a number in a column %.40q: for --plot-y %s", column, spelling.Advice(column, r.fieldNames()))
	}
	for _, row := range kept.rows {
		if text := row.cell(column); !isNumber(strings.TrimPrefix(text, "<")) {
			return nil, fmt.Errorf("the column %s holds %.40q, which is no number: plot a column of numbers", column, text)
		}
	}
	return &kept, nil
}

// Plot draws a column against x, with a curve for each combination of the other
// parameters. If several of those are swept, the one with the fewest values sets the dashes.
func (r *Results) Plot(x param.Param, column string) (tables.Plot, error) {
	r, err := r.having(column)
	if err != nil {
		return tables.Plot{}, err
	}
	s := r.sweep
	others := slices.DeleteFunc(s.swept(), func(other param.Param) bool { return other == x })
	p := r.labelled(x, column, others)
	var dashed []param.Param
	if len(others) > 1 {
		dashed = []param.Param{slices.MinFunc(others, func(a, b param.Param) int { return cmp.Compare(len(s.Grid[a]), len(s.Grid[b])) })}
		others = slices.DeleteFunc(others, func(other param.Param) bool { return other == dashed[0] })
	}
	xs, ys := r.coordinates(x, column)
	var across scale
	up := scale{least: math.Inf(-1), most: math.Inf(1)}
	if p.UnitCircle = s.Complex; !s.Complex {
		across, up = scaleAcross(slices.Concat(xs...)), r.scaleUp(x, column, ys)
	}
	if p.LogX, p.LogY = across.log, up.log; up.absolute {
		p.YLabel = "|" + p.YLabel + "|"
	}
	curves := map[[3]string]int{}
	var omitted []string
	for i, row := range r.rows {
		key := [3]string{caption(row.point, others), r.methodLabel(row, x), caption(row.point, dashed)}
		if _, ok := curves[key]; !ok {
			curves[key] = len(p.Curves)
			p.Curves = append(p.Curves, tables.Curve{Name: key[0], Method: key[1], Variant: key[2], Marks: s.Complex})
		}
		y := up.place(ys[i])
		if !(up.least <= y && y <= up.most) || math.IsInf(y, 0) {
			if what := up.omission(ys[i], key[1]); !slices.Contains(omitted, what) {
				omitted = append(omitted, what)
			}
			y = math.NaN()
		}
		curve := &p.Curves[curves[key]]
		for _, at := range xs[i] {
			curve.Points = append(curve.Points, tables.Point{X: across.place(at), Y: y})
		}
	}
	if omitted != nil {
		p.Note = "Not drawn: " + strings.Join(omitted, "; ") + "."
	}
	for _, curve := range p.Curves {
		if !curve.Marks {
			slices.SortStableFunc(curve.Points, func(a, b tables.Point) int { return cmp.Compare(a.X, b.X) })
		}
	}
	return p, nil
}

// omission describes a value that has no place on the scale.
func (s scale) omission(y magnitude, method string) string {
	switch {
	case y.below != "":
		return "errors below " + y.below
	case s.log && y.sign == 0:
		return "values of 0"
	case s.log && y.sign < 0 && !s.absolute:
		return method + " where it is negative"
	}
	return cmp.Or(method, "the value") + " where it is off the scale"
}

// coordinates returns where each row is drawn. A row without x, such as the
// exact value in a sweep of the terms, is drawn at every x.
func (r *Results) coordinates(x param.Param, column string) (xs [][]magnitude, ys []magnitude) {
	for _, row := range r.rows {
		var at []magnitude
		y := magnitudeOf(row.cell(column))
		switch {
		case r.sweep.Complex:
			at, y = []magnitude{y}, magnitudeOf(row.cell(quantity.Imaginary))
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
