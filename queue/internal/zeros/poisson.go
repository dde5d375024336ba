package zeros

import (
	"context"
	"math"
	"math/big"

	"github.com/deeptail/deeptail/precise"
)

// contractions is how many times the bits of its anchor [PolishPoisson] reaches from one exponential.
const contractions = 5

// PolishPoisson encloses a zero of z − e^(ρ·(z − 1) + 2πik/c) near a guess that has about the
// given bits, or returns an unknown disc. For Poisson arrivals with the load ρ = E[b]/c, the
// product of these functions over k is z^c − B(z). It takes one exponential at the full
// precision, where Newton's method with its proof takes about four.
//
// Let E be the exponential at an anchor z₀, and u = ρ·(z − z₀). The equation becomes
//
//	u = T(u) = d + a·(e^u − 1 − u),   with d = ρ·(E − z₀)/(1 − ρE) and a = ρE/(1 − ρE).
//
// If T maps a disc around 0 into itself, it has a fixed point there by Brouwer's theorem. That
// point then lies in every further image of the disc, and each image gains the bits of the anchor.
// For k = 0 and a real guess, T also maps the real diameter into itself, so the result holds a real zero.
func PolishPoisson(ctx context.Context, load *big.Rat, k, c int64, guess precise.Complex, bits int, prec uint) precise.Complex {
	if shorter := prec/contractions + 16; int(prec) > contractions*bits && shorter > uint(bits) && shorter < prec/2 {
		guess = PolishPoisson(ctx, load, k, c, guess, bits, shorter)
	}
	// Balls are scaled part by part here, which takes half the products of scaling a disc.
	rho, anchor := precise.Rat(load, prec), guess.Mid().WithPrec(prec)
	x, y := anchor.Real().Mul(rho), anchor.Imag().Mul(rho) // ρ·z₀
	size, angle := x.Sub(rho).Exp().Mul(rho), y
	if k != 0 {
		angle = y.Add(precise.Pi(prec).MulInt(2 * k).QuoInt(c))
	}
	sin, cos := angle.SinCos()
	w := precise.Rect(size.Mul(cos), size.Mul(sin)) // ρE
	scale := w.Neg().AddInt(1).Inv()
	d, a := w.Sub(precise.Rect(x, y)).Mul(scale), scale.AddInt(-1)

	// For |u| ≤ r < 1, the series of e^u from u^n on sums to at most r^n·(e − 2).
	r := upperBound(d).Ldexp(1)
	rest, most := r.Sqr(), upperBound(a)
	if !r.Less(precise.Int(1, roughBits)) || !rest.Mul(most).Ldexp(1).Less(r) {
		return precise.Rect(precise.Unknown(), precise.Ball{})
	}
	rest = rest.Mul(most)
	u, noise := d.Widen(rest), d.Rad().Log2()+3
	for n, last := int64(3), math.Inf(1); ctx.Err() == nil; n++ {
		radius := u.Rad().Log2()
		if radius <= noise || radius > last-1 {
			break
		}
		last, rest = radius, rest.Mul(r)
		u = d.Add(a.Mul(expTerms(u, n))).Widen(rest)
	}
	return anchor.Add(precise.Rect(u.Real().Quo(rho), u.Imag().Quo(rho)))
}

// roughBits is the precision of bounds.
const roughBits = 32

// upperBound returns a number that is at least |z|.
func upperBound(z precise.Complex) precise.Ball {
	z = z.WithPrec(roughBits)
	return z.Real().Abs().Add(z.Imag().Abs()).Upper()
}

// expTerms returns Σ u^j/j! for j from 2 to n−1, where n ≥ 3. It uses Horner's rule, with
// the coefficients multiplied by (n − 1)! to make them whole.
func expTerms(u precise.Complex, n int64) precise.Complex {
	sum, whole := u, precise.Int(1, u.Prec())
	for j := n - 1; j > 2; j-- {
		whole = whole.MulInt(j)
		sum = sum.Add(precise.Rect(whole, precise.Ball{})).Mul(u)
	}
	sum, whole = sum.Mul(u), whole.Ldexp(1)
	return precise.Rect(sum.Real().Quo(whole), sum.Imag().Quo(whole))
}
