package law

import (
	"fmt"
	"math"
	"math/big"
	"math/cmplx"
	"slices"
	"strings"

	"github.com/deeptail/deeptail/precise"
)

// A Listed law is the sum of some copies of a law given by its masses:
// A(z) = (Σ weight·z^count / total)^copies.
type Listed struct {
	terms   []term     // by rising count
	weights Polynomial // the same terms as exact balls
	total   *big.Int
	copies  int64
}

type term struct {
	count  int64
	weight *big.Int // positive
	mass64 float64
}

// FromMasses returns the law with P[a = k] proportional to masses[k]. No mass is
// negative, and at least one is positive.
func FromMasses(masses []*big.Rat) Listed {
	denominator, common := big.NewInt(1), new(big.Int)
	for _, m := range masses {
		common.GCD(nil, nil, denominator, m.Denom())
		denominator.Mul(denominator, common.Quo(m.Denom(), common))
	}
	l := Listed{total: new(big.Int), copies: 1}
	for k, m := range masses {
		if m.Sign() > 0 {
			weight := new(big.Int).Quo(denominator, m.Denom())
			l.terms = append(l.terms, term{count: int64(k), weight: weight.Mul(weight, m.Num())})
			l.total.Add(l.total, weight)
		}
	}
	return l.prepared()
}

// prepared fills in what follows from the counts and the weights.
func (l Listed) prepared() Listed {
	total := precise.BigInt(l.total, 64)
	l.weights = make(Polynomial, len(l.terms))
	for i, t := range l.terms {
		l.terms[i].mass64 = precise.BigInt(t.weight, 64).Quo(total).Float64()
		l.weights[i] = Monomial{t.count, precise.BigInt(t.weight, uint(t.weight.BitLen()))}
	}
	return l
}

// constant returns the law of exactly n arrivals.
func constant(n int64) Listed {
	return Listed{terms: []term{{count: 1, weight: big.NewInt(1)}}, total: big.NewInt(1), copies: n}.prepared()
}

// Reduce implements [Law].
func (l Listed) Reduce(step int64) Law {
	least := l.terms[0].count
	l.terms = slices.Clone(l.terms)
	for i := range l.terms {
		l.terms[i].count = (l.terms[i].count - least) / step
	}
	return l.prepared()
}

// Thin implements [Law]. With share = keep/whole, one copy becomes
// Σ weight·whole^(degree−count)·(whole − keep + keep·z)^count, which Horner's rule expands.
func (l Listed) Thin(share *big.Rat) Law {
	r, _ := l.Rational()
	keep, drop := share.Num(), new(big.Int).Sub(share.Denom(), share.Num())
	weights, scale := make([]big.Int, len(r.Num)), big.NewInt(1)
	var part big.Int
	for k, weight := range slices.Backward(r.Num) {
		for i := len(weights) - 1 - k; i > 0; i-- {
			weights[i].Mul(&weights[i], drop).Add(&weights[i], part.Mul(&weights[i-1], keep))
		}
		weights[0].Mul(&weights[0], drop).Add(&weights[0], part.Mul(scale, weight))
		scale.Mul(scale, share.Denom())
	}
	masses := make([]*big.Rat, len(weights))
	for k := range weights {
		masses[k] = new(big.Rat).SetInt(&weights[k])
	}
	return FromMasses(masses).Sum(l.copies)
}

// Key implements [Law].
func (l Listed) Key() string {
	var key strings.Builder
	fmt.Fprintf(&key, "%d copies of", l.copies)
	for _, t := range l.terms {
		fmt.Fprintf(&key, " %d:%x", t.count, t.weight)
	}
	return key.String()
}

// Decay implements [Law]. Listed masses may have gaps, so their ratios have no bound.
func (l Listed) Decay(int64) *big.Rat { return nil }

// FallsOnCircles implements [Law].
func (l Listed) FallsOnCircles() bool { return false }

