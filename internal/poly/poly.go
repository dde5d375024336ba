// Package poly computes exactly with polynomials in named parameters. The
// coefficients are rational, and a power may be negative, as in -u3/u2^3.
package poly

import (
	"maps"
	"math/big"
	"slices"
)

// A Poly is a polynomial. It is immutable, and the zero value is 0.
//
// Its coefficients share one denominator, so that products work on integers.
type Poly struct {
	terms []term   // in no order, with distinct monomials and no zero among them
	den   *big.Int // positive, with no factor common to all numerators; nil if there are none
}

type term struct {
	monomial monomial
	num      *big.Int
}

var one = big.NewInt(1)

// Constant returns r as a polynomial.
func Constant(r *big.Rat) Poly {
	if r.Sign() == 0 {
		return Poly{}
	}
	return Poly{[]term{{"", new(big.Int).Set(r.Num())}}, new(big.Int).Set(r.Denom())}
}

// Int returns n as a polynomial.
func Int(n int64) Poly { return Constant(big.NewRat(n, 1)) }

// Parameter returns the polynomial that is just the name.
func Parameter(name string) Poly {
	return Poly{[]term{{monomial(appendFactor(nil, name, 1)), one}}, one}
}

// Len returns the number of terms.
func (p Poly) Len() int { return len(p.terms) }

// IsZero reports whether p is 0.
func (p Poly) IsZero() bool { return len(p.terms) == 0 }

// Rat returns the value of p if it has no parameters, and otherwise nil.
func (p Poly) Rat() *big.Rat {
	switch {
	case p.IsZero():
		return new(big.Rat)
	case len(p.terms) > 1 || p.terms[0].monomial != "":
		return nil
	}
	return new(big.Rat).SetFrac(p.terms[0].num, p.den)
}

// Bits returns the length of the largest integer when the coefficients share one
// denominator.
func (p Poly) Bits() (bits int) {
	for _, t := range p.terms {
		bits = max(bits, t.num.BitLen(), p.den.BitLen())
	}
	return bits
}

// Degree returns the greatest absolute value of a power.
func (p Poly) Degree() (degree int) {
	for _, t := range p.terms {
		for _, power := range t.monomial.factors {
			degree = max(degree, power, -power)
		}
	}
	return degree
}

// Names returns the parameters that occur, in the order a, a2, a10, b.
func (p Poly) Names() []string {
	names := map[string]bool{}
	for _, t := range p.terms {
		for name := range t.monomial.factors {
			names[name] = true
		}
	}
	return slices.SortedFunc(maps.Keys(names), compareNames)
}

// Equal reports whether p and q are the same polynomial.
func (p Poly) Equal(q Poly) bool { return p.Sub(q).IsZero() }

// Add returns p + q.
func (p Poly) Add(q Poly) Poly {
	switch {
	case p.IsZero():
		return q
	case q.IsZero():
		return p
	}
	return Sum(p, q)
}

// Sum adds the polynomials up, in a time that is linear in their terms.
func Sum(ps ...Poly) Poly { return Convolve(ps, slices.Repeat([]Poly{Int(1)}, len(ps)), nil) }

// Sub returns p − q.
func (p Poly) Sub(q Poly) Poly { return p.Add(q.Neg()) }

// Neg returns −p.
func (p Poly) Neg() Poly { return p.Scale(big.NewRat(-1, 1)) }

// Scale returns r·p.
func (p Poly) Scale(r *big.Rat) Poly {
	if p.IsZero() {
		return p
	}
	terms := make([]term, len(p.terms))
	for i, t := range p.terms {
		terms[i] = term{t.monomial, new(big.Int).Mul(t.num, r.Num())}
	}
	return reduced(terms, new(big.Int).Mul(p.den, r.Denom()))
}

// Mul returns p·q. The caller keeps the powers within 32 bits: see [Poly.Degree].
func (p Poly) Mul(q Poly) Poly { return Convolve([]Poly{p}, []Poly{q}, nil) }

// Convolve returns the sum of ps[i]·qs[len-1-i] for slices of one length. If
// proceed is not nil, it is told from time to time how many terms the sum has. When
// it says no, the work stops and the result is 0.
func Convolve(ps, qs []Poly, proceed func(terms int) bool) Poly {
	den := big.NewInt(1)
	var scale, factor, product big.Int
	for i, p := range ps {
		if q := qs[len(qs)-1-i]; !p.IsZero() && !q.IsZero() {
			product.Mul(p.den, q.den)
			den.Mul(den, product.Quo(&product, factor.GCD(nil, nil, den, &product)))
		}
	}
	var terms []term
	var key []byte
	index := map[monomial]*big.Int{}
	for i, p := range ps {
		q := qs[len(qs)-1-i]
		if p.IsZero() || q.IsZero() {
			continue
		}
		if q.Len() < p.Len() {
			p, q = q, p
		}
		scale.Quo(den, product.Mul(p.den, q.den))
		for _, s := range p.terms {
			if proceed != nil && !proceed(len(terms)) {
				return Poly{}
			}
			factor.Mul(s.num, &scale)
			for _, t := range q.terms {
				key = appendProduct(key[:0], s.monomial, t.monomial)
				if sum, ok := index[monomial(key)]; ok {
					sum.Add(sum, product.Mul(&factor, t.num))
					continue
				}
				first := term{monomial(key), new(big.Int).Mul(&factor, t.num)}
				terms, index[first.monomial] = append(terms, first), first.num
			}
		}
	}
	return reduced(terms, den)
}

// reduced drops the terms that are zero, and cancels what the rest have in common
// with den. It overwrites its arguments.
func reduced(terms []term, den *big.Int) Poly {
	terms = slices.DeleteFunc(terms, func(t term) bool { return t.num.Sign() == 0 })
	if len(terms) == 0 {
		return Poly{}
	}
	common := new(big.Int).Set(den)
	for i := 0; i < len(terms) && common.BitLen() > 1; i++ {
		common.GCD(nil, nil, common, terms[i].num)
	}
	if common.BitLen() > 1 {
		for _, t := range terms {
			t.num.Quo(t.num, common)
		}
		den.Quo(den, common)
	}
	return Poly{terms, den}
}
