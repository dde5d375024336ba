package law

import (
	"context"
	"iter"
	"math/big"

	"github.com/deeptail/deeptail/precise"
)

// powerCoefficients yields the coefficients of the e-th power of a polynomial,
// and zeros after them. Each is valid until the next is asked for.
//
// With the lowest term divided out, P = W^e satisfies W·P′ = e·W′·P, which gives
// each coefficient from those before it by an exact division (J. C. P. Miller).
func powerCoefficients(terms []term, e int64) iter.Seq2[int64, *big.Int] {
	return func(yield func(int64, *big.Int) bool) {
		least := terms[0].count
		degree := terms[len(terms)-1].count - least
		recent := make([]big.Int, degree+1) // coefficient k is at k mod len(recent)
		var zero, factor, product big.Int
		for index := int64(0); ; index++ {
			p := &zero
			switch k := index - least*e; {
			case k < 0 || k > degree*e:
			case e == 1:
				if terms[0].count == index {
					p, terms = terms[0].weight, terms[1:]
				}
			case k == 0:
				p = recent[0].Exp(terms[0].weight, big.NewInt(e), nil)
			default:
				p = recent[k%(degree+1)].SetInt64(0)
				for _, t := range terms[1:] {
					j := t.count - least
					if j > k {
						break
					}
					factor.Mul(factor.SetInt64((e+1)*j-k), t.weight)
					p.Add(p, product.Mul(&factor, &recent[(k-j)%(degree+1)]))
				}
				p.Quo(p, factor.Mul(factor.SetInt64(k), terms[0].weight))
			}
			if !yield(index, p) {
				return
			}
		}
	}
}

// moment returns Σ weight·count for one copy.
func (l Listed) moment() *big.Int {
	var sum, product big.Int
	for _, t := range l.terms {
		sum.Add(&sum, product.Mul(t.weight, big.NewInt(t.count)))
	}
	return &sum
}

// Table implements [Law]. It works in integers, so its subtractions lose nothing.
func (l Listed) Table(ctx context.Context, n int, prec uint) (Table, error) {
	t := newTable(n)
	tail := new(big.Int).Exp(l.total, big.NewInt(l.copies), nil)
	denominator := precise.BigInt(tail, prec)
	excess := new(big.Int).Mul(l.moment(), big.NewInt(l.copies))
	excess.Mul(excess, tail).Quo(excess, l.total)
	for k, mass := range powerCoefficients(l.terms, l.copies) {
		if k == int64(n) || tail.Sign() == 0 || ctx.Err() != nil {
			break
		}
		tail.Sub(tail, mass)
		t.Mass[k] = precise.BigInt(mass, prec).Quo(denominator)
		t.Tail[k] = precise.BigInt(tail, prec).Quo(denominator)
		t.Excess[k] = precise.BigInt(excess, prec).Quo(denominator)
		excess.Sub(excess, tail)
	}
	return t, ctx.Err()
}

// TableOverhead implements [Law]. In a sum of copies each exact mass takes, for each term, a
// product of a long and a short integer. Fifty products of words count as one of balls.
func (l Listed) TableOverhead(n int) (products, bytes float64) {
	if l.copies <= 1 {
		return 0, 0
	}
	short := float64(l.total.BitLen()) / 64
	long, degree := short*float64(l.copies)+1, l.terms[len(l.terms)-1].count
	products = float64(min(int64(n), degree*l.copies)) * float64(len(l.terms)) * long * (short + 1) / 50
	return products, float64(min(int64(n), degree)) * 8 * long
}

// TaylorAtOne implements [Law].
func (l Listed) TaylorAtOne(n int) []*big.Rat {
	// One copy has the coefficients Σ weight·C(count, k)/total: Van Mieghem (27).
	shifted := make([]term, min(int64(max(n, 1)), l.terms[len(l.terms)-1].count+1))
	for k := range shifted {
		shifted[k] = term{count: int64(k), weight: new(big.Int)}
	}
	var part, factor big.Int
	for _, t := range l.terms {
		part.Set(t.weight)
		for k := range min(int64(len(shifted)), t.count+1) {
			shifted[k].weight.Add(shifted[k].weight, &part)
			part.Mul(&part, factor.SetInt64(t.count-k)).Quo(&part, factor.SetInt64(k+1))
		}
	}
	// Coefficient k of the power is a fraction over total^k. With total·x for x it is
	// an integer, and the numbers stay short however many copies there are.
	scale := big.NewInt(1)
	for k := 1; k < len(shifted) && l.copies > 1; k++ {
		shifted[k].weight.Mul(shifted[k].weight, scale)
		scale.Mul(scale, l.total)
	}
	denominator := l.total
	if l.copies != 1 {
		shifted[0].weight.SetInt64(1)
		denominator = big.NewInt(1)
	}
	u := make([]*big.Rat, n)
	for k, coefficient := range powerCoefficients(shifted, l.copies) {
		if k == int64(n) {
			break
		}
		if u[k] = new(big.Rat).SetFrac(coefficient, denominator); l.copies != 1 {
			denominator.Mul(denominator, l.total)
		}
	}
	return u
}
