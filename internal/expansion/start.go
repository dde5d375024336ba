package expansion

// The start of the solution of A = F(A): a set of series on which F is a contraction.
//
// Usually that is the set of all power series. In A = x + A², though, F gains an order
// only once A(0) is known. A constant c will do if F maps all of c + O(x) into one
// set c + d·x + O(x²). Here 0 will do, and 1 will not: the other solution, which starts
// with 1, does not follow order by order.

import (
	"errors"
	"fmt"
	"slices"

	"github.com/deeptail/deeptail/internal/formula"
	"github.com/deeptail/deeptail/internal/laurent"
	"github.com/deeptail/deeptail/internal/poly"
	"github.com/deeptail/deeptail/internal/ring"
)

// begin returns a set on which F is a contraction.
func (s *solver) begin() series {
	for {
		var a series
		err := s.attempt(func() { a = s.firstTerms() })
		if !errors.Is(err, laurent.ErrNoTerm) || s.slack >= maxSlack {
			s.R.Keep(err)
			return a
		}
		s.slack *= 2
	}
}

// A trial is the value of F on the series c + O(x).
type trial struct {
	c     *ring.Number
	image series
	err   error
}

func (s *solver) try(c *ring.Number) trial {
	t := trial{c: c}
	t.err = s.attempt(func() { t.image = s.image(laurent.Constant(c).Truncate(1), 2) })
	return t
}

// shows reports whether the image is a power series that is known below xⁿ.
func (t trial) shows(n int) bool { return t.err == nil && t.image.Order() >= 0 && t.image.Known() >= n }

// fails reports whether F has a fault there. A divisor such as A = O(x), whose first term
// is not known, is none: it only shows that F needs more of A than it gives.
func (t trial) fails() bool {
	_, explained := errors.AsType[unproven](t.err)
	return t.err != nil && (explained || !errors.Is(t.err, laurent.ErrNoTerm))
}

// firstTerms tries the given constant term, or else all power series at once and then
// the likely constant terms. It refuses if it finds that several would do.
func (s *solver) firstTerms() series {
	var trials []trial
	if s.start != nil {
		c, _ := s.run(s.start, nil).Number()
		trials = []trial{s.try(c)}
	} else {
		var all trial
		all.err = s.attempt(func() { all.image = s.image(laurent.O(0), 1) })
		if all.shows(1) {
			return all.image
		}
		if first := all.image.Order(); all.err == nil && first < 0 && s.R.Nonzero(all.image.Coeff(first)) {
			s.R.Fail("the right side has a pole, and a solution with one is not supported; write the equation for x^%d*%.20s", -first, s.name)
			return series{}
		}
		trials = s.likelyTrials()
	}
	found := slices.DeleteFunc(slices.Clone(trials), func(t trial) bool {
		return !t.shows(2) || !s.same(t.image.Coeff(0), t.c) || t.c == nil && s.start == nil && s.solvedByZero()
	})
	if len(found) > 1 {
		s.R.Fail(`the equation has solutions with %.20s(0) = %v and with %.20[1]s(0) = %[3]v; choose one by adding ", %.20[1]s(0) = %[2]v"`, s.name, found[0].c, found[1].c)
		return series{}
	}
	if s.start == nil {
		s.refuseOtherRoots(found)
	}
	if len(found) == 0 {
		s.R.Keep(s.whyNone(trials))
		return series{}
	}
	return found[0].image
}

// same reports whether two numbers are proven to be equal.
func (s *solver) same(c, d *ring.Number) bool { return s.R.Sub(c, d) == nil }

// likelyTrials tries 0, 1 and 2, the constant terms of F at 0 and at 1, and the fixed
// point of the line through those two.
func (s *solver) likelyTrials() []trial {
	trials := []trial{s.try(nil), s.try(ring.Int(1)), s.try(ring.Int(2))}
	var more []*ring.Number
	for _, t := range trials[:2] {
		if t.shows(1) {
			more = append(more, t.image.Coeff(0))
		}
	}
	if len(more) == 2 {
		var c *ring.Number
		if s.attempt(func() { c = s.R.Quo(more[0], s.R.Add(ring.Int(1), s.R.Sub(more[0], more[1]))) }) == nil {
			more = append(more, c)
		}
	}
	for _, c := range more {
		if !slices.ContainsFunc(trials, func(t trial) bool { return s.same(t.c, c) }) {
			trials = append(trials, s.try(c))
		}
	}
	return trials
}

