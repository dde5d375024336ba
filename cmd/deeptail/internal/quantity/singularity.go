package quantity

// The dominant singularity, and the zeros in the unit disc.

import (
	"context"
	"math"
	"slices"

	"github.com/deeptail/deeptail/cmd/deeptail/internal/param"
	"github.com/deeptail/deeptail/precise"
	"github.com/deeptail/deeptail/queue"
)

func planPole(p *planner) (*Answer, error) {
	m, err := p.model()
	if err != nil {
		return nil, err
	}
	in, err := p.open(m)
	if err != nil {
		return nil, err
	}
	return in.pole(p)
}

// simplePole answers with a pole that needs no further columns.
func simplePole(pole queue.Quantity, err error) (*Answer, error) {
	if err != nil {
		return nil, err
	}
	return poleWith(pole)
}

// poleWith answers with a pole, its kind and further columns.
func poleWith(pole queue.Quantity, more ...Field) (*Answer, error) {
	fields := append([]Field{{Name: "kind", Text: "pole"}}, more...)
	a, err := answer(pole, nil)
	return a.amend(func(ctx context.Context, method queue.Method, _ int, r *Result) error {
		if r.Fields = fields; method != queue.Float64 {
			return nil
		}
		ulps, err := ulpsBetween(ctx, r.Real, pole.Real)
		r.Fields = append(slices.Clip(fields), Field{Name: "ulps", Number: ulps})
		return err
	}), err
}

// ulpsBetween counts the steps between the float64s nearest to two positive
// numbers. There is no count if one is past the range of float64.
func ulpsBetween(ctx context.Context, x, y precise.Real) (Number, error) {
	a, err := x.NearestFloat64(ctx)
	if err != nil {
		return Number{}, err
	}
	b, err := y.NearestFloat64(ctx)
	if err != nil || math.IsInf(max(a, b), 0) {
		return Number{}, err
	}
	return integer(int64(math.Float64bits(max(a, b)) - math.Float64bits(min(a, b)))), nil
}

// rooted reads a model that has roots, and returns how many.
func (p *planner) rooted() (*slotted, int64, error) {
	m, err := p.model()
	if err != nil {
		return nil, 0, err
	}
	if m.realTimes && !m.listed() { // M/D/c has the roots of the slotted queue with Poisson arrivals
		m.family = &slottedQueue
		m = m.with(param.Time, nil).with(param.Arrivals, param.Arrivals.Default())
	}
	in, err := p.open(m)
	if err != nil {
		return nil, 0, err
	}
	q, ok := in.system.(*slotted)
	if !ok {
		return nil, 0, notSupported(param.Arrivals, "roots of "+m.name, "give a law of one class with independent slots, or use pole")
	}
	_, err = in.lawOf(p.ctx, variable{of: queue.Queue}) // refuses an overload
	return q, int64(m.count(param.Servers)), err
}

func spanRoots(p *planner) (from, to int64, err error) {
	_, count, err := p.rooted()
	return 0, count - 1, err
}

func planRoot(p *planner) (*Answer, error) {
	q, count, err := p.rooted()
	if err != nil {
		return nil, err
	}
	k, err := p.need(param.K, "0:3")
	if err != nil {
		return nil, err
	}
	if k.Int() >= count {
		return nil, param.K.Errorf("there is one root for each server, numbered from 0: give at most %d", count-1)
	}
	return only(func(ctx context.Context) (Result, error) {
		roots, err := q.roots(ctx)
		if err != nil {
			return Result{}, err
		}
		r := roots[k.Int()]
		return Result{Number: Number{Real: r.Real}, Fields: []Field{
			{Name: Imaginary, Number: Number{Real: r.Imag}},
			{Name: "modulus", Number: Number{Real: r.Modulus}},
			{Name: "multiplicity", Number: integer(int64(r.Multiplicity))},
		}}, nil
	}), nil
}
