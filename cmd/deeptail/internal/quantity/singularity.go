package quantity

// The dominant singularity, and the zeros in the unit disc.

import (
	"context"
	"math"
	"math/big"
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
	var pole queue.Quantity
	fields := []Field{{Name: "kind", Text: "pole"}}
	switch m.kind {
	case priorityClasses:
		return planSingularities(p, in)
	case sharedBuffer:
		pole, err = in.links.Pole()
		fields = append(fields, Field{Name: "order", Number: integer(m.busiestLinks())})
	case continuous:
		pole, err = in.continuous.Pole()
	default:
		pole, err = in.fifo.Pole()
	}
	a, err := answer(pole, err)
	if err != nil {
		return nil, err
	}
	return a.amend(func(ctx context.Context, method queue.Method, _ int, r *Result) error {
		if r.Fields = fields; method != queue.Float64 {
			return nil
		}
		ulps, err := ulpsBetween(ctx, r.Real, pole.Real)
		r.Fields = append(slices.Clip(fields), Field{Name: "ulps", Number: ulps})
		return err
	}), nil
}

// busiestLinks counts the links with the greatest load, which share the dominant pole.
func (m model) busiestLinks() (n int64) {
	loads := m.Point[param.LinkLoads]
	if loads == nil {
		return int64(m.count(param.Links))
	}
	greatest := slices.MaxFunc(loads.Numbers, (*big.Rat).Cmp)
	for _, load := range loads.Numbers {
		if load.Cmp(greatest) == 0 {
			n++
		}
	}
	return n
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

var (
	lowClass = &param.Value{Text: string(queue.Low), Name: string(queue.Low)}
	contents = &param.Value{Text: string(queue.System), Name: string(queue.System)}
)

func planSingularities(p *planner, in *instance) (*Answer, error) {
	v := variable{queue.Variable(p.getOr(param.Of, contents).Name), queue.Class(p.getOr(param.Class, lowClass).Name)}
	_, err := in.distribution(p.ctx, v) // refuses a class without cells
	return only(func(ctx context.Context) (Result, error) {
		s, err := in.priority.Singularities(ctx, v.class, v.of)
		return Result{Number: Number{Real: s.Dominant}, Fields: []Field{
			{Name: "kind", Text: string(s.Regime)},
			{Name: "pole", Number: Number{Real: s.Pole}},
			{Name: "branch-point", Number: Number{Real: s.BranchPoint}},
		}}, err
	}), err
}

// rooted reads a model that has roots, and returns how many.
func (p *planner) rooted() (*instance, int64, error) {
	m, err := p.model()
	if err != nil {
		return nil, 0, err
	}
	if m.kind == priorityClasses {
		return nil, 0, param.Arrivals.Errorf("roots are those of a queue without classes: give a law of one class")
	}
	m.kind, m.Point[param.Time] = slotted, nil // M/D/c has the roots of the slotted queue with Poisson arrivals
	if m.Point[param.Arrivals] == nil {
		m.Point[param.Arrivals] = param.Arrivals.Default()
	}
	in, err := p.open(m)
	if err == nil {
		_, err = in.distribution(p.ctx, variable{of: queue.Queue}) // refuses an overload
	}
	return in, int64(m.count(param.Servers)), err
}

func spanRoots(p *planner) (from, to int64, err error) {
	_, count, err := p.rooted()
	return 0, count - 1, err
}

func planRoot(p *planner) (*Answer, error) {
	in, count, err := p.rooted()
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
		roots, err := in.roots.Get(ctx, struct{}{}, func() (all []queue.Root, err error) {
			distinct, err := in.fifo.Roots(ctx)
			for _, r := range distinct {
				all = append(all, slices.Repeat([]queue.Root{r}, r.Multiplicity)...)
			}
			return all, err
		})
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
