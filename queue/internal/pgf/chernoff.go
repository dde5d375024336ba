package pgf

import (
	"context"

	"github.com/deeptail/deeptail/precise"
)

// A Product is a generating function G at a point, with the first two derivatives of log G.
type Product struct{ value, first, second precise.Ball }

// Constant returns the product that is c everywhere.
func Constant(c precise.Ball) Product { return Product{value: c} }

// Value returns G.
func (p Product) Value() precise.Ball { return p.value }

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
	x, err := SaddleAbove(ctx, g, radius, n+1, prec)
	if err != nil || !x.IsFinite() {
		return x, err
	}
	return g(x).Value().Quo(x.PowInt(int64(n + 1))), ctx.Err()
}

// SaddleAbove returns the x between 1 and the radius at which G(x)/xⁿ is least, for a mean below n.
func SaddleAbove(ctx context.Context, g func(x precise.Ball) Product, radius precise.Ball, n int, prec uint) (precise.Ball, error) {
	excess, end := tiltedExcess(g, n), radius.Lower().WithPrec(prec).Lower()
	for gap := end.AddInt(-1).QuoInt(int64(n + 1)); ; gap = gap.Ldexp(-2) {
		hi := end.Sub(gap).Mid()
		value, _ := excess(hi)
		if !value.IsFinite() || !hi.Less(end) || ctx.Err() != nil {
			return precise.Unknown(), ctx.Err()
		}
		if value.Positive() {
			return precise.BracketRoot(ctx, excess, precise.Int(1, prec), hi, prec)
		}
	}
}

// SaddleBelow returns the x below 1 at which G(x)/xⁿ is least, for G(0) > 0 and 0 < n < mean.
func SaddleBelow(ctx context.Context, g func(x precise.Ball) Product, n int, prec uint) (precise.Ball, error) {
	return precise.BracketRoot(ctx, tiltedExcess(g, n), precise.Int(0, prec), precise.Int(1, prec), prec)
}

// tiltedExcess returns x·G′(x)/G(x) − n. That is the mean of the law tilted by x, less
// n, so it rises with x and its one zero is the minimum of G(x)/xⁿ.
func tiltedExcess(g func(x precise.Ball) Product, n int) func(x precise.Ball) (value, slope precise.Ball) {
	return func(x precise.Ball) (value, slope precise.Ball) {
		p := g(x)
		return x.Mul(p.first).AddInt(-int64(n)), p.first.Add(x.Mul(p.second))
	}
}
