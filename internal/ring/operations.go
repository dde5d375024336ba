package ring

import (
	"math/big"

	"github.com/deeptail/deeptail/internal/field"
	"github.com/deeptail/deeptail/internal/poly"
	"github.com/deeptail/deeptail/precise"
)

var rationals = field.Of[*big.Rat](0)

// stepWork estimates a product or a sum of two numbers with the given bits.
func stepWork(a, b int) float64 { return 8 + float64(a+64)*float64(b+64)/(64*64*16) }

// Add returns x + y.
func (a *Arith) Add(x, y *Number) *Number {
	switch {
	case x == nil:
		return y
	case y == nil:
		return x
	case x.rat != nil && y.rat != nil:
		if !a.Spend(4 * stepWork(x.rat.Denom().BitLen(), y.rat.Denom().BitLen())) {
			return nil
		}
		return a.checked(Rat(rationals.Add(x.rat, y.rat)))
	}
	one := Int(1)
	return a.Convolve([]*Number{x, y}, []*Number{one, one})
}

// Sub returns x − y.
func (a *Arith) Sub(x, y *Number) *Number { return a.Add(x, a.Neg(y)) }

// Neg returns −x.
func (a *Arith) Neg(x *Number) *Number {
	if x != nil && x.rat != nil {
		return &Number{rat: new(big.Rat).Neg(x.rat)}
	}
	return a.Mul(x, Int(-1))
}

// Mul returns x·y.
func (a *Arith) Mul(x, y *Number) *Number {
	switch {
	case x == nil || y.Is(1):
		return x
	case y == nil || x.Is(1):
		return y
	case x.rat != nil && y.rat != nil:
		_, xBits := x.Size()
		_, yBits := y.Size()
		if !a.Spend(stepWork(xBits, yBits)) {
			return nil
		}
		return a.checked(Rat(rationals.Mul(x.rat, y.rat)))
	}
	return a.Convolve([]*Number{x}, []*Number{y})
}

// Convolve returns the sum of xs[i]·ys[len-1-i] for slices of one length.
func (a *Arith) Convolve(xs, ys []*Number) *Number {
	var pairs [][2]*Number
	var balls, constants, parameters bool
	for i, x := range xs {
		if y := ys[len(ys)-1-i]; x != nil && y != nil {
			pairs, balls = append(pairs, [2]*Number{x, y}), balls || x.IsBall() || y.IsBall()
			constants = constants || x.constants || y.constants
			parameters = parameters || x.parameters || y.parameters
		}
	}
	switch {
	case balls:
		if !a.Spend(float64(len(pairs)) * stepWork(int(a.Prec), int(a.Prec))) {
			return nil
		}
		return Ball(precise.Convolve(unzip(pairs, a.Enclose)))
	case !constants && !parameters:
		var sum *Number
		for _, pair := range pairs {
			sum = a.Add(sum, a.Mul(pair[0], pair[1]))
		}
		return sum
	}
	work := 0.0
	for _, pair := range pairs {
		xTerms, xBits := pair[0].Size()
		yTerms, yBits := pair[1].Size()
		work += float64(xTerms) * float64(yTerms) * stepWork(xBits, yBits)
	}
	if !a.Spend(work) {
		return nil
	}
	ps, qs := unzip(pairs, (*Number).asPoly)
	x := a.fromPoly(poly.Convolve(ps, qs, a.withinLimits), constants)
	if terms, bits := x.Size(); len(pairs) > 1 && x != nil && x.constants && !x.parameters && (terms > shortTerms || bits > shortBits) {
		return Ball(a.Enclose(x))
	}
	return x
}

// withinLimits reports whether a product of polynomials that has reached so many
// terms may go on. Some of them may yet cancel, so it allows more than a result.
func (a *Arith) withinLimits(terms int) bool {
	if terms > 4*MaxMonomials {
		a.tooManyMonomials()
	}
	return a.Spend(0)
}

// unzip converts the pairs to the two arguments of a convolution.
func unzip[T any](pairs [][2]*Number, convert func(*Number) T) (xs, ys []T) {
	xs, ys = make([]T, len(pairs)), make([]T, len(pairs))
	for i, pair := range pairs {
		xs[i], ys[len(ys)-1-i] = convert(pair[0]), convert(pair[1])
	}
	return xs, ys
}

// Quo returns x/y. A quotient of polynomials must be one.
func (a *Arith) Quo(x, y *Number) *Number {
	switch {
	case y == nil:
		a.Fail("%w: this divides by zero; change the divisor", field.ErrUndefined)
		return nil
	case y.rat != nil:
		return a.Mul(x, Rat(new(big.Rat).Inv(y.rat)))
	case !a.Nonzero(y):
		a.Keep(ErrUnsure)
	}
	if x == nil || a.Err != nil {
		return nil
	}
	if !x.IsBall() && !y.IsBall() {
		quotient, exact := x.asPoly().Quo(y.poly, func(terms int) bool { return a.Spend(30*float64(terms)) && a.withinLimits(terms) })
		if exact {
			return a.fromPoly(quotient, x.constants || y.constants)
		}
		if y.parameters {
			a.Fail("%w: dividing by %v leaves no polynomial in the parameters; multiply by it first, or give them values", field.ErrIrrational, y)
		}
	}
	return Ball(a.Enclose(x).Quo(a.Enclose(y)))
}

// Nonzero reports whether x is proven not to be 0. A polynomial counts as such.
func (a *Arith) Nonzero(x *Number) bool {
	return x != nil && (x.rat != nil || x.parameters || !a.Enclose(x).ContainsZero())
}

// Sign returns the sign of a real number, and fails if that is not certain.
func (a *Arith) Sign(x *Number) int {
	if r := x.Rat(); r != nil {
		return r.Sign()
	}
	switch b := a.Enclose(x); {
	case b.Positive():
		return 1
	case b.Negative():
		return -1
	}
	a.Keep(ErrUnsure)
	return 0
}
