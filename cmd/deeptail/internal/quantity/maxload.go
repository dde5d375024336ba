package quantity

import (
	"context"
	"math/big"
	"slices"

	"github.com/deeptail/deeptail/cmd/deeptail/internal/param"
	"github.com/deeptail/deeptail/precise"
	"github.com/deeptail/deeptail/queue"
)

func planMaxLoad(p *planner) (*Answer, error) {
	m, err := p.unloaded()
	if err != nil {
		return nil, err
	}
	if m.listed() {
		return nil, param.Arrivals.Errorf("%s has its own load, and scaling it is not supported: give poisson, geometric, binomial:N, negbinomial:R or onoff:N", m.lawName())
	}
	constraints, err := p.constraints(m, "--buffer K --clr P, or --of X --at N --prob P, or --high-delay T,P --low-delay T,P")
	if err != nil {
		return nil, err
	}
	// One model shows what has no meaning, and which shortcuts there are.
	typical := new(big.Rat).Quo(m.loadLimit(false), big.NewRat(2, 1))
	var methods []queue.Method
	for i, c := range constraints {
		sample, err := c.at(p.ctx, m.with(param.Load, loadValue(typical)))
		if err != nil {
			return nil, err
		}
		if own := shortcuts(sample); i == 0 {
			methods = own
		} else {
			methods = slices.DeleteFunc(methods, func(m queue.Method) bool { return !slices.Contains(own, m) })
		}
	}
	var buffer *param.Value
	if places := (model{Point: p.used}).places(); places != unlimited {
		buffer = param.Integer(places)
	}
	return restricted(methods, func(method queue.Method) Solver {
		return func(ctx context.Context) (Result, error) {
			loads := make([]precise.Real, len(constraints))
			for i, c := range constraints {
				loads[i] = c.maxLoad(ctx, m, buffer, method)
			}
			return Result{Number: Number{Real: least(loads)}}, nil
		}
	}), nil
}
