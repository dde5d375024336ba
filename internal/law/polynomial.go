package law

import (
	"context"
	"math"

	"github.com/deeptail/deeptail/internal/parallel"
	"github.com/deeptail/deeptail/precise"
)

// A Polynomial lists its terms by rising power. There is at least one.
type Polynomial []Monomial

// A Monomial is Coefficient·z^Power.
type Monomial struct {
	Power       int64
	Coefficient precise.Ball
}

// At returns p(z) and p′(z) at the precision of z.
//
// It writes p as a polynomial in y = z^width whose coefficients are short polynomials
// in z (Paterson and Stockmeyer). Those are dot products with one table of powers,
// so few products of discs remain. A run of zero coefficients takes one power of y.
func (p Polynomial) At(z precise.Complex) (value, slope precise.Complex) {
	width := p.width()
	// The real and imaginary parts of z^i, and of its derivative.
	table := make([][4]precise.Ball, width)
	y, ySlope := z.PowInt(0), precise.Complex{}
	for i := range table {
		table[i] = [4]precise.Ball{y.Real(), y.Imag(), ySlope.Real(), ySlope.Imag()}
		y, ySlope = y.Mul(z), y.Scale(precise.Int(int64(i+1), 0))
	}
	coefficients, powers := make([]precise.Ball, width), make([]precise.Ball, width)
	var outer precise.Complex // the derivative with respect to y
	for len(p) > 0 {
		level, first := p[len(p)-1].Power/width, len(p)
		for first > 0 && p[first-1].Power/width == level {
			first--
		}
		block := p[first:]
		for i, t := range block {
			coefficients[i] = t.Coefficient.WithPrec(z.Prec())
		}
		part := func(column int) precise.Ball {
			for i, t := range block {
				powers[i] = table[t.Power%width][column]
			}
			return precise.Dot(coefficients[:len(block)], powers)
		}
		value, slope = value.Add(precise.Rect(part(0), part(1))), slope.Add(precise.Rect(part(2), part(3)))
		gap := level
		if p = p[:first]; first > 0 {
			gap -= p[first-1].Power / width
		}
		if gap == 1 {
			value, slope, outer = value.Mul(y), slope.Mul(y), outer.Mul(y).Add(value)
		} else if gap > 1 {
			lower := y.PowInt(gap - 1)
			power := lower.Mul(y)
			outer = outer.Mul(y).Add(value.Scale(precise.Int(gap, 0))).Mul(lower)
			value, slope = value.Mul(power), slope.Mul(power)
		}
	}
	return value, slope.Add(outer.Mul(ySlope))
}

// RealAt is [Polynomial.At] on the real line.
func (p Polynomial) RealAt(x precise.Ball) (value, slope precise.Ball) {
	v, s := p.At(precise.Rect(x, precise.Ball{}))
	return v.Real(), s.Real()
}

func (p Polynomial) width() int64 {
	return min(int64(len(p)), int64(math.Sqrt(float64(3*p[len(p)-1].Power)))+1)
}

// Products estimates the time of [Polynomial.At], in products of discs.
func (p Polynomial) Products() float64 {
	terms, width := float64(len(p)), float64(p.width())
	levels := float64(p[len(p)-1].Power)/width + 1
	blocks := min(terms, levels)
	return 2*width + blocks*(7+1.5*math.Log2(levels/blocks)) + terms/6
}

// Product returns the product of two polynomials that are given by all their
// coefficients, cut to at most n of them.
func Product(a, b []precise.Ball, n int) []precise.Ball {
	product := make([]precise.Ball, min(n, len(a)+len(b)-1))
	for k := range product {
		product[k] = productTerm(a, b, k)
	}
	return product
}

// LongProduct is [Product] on all cores, for polynomials that are long enough to need a context.
func LongProduct(ctx context.Context, a, b []precise.Ball, n int) ([]precise.Ball, error) {
	product := make([]precise.Ball, min(n, len(a)+len(b)-1))
	return product, parallel.For(ctx, len(product), func(k int) { product[k] = productTerm(a, b, k) })
}

func productTerm(a, b []precise.Ball, k int) precise.Ball {
	first := max(0, k-len(b)+1)
	return precise.Convolve(a[first:], b[:k-first+1])
}
