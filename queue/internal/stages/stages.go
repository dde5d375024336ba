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
// The second is for an infinite buffer, where P[J > j] = α·R^j·v with a non-negative matrix R.
// The sum is then α·e^(x·(R − I))·v, which costs log x (form.go). With Erlang service R is the
// companion matrix of a recurrence, and polynomials take the place of matrices (erlang.go).
package stages

import (
	"context"
	"math"
	"math/big"

	"github.com/deeptail/deeptail/precise"
	"github.com/deeptail/deeptail/queue/internal/cost"
)

// Unbounded is the greatest value of a count that has none.
const Unbounded = math.MaxInt64

// A Count is the law of J.
type Count struct {
	// Tail returns P[J > j], for 0 ≤ j < Most.
	Tail func(ctx context.Context, j int64, prec uint) (precise.Ball, error)
	// Most is a value that J never exceeds, or Unbounded.
	Most int64
}

// A Time is the sum of Count stages of the given Rate.
type Time struct {
	Count
	Rate int64
	// WithService adds an exponential time of rate 1. That is a geometric number of
	// further stages, each of which is the last with the chance 1/Rate.
	WithService bool
	// far is the second route, or nil.
	far route
}

// A route returns the work of evaluating P[T > t] at a given x, and a function that does it.
type route func(x *big.Rat, prec uint) (cost.Work, func(context.Context) (precise.Ball, error))

// termProducts is about the cost of one term of the sum, most of which is Count.Tail.
const termProducts = 500

// Tail returns P[T > t] for t > 0.
func (s Time) Tail(ctx context.Context, t *big.Rat, prec uint) (precise.Ball, error) {
	x := new(big.Rat).Mul(t, big.NewRat(s.Rate, 1))
	// The tails of J are cached by precision, and a search asks at many. So it is rounded
	// up, after adding 16 bits for the rounding errors of the sum.
	prec = (prec + 16 + 63) / 64 * 64
	if s.far != nil {
		work, tail := s.far(x, prec)
		if work.Affordable() && work.Time() < cost.Products(termProducts*precise.Rat(x, 64).Float64(), prec).Time() {
			return tail(ctx)
		}
	}
	return s.bySum(ctx, x, prec, prec)
}

// wholeBits returns about log₂ x for x ≥ 1, and 0 below.
func wholeBits(x *big.Rat) uint { return uint(max(0, x.Num().BitLen()-x.Denom().BitLen()+1)) }
