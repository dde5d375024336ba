package quantity

// The law of one random variable, whether its values are whole or real.

import (
	"context"
	"math/big"

	"github.com/deeptail/deeptail/cmd/deeptail/internal/param"
	"github.com/deeptail/deeptail/precise"
	"github.com/deeptail/deeptail/queue"
)

// A variable is a random variable of some model.
type variable struct {
	of    queue.Variable
	class queue.Class // only among priority classes
}

// isTime reports whether v measures time, and does not count cells.
func (v variable) isTime() bool { return v.of == queue.Wait || v.of == queue.Delay }

// A law is the distribution of a variable. If the variable is whole, pmf and
// tail take whole numbers only.
type law struct {
	pmf, tail      func(at *big.Rat) (queue.Quantity, error)
	mean, variance func() queue.Quantity
	// quantile answers with the least value whose tail is at most the target, which is that of flag.
	quantile func(flag param.Param, target precise.Real) (*Answer, error)
}

// wholeLaw returns the law of a variable that takes whole values.
func wholeLaw(d *queue.Distribution, err error) (law, error) {
	return law{
		pmf:  func(at *big.Rat) (queue.Quantity, error) { return d.PMF(at.Num().Int64()) },
		tail: func(at *big.Rat) (queue.Quantity, error) { return d.Tail(at.Num().Int64()) },
		mean: d.Mean, variance: d.Variance,
		quantile: func(flag param.Param, target precise.Real) (*Answer, error) {
			f := curve(d.Tail)
			return f.inverse(1, flag, "tail", func(ctx context.Context, m queue.Method) (int64, error) {
				least, err := queue.Least(ctx, f.by(m), 0, target)
				return least.N, err
			})
		},
	}, err
}

// realLaw returns the law of a wait or a delay in continuous time.
func realLaw(d *queue.TimeDistribution, err error) (law, error) {
	return law{
		pmf: d.PMF, tail: d.Tail, mean: d.Mean, variance: d.Variance,
		quantile: func(_ param.Param, target precise.Real) (*Answer, error) { return answer(d.Quantile(target), nil) },
	}, err
}
