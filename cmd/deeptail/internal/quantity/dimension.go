package quantity

// The inverse questions with a whole answer: buffer and quantile.

import (
	"context"
	"errors"
	"math/big"
	"slices"

	"github.com/deeptail/deeptail/cmd/deeptail/internal/param"
	"github.com/deeptail/deeptail/precise"
	"github.com/deeptail/deeptail/queue"
)

// shortcuts returns the approximations of q that are worth inverting. The
// others are ways to find the pole, or are not monotone.
func shortcuts(q queue.Quantity) []queue.Method {
	worthwhile := []queue.Method{queue.Pole, queue.Asymptotic, queue.Heavy, queue.InfiniteTail, queue.Chernoff}
	return slices.DeleteFunc(q.Methods(), func(m queue.Method) bool { return !slices.Contains(worthwhile, m) })
}

// A curve is a quantity that falls as a whole number grows.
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

// threshold returns n with the exact values of f at n and n − 1. For the exact
// answer they are its proof, and for a shortcut they show whether it is safe.
func (f curve) threshold(n int64, name string) (Result, error) {
	r := Result{Number: integer(n)}
	for i, name := range []string{name, name + "-before"} {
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
	if _, ok := errors.AsType[*queue.UnmetError](err); ok {
		return because(target.String(), err)
	}
	return err
}

func planBuffer(p *planner) (*Answer, error) {
	in, loss, err := p.lossy()
	if err != nil {
		return nil, err
	}
	target, err := p.need(param.CLR, "1e-10")
	if err != nil {
		return nil, err
	}
	f := curve(func(k int64) (queue.Quantity, error) { return loss(in, k) })
	servers := model{Point: p.used}.count(param.Servers)
	sample, err := f(int64(servers) + 1)
	if err != nil {
		return nil, err
	}
	return restricted(shortcuts(sample), func(m queue.Method) Solver {
		return func(ctx context.Context) (Result, error) {
			k, err := leastBuffer(ctx, f, m, in.load(), servers, target.Target)
			if err != nil {
				return Result{}, unmet(param.CLR, err)
			}
			return f.threshold(k, "loss")
		}
	}), nil
}

func (in *instance) load() *big.Rat {
	if in.continuous != nil {
		return in.continuous.Load()
	}
	return in.fifo.Load()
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

func planQuantile(p *planner) (*Answer, error) {
	m, v, in, err := p.observed()
	if err != nil {
		return nil, err
	}
	target, err := p.need(param.Prob, "1e-6")
	if err != nil {
		return nil, err
	}
	if v.isTime(m) {
		d, err := in.time(p.ctx, v)
		if err != nil {
			return nil, err
		}
		return answer(d.Quantile(target.Target), nil)
	}
	d, err := in.distribution(p.ctx, v)
	if err != nil {
		return nil, err
	}
	f := curve(d.Tail)
	sample, err := f(1)
	if err != nil {
		return nil, err
	}
	return restricted(shortcuts(sample), func(m queue.Method) Solver {
		return func(ctx context.Context) (Result, error) {
			least, err := queue.Least(ctx, f.by(m), 0, target.Target)
			if err != nil {
				return Result{}, unmet(param.Prob, err)
			}
			return f.threshold(least.N, "tail")
		}
	}), nil
}
