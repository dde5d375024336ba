package laurent

// Operations on lists of coefficients of one length. Each passes long lists of
// rationals to package series, and otherwise uses the textbook recurrence, which
// needs nothing but the ring's operations.

import (
	"context"
	"math/big"
	"slices"

	"github.com/deeptail/deeptail/internal/ring"
	"github.com/deeptail/deeptail/series"
)

// shortLength is the length up to which a recurrence is quicker than converting
// to package series and back. Tests change it.
var shortLength = 8

// The time of an operation of package series, in products.
const (
	productCost    = 1
	quotientCost   = 4
	elementaryCost = 10
)

func irrational(c *ring.Number) bool { return c.Rat() == nil }

// suitsExact reports whether the lists are long and rational.
func suitsExact(lists ...[]*ring.Number) bool {
	return len(lists[0]) > shortLength && !slices.ContainsFunc(lists, func(list []*ring.Number) bool {
		return slices.ContainsFunc(list, irrational)
	})
}

func rats(list []*ring.Number) []*big.Rat {
	out := make([]*big.Rat, len(list))
	for i, c := range list {
		out[i] = c.Rat()
	}
	return out
}

// exactly applies an operation of package series that takes the time of so many products.
func (k Calc) exactly(cost float64, f []*ring.Number, op func(series.Exact, context.Context) (series.Exact, error)) []*ring.Number {
	if k.R.Err != nil {
		return make([]*ring.Number, len(f))
	}
	g, err := op(series.New(rats(f)), k.R.Ctx)
	if k.R.Keep(err); err != nil {
		return make([]*ring.Number, len(f))
	}
	return k.fromExact(cost, g)
}

func (k Calc) fromExact(cost float64, f series.Exact) []*ring.Number {
	size := 0.0
	list := tabulate(f.Len(), func(i int) *ring.Number {
		c := ring.Rat(f.Coeff(i))
		_, bits := c.Size()
		size += float64(bits + 8)
		return c
	})
	k.R.Spend(cost * size)
	return list
}

// unroll returns the n terms yᵢ = next(i, y₀ … yᵢ₋₁).
func (k Calc) unroll(n int, next func(i int, y []*ring.Number) *ring.Number) []*ring.Number {
	y := make([]*ring.Number, n)
	var size Size
	for i := 0; i < n && k.R.Spend(float64(i)/16); i++ {
		y[i] = next(i, y[:i])
		size.add(y[i])
		k.R.Keep(size.Check("pass"))
	}
	return y
}

// against returns a₁yₙ₋₁ + a₂yₙ₋₂ + … + aₙy₀, where n = len(y).
func (k Calc) against(a, y []*ring.Number) *ring.Number { return k.R.Convolve(a[1:len(y)+1], y) }

// slope returns the coefficients of x·f′.
func (k Calc) slope(f []*ring.Number) []*ring.Number {
	return tabulate(len(f), func(i int) *ring.Number { return k.R.Mul(f[i], ring.Int(int64(i))) })
}

func (k Calc) mul(f, g []*ring.Number) []*ring.Number {
	if suitsExact(f, g) {
		return k.exactly(productCost, f, func(f series.Exact, ctx context.Context) (series.Exact, error) {
			return f.Mul(ctx, series.New(rats(g)))
		})
	}
	return k.unroll(len(f), func(n int, _ []*ring.Number) *ring.Number { return k.R.Convolve(f[:n+1], g[:n+1]) })
}

// quo solves g·y = f.
func (k Calc) quo(f, g []*ring.Number) []*ring.Number {
	if suitsExact(f, g) {
		return k.exactly(quotientCost, f, func(f series.Exact, ctx context.Context) (series.Exact, error) {
			return f.Quo(ctx, series.New(rats(g)))
		})
	}
	return k.unroll(len(f), func(n int, y []*ring.Number) *ring.Number {
		return k.R.Quo(k.R.Sub(f[n], k.against(g, y)), g[0])
	})
}

