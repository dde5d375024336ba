package zeros

import (
	"context"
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
	unknown := precise.Rect(precise.Unknown(), precise.Ball{})
	anchor, rho := guess.Mid().WithPrec(prec), precise.Rat(load, prec)
	exponent := precise.Rect(anchor.Real().AddInt(-1).MulRat(load), anchor.Imag().MulRat(load))
	if k != 0 {
		exponent = exponent.Add(precise.Rect(precise.Ball{}, precise.Pi(prec).MulInt(2*k).QuoInt(c)))
	}
	e := exponent.Exp()
	scale := e.Scale(rho).Neg().AddInt(1).Inv()
	d, a := e.Sub(anchor).Scale(rho).Mul(scale), scale.AddInt(-1)

	disc := precise.Complex{}.Widen(size(d).Ldexp(1))
	u := d.Add(a.WithPrec(roughBits).Mul(expRemainder(disc, 2)))
	if !u.IsFinite() || !disc.Contains(u) {
		return unknown
	}
	for terms := int64(3); ctx.Err() == nil && d.Rad().Ldexp(3).Less(u.Rad()); terms++ {
		next := d.Add(a.Mul(expRemainder(u, terms)))
		if !next.Rad().Ldexp(1).Less(u.Rad()) {
			break
		}
		u = next
	}
	return anchor.Add(u.Scale(precise.Rat(new(big.Rat).Inv(load), prec)))
}

// roughBits is the precision of bounds.
const roughBits = 32

// size returns an upper bound of |z|.
func size(z precise.Complex) precise.Ball {
	return z.Real().WithPrec(roughBits).Abs().Add(z.Imag().WithPrec(roughBits).Abs()).Upper()
}

// expRemainder encloses e^u − 1 − u by the terms of its series below u^n, for n ≥ 2. For
// |u| < 1 the later terms sum to at most |u|^n·(e − 2), and otherwise the result is unknown.
func expRemainder(u precise.Complex, n int64) precise.Complex {
	var sum precise.Complex
	most := size(u)
	if !most.Less(precise.Int(1, roughBits)) {
		return precise.Rect(precise.Unknown(), precise.Ball{})
	}
	if n > 2 {
		// Horner's rule, with the coefficients multiplied by (n − 1)! to make them whole.
		whole := precise.Int(1, u.Prec())
		sum = u
		for j := n - 1; j > 2; j-- {
			whole = whole.MulInt(j)
			sum = sum.Add(precise.Rect(whole, precise.Ball{})).Mul(u)
		}
		sum = sum.Mul(u).Scale(whole.Ldexp(1).Inv())
	}
	return sum.Widen(most.PowInt(n))
}
