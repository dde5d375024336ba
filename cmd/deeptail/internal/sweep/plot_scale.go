package sweep

// Choosing between linear and logarithmic axes.

import (
	"cmp"
	"math"
	"slices"
	"strings"

	"github.com/deeptail/deeptail/cmd/deeptail/internal/param"
	"github.com/deeptail/deeptail/precise"
)

const (
	// wideDecades is the spread of magnitudes from which an axis is logarithmic.
	wideDecades = 3
	// signedDecades is that spread for numbers of both signs, whose sizes are then drawn.
	signedDecades = 6
	// floatDecades is the magnitude from which a linear axis nears the end of float64.
	floatDecades = 300
	// reach is how far an approximation may stretch the axis, in spans of the exact values.
	reach = 2
)

// A magnitude is a number of any size, to the accuracy of a plot.
type magnitude struct {
	sign  int
	log10 float64 // of the absolute value
	plain float64 // the number itself, in which whole numbers stay whole
	below string  // if not empty, all that is known is that the number is smaller than this
}

// isNumber reports whether text is a decimal or a fraction.
func isNumber(text string) bool {
	above, below, _ := strings.Cut(text, "/")
	digits := strings.NewReplacer("e-", "", "e", "").Replace(strings.TrimPrefix(above, "-")) + below
	return digits != "" && above[0] != 'e' && strings.Trim(digits, "0123456789.") == ""
}

func magnitudeOf(text string) magnitude {
	if bound, ok := strings.CutPrefix(text, "<"); ok {
		return magnitude{plain: math.NaN(), below: bound}
	}
	above, below, _ := strings.Cut(text, "/")
	p, _ := precise.ParseDecimal(above) // the text is a cell's or a parameter's, so a number
	q, _ := precise.ParseDecimal(cmp.Or(below, "1"))
	return magnitude{sign: p.Sign() * q.Sign(), log10: p.Log10() - q.Log10(), plain: p.Ball(64).Quo(q.Ball(64)).Float64()}
}

// A scale is a way to place magnitudes on an axis.
type scale struct {
	log, absolute bool
	least, most   float64 // the places that are drawn
}

func (s scale) place(m magnitude) float64 {
	switch {
	case !s.log:
		return m.plain
	case m.sign > 0 || m.sign < 0 && s.absolute:
		return m.log10
	}
	return math.NaN()
}

// scaleFor is logarithmic for magnitudes that spread over the given decades,
// and for those that a linear axis cannot hold.
func scaleFor(ms []magnitude, decades float64) scale {
	least, most, negative := math.Inf(1), math.Inf(-1), false
	for _, m := range ms {
		if m.sign != 0 {
			least, most, negative = min(least, m.log10), max(most, m.log10), negative || m.sign < 0
		}
	}
	if negative {
		decades = signedDecades
	}
	log := least <= most && (most-least >= decades || math.Abs(most) > floatDecades)
	return scale{log, log && negative, math.Inf(-1), math.Inf(1)}
}

// scaleAcross keeps evenly spaced values on a linear axis, however wide they spread.
func scaleAcross(xs []magnitude) scale {
	slices.SortFunc(xs, func(a, b magnitude) int { return cmp.Compare(a.log10, b.log10) })
	median, most := xs[(len(xs)-1)/2], xs[len(xs)-1]
	if most.log10-median.log10 < 1 && math.Abs(most.log10) <= floatDecades || xs[0].sign == 0 {
		return scale{}
	}
	return scaleFor(xs, wideDecades-1)
}

// scaleUp suits the first method, which is the exact one if that is among them:
// an approximation that goes negative or diverges must not flatten the others.
// Errors are drawn by their size, on a logarithmic axis.
func (r *Results) scaleUp(x param.Param, column string, ys []magnitude) scale {
	if column == errorColumn {
		return scale{log: true, absolute: true, least: math.Inf(-1), most: math.Inf(1)}
	}
	var leading []magnitude
	for i, row := range r.rows {
		if r.methodLabel(row, x) == r.methodLabel(r.rows[0], x) {
			leading = append(leading, ys[i])
		}
	}
	up := scaleFor(leading, wideDecades)
	if r.sweep.Probability {
		up = scaleFor(leading, 1)
	}
	least, most := math.Inf(1), math.Inf(-1)
	for _, m := range leading {
		if y := up.place(m); !math.IsNaN(y) {
			least, most = min(least, y), max(most, y)
		}
	}
	// A curve that is nearly level has no shape to lose.
	if span := most - least; up.log && span >= 1 || !up.log && span > max(most, -least)/2 {
		up.least, up.most = least-reach*span, most+reach*span
	}
	return up
}
