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
	// prime is the modulus of the quick test for repeated zeros.
	prime = 1<<61 - 1
)

// power writes B as a power of a polynomial. The exponent is 0 if B is none.
func (f *Finder) power() (base polynomial, exponent int64) {
	switch b := f.b.(type) {
	case law.Listed:
		return b.Masses()
	case law.Panjer:
		if n := b.Order(); n > 0 {
			p := new(big.Rat).Quo(b.Mean(), big.NewRat(n, 1))
			return polynomial{new(big.Rat).Sub(big.NewRat(1, 1), p), p}, n
		}
	}
	return nil, 0
}

// findRepeated adds a factor for each multiplicity above 1.
//
// With B = W^e, z·f′ = c·f + W^(e−1)·(c·W − e·z·W′), and neither z nor W shares
// a zero with f. So the last bracket, a short polynomial, can stand in for f′.
// The other laws have no repeated zeros: there z ↦ B(z)^(1/c) is a contraction.
func (f *Finder) findRepeated(ctx context.Context) error {
	base, e := f.power()
	if f.factors != nil || e == 0 || len(base) > maxExactDegree+1 {
		return nil
	}
	short := make(polynomial, len(base))
	for k, w := range base {
		short[k] = new(big.Rat).Mul(w, big.NewRat(int64(f.c)-e*int64(k), 1))
	}
	var repeated polynomial
	// The rationals are slow, and are tried only if there is a divisor modulo the prime.
	for _, r := range []ring{{ctx, big.NewInt(prime)}, {ctx, nil}} {
		modulus := r.reduce(short)
		z := polynomial{new(big.Rat), big.NewRat(1, 1)}
		rest := r.sub(r.power(z, int64(f.c), modulus), r.power(r.reduce(base), e, modulus))
		if repeated = r.gcd(modulus, rest); len(repeated) == 1 {
			break
		}
	}
	// A zero of multiplicity m in f has m−1 in repeated.
	r, factors := ring{ctx, nil}, []factor{}
	distinct, repeated := r.distinct(repeated)
	for m := 2; len(distinct) > 1; m++ {
		var higher polynomial
		higher, repeated = r.distinct(repeated)
		if exact, _ := r.divide(distinct, higher); len(exact) > 1 {
			factors = append(factors, factor{exact.evaluate, m})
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
func (f *Finder) OnImaginaryAxis(ctx context.Context, z Zero) (bool, error) {
	base, e := f.power()
	if z.Real || !z.At.Real().ContainsZero() || e == 0 || max(int64(f.c), int64(len(base)-1)*e) > maxExactDegree {
		return false, nil
	}
	// f(iy) = 0 for a real y if and only if its real and imaginary parts both vanish.
	r := ring{ctx, nil}
	monomial := zeroPolynomial(f.c + 1)
	monomial[f.c].SetInt64(1)
	whole := r.sub(monomial, r.power(base, e, nil))
	parts := [2]polynomial{zeroPolynomial(len(whole)), zeroPolynomial(len(whole))}
	for k, w := range whole {
		parts[k%2][k].Mul(w, big.NewRat(int64(1-k&2), 1))
	}
	common, _ := r.distinct(r.gcd(r.reduce(parts[0]), r.reduce(parts[1])))
	y, err := precise.PolishRoot(ctx, func(y precise.Ball) (value, slope precise.Ball) {
		v, s := common.evaluate(precise.Rect(y, precise.Ball{}))
		return v.Real(), s.Real()
	}, z.At.Imag(), 4*z.At.Prec())
	return err == nil && y.IsFinite() && z.At.Contains(precise.Rect(precise.Ball{}, y)), err
}
