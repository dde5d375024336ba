package fifo

import (
	"context"
	"math"

	"github.com/deeptail/deeptail/precise"
)

// PoleTail returns the share of P[v > n] that is due to the real pole ζ:
// Bruneel et al. (7) and (12), Gao et al. (29). Each n has ratio times less than the one before.
func (q *Queue) PoleTail(ctx context.Context, v Variable, n int64, prec uint) (tail, ratio precise.Ball, err error) {
	r, err := q.walk.residue(ctx, prec)
	if err != nil {
		return precise.Unknown(), precise.Unknown(), err
	}
	// The walk's pole splits into step poles on a circle, with equal shares of the masses.
	z := powerFraction(r.pole, 1, q.step)
	tail = r.weight.Mul(r.pole.AddInt(-1)).Mul(r.inverse).QuoInt(q.step).Quo(z.AddInt(-1))
	ratio = z
	switch v {
	case Present:
		tail = tail.Mul(z.PowInt(q.servers))
	case Wait:
		ratio = r.slot.Mul(z.PowInt(q.least)) // A(ζ), which is ζ^(c/s)
		tail = tail.Mul(extraPGF(extra{ahead: true}, z, ratio, precise.Rat(q.arrivals.Mean(), z.Prec()))).Mul(z).Quo(ratio)
	}
	return tail.Mul(ratio.Inv().PowInt(n)), ratio, nil
}

// Float64Pole returns the pole as bisection in float64 finds it. It reports false
// if the search runs off the top of the range of float64.
func (q *Queue) Float64Pole() (pole float64, ok bool) {
	lo, hi := 1.0, math.MaxFloat64
	if radius := q.arrivals.Radius(); radius != nil {
		limit, _ := radius.Float64()
		hi = min(hi, limit)
	}
	for {
		// The bit patterns of positive floats are in the order of their values.
		z := math.Float64frombits((math.Float64bits(lo) + math.Float64bits(hi)) / 2)
		if z == lo {
			return lo, hi < math.MaxFloat64
		}
		logA, _ := q.arrivals.LogPGF128(complex(z, 0))
		if float64(q.service)*real(logA) <= float64(q.servers)*math.Log(z) {
			lo = z
		} else {
			hi = z
		}
	}
}

// MaxFloat64Point is the greatest n for [Queue.Float64Masses].
const MaxFloat64Point = 10_000

// Float64Masses returns the masses from 0 to n as the balance equations give them when
// solved forward in float64. It needs one server and, for the wait, a service of one slot.
func (q *Queue) Float64Masses(ctx context.Context, v Variable, n int) ([]float64, error) {
	length := roundUp(n + 2)
	present, err := q.floats.Get(ctx, length, func() ([]float64, error) { return q.float64Contents(ctx, length) })
	if err != nil || v == Present {
		return present[:min(n+1, len(present))], err
	}
	masses := append([]float64(nil), present[1:n+2]...)
	if v == Waiting {
		masses[0] += present[0]
		return masses, nil
	}
	load, _ := q.walk.rate.Float64()
	for k := range masses {
		masses[k] /= load // Vinck and Bruneel (9)
	}
	return masses, nil
}

func (q *Queue) float64Contents(ctx context.Context, length int) ([]float64, error) {
	table, err := q.walk.table(ctx, q.service, length, 64)
	if err != nil {
		return nil, err
	}
	b, v := make([]float64, length), make([]float64, length)
	for k := range b {
		b[k] = table.Mass[k].Float64()
	}
	load, _ := q.walk.b.Mean().Float64()
	v[0] = 1 - load
	for k := range length - 1 {
		// The conversions forbid fused operations, so that all machines agree.
		rest := v[k] - float64(v[0]*b[k])
		for j := 1; j <= k; j++ {
			rest -= float64(v[j] * b[k+1-j])
		}
		v[k+1] = rest / b[0]
	}
	return v, nil
}
