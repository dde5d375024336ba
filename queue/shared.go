package queue

import (
	"context"
	"math"
	"math/big"
	"slices"

	"github.com/deeptail/deeptail/precise"
	"github.com/deeptail/deeptail/queue/internal/shared"
	"github.com/deeptail/deeptail/queue/internal/tie"
)

const maxLinks = 256

// A Shared is an infinite buffer that holds the cells of several independent links.
// Each link is a slotted queue with one server and one slot a service. It is the
// model of section 6.2 of Van Mieghem, whose equation numbers are used here.
type Shared struct {
	groups        []shared.Group
	queue, system *shared.Sum
}

// NewShared returns the buffer of 1 to 256 links with the given laws of arrivals,
// whose means are below 1.
func NewShared(links []Arrivals) (*Shared, error) {
	if len(links) < 1 || len(links) > maxLinks {
		return nil, invalid("links", "%d is out of range: give 1 to the limit of %d", len(links), maxLinks)
	}
	var groups []shared.Group
	groupOf := map[string]int{}
	for i, a := range links {
		q, err := NewFIFO(a, 1, 1)
		if err != nil {
			return nil, err
		}
		if q.Load().Cmp(big.NewRat(1, 1)) >= 0 {
			parameter := "load"
			if slices.ContainsFunc(links, func(b Arrivals) bool { return b.law != nil && b.Mean().Cmp(q.Load()) != 0 }) {
				parameter = "link-loads"
			}
			return nil, invalid(parameter, "link %d has no steady state at a load of %s: give every link a load below 1", i+1, briefRat(q.Load()))
		}
		key := a.law.Key()
		if same, seen := groupOf[key]; seen {
			groups[same].Count++
		} else {
			groupOf[key] = len(groups)
			groups = append(groups, shared.Group{Law: a.law, Count: 1, Pole: plainPole(q)})
		}
	}
	return &Shared{groups, shared.NewSum(groups, false), shared.NewSum(groups, true)}, nil
}

// Pole returns the dominant pole, which is the least of the links' own. Its order
// is the number of links that have it.
func (s *Shared) Pole() (Quantity, error) {
	pole := shared.Pole(s.groups)
	if pole == nil {
		return Quantity{}, invalid("arrivals", "cells come one at a time on every link, so none waits and there is no pole: give a law that can bring two")
	}
	return exactly(pole), nil
}

// Distribution returns the law of the cells of all links together: [Queue] or [System].
//
// Masses and tails have the method [Pole], the residues at every link's dominant pole
// as in (47) and (49), if the links are all alike or all Poisson. The queue of equal
// Poisson links has [Float64], the alternating sum (45). Tails have [Chernoff].
func (s *Shared) Distribution(of Variable) (*Distribution, error) {
	if of != Queue && of != System {
		return nil, invalid("of", "a shared buffer has no %q, only contents: give queue or system, or ask about one link alone", string(of))
	}
	sum := s.queue
	if of == System {
		sum = s.system
	}
	d := withMoments(sum.Moments())
	d.pmf = func(n int64) (Quantity, error) { return s.quantity(sum, n, false) }
	d.tail = func(n int64) (Quantity, error) { return s.quantity(sum, n, true) }
	return d, nil
}

func (s *Shared) quantity(sum *shared.Sum, n int64, tail bool) (Quantity, error) {
	if n > shared.MaxPoint {
		return Quantity{}, invalid("at", "%d is past the limit of %d for a shared buffer: give less", n, shared.MaxPoint)
	}
	at := func(f func(ctx context.Context, n int, tail bool, prec uint) (precise.Ball, error)) precise.Real {
		return limited(func(ctx context.Context, prec uint) (precise.Ball, error) { return f(ctx, int(n), tail, prec) }, "at")
	}
	q := exactly(at(sum.Exact))
	if tail {
		q.Real = tie.Recognise(q.Real, func(context.Context, uint) (float64, error) { return sum.TailBits(int(n)), nil })
	}
	if shared.Pole(s.groups) == nil {
		return q, nil
	}
	alike, poisson := len(s.groups) == 1, sum.AllPoisson()
	if alike || poisson {
		q = q.with(Pole, at(sum.ByPoles))
	}
	if alike && poisson && sum == s.queue {
		q = q.with(Float64, at(s.alternatingSum))
	}
	if tail {
		q = q.with(Chernoff, at(func(ctx context.Context, n int, _ bool, prec uint) (precise.Ball, error) {
			return sum.Chernoff(ctx, n, prec)
		}))
	}
	return q, nil
}

func (s *Shared) alternatingSum(_ context.Context, n int, tail bool, prec uint) (precise.Ball, error) {
	load, _ := s.groups[0].Law.Mean().Float64()
	value := shared.Alternating(s.groups[0].Count, load, n, tail)
	if math.IsNaN(value) || math.IsInf(value, 0) {
		return precise.Unknown(), invalid("method", "in float64 the alternating sum overflows at %d and gives %v: use the exact method, or a smaller n", n, value)
	}
	return precise.Float(value, prec), nil
}
