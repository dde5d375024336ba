package zeros

import (
	"context"
	"math/big"
	"slices"

	"github.com/deeptail/deeptail/precise"
)

// A polynomial lists its coefficients from the constant up. The last is not 0.
type polynomial []*big.Rat

func zeroPolynomial(n int) polynomial {
	p := make(polynomial, n)
	for k := range p {
		p[k] = new(big.Rat)
	}
	return p
}

func (p polynomial) evaluate(z precise.Complex) (value, slope precise.Complex) {
	for _, w := range slices.Backward(p) {
		slope = slope.Mul(z).Add(value)
		value = value.Mul(z).Add(precise.Rect(precise.Rat(w, z.Prec()), precise.Ball{}))
	}
	return value, slope
}

// mirrored returns p(−z).
func (p polynomial) mirrored() polynomial {
	q := slices.Clone(p)
	for k := 1; k < len(p); k += 2 {
		q[k] = new(big.Rat).Neg(p[k])
	}
	return q
}

// onImaginaryAxis returns the parts of p(iy) as polynomials in y. They may end in zeros.
func (p polynomial) onImaginaryAxis() (re, im polynomial) {
	parts := [2]polynomial{zeroPolynomial(len(p)), zeroPolynomial(len(p))}
	for k, w := range p {
		parts[k%2][k].Mul(w, big.NewRat(int64(1-k&2), 1))
	}
	return parts[0], parts[1]
}

// A ring computes with polynomials over the rationals, or modulo a prime if it
// has one. Once its context is done it returns quickly, with meaningless results.
type ring struct {
	ctx   context.Context
	prime *big.Int
}

// residue replaces w by its residue. A denominator without an inverse counts as 1.
func (r ring) residue(w *big.Rat) *big.Rat {
	if r.prime == nil {
		return w
	}
	n := new(big.Int).Set(w.Num())
	if !w.IsInt() {
		if inverse := new(big.Int).ModInverse(w.Denom(), r.prime); inverse != nil {
			n.Mul(n, inverse)
		}
	}
	return w.SetInt(n.Mod(n, r.prime))
}

// reduce returns a copy of p in its normal form.
func (r ring) reduce(p polynomial) polynomial {
	q := make(polynomial, len(p))
	for k, w := range p {
		q[k] = r.residue(new(big.Rat).Set(w))
	}
	for len(q) > 0 && q[len(q)-1].Sign() == 0 {
		q = q[:len(q)-1]
	}
	return q
}

// addMultiple adds w·b to the first coefficients of a.
func (r ring) addMultiple(a polynomial, w *big.Rat, b polynomial) {
	var product big.Rat
	for k := 0; k < len(b) && r.ctx.Err() == nil; k++ {
		a[k].Add(a[k], product.Mul(w, b[k]))
	}
}

func (r ring) sub(a, b polynomial) polynomial {
	difference := zeroPolynomial(max(len(a), len(b)))
	r.addMultiple(difference, big.NewRat(1, 1), a)
	r.addMultiple(difference, big.NewRat(-1, 1), b)
	return r.reduce(difference)
}

// divide returns the quotient and the remainder. Division by 0 leaves a as the remainder.
func (r ring) divide(a, b polynomial) (quotient, remainder polynomial) {
	a = r.reduce(a)
	if len(b) == 0 || len(a) < len(b) {
		return nil, a
	}
	quotient = zeroPolynomial(len(a) - len(b) + 1)
	inverse := r.residue(new(big.Rat).Inv(b[len(b)-1]))
	for k, w := range slices.Backward(quotient) {
		r.residue(w.Mul(a[k+len(b)-1], inverse))
		r.addMultiple(a[k:], new(big.Rat).Neg(w), b)
	}
	return quotient, r.reduce(a[:len(b)-1])
}

// multiply returns a·b modulo a polynomial, which may be 0.
func (r ring) multiply(a, b, modulus polynomial) polynomial {
	product := zeroPolynomial(len(a) + len(b))
	for k, w := range a {
		r.addMultiple(product[k:], w, b)
	}
	_, remainder := r.divide(product, modulus)
	return remainder
}

// power returns a^e modulo a polynomial, which may be 0.
func (r ring) power(a polynomial, e int64, modulus polynomial) polynomial {
	if e == 0 {
		return polynomial{big.NewRat(1, 1)}
	}
	half := r.power(a, e/2, modulus)
	if half = r.multiply(half, half, modulus); e%2 == 1 {
		return r.multiply(half, a, modulus)
	}
	return half
}

func (r ring) gcd(a, b polynomial) polynomial {
	for len(b) > 0 {
		b, _ = r.divide(b, b[len(b)-1:]) // monic remainders stay shorter
		_, remainder := r.divide(a, b)
		a, b = b, remainder
	}
	return a
}

// distinct splits p into a polynomial that has each of its zeros once, and the rest.
func (r ring) distinct(p polynomial) (once, rest polynomial) {
	var derivative polynomial
	for k := 1; k < len(p); k++ {
		derivative = append(derivative, new(big.Rat).Mul(p[k], big.NewRat(int64(k), 1)))
	}
	rest = r.gcd(p, derivative)
	once, _ = r.divide(p, rest)
	return once, rest
}
