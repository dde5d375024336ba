package plain

import (
	"context"

	"github.com/deeptail/deeptail/precise"
)

// A Product is a generating function G at a point, with the first two derivatives of log G.
type Product struct{ value, first, second precise.Ball }

// Constant returns the product that is c everywhere.
func Constant(c precise.Ball) Product { return Product{value: c} }

// Times multiplies p by a power of the function with the three Taylor coefficients f.
func (p Product) Times(power int, f ...precise.Ball) Product {
	slope, k := f[1].Quo(f[0]), int64(power)
	return Product{
		value:  p.value.Mul(f[0].PowInt(k)),
		first:  p.first.Add(slope.MulInt(k)),
		second: p.second.Add(f[2].Ldexp(1).Quo(f[0]).Sub(slope.Sqr()).MulInt(k)),
	}
}

// Chernoff returns the least value of G(x)/xⁿ⁺¹ for x between 1 and the radius of
// convergence, which bounds the tail at n (Van Mieghem, equation 12). The mean is
// below n + 1, and G′/G rises without bound toward the radius.
func Chernoff(ctx context.Context, g func(x precise.Ball) Product, radius precise.Ball, n int, prec uint) (precise.Ball, error) {
	// The minimum is where the mean of the law tilted by x, which rises with x, is n + 1.
	excess := func(x precise.Ball) (value, slope precise.Ball) {
		p := g(x)
		return x.Mul(p.first).AddInt(-int64(n + 1)), p.first.Add(x.Mul(p.second))
	}
	end := radius.Lower().WithPrec(prec).Mid()
	for gap := end.AddInt(-1).QuoInt(int64(n + 2)); ; gap = gap.Ldexp(-2) {
		hi := end.Sub(gap).Mid()
		value, _ := excess(hi)
		if !value.IsFinite() || !hi.Less(end) || ctx.Err() != nil {
			return precise.Unknown(), ctx.Err()
		}
		if value.Positive() {
			x, err := precise.BracketRoot(ctx, excess, precise.Int(1, prec), hi, prec)
			if err != nil {
				return x, err
			}
			return g(x).value.Quo(x.PowInt(int64(n + 1))), ctx.Err()
		}
	}
}
