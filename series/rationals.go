package series

import (
	"context"
	"math/big"
	"slices"
	"sync"

	"github.com/deeptail/deeptail/internal/field"
	"github.com/deeptail/deeptail/internal/modular"
	"github.com/deeptail/deeptail/internal/rational"
)

// rationals is the vector of exact coefficients that are each in lowest terms.
// Input and the results of the elementary functions have this form, and keep it
// for as long as that is cheap, since bringing a long fraction back to lowest
// terms costs more than computing it. The other exact form is fractions.
type rationals struct {
	coeffs []*big.Rat // shared, and never changed
	graded func() graded
}

// graded writes coefficient i as num[i]/(gains[0]···gains[i]), over the least
// common denominator of the coefficients up to it. For eˣ the gains are 1, 1, 2, 3, ….
type graded struct {
	num, gains []*big.Int
	den        *big.Int // the product of all the gains
}

var ratZero = big.NewRat(0, 1)

func orZero(r *big.Rat) *big.Rat {
	if r == nil {
		return ratZero
	}
	return r
}

func newRationals(coeffs []*big.Rat) rationals {
	return rationals{coeffs, sync.OnceValue(func() graded { return grade(coeffs) })}
}

func copyRationals(coeffs []*big.Rat) rationals {
	copies := make([]*big.Rat, len(coeffs))
	for i, c := range coeffs {
		if copies[i] = ratZero; c != nil && c.Sign() != 0 {
			copies[i] = new(big.Rat).Set(c)
		}
	}
	return newRationals(copies)
}

// lowest returns v with each coefficient in lowest terms.
func lowest(v vector[*big.Rat]) rationals {
	if r, ok := v.(rationals); ok {
		return r
	}
	return newRationals(Exact{v}.Coeffs())
}

func grade(coeffs []*big.Rat) graded {
	one := big.NewInt(1)
	g := graded{make([]*big.Int, len(coeffs)), make([]*big.Int, len(coeffs)), one}
	for i, c := range coeffs {
		if c.IsInt() {
			g.num[i], g.gains[i] = rational.Times(c.Num(), g.den), one
			continue
		}
		missing, gain, _ := rational.Cancel(g.den, c.Denom())
		g.num[i], g.gains[i], g.den = rational.Times(c.Num(), missing), gain, rational.Times(g.den, gain)
	}
	return g
}

// residues returns the coefficients modulo a prime that divides no denominator.
func (v rationals) residues(p modular.Prime) []uint64 {
	g := v.graded()
	residues, gains := p.Residues(g.num...), p.Residues(g.gains...)
	inverse := p.Inv(p.Residues(g.den)[0])
	for i := len(residues) - 1; i >= 0; i-- {
		residues[i], inverse = p.Mul(residues[i], inverse), p.Mul(inverse, gains[i])
	}
	return residues
}

func (v rationals) len() int          { return len(v.coeffs) }
func (v rationals) at(i int) *big.Rat { return new(big.Rat).Set(v.coeffs[i]) }
func (v rationals) isZero(i int) bool { return v.coeffs[i].Sign() == 0 }

// bits forms only those numerators over the common denominator that may be the longest.
func (v rationals) bits() int {
	den := v.graded().den
	longest := den.BitLen()
	for _, c := range slices.Backward(v.coeffs) {
		if c.Sign() != 0 && c.Num().BitLen()+den.BitLen()-c.Denom().BitLen() >= longest {
			longest = max(longest, rational.Times(c.Num(), rational.Over(den, c.Denom())).BitLen())
		}
	}
	return longest
}

func (v rationals) checkSize(ctx context.Context, n int) error { return checkSize(ctx, n, v.bits()) }

func (v rationals) window(start, n int) vector[*big.Rat] {
	if start == 0 && n == v.len() {
		return v
	}
	return newRationals(window(v.coeffs, start, n, ratZero))
}

func (v rationals) weigh(weights []*big.Rat) vector[*big.Rat] {
	out := make([]*big.Rat, v.len())
	for i, c := range v.coeffs {
		out[i] = rational.Product(c, weights[i])
	}
	return newRationals(out)
}

// combine works term by term on one or two vectors in lowest terms.
func (rationals) combine(weights []*big.Rat, vs []vector[*big.Rat], n int) vector[*big.Rat] {
	if len(vs) > 2 || slices.ContainsFunc(vs, isShared) {
		return fractions{}.combine(weights, vs, n)
	}
	out := slices.Repeat([]*big.Rat{ratZero}, n)
	for i, v := range vs {
		weight := new(big.Rat).Set(orZero(weights[i]))
		for j, c := range v.(rationals).coeffs[:n] {
			out[j] = rational.Sum(out[j], rational.Product(c, weight))
		}
	}
	return newRationals(out)
}

func isShared(v vector[*big.Rat]) bool {
	_, ok := v.(fractions)
	return ok
}

func (v rationals) productAt(w vector[*big.Rat], i int) *big.Rat { return shared(v).productAt(w, i) }

// longDenominator is the length in bits, of the two factors' common denominators
// together, from which a product is quicker by residues than by Kronecker
// substitution and a GCD for each term. Tests change it.
var longDenominator = 2000

func (v rationals) mul(ctx context.Context, other vector[*big.Rat]) (vector[*big.Rat], error) {
	if isShared(other) {
		return mulShared(ctx, v, other)
	}
	n := min(v.len(), other.len())
	a, b := lowest(v.window(0, n)), lowest(other.window(0, n))
	if terms(a) > terms(b) {
		a, b = b, a
	}
	switch low, high := support(a); {
	case high-low == 1:
		if err := checkSize(ctx, n, a.bits()+lowest(b.window(0, n-low)).bits()); err != nil {
			return nil, err
		}
		return Exact{b.window(-low, n)}.Scale(a.coeffs[low]).v, ctx.Err()
	case high > 0 && suitsResidues(a, b):
		f, err := mulByResidues(ctx, a, b)
		return f.v, err
	}
	// A longer product would go by residues, so this one must not enter a forecast of its size.
	return mulShared(field.WithMeter(ctx, new(field.Meter)), a, b)
}

// suitsResidues reports whether a·b has long denominators, or needs too much
// memory for Kronecker substitution.
func suitsResidues(a, b rationals) bool {
	n := a.len()
	if n < modularLength || n > modular.MaxLength {
		return false
	}
	return a.graded().den.BitLen()+b.graded().den.BitLen() >= longDenominator || int64(n)*int64(a.bits()+b.bits()) > MaxProductBits
}