// solvedByZero reports whether 0 is a solution. Nobody means that one if there is a choice.
func (s *solver) solvedByZero() (solved bool) {
	return s.attempt(func() { solved = s.image(laurent.Zero(), 1).IsZero() }) == nil && solved
}

// refuseOtherRoots looks for constant terms beyond the likely ones, by trying a parameter
// c. If F gains an order even so, as in A = x + A(x²)²/3, each root of F(c) − c at x = 0
// starts a solution, and none has a better claim than another. The root 0 has been tried.
func (s *solver) refuseOtherRoots(found []trial) {
	name := s.name + "(0)"
	t := s.try(ring.Parameter(name))
	if !t.shows(2) {
		return
	}
	var rest poly.Poly
	var exact bool
	if s.attempt(func() { rest, exact = s.R.Sub(t.image.Coeff(0), t.c).Poly() }) != nil || !exact {
		return
	}
	whole := rest
	for _, root := range found {
		c, divides := root.c.Poly()
		for factor := poly.Parameter(name).Sub(c); divides && c.Len() > 0 && rest.Len() > 0; {
			var quotient poly.Poly
			if quotient, divides = rest.Quo(factor, func(terms int) bool { return s.R.Spend(float64(terms)) }); divides {
				rest = quotient
			}
		}
	}
	// A polynomial has a root other than 0 if it has two different powers.
	powers := map[int]bool{}
	for _, term := range rest.Terms() {
		power := 0
		if i := slices.IndexFunc(term.Factors, func(f poly.Factor) bool { return f.Name == name }); i >= 0 {
			power = term.Factors[i].Power
		}
		powers[power] = true
	}
	if len(powers) > 1 {
		s.R.Fail(`the equation has a solution for each root of %.80v = 0; choose one by adding ", %.24s = ..."`, whole, name)
	}
}

// whyNone explains why none of the constant terms that were tried starts a solution.
func (s *solver) whyNone(trials []trial) error {
	// A fault says something about the equation if F itself leads to that constant.
	for _, t := range trials {
		leads := func(u trial) bool { return u.shows(1) && s.same(u.image.Coeff(0), t.c) }
		switch c := t.image.Coeff(0); {
		case t.fails() && (s.start != nil || slices.ContainsFunc(trials, leads)):
			return s.faultOf(t, "")
		case !t.shows(1) || s.same(c, t.c):
		case s.R.Nonzero(s.R.Sub(c, t.c)):
			if s.start != nil {
				return fmt.Errorf("with %.20s(0) = %v the right side starts with %v, so there is no solution; change one of them", s.name, t.c, c)
			}
		case t.shows(2):
			return fmt.Errorf("with %.20s(0) = %v the right side cannot be proven to start with exactly that number; call it c, and write the equation for (%.20[1]s - c)/x", s.name, t.c)
		}
	}
	switch {
	case s.start != nil || slices.ContainsFunc(trials, func(t trial) bool { return t.err == nil }):
		return unproven{fmt.Errorf("the equation does not determine %.20s order by order: each coefficient of the right side must follow from earlier ones of %.20[1]s, as in %.20[1]s(x) = 1 + x*%.20[1]s(x)^2; rewrite it so", s.name)}
	case slices.ContainsFunc(trials, func(t trial) bool { return t.err.Error() != trials[0].err.Error() }):
		return s.faultOf(trials[max(0, slices.IndexFunc(trials, trial.fails))], fmt.Sprintf(`, or add ", %.20s(0) = ..." if that is another number`, s.name))
	default: // the fault does not come from A
		return trials[0].err
	}
}

// faultOf returns the error of a trial, with its constant term and a further remedy.
func (s *solver) faultOf(t trial, remedy string) error {
	if fault, ok := errors.AsType[*formula.Error](t.err); ok {
		fault.Err = fmt.Errorf("with %.20s(0) = %v, %w%s", s.name, t.c, fault.Err, remedy)
	}
	return t.err
}
