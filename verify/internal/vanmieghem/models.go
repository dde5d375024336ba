package vanmieghem

import (
	"math/big"

	"github.com/deeptail/deeptail/precise"
	"github.com/deeptail/deeptail/queue"
	"github.com/deeptail/deeptail/verify/internal/claim"
	"github.com/deeptail/deeptail/verify/internal/model"
	"github.com/deeptail/deeptail/verify/internal/second"
)

// single returns the paper's queue, with one server.
func single(law model.Law, load string) model.FIFO { return model.NewFIFO(law, claim.Rat(load), 1, 1) }

// md1 returns that queue with Poisson arrivals.
func md1(load string) model.FIFO { return single(model.Poisson, load) }

// by returns one of the library's approximations of q.
func by(q queue.Quantity, method queue.Method) precise.Real { return claim.Must(q.By(method, 0)) }

func massBy(d *queue.Distribution, n int, method queue.Method) precise.Real {
	return by(claim.Must(d.PMF(int64(n))), method)
}

func lossBy(m model.FIFO, k int, method queue.Method) precise.Real {
	return by(claim.Must(m.Finite(k).LossRatio()), method)
}

// secondPole returns the M/D/1 pole in bigfloat, by Newton's method on
// log z − λ(z − 1). That function is concave, so the steps fall from λ⁻².
func secondPole(load *big.Rat) second.Number {
	const steps = 12 // enough for 256 bits from load 0.1 on
	lambda := second.Rat(load)
	z := lambda.PowInt(-2)
	for range steps {
		value := z.Log().Sub(lambda.Mul(z.AddInt(-1)))
		z = z.Sub(value.Quo(second.Int(1).Quo(z).Sub(lambda)))
	}
	return z
}
