package quantity

// The inverse questions buffer and quantile, and what they share with servers.

import (
	"context"
	"errors"
	"math/big"
	"slices"
	"strings"

	"github.com/deeptail/deeptail/cmd/deeptail/internal/param"
	"github.com/deeptail/deeptail/precise"
	"github.com/deeptail/deeptail/queue"
)

// shortcuts returns the approximations of q that are worth inverting. The
// others are ways to find the pole, or are not monotone.
func shortcuts(q queue.Quantity) []queue.Method {
	worthwhile := []queue.Method{queue.Pole, queue.Asymptotic, queue.Heavy, queue.InfiniteTail, queue.Chernoff, queue.Independent}
	return slices.DeleteFunc(q.Methods(), func(m queue.Method) bool { return !slices.Contains(worthwhile, m) })
}

// A curve is a quantity that falls as a whole number grows. It gives the zero
// Quantity at a number for which the model does not exist.
type curve func(n int64) (queue.Quantity, error)

func (f curve) by(m queue.Method) func(n int64) (precise.Real, error) {
	return func(n int64) (precise.Real, error) {
		q, err := f(n)
		if err != nil {
			return nil, err
		}
		return q.By(m, 0)
	}
}

// inverse answers with the whole number that search finds for the target of flag.
// The value of f at sample shows which approximations can be inverted too.
func (f curve) inverse(sample int64, flag param.Param, column string, search func(context.Context, queue.Method) (int64, error)) (*Answer, error) {
	q, err := f(sample)
	if err != nil {
		return nil, err
	}
	return restricted(shortcuts(q), func(m queue.Method) Solver {
		return func(ctx context.Context) (Result, error) {
			n, err := search(ctx, m)
			if err != nil {
				return Result{}, unmet(flag, err)
			}
			return f.threshold(n, column)
		}
	}), nil
}

// threshold returns n with the exact values of f at n and n − 1. For the exact
// answer they are its proof, and for a shortcut they show whether it is safe.
func (f curve) threshold(n int64, column string) (Result, error) {
	r := Result{Number: integer(n)}
	for i, name := range []string{column, column + "-before"} {
		field := Field{Name: name}
		if at := n - int64(i); at >= 0 {
			q, err := f(at)
			if err != nil {
				return r, err
			}
			field.Real = q.Real
		}
		r.Fields = append(r.Fields, field)
	}
	return r, nil
}

// unmet blames the flag whose target could not be met.
func unmet(target param.Param, err error) error {
	switch end, ok := errors.AsType[*queue.UnmetError](err); {
	case !ok:
		return err
	case target == param.Percentile: // a higher percentile is a stricter target
		where := strings.Replace(end.Where, "raise the target", "give a lower percentile, or allow a greater value", 1)
		return target.Errorf("the target cannot be met, since the probability of exceeding the value is still %s %s", end.Best, where)
	}
	return because(target.String(), err)
}

func planBuffer(p *planner) (*Answer, error) {
	m, err := p.model()
	if err != nil {
		return nil, err
	}
	in, err := p.open(m)
	if err != nil {
		return nil, err
	}
	target, err := p.need(param.CLR, "1e-10")
	if err != nil {
		return nil, err
	}
	f := curve(func(k int64) (queue.Quantity, error) { return in.lossRatio(k) })
	servers := m.count(param.Servers)
	return f.inverse(int64(servers)+1, param.CLR, "loss", func(ctx context.Context, method queue.Method) (int64, error) {
		return leastBuffer(ctx, f, method, in.Load(), servers, target.Target)
	})
}

func leastBuffer(ctx context.Context, f curve, m queue.Method, load *big.Rat, servers int, target precise.Real) (int64, error) {
	if m != queue.Heavy {
		least, err := queue.LeastBuffer(ctx, f.by(m), load, servers, target)
		return least.N, err
	}
	const digits = 18 // a whole number of this many fits an int64
	k, err := queue.HeavyTrafficBuffer(load, target).Decimal(ctx, digits)
	if err != nil {
		return 0, err
	}
	if k.Exponent() >= digits {
		return 0, param.CLR.Errorf("formula (75) gives a buffer of %s, past every limit: raise the target", k)
	}
	return k.Rat().Num().Int64(), nil
}

// tailFlag returns the flag that holds the target for a tail: --percentile if it is given, or else --prob.
func (p *planner) tailFlag() (param.Param, error) {
	switch {
	case !p.has(param.Percentile):
		return param.Prob, nil
	case p.has(param.Prob):
		return 0, param.Percentile.Errorf("sets the target, as --prob does: give one of the two")
	}
	return param.Percentile, nil
}

func planQuantile(p *planner) (*Answer, error) {
	l, _, err := p.observed(false)
	if err != nil {
		return nil, err
	}
	flag, err := p.tailFlag()
	if err != nil {
		return nil, err
	}
	target, err := p.need(flag, "1e-6, or give --percentile 99.9")
	if err != nil {
		return nil, err
	}
	return l.quantile(flag, target.Target)
}
