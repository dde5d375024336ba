// Package stages computes the tail of a time that is the sum of a random number J of
// independent exponential stages, all of one rate θ. Waits are of this kind wherever
// service is exponential or Erlang: J is the work that an arrival finds.
//
// Stages end as a Poisson process, so the time exceeds t if fewer than J end by then:
//
//	P[T > t] = Σ P[N = j]·P[J > j],   for a Poisson N with the mean x = θ·t.
//
// No term is negative. There are two routes, and the cheaper is taken.
//
// The first (sum.go) adds the terms that matter. Those before them are together below
// P[N < j], and those after them below P[J > j]·P[N ≥ j]. It takes between √x and x terms.
//
// The second (form.go) is for an infinite buffer, where P[J > j] = α·R^j·v with
// a non-negative matrix R. The sum is then α·e^(x·(R − I))·v, which costs log x.
package stages

import (
	"context"
	"math"
	"math/big"

	"github.com/deeptail/deeptail/precise"
	"github.com/deeptail/deeptail/queue/internal/cost"
	"github.com/deeptail/deeptail/queue/internal/expm"
)

// Unbounded is the greatest value of a count that has none.
const Unbounded = math.MaxInt64

// A Count is the law of J.
type Count struct {
	// Tail returns P[J > j], for 0 ≤ j < Most.
	Tail func(ctx context.Context, j int64, prec uint) (precise.Ball, error)
	// Most is a value that J never exceeds, or Unbounded.
	Most int64
	// Form is nil, or returns the tails in a matrix-geometric form of the given Order.
	Form  func(ctx context.Context, prec uint) (Form, error)
	Order int
}

// A Time is the sum of Count stages of the given Rate.
type Time struct {
	Count
	Rate int64
	// WithService adds an exponential time of rate 1. That is a geometric number of
	// further stages, each of which is the last with the chance 1/Rate.
	WithService bool
}

// termProducts is about the cost of one term of the sum, most of which is Count.Tail.
const termProducts = 200

// Tail returns P[T > t] for t > 0.
func (s Time) Tail(ctx context.Context, t *big.Rat, prec uint) (precise.Ball, error) {
	x := new(big.Rat).Mul(t, big.NewRat(s.Rate, 1))
	// The tails of J are cached by precision, and a search asks at many.
	prec = (prec + 63) / 64 * 64
	if s.Form != nil {
		size := precise.Rat(x, 64).Log2()
		work := cost.Products(expm.Products(s.Order, size, prec), prec).Plus(cost.Balls(3*float64(s.Order)*float64(s.Order), prec))
		if work.Affordable() && work.Time() < cost.Products(termProducts*math.Exp2(size), prec).Time() {
			return s.byForm(ctx, x, prec)
		}
	}
	return s.bySum(ctx, x, prec+32, prec)
}

// Erlang returns the wait, or with its own service the delay, of a cell that finds the given
// stages of work at one server, whose service is r stages of the rate r.
//
// In an infinite buffer with Poisson arrivals, the flow across a count balances if
// P[J > j] = load/r·Σ P[J > j − i] over i from 1 to r. That recurrence is the matrix form.
func Erlang(found Count, load *big.Rat, r int, delay bool) Time {
	s := Time{Count: found, Rate: int64(r)}
	if found.Most == Unbounded {
		s.Order = r
		s.Form = func(_ context.Context, prec uint) (Form, error) {
			return erlangForm(precise.Rat(load, prec).QuoInt(s.Rate), r, delay), nil
		}
	} else if delay {
		s.Most += s.Rate
	}
	if delay {
		s.Count.Tail = func(ctx context.Context, j int64, prec uint) (precise.Ball, error) {
			if j < s.Rate {
				return precise.Int(1, prec), nil
			}
			return found.Tail(ctx, j-s.Rate, prec)
		}
	}
	return s
}
