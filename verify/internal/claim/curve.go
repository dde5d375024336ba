package claim

import (
	"math/big"

	"github.com/deeptail/deeptail/precise"
	"github.com/deeptail/deeptail/tables"
)

// Decay plots log10 f(n) for n = first, first + step, ... up to last. It stops
// before the first value below 10^floor. An empty method marks an exact curve.
func Decay(c *Check, name, method string, first, last, step int64, floor float64, f func(n int64) precise.Real) tables.Curve {
	curve := tables.Curve{Name: name, Method: method}
	for n := first; n <= last; n += step {
		y := c.Log10(f(n))
		if y < floor {
			break
		}
		curve.Points = append(curve.Points, tables.Point{X: float64(n), Y: y})
	}
	return curve
}

// Sweep plots f over the given values of a parameter.
func Sweep(name, method string, xs []*big.Rat, f func(x *big.Rat) float64) tables.Curve {
	curve := tables.Curve{Name: name, Method: method}
	for _, x := range xs {
		curve.Points = append(curve.Points, tables.Point{X: Float(x), Y: f(x)})
	}
	return curve
}

// Hidden is the remark for the caption of a figure whose formula is very close.
const Hidden = " Where no dashes show, the exact curve covers them."
