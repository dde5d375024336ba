package zeros

import (
	"context"
	"math/big"

	"github.com/deeptail/deeptail/internal/law"
	"github.com/deeptail/deeptail/precise"
)

const (
	// maxExactDegree bounds the polynomials whose divisors are sought over the rationals.
	maxExactDegree = 200
	// prime is the modulus of the quick test for a common divisor.
	prime = 1<<61 - 1
)

// power writes B as a power of a polynomial. The exponent is 0 if B is not known to be one.
func (f *Finder) power() (base polynomial, exponent int64) {
	b, ok := f.b.Rational()
	if !ok || !b.IsPolynomial() {
		return nil, 0
	}
	return over(b.Num, b.Den[0]), b.Power
}

// over returns the polynomial with the given numerators over one denominator.
func over(numerators []*big.Int, denominator *big.Int) polynomial {
	p := make(polynomial, len(numerators))
	for k, n := range numerators {
		p[k] = new(big.Rat).SetFrac(n, denominator)
	}
	return p
}

// remainder returns z^c·D − N modulo a polynomial, for a rational B = N/D with D(0) = 1.
func (f *Finder) remainder(r ring, modulus polynomial) polynomial {
	b, _ := f.b.Rational()
	power := func(p []*big.Int) polynomial { return r.power(r.reduce(over(p, b.Den[0])), b.Power, modulus) }
	z := polynomial{new(big.Rat), big.NewRat(1, 1)}
	return r.sub(r.multiply(r.power(z, int64(f.c), modulus), power(b.Den), modulus), power(b.Num))
}

// Divides reports whether a polynomial is proven to divide the numerator of z^c − B(z).
// It lists its coefficients from the constant up, and the last is not 0.
func (f *Finder) Divides(ctx context.Context, p []*big.Rat) bool {
	if _, ok := f.b.Rational(); !ok || len(p) > maxExactDegree {
		return false
	}
	divides := func(r ring) bool { return len(f.remainder(r, r.reduce(p))) == 0 }
	return divides(ring{ctx, big.NewInt(prime)}) && divides(ring{ctx, nil}) && ctx.Err() == nil
}

// divisor returns a common divisor over the rationals. They are slow, so it returns 1
// at once if there is none modulo the prime.
func divisor(ctx context.Context, find func(ring) polynomial) polynomial {
	if len(find(ring{ctx, big.NewInt(prime)})) <= 1 {
		return polynomial{big.NewRat(1, 1)}
	}
	return find(ring{ctx, nil})
}

// findRepeated adds a factor for each multiplicity above 1.
//
// With B = W^e, z·f′ = c·f + W^(e−1)·(c·W − e·z·W′), and neither z nor W shares
// a zero with f. So the last bracket, a short polynomial, can stand in for f′.
// If B is no polynomial, a repeated zero is never proven. Poisson and negative binomial
// laws have none, because for them z ↦ B(z)^(1/c) is a contraction of the unit disc.
func (f *Finder) findRepeated(ctx context.Context) error {
	base, e := f.power()
	if f.factors != nil || e == 0 || len(base) > maxExactDegree+1 {
		return nil
	}
	short := make(polynomial, len(base))
	for k, w := range base {
		short[k] = new(big.Rat).Mul(w, big.NewRat(int64(f.c)-e*int64(k), 1))
	}
	repeated := divisor(ctx, func(r ring) polynomial {
		modulus := r.reduce(short)
		return r.gcd(modulus, f.remainder(r, modulus))
	})
	// A zero of multiplicity m in f has m−1 in repeated.
	r, factors := ring{ctx, nil}, []factor{}
	distinct, repeated := r.distinct(repeated)
	for m := 2; len(distinct) > 1; m++ {
		var higher polynomial
		higher, repeated = r.distinct(repeated)
		if exact, _ := r.divide(distinct, higher); len(exact) > 1 {
			factors = append(factors, factor{newton(exact.evaluate), m})
		}
		distinct = higher
	}
	if ctx.Err() == nil {
		f.factors = factors
	}
	return ctx.Err()
}

// OnImaginaryAxis reports whether a zero that At has returned is proven to have
// real part 0, which no ball of positive radius can show.
//
// At such a zero, −z is the conjugate of z, so |z|^c = |W(z)|^e says that
// (−z²)^(c/g) = (W(z)·W(−z))^(e/g) for g = gcd(c, e). That equation does not grow when
// servers and service are scaled together, and f is needed only modulo it.
func (f *Finder) OnImaginaryAxis(ctx context.Context, z Zero) (bool, error) {
	base, e := f.power()
	g := law.GCD(int64(f.c), e)
	if z.Real || !z.At.Real().ContainsZero() || e == 0 || max(int64(f.c), int64(len(base)-1)*e)/g > maxExactDegree {
		return false, nil
	}
	common, _ := ring{ctx, nil}.distinct(divisor(ctx, func(r ring) polynomial {
		minusSquare := polynomial{new(big.Rat), new(big.Rat), big.NewRat(-1, 1)}
		norm := r.multiply(r.reduce(base), r.reduce(base.mirrored()), nil)
		moduli := r.sub(r.power(minusSquare, int64(f.c)/g, nil), r.power(norm, e/g, nil))
		re, im := f.remainder(r, moduli).onImaginaryAxis()
		even, _ := moduli.onImaginaryAxis()
		return r.gcd(r.reduce(even), r.gcd(r.reduce(re), r.reduce(im)))
	}))
	y, err := precise.PolishRoot(ctx, func(y precise.Ball) (value, slope precise.Ball) {
		v, s := common.evaluate(precise.Rect(y, precise.Ball{}))
		return v.Real(), s.Real()
	}, z.At.Imag(), 4*z.At.Prec())
	return err == nil && y.IsFinite() && z.At.Contains(precise.Rect(precise.Ball{}, y)), err
}
