package queue

import (
	"slices"
	"strings"

	"github.com/deeptail/deeptail/precise"
)

// A Method is a way to evaluate a [Quantity]. All but Exact are approximations,
// whose proven digits are those of their formula. Equation numbers are Van
// Mieghem's unless another author is named.
type Method string

// The methods.
const (
	Exact        Method = "exact"
	Float64      Method = "float64"       // the textbook computation in float64
	Pole         Method = "pole"          // the dominant pole alone
	Asymptotic   Method = "asymptotic"    // Walraevens, Steyaert and Bruneel (26), (30)
	Heavy        Method = "heavy"         // heavy traffic, (41) and (72)
	HeavyRefined Method = "heavy-refined" // (74)
	Lagrange     Method = "lagrange"      // the pole from a cut series, (25) and (37)
	Euler        Method = "euler"         // the pole from Euler's transform of it, (38)
	InfiniteTail Method = "tail"          // an infinite buffer's tail in place of a loss ratio
	Chernoff     Method = "chernoff"      // the upper bound (12)
	Rate         Method = "rate"          // the rate function's estimate (20)
	Saddle       Method = "saddle"        // the saddle-point expansion (17), corrected
	Independent  Method = "independent"   // bursty arrivals with the same law of one slot, but independent slots
)

// Methods returns every method, Exact first.
func Methods() []Method {
	return []Method{Exact, Float64, Pole, Asymptotic, Heavy, HeavyRefined, Lagrange, Euler, InfiniteTail, Chernoff, Rate, Saddle, Independent}
}

// TakesTerms reports whether m sums a series whose length can be chosen.
func (m Method) TakesTerms() bool { return m == Lagrange || m == Euler || m == Saddle }

// A Quantity is a number that a model defines. The embedded Real is its exact value.
type Quantity struct {
	precise.Real
	approximations *approximation
}

// An approximation is a link of a list that quantities share and never change.
type approximation struct {
	method Method
	value  func(terms int) (precise.Real, error)
	next   *approximation
}

// exactly returns a quantity with no approximations.
func exactly(value precise.Real) Quantity { return Quantity{Real: value} }

// with returns q with one more approximation.
func (q Quantity) with(m Method, value precise.Real) Quantity {
	return q.withTerms(m, func(int) (precise.Real, error) { return value, nil })
}

// withTerms returns q with one more approximation, for which 0 terms stands for its default.
func (q Quantity) withTerms(m Method, value func(terms int) (precise.Real, error)) Quantity {
	q.approximations = &approximation{m, value, q.approximations}
	return q
}

// find returns q's approximation by m, or nil.
func (q Quantity) find(m Method) *approximation {
	a := q.approximations
	for a != nil && a.method != m {
		a = a.next
	}
	return a
}

// Methods returns the approximations that apply to q, in the order of [Methods].
func (q Quantity) Methods() []Method {
	return slices.DeleteFunc(Methods(), func(m Method) bool { return q.find(m) == nil })
}

// By returns the value that method m gives for q. Terms is the length of the
// series for a method that takes one, and 0 for its default or for no series.
func (q Quantity) By(m Method, terms int) (precise.Real, error) {
	switch a := q.find(m); {
	case a == nil && m != Exact:
		names := []string{string(Exact)}
		for _, other := range q.Methods() {
			names = append(names, string(other))
		}
		return nil, invalid("method", "%s does not apply to this quantity of this model: use %s", m, strings.Join(names, ", "))
	case terms < 0:
		return nil, invalid("terms", "%d is negative: give 1 or more", terms)
	case terms > 0 && !m.TakesTerms():
		return nil, invalid("terms", "the method %s sums no series: leave the terms out", m)
	case m == Exact:
		return q.Real, nil
	default:
		return a.value(terms)
	}
}
