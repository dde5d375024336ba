package expansion

// Where an infinite sum or product may be cut.
//
// Write the index as K + κ, where K is a number and κ runs through 0, 1, 2, …. The
// prover finds a polynomial in κ that is at most the order of the term (for a
// product, of the factor minus 1). If its coefficients after the constant are not
// negative, no term from K on starts before that constant. If the coefficient of some
// power of κ is also positive, the orders grow without bound, so the sum is a series.

import (
	"fmt"
	"math/big"
	"slices"
	"strings"

	"github.com/deeptail/deeptail/internal/laurent"
	"github.com/deeptail/deeptail/internal/poly"
	"github.com/deeptail/deeptail/internal/ring"
)

// An unproven is a refusal that a higher working order may lift, since the proof
// can fail for want of the first term of a series.
type unproven struct{ error }

func (unproven) Is(target error) bool { return target == laurent.ErrNoTerm }

// needed returns how many terms of n must be evaluated, from the index start on in
// the given direction, for the rest to be O(x^Width). Any count that is proven will
// do; doubling and bisection find a small one.
func (e *evaluator) needed(n *node, x *series, start, direction int64) int64 {
	enough := func(count int64) (proven bool) {
		return e.attempt(func() { proven = e.tailIsSmall(n, x, start+direction*count, direction) }) == nil && proven
	}
	low, high := int64(-1), int64(0)
	for !enough(high) {
		if high == maxRange || e.R.Err != nil {
			e.include(n, x, e.newGatherer(n), start) // a fault in the first term would say more
			limit := map[kind]string{summation: "term", multiplication: "factor minus 1"}[n.kind]
			e.R.Keep(unproven{fmt.Errorf("this %s cannot be proven to finish: its %s must start with a power of the variable that grows with %.20s, as x^%.20[3]s does; give a finite bound in place of inf", n.noun(), limit, n.name)})
			return 0
		}
		low, high = high, min(max(2*high, 1), maxRange)
	}
	for high-low > 1 {
		if middle := (low + high) / 2; enough(middle) {
			high = middle
		} else {
			low = middle
		}
	}
	return high
}

// tailIsSmall reports whether it is proven that the terms of n from the index first
// on are O(x^Width), and that their orders grow.
func (e *evaluator) tailIsSmall(n *node, x *series, first, direction int64) bool {
	p := prover{e: e, x: x, depth: n.depth}
	kappa := counter(n.depth)
	p.indices[n.depth] = poly.Int(first).Add(poly.Int(direction).Mul(poly.Parameter(kappa)))
	s := p.shape(n.args[0], nil)
	if n.kind == multiplication {
		s = p.add(s, shape{constant: ring.Int(-1), vanishes: true})
	}
	if p.failed || s.constant != nil {
		return false
	}
	grows := slices.ContainsFunc(s.gap.Terms(), func(t poly.Term) bool { return len(t.Factors) == 1 && t.Factors[0].Name == kappa })
	return s.vanishes || grows && nonnegative(s.gap.Sub(poly.Int(int64(e.Width))))
}

// counter names the variable that counts the terms of the sum at some depth.
func counter(depth int) string { return fmt.Sprint("k", depth) }

// All variables of these polynomials are at least 0. So a polynomial is at least its
// constant term if no other coefficient is negative.

func nonnegative(p poly.Poly) bool {
	return !slices.ContainsFunc(p.Terms(), func(t poly.Term) bool { return t.Coeff.Sign() < 0 })
}

func positive(p poly.Poly) bool { return nonnegative(p) && constantTerm(p).Sign() > 0 }

func constantTerm(p poly.Poly) *big.Rat {
	if terms := p.Terms(); len(terms) > 0 && len(terms[len(terms)-1].Factors) == 0 {
		return terms[len(terms)-1].Coeff
	}
	return new(big.Rat)
}

// lower returns a polynomial that is at most p and at most q: it has the smaller of
// each pair of coefficients.
func lower(p, q poly.Poly) poly.Poly {
	for _, t := range q.Sub(p).Terms() {
		if t.Coeff.Sign() < 0 {
			p = p.Add(t.Poly())
		}
	}
	return p
}

// leastOver returns the least value of p as one variable runs through 0, 1, 2, …, if
// that is seen to be at 0.
func leastOver(p poly.Poly, name string) (least poly.Poly, ok bool) {
	for _, t := range p.Terms() {
		if !slices.ContainsFunc(t.Factors, func(f poly.Factor) bool { return strings.Contains(f.Name, name) }) {
			least = least.Add(t.Poly())
		} else if t.Coeff.Sign() < 0 {
			return poly.Poly{}, false
		}
	}
	return least, true
}

// leastWithSquare is leastOver, but also allows a dip. For a number a > 0 and a b without
// the variable j, completing the square gives a·j² + b·j ≥ −b²/(4a).
func leastWithSquare(p poly.Poly, name string) (least poly.Poly, ok bool) {
	if least, ok = leastOver(p, name); ok {
		return least, true
	}
	var a *big.Rat
	var b, rest poly.Poly
	for _, t := range p.Terms() {
		others := slices.DeleteFunc(slices.Clone(t.Factors), func(f poly.Factor) bool { return strings.Contains(f.Name, name) })
		alone := len(others) == len(t.Factors)-1
		switch {
		case alone && slices.Contains(t.Factors, poly.Factor{Name: name, Power: 1}):
			b = b.Add(poly.Term{Coeff: t.Coeff, Factors: others}.Poly())
		case slices.Equal(t.Factors, []poly.Factor{{Name: name, Power: 2}}) && t.Coeff.Sign() > 0:
			a = t.Coeff
		default:
			rest = rest.Add(t.Poly())
		}
	}
	if least, ok = leastOver(rest, name); !ok || a == nil || b.Len() > maxProofTerms {
		return poly.Poly{}, false
	}
	return least.Sub(b.Mul(b).Scale(new(big.Rat).Quo(big.NewRat(1, 4), a))), true
}
