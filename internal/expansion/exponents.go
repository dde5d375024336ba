package expansion

// What the prover knows of the parts of a term that are numbers.

import (
	"math/big"
	"slices"

	"github.com/deeptail/deeptail/internal/poly"
	"github.com/deeptail/deeptail/internal/ring"
)

// Past these sizes the prover gives up, so that it is always quick.
const (
	maxProofTerms  = 100
	maxProofDegree = 32
	maxProofPower  = 2000 // of the first value of 2^k or k!
)

// number returns the shape of a part that depends on the indices but not on x.
func (p *prover) number(n *node) shape {
	p.checkDivisors(n)
	if n.kind == pointwise {
		for _, arg := range n.args {
			p.shape(arg, nil) // for the divisors in it
		}
	}
	return shape{sharp: p.nonzero(n), monomial: true}
}

// checkDivisors fails while a quotient or a negative power may still come to divide by a
// zero of a factor such as k − 50. The terms up to that zero are then evaluated, and the
// division is reported.
func (p *prover) checkDivisors(n *node) {
	switch n.op {
	case division:
		p.checkFactors(n.args[1])
	case raising:
		if r, ok := p.polynomial(n.args[1]); ok && !nonnegative(r) {
			p.checkFactors(n.args[0])
		}
	}
}

func (p *prover) checkFactors(n *node) {
	switch n.op {
	case times:
		p.checkFactors(n.args[0])
		p.checkFactors(n.args[1])
	case division, negation, raising:
		p.checkFactors(n.args[0])
	default:
		if d, ok := p.polynomial(n); ok && slices.Equal(d.Names(), []string{counter(p.depth)}) && !p.nonzero(n) {
			p.fail()
		}
	}
}

// nonzero reports whether the number n is proven never to be 0.
func (p *prover) nonzero(n *node) bool {
	if p.fixed(n, nil) {
		c, _ := p.e.evaluate(n, nil).Number()
		return p.e.R.Nonzero(c)
	}
	switch n.op {
	case times:
		return p.nonzero(n.args[0]) && p.nonzero(n.args[1])
	case division, negation, raising:
		return p.nonzero(n.args[0])
	case function("factorial"), function("factorial2"), function("exp"):
		return true
	}
	v, ok := p.polynomial(n)
	return ok && (positive(v) || positive(v.Neg()))
}

// polynomial returns the value of n as a polynomial, if it is a number that has one.
func (p *prover) polynomial(n *node) (v poly.Poly, ok bool) {
	switch {
	case n.varies || n.kind == infinity || !p.e.R.Spend(100):
		return v, false
	case p.fixed(n, nil):
		if c, _ := p.e.evaluate(n, nil).Number(); c.Rat() != nil {
			return poly.Constant(c.Rat()), true
		}
		return v, false
	case n.kind == index:
		return p.indices[n.depth], true
	case n.kind != pointwise || len(n.args) > 2:
		return v, false
	}
	var args [2]poly.Poly
	for i, arg := range n.args {
		if args[i], ok = p.polynomial(arg); !ok || args[i].Len() > maxProofTerms || args[i].Degree() > maxProofDegree {
			return v, false
		}
	}
	return p.operate(n.op, args[0], args[1])
}

func (p *prover) operate(op *operation, a, b poly.Poly) (v poly.Poly, ok bool) {
	switch op {
	case addition:
		return a.Add(b), true
	case subtraction:
		return a.Sub(b), true
	case negation:
		return a.Neg(), true
	case times:
		return a.Mul(b), true
	case division:
		if r := b.Rat(); r != nil && r.Sign() != 0 {
			return a.Scale(new(big.Rat).Inv(r)), true
		}
	case function("abs"):
		if nonnegative(a) {
			return a, true
		}
		return a.Neg(), nonnegative(a.Neg())
	case function("floor"): // a − 1 + u, for a new variable u ≥ 0
		return a.Sub(poly.Int(1)).Add(poly.Parameter("(floor, " + a.String() + ")")), true
	case function("binomial"):
		return repeated(b, func(i int64) poly.Poly { return a.Sub(poly.Int(i)).Scale(big.NewRat(1, i+1)) })
	case function("factorial"):
		return p.exponential(a, "!", p.e.R.Factorial)
	case raising:
		if base := a.Rat(); base != nil && base.Cmp(big.NewRat(2, 1)) >= 0 {
			return p.exponential(b, base.String(), func(start *ring.Number) *ring.Number { return p.e.R.Pow(ring.Rat(base), start.Rat()) })
		}
		return repeated(b, func(int64) poly.Poly { return a })
	}
	return v, false
}

// repeated returns the product of a few factors, if count is a natural number.
func repeated(count poly.Poly, factor func(i int64) poly.Poly) (v poly.Poly, ok bool) {
	if count.Rat() == nil {
		return v, false
	}
	n, whole := ring.Rat(count.Rat()).Int()
	if !whole || n < 0 || n > maxProofDegree {
		return v, false
	}
	v = poly.Int(1)
	for i := range n {
		if v = v.Mul(factor(i)); v.Len() > maxProofTerms {
			return v, false
		}
	}
	return v, true
}

// exponential returns f(s + t), where s ≥ 1 is the constant term of the argument and
// t ≥ 0 is the rest, for f(n) = n! or f(n) = bⁿ with b ≥ 2. The ratio f(s + t)/f(s) is convex
// in t and at least 1 + t/2: bᵗ starts with the slope log b, and a factorial is first taken at
// t = 1/2, where the ratio is at least (3/2)! > 5/4. So the value is f(s)·(1 + t/2 + u) for a
// new variable u ≥ 0. Its name says what it stands for, so equal ratios share it; that of a
// factorial depends on s too.
func (p *prover) exponential(argument poly.Poly, name string, f func(*ring.Number) *ring.Number) (v poly.Poly, ok bool) {
	start := constantTerm(argument)
	t := argument.Sub(poly.Constant(start))
	if s, whole := ring.Rat(start).Int(); !whole || s < 1 || s > maxProofPower || !nonnegative(t) {
		return v, false
	}
	if name == "!" {
		name += start.String()
	}
	u := poly.Parameter("(" + name + ", " + t.String() + ")")
	return poly.Int(1).Add(t.Scale(big.NewRat(1, 2))).Add(u).Scale(f(ring.Rat(start)).Rat()), true
}
