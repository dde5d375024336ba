package queue

import (
	"context"
	"math/big"

	"github.com/deeptail/deeptail/internal/memo"
	"github.com/deeptail/deeptail/precise"
	"github.com/deeptail/deeptail/queue/internal/levels"
	"github.com/deeptail/deeptail/queue/internal/markovian"
	"github.com/deeptail/deeptail/queue/internal/stages"
	"github.com/deeptail/deeptail/queue/internal/tie"
)

// A mapExponential is the MAP/M/c queue.
type mapExponential struct {
	*continuousTraffic
	phases int
	solver *markovian.Exponential
}

func (m *mapExponential) pole() (Quantity, error) { return exactly(m.solver.Pole), nil }

func (m *mapExponential) loss(places int64) (Quantity, error) {
	q := &mapQueue{mapExponential: m, places: places}
	lost := q.value(func(_ context.Context, law *levels.Law) (precise.Ball, error) { return law.Overflow(), nil })
	rate := precise.Exactly(m.rate)
	loss := exactly(q.fraction(combined(lost, rate, precise.Ball.Quo)))
	if m.checkSteady() == nil {
		unlimited := &mapQueue{mapExponential: m, places: unlimitedPlaces}
		loss = loss.with(InfiniteTail, combined(unlimited.acceptedRate(places), rate, precise.Ball.Quo))
	}
	return loss, nil
}

func (m *mapExponential) withBuffer(places int64) (continuousSolver, error) {
	return &mapQueue{mapExponential: m, places: places}, nil
}

// A mapQueue is a [mapExponential] with a buffer.
//
// Arrivals do not see time averages. But the contents rise from n as often as they fall
// to it, so accepted arrivals find n cells at the rate min(n + 1, c)·P[n + 1].
type mapQueue struct {
	*mapExponential
	places       int64
	carriedRates memo.Cache[uint, precise.Ball]
}

// value returns a function of the law of the contents.
func (q *mapQueue) value(f func(context.Context, *levels.Law) (precise.Ball, error)) precise.Real {
	parameter := "buffer"
	if q.places == unlimitedPlaces {
		parameter = "arrivals"
	}
	return limited(func(ctx context.Context, prec uint) (precise.Ball, error) {
		law, err := q.solver.Contents(ctx, q.places, prec)
		if err != nil {
			return precise.Unknown(), err
		}
		return f(ctx, law)
	}, parameter)
}

// at returns one of the sums of a law, at level n.
func (q *mapQueue) at(sum func(*levels.Law, context.Context, int64) ([]precise.Ball, error), n int64) precise.Real {
	return q.value(func(ctx context.Context, law *levels.Law) (precise.Ball, error) {
		sums, err := sum(law, ctx, n)
		if err != nil {
			return precise.Unknown(), err
		}
		return sums[0], nil
	})
}

// moment returns E[max(contents − n, 0)^k], for k = 1 or 2.
func (q *mapQueue) moment(k int, n int64) precise.Real {
	return q.value(func(ctx context.Context, law *levels.Law) (precise.Ball, error) {
		moments, err := law.Moments(ctx, n)
		if err != nil {
			return precise.Unknown(), err
		}
		return moments[0][k], nil
	})
}

// fraction returns a chance in a form that can be found equal to a target.
func (q *mapQueue) fraction(chance precise.Real) precise.Real {
	return tie.Recognise(chance, func(context.Context, uint) (float64, error) { return q.solver.DenominatorBits(q.places), nil })
}

func (q *mapQueue) contents(of Variable) (*Distribution, error) {
	var serving int64
	if of == Queue {
		serving = int64(q.servers)
	}
	mean := q.moment(1, serving)
	return &Distribution{
		pmf: upToMaxPoint(func(n int64) precise.Real {
			if n == 0 {
				return q.fraction(q.at((*levels.Law).Below, serving+1))
			}
			return q.fraction(q.at((*levels.Law).Mass, serving+n))
		}),
		tail: upToMaxPoint(func(n int64) precise.Real {
			if serving+n == 0 && q.servers == 1 && q.places == unlimitedPlaces {
				return precise.Exactly(q.rate) // the chance that the server is busy
			}
			return q.fraction(q.at((*levels.Law).Above, serving+n))
		}),
		mean:     exactly(mean),
		variance: exactly(combined(q.moment(2, serving), mean, lessSquare)),
	}, nil
}