// pow solves f·xy′ = r·xf′·y, which is J. C. P. Miller's recurrence. That subtracts and
// divides by f₀, so a natural power is found by squaring if f has balls, or if f₀ is a
// polynomial with several terms.
func (k Calc) pow(f []*ring.Number, r *big.Rat) []*ring.Number {
	if len(f) == 0 {
		return nil
	}
	first := k.R.Pow(f[0], r)
	terms, _ := f[0].Size()
	dividesWell := terms == 1 && slices.ContainsFunc(f, (*ring.Number).HasParameters)
	switch {
	case len(f) == 1:
		return []*ring.Number{first}
	case r.IsInt() && r.Sign() > 0 && slices.ContainsFunc(f, irrational) && !dividesWell:
		return ring.Power(f, r.Num(), k.mul)
	case suitsExact(f) && irrational(first):
		unit := k.pow(tabulate(len(f), func(i int) *ring.Number { return k.R.Quo(f[i], f[0]) }), r)
		return tabulate(len(f), func(i int) *ring.Number { return k.R.Mul(unit[i], first) })
	case suitsExact(f):
		return k.exactly(elementaryCost, f, func(f series.Exact, ctx context.Context) (series.Exact, error) { return f.Pow(ctx, r) })
	}
	// n·f₀·yₙ = Σ (r·j − (n−j))·fⱼ·yₙ₋ⱼ
	rise := k.R.Add(ring.Rat(r), ring.Int(1))
	return k.unroll(len(f), func(n int, y []*ring.Number) *ring.Number {
		if n == 0 {
			return first
		}
		weighted := tabulate(n+1, func(j int) *ring.Number {
			if f[j] == nil {
				return nil
			}
			return k.R.Mul(f[j], k.R.Sub(k.R.Mul(rise, ring.Int(int64(j))), ring.Int(int64(n))))
		})
		return k.R.Quo(k.against(weighted, y), k.R.Mul(f[0], ring.Int(int64(n))))
	})
}

// exp solves xy′ = xf′·y, for f₀ = 0.
func (k Calc) exp(f []*ring.Number) []*ring.Number {
	if suitsExact(f) {
		return k.exactly(elementaryCost, f, series.Exact.Exp)
	}
	slope := k.slope(f)
	return k.unroll(len(f), func(n int, y []*ring.Number) *ring.Number {
		if n == 0 {
			return ring.Int(1)
		}
		return k.R.Quo(k.against(slope, y), ring.Int(int64(n)))
	})
}

// sinCos solves xs′ = xf′·c and xc′ = sign·xf′·s, for f₀ = 0. The sign −1 gives the
// sine and the cosine, and +1 the hyperbolic ones.
func (k Calc) sinCos(f []*ring.Number, sign int64) (sin, cos []*ring.Number) {
	switch {
	case suitsExact(f) && sign < 0:
		var c series.Exact
		sin = k.exactly(elementaryCost, f, func(f series.Exact, ctx context.Context) (s series.Exact, err error) {
			s, c, err = f.SinCos(ctx)
			return s, err
		})
		return sin, k.fromExact(elementaryCost, c)
	case suitsExact(f):
		up, down := k.exp(f), k.exp(tabulate(len(f), func(i int) *ring.Number { return k.R.Neg(f[i]) }))
		sin = tabulate(len(f), func(i int) *ring.Number { return k.R.Mul(k.R.Sub(up[i], down[i]), ring.Frac(1, 2)) })
		return sin, tabulate(len(f), func(i int) *ring.Number { return k.R.Sub(up[i], sin[i]) })
	}
	slope, cos := k.slope(f), []*ring.Number{ring.Int(1)}
	sin = k.unroll(len(f), func(n int, s []*ring.Number) *ring.Number {
		if n == 0 {
			return nil
		}
		cos = append(cos, k.R.Quo(k.against(slope, s), ring.Int(sign*int64(n))))
		return k.R.Quo(k.against(slope, cos[:n]), ring.Int(int64(n)))
	})
	return sin, cos
}
