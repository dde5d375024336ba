package poly

import (
	"math/big"
	"slices"
)

// Inv returns 1/t for a term that is not 0.
func (t Term) Inv() Term {
	inverse := Term{new(big.Rat).Inv(t.Coeff), make([]Factor, len(t.Factors))}
	for i, f := range t.Factors {
		inverse.Factors[i] = Factor{f.Name, -f.Power}
	}
	slices.SortFunc(inverse.Factors, compareFactors)
	return inverse
}

// Denominator returns the least term whose product with p has whole coefficients
// and no negative power.
func (p Poly) Denominator() Poly {
	if p.IsZero() {
		return Int(1)
	}
	t := Term{Coeff: new(big.Rat).SetInt(p.den)}
	for name, least := range p.leastPowers(p.Names()) {
		if least < 0 {
			t.Factors = append(t.Factors, Factor{name, -least})
		}
	}
	return t.Poly()
}

// leastPowers returns the least power of each name among the terms of p ≠ 0.
func (p Poly) leastPowers(names []string) map[string]int {
	least := make(map[string]int, len(names))
	for _, name := range names {
		least[name] = p.terms[0].monomial.power(name)
		for _, t := range p.terms {
			least[name] = min(least[name], t.monomial.power(name))
		}
	}
	return least
}

// Quo returns p/q for q ≠ 0, and reports whether that is a polynomial. Before each
// step it asks proceed, with the number of terms that the step will handle, and
// gives up if that says no.
//
// It is long division, with monomials in lexicographic order. The least power of
// a name in a product is the sum of its least powers in the factors. That bounds
// the powers of the quotient from below, so a division that is not exact ends.
func (p Poly) Quo(q Poly, proceed func(terms int) bool) (quotient Poly, exact bool) {
	switch {
	case p.IsZero():
		return p, true
	case q.Len() == 1:
		return p.Mul(q.Terms()[0].Inv().Poly()), true
	}
	names := slices.Concat(p.Names(), q.Names())
	leading := func(of Poly) Term {
		return slices.MaxFunc(of.terms, func(s, t term) (order int) {
			for i := 0; order == 0 && i < len(names); i++ {
				order = s.monomial.power(names[i]) - t.monomial.power(names[i])
			}
			return order
		}).unpack(of.den)
	}
	pLeast, qLeast, inverse := p.leastPowers(names), q.leastPowers(names), leading(q).Inv().Poly()
	for !p.IsZero() {
		step := leading(p).Poly().Mul(inverse)
		tooLow := func(name string) bool { return step.terms[0].monomial.power(name) < pLeast[name]-qLeast[name] }
		if slices.ContainsFunc(names, tooLow) || !proceed(p.Len()+q.Len()+quotient.Len()) {
			return Poly{}, false
		}
		quotient, p = quotient.Add(step), p.Sub(step.Mul(q))
	}
	return quotient, true
}