// Rational implements [Law].
func (l Listed) Rational() (Rational, bool) {
	weights := make([]*big.Int, l.terms[len(l.terms)-1].count+1)
	for k := range weights {
		weights[k] = new(big.Int)
	}
	for _, t := range l.terms {
		weights[t.count].Set(t.weight)
	}
	return Rational{weights, []*big.Int{new(big.Int).Set(l.total)}, l.copies}, true
}

// Mean implements [Law].
func (l Listed) Mean() *big.Rat { return l.TaylorAtOne(2)[1] }

// Support implements [Law].
func (l Listed) Support() Support {
	least, span := l.terms[0].count, int64(0)
	for _, t := range l.terms {
		span = GCD(span, t.count-least)
	}
	return Support{least * l.copies, l.terms[len(l.terms)-1].count * l.copies, span}
}

// Radius implements [Law].
func (l Listed) Radius() *big.Rat { return nil }

// Sum implements [Law].
func (l Listed) Sum(n int64) Law {
	if n == 0 {
		return constant(0)
	}
	l.copies *= n
	return l
}

// PGF implements [Law].
func (l Listed) PGF(x precise.Ball) (value, slope precise.Ball) {
	v, s := l.ComplexPGF(precise.Rect(x, precise.Ball{}))
	return v.Real(), s.Real()
}

// ComplexPGF implements [Law].
func (l Listed) ComplexPGF(z precise.Complex) (value, slope precise.Complex) {
	if l.copies == 0 {
		return z.PowInt(0), precise.Complex{}
	}
	value, slope = l.weights.At(z)
	scale := precise.BigInt(l.total, z.Prec()).Inv()
	value, slope = value.Scale(scale), slope.Scale(scale.MulInt(l.copies))
	if l.copies == 1 {
		return value, slope
	}
	lower := value.PowInt(l.copies - 1)
	return lower.Mul(value), lower.Mul(slope)
}

// Products implements [Law].
func (l Listed) Products(uint) float64 { return l.weights.Products() + powerProducts(l.copies) }

// LogPGF128 implements [Law].
func (l Listed) LogPGF128(z complex128) (log, slope complex128) {
	var value complex128
	for i, t := range slices.Backward(l.terms) {
		value += complex(t.mass64, 0)
		gap := t.count
		if i > 0 {
			gap -= l.terms[i-1].count
		}
		// Multiply by z^gap, squaring z along with its derivative.
		for power, rate := z, complex128(1); gap > 0; gap, power, rate = gap/2, power*power, 2*power*rate {
			if gap%2 == 1 {
				value, slope = value*power, slope*power+value*rate
			}
		}
	}
	if value == 0 {
		return complex(math.Inf(-1), 0), cmplx.Inf()
	}
	copies := complex(float64(l.copies), 0)
	return copies * cmplx.Log(value), copies * slope / value
}

// Taylor implements [Law].
func (l Listed) Taylor(x precise.Ball, n int) []precise.Ball {
	if n == 0 {
		return nil
	}
	// Horner's rule in the variable x + t gives one copy, and squaring gives the rest.
	one := make([]precise.Ball, n)
	total, next := precise.BigInt(l.total, x.Prec()), len(l.terms)-1
	degree := l.terms[next].count
	for k := degree; k >= 0; k-- {
		for i := min(int64(n-1), degree-k); i > 0; i-- {
			one[i] = one[i].Mul(x).Add(one[i-1])
		}
		if one[0] = one[0].Mul(x); next >= 0 && l.terms[next].count == k {
			one[0] = one[0].Add(precise.BigInt(l.terms[next].weight, x.Prec()).Quo(total))
			next--
		}
	}
	power := []precise.Ball{precise.Int(1, x.Prec())}
	one = one[:min(int64(n), degree+1)]
	for e := l.copies; e > 0; e /= 2 {
		if e%2 == 1 {
			power = Product(power, one, n)
		}
		if e > 1 {
			one = Product(one, one, n)
		}
	}
	return append(power, make([]precise.Ball, n-len(power))...)
}
