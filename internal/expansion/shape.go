package expansion

import (
	"github.com/deeptail/deeptail/internal/laurent"
	"github.com/deeptail/deeptail/internal/poly"
	"github.com/deeptail/deeptail/internal/ring"
)

// A shape describes a part of a term for all values of some indices at once, as far
// as the part is defined. The part is constant + rest, where the constant does not
// depend on those indices, and rest = O(x^gap). If there are both, the gap is positive.
type shape struct {
	constant *ring.Number
	gap      poly.Poly
	vanishes bool // the rest is exactly 0
	sharp    bool // the rest has a term in x^gap
	monomial bool // the rest is a multiple of x^gap, possibly 0
}

// rest returns s without its constant.
func (s shape) rest() shape {
	s.constant = nil
	return s
}

// of returns the shape of a series that does not depend on the indices.
func (p *prover) of(f series) (s shape) {
	if f.Len() > 0 && f.Order() == 0 {
		s.constant, f = f.Coeff(0), f.Rest()
	}
	s.gap, s.vanishes = poly.Int(int64(f.Order())), f.IsZero()
	s.sharp = f.Len() > 0 && p.e.R.Nonzero(f.Coeff(f.Order()))
	s.monomial = f.Len() == 1 && f.Known() == laurent.Exact
	return s
}

// folded returns the shape of s with its constant counted in the rest.
func (p *prover) folded(s shape) shape {
	if s.constant == nil {
		return s
	}
	return addRests(shape{sharp: p.e.R.Nonzero(s.constant), monomial: true}, s.rest())
}

// join returns the shape of constant + rest.
func (p *prover) join(constant *ring.Number, rest shape) shape {
	if rest.constant = constant; !rest.vanishes && !positive(rest.gap) {
		return p.folded(rest)
	}
	return rest
}

// addRests adds two shapes without constants. The first term of the sum is that of
// the one that is proven to start earlier; otherwise it may cancel.
func addRests(s, t shape) shape {
	switch {
	case s.vanishes:
		return t
	case t.vanishes:
		return s
	case positive(t.gap.Sub(s.gap)):
		return shape{gap: s.gap, sharp: s.sharp}
	case positive(s.gap.Sub(t.gap)):
		return shape{gap: t.gap, sharp: t.sharp}
	}
	return shape{gap: lower(s.gap, t.gap), monomial: s.monomial && t.monomial && s.gap.Equal(t.gap)}
}

func mulRests(s, t shape) shape {
	return shape{gap: s.gap.Add(t.gap), vanishes: s.vanishes || t.vanishes, sharp: s.sharp && t.sharp, monomial: s.monomial && t.monomial}
}

func (p *prover) add(s, t shape) shape {
	return p.join(p.e.R.Add(s.constant, t.constant), addRests(s.rest(), t.rest()))
}

func (p *prover) neg(s shape) shape {
	s.constant = p.e.R.Neg(s.constant)
	return s
}

func (p *prover) mul(s, t shape) shape {
	scaled := func(c *ring.Number, rest shape) shape {
		return mulRests(shape{vanishes: c == nil, sharp: p.e.R.Nonzero(c), monomial: true}, rest)
	}
	rest := addRests(addRests(scaled(s.constant, t), scaled(t.constant, s)), mulRests(s, t))
	return p.join(p.e.R.Mul(s.constant, t.constant), rest)
}

// inverse returns the shape of 1/s. That needs the order of s itself, where a lower
// bound will not do: at k = 50 the divisor k − 50 + x⁹ starts nine powers later.
func (p *prover) inverse(s shape) shape {
	switch {
	case s.constant != nil: // 1/(c + r) = 1/c − r/c² + …
		return shape{constant: p.e.R.Quo(ring.Int(1), s.constant), gap: s.gap, vanishes: s.vanishes, sharp: s.sharp}
	case s.vanishes || !s.sharp && !s.monomial:
		return p.fail()
	}
	return shape{gap: s.gap.Neg(), sharp: true, monomial: s.monomial}
}

// analytic returns the shape of f(s), for an analytic function f. If s = c + r with a
// small r, that is f(c) + f′(c)·r + …. If it is only known that s has no pole, a
// function without poles gives none.
func (p *prover) analytic(f func(series) series, finite bool, s shape) shape {
	if !s.vanishes && !positive(s.gap) {
		if !finite || !nonnegative(s.gap) {
			return p.fail()
		}
		return shape{}
	}
	near := f(laurent.New([]*ring.Number{s.constant, ring.Int(1)}, 0, 2))
	if near.Order() < 0 || near.Known() < 1 {
		return p.fail()
	}
	return shape{constant: near.Coeff(0), gap: s.gap, vanishes: s.vanishes, sharp: s.sharp && near.Known() > 1 && p.e.R.Nonzero(near.Coeff(1))}
}

// composed returns the shape of f(g), where f is known by its coefficients.
func (p *prover) composed(f, g shape) shape {
	switch {
	case g.constant != nil || g.vanishes || !positive(g.gap):
		return p.fail()
	case !g.sharp && !nonnegative(f.gap): // a pole needs the order of g itself
		return p.fail()
	}
	return shape{constant: f.constant, gap: f.gap.Mul(g.gap), vanishes: f.vanishes, sharp: f.sharp && g.sharp}
}
