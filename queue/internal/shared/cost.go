package shared

import (
	"context"
	"slices"

	"github.com/deeptail/deeptail/queue/internal/cost"
)

// The estimates in this file only choose between routes and refuse what is too large. To learn how
// many terms a link needs, it is first expanded to probeBits bits, by at most probeTerms terms.
const (
	probeBits  = 32
	probeTerms = 2048
)

// lengths estimates the terms that each link with a pole needs for a plan.
func (s *Sum) lengths(ctx context.Context, p plan) ([]int, error) {
	groups, limit := withPoles(s.groups), min(p.length, probeTerms)
	probed, err := s.probes.Get(ctx, limit, func() ([]int, error) {
		w, err := Pole(groups)(ctx, boundBits)
		if err != nil {
			return nil, err
		}
		// One slow link sets the length of the recurrence, so the others need no probe.
		probing, stop := context.WithCancel(ctx)
		defer stop()
		lengths, err := inParallel(probing, groups, func(g Group) (int, error) {
			l, err := expand(probing, g, w, limit, probeBits)
			if len(l.gamma) >= limit {
				stop()
			}
			return len(l.gamma), err
		})
		if probing.Err() != nil {
			return nil, ctx.Err()
		}
		return lengths, err
	})
	lengths := make([]int, len(groups))
	for i := range lengths {
		if lengths[i] = p.length; probed != nil {
			lengths[i] = min(p.length, probed[i]*int(p.prec)/probeBits)
		}
	}
	return lengths, err
}

// ballStep is the cost of a few operations on single balls, in terms of a dot product.
const ballStep = 10

// leastTableWork estimates a table without examining the links, as if each needed few terms.
func (s *Sum) leastTableWork(r request) cost.Work {
	n := float64(r.size)
	return cost.Products(n*(blockSize+ballStep+2*float64(len(s.groups))), r.prec).Plus(cost.Balls(4*n, r.prec))
}

// recurrenceWork estimates the work of a plan.
func (s *Sum) recurrenceWork(ctx context.Context, p plan) (cost.Work, error) {
	var products, balls float64
	lengths, err := s.lengths(ctx, p)
	if err != nil {
		return cost.Work{}, err
	}
	n, longest := float64(p.length), float64(slices.Max(lengths))
	for i, g := range withPoles(s.groups) {
		l := float64(lengths[i])
		products += l*min(l/2, float64(g.Law.Support().Greatest)) + ballStep*(l+longest+g.Law.Products(p.prec)) + 2*(n-longest)
		balls += l + 2*min(n, blockSize)
	}
	products += (n-longest/2)*(longest+blockSize/2) + ballStep*n
	balls += 4 * n // the shorter tables of a sweep are kept too
	if groups := s.arriving(); groups != nil {
		w, err := Pole(s.groups)(ctx, boundBits)
		if err != nil {
			return cost.Work{}, err
		}
		_, mean := arrivalsAt(groups, w)
		k := min(n, float64(mean)+longest)
		products += k * (n + k*float64(len(groups))/2)
	}
	return cost.Products(products, p.prec).Plus(cost.Balls(balls, p.prec)), nil
}
