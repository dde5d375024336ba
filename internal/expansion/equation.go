package expansion

// Equations A = F(A).
//
// Let B be the set of power series P + O(xᵐ), for a polynomial P. Suppose that
// evaluating F on that whole set gives P + O(xᵐ) again, but known to a higher order
// than m. Then F gains an order: each rule of package laurent bounds the effect of an
// unknown term by its power, so moving that term d powers later moves its effect at
// least d powers later too. Two series of B that agree below xⁿ thus have images that
// agree below xⁿ⁺¹. So F is a contraction on B, and has exactly one fixed point A there.
//
// Two facts follow. Evaluating F on a set that holds A gives a set that holds A. And
// for any Q in B, if F(Q) − Q = O(xⁿ), then A = F(Q) + O(xⁿ⁺¹).

import (
	"errors"

	"github.com/deeptail/deeptail/internal/laurent"
	"github.com/deeptail/deeptail/internal/ring"
)

// An equation is what a program knows beside its right side.
type equation struct {
	name     string
	position int
	start    *node // the value of A(0), if it is given
}

// The right side is evaluated with some terms to spare, for those that cancel.
const (
	leastSlack = 2
	maxSlack   = 64
)

// A solver solves an equation within one pass.
type solver struct {
	*evaluator
	*equation
	right *node
	order int // the solution is wanted below this power
	slack int
}

func (e *evaluator) solve(eq *equation, right *node) series {
	s := solver{e, eq, right, e.Width, leastSlack}
	defer func() { e.Width = s.order }()
	a := s.begin()
	if e.R.Err == nil {
		a = s.iterate(s.newton(a))
	}
	e.place(eq.position)
	return a
}

// image returns F(a), to about the given order.
func (s *solver) image(a series, order int) series {
	s.unknown, s.Width = a, order+s.slack
	return s.run(s.right, nil)
}

// iterate applies F until enough is known, which gains an order or more each time.
func (s *solver) iterate(a series) series {
	for a.Known() < s.order && s.R.Err == nil {
		var next series
		switch err := s.attempt(func() { next = s.image(a, a.Known()+1) }); {
		case err != nil && !errors.Is(err, laurent.ErrNoTerm):
			s.R.Keep(err)
		case err == nil && next.Known() > a.Known():
			a = next
		case s.exhausted != nil:
			return a
		case s.slack > maxCancellation:
			s.R.Fail("so many terms of the right side cancel that the working order passes its limit; simplify it")
		default:
			s.slack *= 2
		}
	}
	return a
}

// newtonTrial is the order by which Newton's method must be seen to double the terms.
const newtonTrial = 16

// newton doubles the known terms at each step, where F depends on A as on a number.
// Then F(Q + δ) = F(Q) + J·δ + O(δ²) for a series J, which one more evaluation shows.
// That is only a way to guess: the residual F(Q) − Q proves what is returned. It gives
// up for A(2x) or an integral, where the guess is poor, and for balls, whose residual
// is never exactly 0.
func (s *solver) newton(a series) series {
	guess, expected := a.Polynomial(), a.Known()
	for a.Known() < s.order && !guess.Has((*ring.Number).IsBall) {
		order := s.order // halved, so that the last step is the only one of full length
		for order > 2*expected {
			order = (order + 1) / 2
		}
		var image, residual series
		if s.attempt(func() { image = s.image(guess, order); residual = s.Sub(image, guess) }) != nil {
			break
		}
		m := residual.Order()
		proven := image.Truncate(m + 1)
		if proven.Known() <= a.Known() {
			break
		}
		if a = proven; a.Known() >= s.order || expected > newtonTrial && m < expected*3/4 {
			break
		}
		expected = min(2*m, order)
		if s.attempt(func() {
			slope := s.Sub(s.image(s.Add(guess, laurent.Monomial(ring.Int(1), m)).Polynomial(), order), image).Shift(-m)
			guess = s.Add(guess, s.Quo(residual, s.Sub(laurent.Constant(ring.Int(1)), slope)))
		}) != nil {
			break
		}
		// The first terms are taken from a, so that the guess stays in B whatever the slope was.
		late := s.Sub(guess, guess.Truncate(a.Known()).Polynomial())
		expected = max(expected, a.Known())
		guess = s.Add(a.Polynomial(), late.Truncate(expected).Polynomial()).Polynomial()
	}
	return a
}