func lessSquare(x, y precise.Ball) precise.Ball { return x.Sub(y.Sqr()) }

// promptRate returns the rate of the arrivals that find a free server and at least the given cells.
func (q *mapQueue) promptRate(from int64) precise.Real {
	return q.value(func(ctx context.Context, law *levels.Law) (rate precise.Ball, err error) {
		for n := from + 1; n <= int64(q.servers); n++ {
			mass, err := law.Mass(ctx, n)
			if err != nil {
				return precise.Unknown(), err
			}
			rate = rate.Add(mass[0].MulInt(n))
		}
		return rate, nil
	})
}

// acceptedRate returns the rate of the accepted arrivals that find n cells or more.
func (q *mapQueue) acceptedRate(n int64) precise.Real {
	c := int64(q.servers)
	return combined(q.promptRate(n), q.at((*levels.Law).Above, max(n, c)), func(prompt, busy precise.Ball) precise.Ball {
		return prompt.Add(busy.MulInt(c))
	})
}

// carried returns the rate of all accepted arrivals.
func (q *mapQueue) carried(ctx context.Context, prec uint) (precise.Ball, error) {
	if q.places == unlimitedPlaces {
		return precise.Rat(q.rate, prec), nil
	}
	return q.carriedRates.Get(ctx, prec, func() (precise.Ball, error) { return q.acceptedRate(0)(ctx, prec) })
}

// time counts the departures J that an accepted cell waits for. It is 1 more than the cells
// that it finds waiting, so for j ≥ 1 the chance of J = j is that of j waiting cells at a
// random instant, times c over the rate of accepted arrivals.
func (q *mapQueue) time(of Variable) (*TimeDistribution, error) {
	c := int64(q.servers)
	seen := func(x precise.Real) precise.Real {
		return combined(x, q.carried, func(x, carried precise.Ball) precise.Ball { return x.MulInt(c).Quo(carried) })
	}
	mean := seen(q.moment(1, c))
	d := &TimeDistribution{
		mean:     mapped(mean, func(mean precise.Ball) precise.Ball { return mean.QuoInt(c) }),
		variance: varianceOfStages(mean, combined(seen(q.moment(2, c)), mean, lessSquare), c),
	}
	if of == Delay {
		d.mean, d.variance = ExponentialService().delayMoments(d.mean, d.variance)
	}
	count := stages.Count{Most: max(q.places-c, 0), Tail: func(ctx context.Context, j int64, prec uint) (precise.Ball, error) {
		return seen(q.at((*levels.Law).Above, c+j))(ctx, prec)
	}}
	time := stages.Time{Count: count, Rate: c, WithService: of == Delay}
	if q.places == unlimitedPlaces {
		time.Most = stages.Unbounded
		time = time.WithForm(q.phases, q.waitForm)
		d.decay = mapped(q.solver.Pole, func(zeta precise.Ball) precise.Ball {
			decay := zeta.AddInt(-1).Quo(zeta).MulInt(c)
			if one := precise.Int(1, zeta.Prec()); of == Delay && one.Less(decay) {
				return one // the service outlasts the wait
			}
			return decay
		})
	}
	prompt := q.fraction(combined(q.promptRate(0), q.carried, precise.Ball.Quo))
	late := q.fraction(seen(q.at((*levels.Law).Above, c)))
	setStageLaw(d, of, time, prompt, late)
	return d, nil
}

// waitForm returns the tails of J in an infinite buffer.
func (q *mapQueue) waitForm(ctx context.Context, prec uint) (stages.Form, error) {
	form, err := q.solver.Waiting(ctx, prec)
	for i, end := range form.End {
		form.End[i] = end.MulRat(new(big.Rat).Inv(q.load()))
	}
	return form, err
}
