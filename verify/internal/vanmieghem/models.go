package vanmieghem

import (
	"math/big"

	"github.com/deeptail/deeptail/precise"
	"github.com/deeptail/deeptail/queue"
	"github.com/deeptail/deeptail/verify/internal/claim"
	"github.com/deeptail/deeptail/verify/internal/second"
)

// A model is a single-server queue, with what the paper's formulas need of it.
type model struct {
	*queue.FIFO
	name     string
	load     *big.Rat
	arrivals queue.Arrivals
	pgf      func(e claim.Env, z precise.Ball) (u, slope precise.Ball) // U and U′, in closed form
}

func newModel(name string, a queue.Arrivals, load *big.Rat) model {
	return model{FIFO: claim.Must(queue.NewFIFO(a, 1, 1)), name: name, load: load, arrivals: a}
}

// md1 returns the queue with Poisson arrivals.
func md1(load string) model {
	lambda := claim.Rat(load)
	m := newModel("load "+load, claim.Must(queue.Poisson(lambda)), lambda)
	m.pgf = func(_ claim.Env, z precise.Ball) (u, slope precise.Ball) {
		u = z.AddInt(-1).MulRat(lambda).Exp()
		return u, u.MulRat(lambda)
	}
	return m
}

// binomialModel returns the queue fed by n independent sources.
func binomialModel(n int, load string) model {
	lambda := claim.Rat(load)
	m := newModel(claim.At("binomial:%d, load %s", n, load), claim.Must(queue.Binomial(n, lambda)), lambda)
	m.pgf = func(_ claim.Env, z precise.Ball) (u, slope precise.Ball) {
		source := z.AddInt(-1).MulRat(lambda).QuoInt(int64(n)).AddInt(1)
		return source.PowInt(int64(n)), source.PowInt(int64(n - 1)).MulRat(lambda)
	}
	return m
}

// geometricModel returns the queue with geometric arrivals.
func geometricModel(load string) model {
	lambda := claim.Rat(load)
	m := newModel("geometric, load "+load, claim.Must(queue.Geometric(lambda)), lambda)
	m.pgf = func(e claim.Env, z precise.Ball) (u, slope precise.Ball) {
		u = e.Int(1).Sub(z).MulRat(lambda).AddInt(1).Inv()
		return u, u.Sqr().MulRat(lambda)
	}
	return m
}

// binomialMasses returns P[0], ..., P[n] for the arrivals of binomialModel.
func binomialMasses(n int, load *big.Rat) []*big.Rat {
	p := quo(load, integer(n))
	masses := make([]*big.Rat, n+1)
	for k := range masses {
		masses[k] = mul(choose(n, k), pow(p, k), pow(sub(integer(1), p), n-k))
	}
	return masses
}

func (m model) pole() precise.Real { return claim.Must(m.Pole()).Real }

func (m model) waiting() *queue.Distribution { return claim.Must(m.Distribution(queue.Queue)) }

func (m model) finite(k int) *queue.Finite { return claim.Must(m.WithBuffer(int64(k))) }

func (m model) loss(k int) queue.Quantity { return claim.Must(m.finite(k).LossRatio()) }

func mass(d *queue.Distribution, n int) queue.Quantity { return claim.Must(d.PMF(int64(n))) }

func tail(d *queue.Distribution, n int) queue.Quantity { return claim.Must(d.Tail(int64(n))) }

// by returns one of the library's approximations of q.
func by(q queue.Quantity, method queue.Method) precise.Real { return claim.Must(q.By(method, 0)) }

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
