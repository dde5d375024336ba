package fifo

import (
	"context"
	"math/big"
	"testing"

	"github.com/deeptail/deeptail/internal/law"
	"github.com/deeptail/deeptail/queue/internal/cost"
)

// routeMakers builds each route for the tail of q at m, or nil if it does not apply within the budget.
var routeMakers = []struct {
	name  string
	build func(ctx context.Context, w *walk, m int64, prec uint, budget float64) (route, error)
}{
	{"renewal", func(ctx context.Context, w *walk, m int64, prec uint, budget float64) (route, error) {
		if w.renewalCost(m, prec).Time() > budget {
			return nil, nil
		}
		return w.renewal(ctx, prec)
	}},
	{"inversion", func(ctx context.Context, w *walk, m int64, prec uint, budget float64) (route, error) {
		if w.inversionCost(m, prec).Time() > budget {
			return nil, nil
		}
		if r, err := w.inversion(ctx, m, prec); r != nil || err != nil {
			return r, err
		}
		return nil, nil
	}},
	{"dominant", func(ctx context.Context, w *walk, m int64, prec uint, budget float64) (route, error) {
		if d, ok, err := w.dominant(ctx, extra{}, m, prec, budget); ok {
			return d, err
		}
		return nil, nil
	}},
	{"contour", func(ctx context.Context, w *walk, m int64, prec uint, budget float64) (route, error) {
		return w.contour(ctx, extra{}, span{m, m}, prec, budget)
	}},
	{"visits", func(ctx context.Context, w *walk, m int64, prec uint, budget float64) (route, error) {
		if v, steps, err := w.visits(ctx, extra{}, m, prec); steps <= budget {
			return v, err
		}
		return nil, nil
	}},
	{"powers", func(ctx context.Context, w *walk, m int64, prec uint, budget float64) (route, error) {
		if w.powersCost(m, prec).Time() > budget {
			return nil, nil
		}
		r, err := w.renewal(ctx, prec+powerBits)
		return powers{r}, err
	}},
	{"phases", func(_ context.Context, w *walk, m int64, prec uint, budget float64) (route, error) {
		if w.phaseCost(m, prec).Time() > budget {
			return nil, nil
		}
		return phases{w, prec}, nil
	}},
}

// BenchmarkRoutes times every route, from a cold start and at 20 digits, on the cases of the
// map in the package doc. It skips a route that would take over two seconds or loses half the bits.
func BenchmarkRoutes(b *testing.B) {
	const prec, budget = 106, cost.MaxSteps / 1800
	for _, c := range []struct {
		name    string
		law     law.Law
		servers int64
		at      int64
	}{
		{"near", law.Poisson(big.NewRat(16, 5)), 4, 40},
		{"very bursty", law.Polya(big.NewRat(1, 100), big.NewRat(2, 1)), 4, 7000},
		{"far", law.Poisson(big.NewRat(16, 5)), 4, 1e9},
		{"in between", law.Poisson(big.NewRat(164, 1)), 200, 4000},
		{"light load", law.Polya(big.NewRat(1, 2), big.NewRat(1, 100)), 1, 30_000},
		{"nearly periodic", listed(6e12, 1, 3e12, 0, 1e12), 2, 1e9},
		{"geometric", law.NegBinomial(1, big.NewRat(16, 5)), 32, 100_000},
	} {
		for _, maker := range routeMakers {
			b.Run(c.name+"/"+maker.name, func(b *testing.B) {
				for b.Loop() {
					r, err := maker.build(b.Context(), newWalk(c.law, c.servers, 1), c.at, prec, budget)
					if r == nil || err != nil {
						b.Skip(err)
					}
					if tail, err := r.tail(b.Context(), extra{}, c.at); tail.Accuracy() < prec/2 {
						b.Skip(tail, err)
					}
				}
			})
		}
	}
}
