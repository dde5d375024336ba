package laurent

import (
	"math/big"

	"github.com/deeptail/deeptail/internal/field"
	"github.com/deeptail/deeptail/internal/ring"
	"github.com/deeptail/deeptail/series"
)

// Revert returns the series g with f(g(x)) = x.
func (k Calc) Revert(f Series) Series {
	switch c, _ := k.split(f); {
	case c != nil:
		k.R.Fail("%w: reversion needs the constant term 0; subtract it first", field.ErrUndefined)
	case f.shift > 1:
		k.R.Fail("%w: reversion needs a coefficient of x other than 0", field.ErrUndefined)
	case f.Len() == 0:
		k.R.Keep(ErrNoTerm)
	case !k.R.Nonzero(f.coeffs[0]):
		k.R.Keep(ring.ErrUnsure)
	}
	if k.R.Err != nil {
		return Series{}
	}
	known := min(f.known, 1+k.Width)
	switch list := f.spread(0, 1, known); {
	case !f.Has(irrational):
		return New(k.exactly(babyGiantCost(known), list, series.Exact.Revert), 0, known)
	case !f.Has((*ring.Number).HasParameters):
		return New(k.inBalls(list, series.Ball.Revert), 0, known)
	}
	return build(1, f.step, known, k.lagrange(f.spread(1, f.step, count(known-1, f.step)), f.step))
}

// lagrange reverts f = c·x·(1 + u), where the list has every step-th coefficient of f/x.
// Lagrange's formula and the binomial theorem give
//
//	gₙ = Σⱼ C(−n, j)·[xⁿ⁻¹] uʲ / (n·cⁿ).
//
// With polynomials this is quicker than the ways of package series, as it multiplies
// long ones only by those of f.
func (k Calc) lagrange(f []*ring.Number, step int) []*ring.Number {
	r, inverse := k.R, k.R.Quo(ring.Int(1), f[0])
	u := tabulate(len(f), func(i int) *ring.Number { return r.Mul(f[i], inverse) })
	var size Size
	powers := make([][]*ring.Number, len(f)) // powers[j][i] is coefficient i + j of uʲ
	powers[0] = one().spread(0, 1, len(f))
	return k.unroll(len(f), func(i int, _ []*ring.Number) *ring.Number {
		n := int64(1 + i*step)
		weights, entries := make([]*ring.Number, i+1), make([]*ring.Number, i+1)
		weight := ring.Frac(1, n)
		for j := range i + 1 {
			if j > 0 {
				powers[j] = append(powers[j], r.Convolve(u[1:i-j+2], powers[j-1][:i-j+1]))
			}
			size.add(powers[j][i-j])
			weights[i-j], entries[j] = weight, powers[j][i-j]
			weight = r.Mul(weight, ring.Frac(-n-int64(j), int64(j+1)))
		}
		r.Keep(size.Check("pass"))
		return r.Mul(r.Convolve(weights, entries), r.Pow(inverse, big.NewRat(n, 1)))
	})
}
