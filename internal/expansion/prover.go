package expansion

import (
	"github.com/deeptail/deeptail/internal/poly"
)

// A prover finds the shape of the term of an infinite sum or product. It follows the
// evaluator rule by rule, with polynomials in place of the indices.
type prover struct {
	e       *evaluator
	x       *series // what replaces the variable around the sum, or nil
	depth   int     // of the sum; the indices before it are numbers
	indices [maxDepth + 1]poly.Poly
	failed  bool
}

func (p *prover) fail() shape {
	p.failed = true
	return shape{}
}

// fixed reports whether n is the same in all terms.
func (p *prover) fixed(n *node, x *shape) bool {
	return n.level() <= p.depth && (x == nil || !n.varies)
}

// shape returns that of n. If x is not nil it replaces the variable.
func (p *prover) shape(n *node, x *shape) shape {
	switch {
	case p.failed || !p.e.R.Spend(1000):
		return p.fail()
	case p.fixed(n, x):
		return p.of(p.e.evaluate(n, p.x))
	case !n.varies:
		return p.number(n)
	case n.kind == variable:
		return *x
	case n.kind == substitution:
		inner := p.shape(n.args[1], x)
		return p.shape(n.args[0], &inner)
	case n.kind == formal:
		return p.formal(n, x)
	case n.kind == summation || n.kind == multiplication:
		return p.loop(n, x)
	case n.op == raising:
		return p.power(n, x)
	case n.op == negation:
		return p.neg(p.shape(n.args[0], x))
	case n.op.analytic:
		return p.call(n, x)
	case n.op.numbers > 0:
		return p.fail()
	}
	s, t := p.shape(n.args[0], x), p.shape(n.args[1], x)
	switch n.op {
	case addition:
		return p.add(s, t)
	case subtraction:
		return p.add(s, p.neg(t))
	case division:
		p.checkDivisors(n)
		return p.mul(s, p.inverse(t))
	}
	return p.mul(s, t)
}

// call returns the shape of an analytic function, whose other arguments must be fixed.
func (p *prover) call(n *node, x *shape) shape {
	last := len(n.args) - 1
	var args []series
	for _, arg := range n.args[:last] {
		if !p.fixed(arg, x) {
			return p.fail()
		}
		args = append(args, p.e.evaluate(arg, nil))
	}
	f := func(z series) series { return n.op.apply(p.e, n, append(args, z)) }
	return p.analytic(f, n.op.finite, p.shape(n.args[last], x))
}

func (p *prover) power(n *node, x *shape) shape {
	base, exponent := p.shape(n.args[0], x), n.args[1]
	if exponent.varies {
		// The x may drop out of the exponent, and then a base that starts late gives a pole.
		if whole := p.folded(base); !whole.sharp && !whole.monomial {
			return p.fail()
		}
		return p.analytic(p.e.Exp, true, p.mul(p.analytic(p.e.Log, true, base), p.shape(exponent, x)))
	}
	p.checkDivisors(n)
	r, known := p.polynomial(exponent)
	switch {
	case base.constant.Is(1): // (1 + s)ʳ = 1 + r·s + …
		return shape{constant: base.constant, gap: base.gap, vanishes: base.vanishes, sharp: base.sharp && p.nonzero(exponent)}
	case base.constant != nil && known && r.Rat() != nil && p.e.R.Nonzero(base.constant):
		return shape{constant: p.e.R.Pow(base.constant, r.Rat()), gap: base.gap, vanishes: base.vanishes}
	}
	switch base = p.folded(base); {
	case base.vanishes && known && positive(r):
		return base
	case base.vanishes:
	case (base.sharp || base.monomial) && base.gap.IsZero():
		return base
	case known && (base.sharp || base.monomial || nonnegative(r)):
		return shape{gap: base.gap.Mul(r), sharp: base.sharp, monomial: base.monomial}
	}
	return p.fail()
}

// formal returns the shape of an operation on coefficients. That acts on the true
// variable, which is replaced afterwards.
func (p *prover) formal(n *node, x *shape) (s shape) {
	plain := *p
	switch plain.x = nil; {
	case plain.fixed(n, nil):
		s = plain.shape(n, nil)
	case n.op == function("derivative"):
		s = plain.shape(n.args[0], nil)
		s = shape{gap: s.gap.Sub(poly.Int(1)), vanishes: s.vanishes}
	case n.op == function("integral"):
		s = plain.folded(plain.shape(n.args[0], nil))
		s.gap = s.gap.Add(poly.Int(1))
	default:
		return p.fail()
	}
	switch p.failed = plain.failed; {
	case x != nil:
		return p.composed(s, *x)
	case p.x != nil:
		return p.composed(s, p.of(*p.x))
	}
	return s
}

// loop returns the shape of an inner sum or product. It counts the terms up from the
// lower bound or down from the upper one, whichever shows where their order is least.
// If neither does, it bounds the order for all the integers.
func (p *prover) loop(n *node, x *shape) shape {
	name := counter(n.depth)
	counted := func(start poly.Poly, direction int64, bound func(poly.Poly, string) (poly.Poly, bool)) (s shape, ok bool) {
		inner := *p
		inner.indices[n.depth] = start.Add(poly.Int(direction).Mul(poly.Parameter(name)))
		if s = inner.shape(n.args[0], x); n.kind == summation || !s.constant.Is(1) {
			s = p.folded(s)
		}
		least, ok := bound(s.gap, name)
		s.sharp, s.monomial, s.gap = s.sharp && least.Equal(s.gap), false, least
		return s, ok && !inner.failed && (s.constant == nil || s.vanishes || positive(least))
	}
	from, hasFrom := p.polynomial(n.args[1])
	to, hasTo := p.polynomial(n.args[2])
	var s shape
	var ok bool
	if hasFrom {
		s, ok = counted(from, +1, leastOver)
	}
	if !ok && hasTo {
		s, ok = counted(to, -1, leastOver)
	}
	if !ok { // the two halves of all the integers
		up, upOK := counted(poly.Poly{}, +1, leastWithSquare)
		down, downOK := counted(poly.Poly{}, -1, leastWithSquare)
		s, ok = addRests(up.rest(), down.rest()), upOK && downOK && up.constant.Is(1) == down.constant.Is(1)
		s.constant, s.sharp = up.constant, false
	}
	switch count := to.Sub(from).Add(poly.Int(1)); {
	case !ok:
	case n.kind == summation || s.constant != nil: // this also holds for an empty range
		return shape{constant: s.constant, gap: s.gap, vanishes: s.vanishes}
	case s.vanishes:
	case s.gap.IsZero():
		return s
	case hasFrom && hasTo && nonnegative(count):
		return shape{gap: s.gap.Mul(count), sharp: s.sharp}
	case nonnegative(s.gap):
		return shape{}
	}
	return p.fail()
}
