package poly

import (
	"cmp"
	"math/big"
	"slices"
)

// A Term is a number times powers of parameters.
type Term struct {
	Coeff   *big.Rat
	Factors []Factor // those with positive powers first, and then by name
}

// A Factor is a power of a parameter.
type Factor struct {
	Name  string
	Power int
}

// Terms returns the terms in the order in which they are written: by falling
// powers of the first parameter, then of the second, and so on. Denominators only
// break ties. The caller may change the result.
func (p Poly) Terms() []Term {
	terms := make([]Term, len(p.terms))
	for i, t := range p.terms {
		terms[i] = t.unpack(p.den)
	}
	slices.SortFunc(terms, compareTerms)
	return terms
}

func (t term) unpack(den *big.Int) Term {
	factors := make([]Factor, 0, len(t.monomial)/leastFactorBytes)
	for name, power := range t.monomial.factors {
		factors = append(factors, Factor{name, power})
	}
	slices.SortFunc(factors, compareFactors)
	return Term{new(big.Rat).SetFrac(t.num, den), factors}
}

func compareFactors(f, g Factor) int {
	return cmp.Or(cmp.Compare(cmp.Compare(g.Power, 0), cmp.Compare(f.Power, 0)), compareNames(f.Name, g.Name), cmp.Compare(g.Power, f.Power))
}

func compareTerms(s, t Term) int {
	shared := min(len(s.Factors), len(t.Factors))
	if order := slices.CompareFunc(s.Factors[:shared], t.Factors[:shared], compareFactors); order != 0 {
		return order
	}
	// One has a further factor. It comes first if that is in the numerator.
	further := func(u Term) int {
		if len(u.Factors) == shared {
			return 0
		}
		return u.Factors[shared].Power
	}
	return cmp.Compare(further(t), further(s))
}

// Poly returns t as a polynomial.
func (t Term) Poly() Poly {
	if t.Coeff.Sign() == 0 {
		return Poly{}
	}
	var m []byte
	for _, f := range t.Factors {
		m = appendProduct(nil, monomial(m), monomial(appendFactor(nil, f.Name, f.Power)))
	}
	return Poly{[]term{{monomial(m), new(big.Int).Set(t.Coeff.Num())}}, new(big.Int).Set(t.Coeff.Denom())}
}

// At returns the value of p when each parameter has the value that is given for
// its name. It is nil if a value is missing, or if it divides by zero.
func (p Poly) At(values map[string]*big.Rat) *big.Rat {
	sum := new(big.Rat)
	for _, t := range p.terms {
		num, den := new(big.Int).Set(t.num), new(big.Int).Set(p.den)
		for name, power := range t.monomial.factors {
			x := values[name]
			if x == nil || x.Sign() == 0 && power < 0 {
				return nil
			}
			above, below := x.Num(), x.Denom()
			if power < 0 {
				above, below, power = below, above, -power
			}
			num.Mul(num, new(big.Int).Exp(above, big.NewInt(int64(power)), nil))
			den.Mul(den, new(big.Int).Exp(below, big.NewInt(int64(power)), nil))
		}
		sum.Add(sum, new(big.Rat).SetFrac(num, den))
	}
	return sum
}

// A Difference is a monomial that has different coefficients in two polynomials.
// One of the coefficients may be 0.
type Difference struct{ Got, Want Term }

// Differences returns the terms in which got differs from want, in written order.
func Differences(got, want Poly) []Difference {
	nums := make(map[monomial]*big.Int, len(got.terms))
	for _, t := range got.terms {
		nums[t.monomial] = t.num
	}
	var list []Difference
	excess := got.Sub(want)
	for _, t := range excess.terms {
		over, coeff := t.unpack(excess.den), new(big.Rat)
		if num, ok := nums[t.monomial]; ok {
			coeff.SetFrac(num, got.den)
		}
		list = append(list, Difference{Term{coeff, over.Factors}, Term{over.Coeff.Sub(coeff, over.Coeff), over.Factors}})
	}
	slices.SortFunc(list, func(d, e Difference) int { return compareTerms(d.Got, e.Got) })
	return list
}

// ReplaceSquare returns p with the number square in place of name², so that the
// name has only the powers 0 and 1.
func (p Poly) ReplaceSquare(name string, square int64) Poly {
	terms, factors := make([]Poly, len(p.terms)), make([]Poly, len(p.terms))
	for i, t := range p.terms {
		pairs := t.monomial.power(name) >> 1 // rounded down
		scale := new(big.Rat).SetInt(new(big.Int).Exp(big.NewInt(square), big.NewInt(int64(max(pairs, -pairs))), nil))
		if pairs < 0 {
			scale.Inv(scale)
		}
		terms[i], factors[len(factors)-1-i] = Poly{[]term{t}, p.den}, Term{scale, []Factor{{name, -2 * pairs}}}.Poly()
	}
	return Convolve(terms, factors, nil)
}
