package fifo

import (
	"context"
	"math"
	"math/big"
	"math/bits"

	"github.com/deeptail/deeptail/internal/law"
	"github.com/deeptail/deeptail/internal/parallel"
	"github.com/deeptail/deeptail/precise"
	"github.com/deeptail/deeptail/queue/internal/cost"
)

// phases is the route for a b that is the sum of n geometric variables, or stages.
// Their long tail slows the other routes, but it has no memory.
//
// Count the cells of q + x one by one. A stage brings another with probability α,
// and otherwise ends. A ladder height, being the end of some b, consists of stages
// too. So the number of stages still open is a Markov chain, with a matrix M whose
// rows sum to less than 1, and P[q + x > m] is an entry of M^(m+1)·1. State 0 is
// the start of a new ladder height.
type phases struct {
	w    *walk
	prec uint
}

// A matrix is a power of M, together with the probabilities of stopping at once.
type matrix struct {
	rows [][]precise.Ball
	stop []precise.Ball
}

type squareKey struct {
	squarings int
	prec      uint
}

// stages returns the number of geometric variables that b is the sum of, if each slot
// brings a whole number of them, and otherwise 0.
func (w *walk) stages() int64 { return law.Stages(w.a) * w.s }

func (w *walk) phaseCost(m int64, prec uint) cost.Work {
	if w.stages() == 0 {
		return cost.Work{Steps: math.Inf(1)}
	}
	n, squarings := float64(w.stages()+1), float64(bits.Len64(uint64(m)))
	return cost.Products(squarings*n*n*(n+10)+20*n*float64(w.c), prec+powerBits).Plus(cost.Balls(squarings*n*n, prec))
}

func (p phases) tail(ctx context.Context, x extra, m int64) (precise.Ball, error) {
	ones := make([]precise.Ball, p.w.stages()+1)
	for i := range ones {
		ones[i] = precise.Int(1, p.prec)
	}
	return p.apply(ctx, x, m+1, ones)
}

func (p phases) mass(ctx context.Context, x extra, m int64) (precise.Ball, error) {
	first, err := p.square(ctx, 0)
	if err != nil {
		return precise.Unknown(), err
	}
	return p.apply(ctx, x, m, first.stop)
}

// apply returns M^e·v at the state where x starts.
func (p phases) apply(ctx context.Context, x extra, e int64, v []precise.Ball) (precise.Ball, error) {
	for k := 0; e>>k > 0; k++ {
		power, err := p.square(ctx, k)
		if err != nil {
			return precise.Unknown(), err
		}
		if e>>k&1 == 1 {
			next := make([]precise.Ball, len(v))
			for i, row := range power.rows {
				next[i] = precise.Dot(row, v)
			}
			v = next
		}
	}
	// A slot has r stages, and the cells ahead in it are 1 to r stages with equal probability.
	r := p.w.stages() / p.w.s
	if x.ahead {
		return precise.Sum(v[x.slots*r+1:][:r]).QuoInt(r), nil
	}
	return v[x.slots*r], nil
}

// square returns M^(2^k).
func (p phases) square(ctx context.Context, k int) (matrix, error) {
	return p.w.squares.Get(ctx, squareKey{k, p.prec}, func() (matrix, error) {
		if k == 0 {
			return p.w.phaseMatrix(ctx, p.prec+powerBits)
		}
		half, err := p.square(ctx, k-1)
		if err != nil {
			return half, err
		}
		n := len(half.rows)
		m := matrix{rows: make([][]precise.Ball, n)}
		for i := range m.rows {
			m.rows[i] = make([]precise.Ball, n)
		}
		return m, parallel.For(ctx, n, func(j int) {
			column := make([]precise.Ball, n)
			for i, row := range half.rows {
				column[i] = row[j]
			}
			for i, row := range half.rows {
				m.rows[i][j] = precise.Dot(row, column)
			}
		})
	})
}

// phaseMatrix returns M.
//
// The k-th cell of b comes after e stages have ended with probability
// C(k−1+e, e)·α^k·(1−α)^e, the coefficient of y^e in t^k for t = α/(1 − (1−α)·y). The
// first cell of a ladder height is cell c+1+j of b, weighted by the probability of
// a renewal of the descents at j. So its weights are the coefficients of
// t^(c+1)/(1 − Σ γ_j·t^j), whose denominator is (1 − t)·Σ Γ_j·t^j.
func (w *walk) phaseMatrix(ctx context.Context, prec uint) (matrix, error) {
	descent, err := w.descent(ctx, prec)
	if err != nil {
		return matrix{}, err
	}
	n := int(w.stages())
	alpha := precise.Rat(w.b.Radius(), prec+w.guard).Inv()
	end := precise.Rat(new(big.Rat).Sub(w.b.Radius(), big.NewRat(1, 1)), prec+w.guard).Mul(alpha)
	timesT := func(series []precise.Ball) {
		var sum precise.Ball
		for e := range series {
			sum = sum.Mul(end).Add(series[e])
			series[e] = sum.Mul(alpha)
		}
	}
	denominator, weights := make([]precise.Ball, n), make([]precise.Ball, n)
	weights[0] = precise.Int(1, prec)
	for j := w.c - 1; j >= 0 && ctx.Err() == nil; j-- {
		timesT(denominator)
		timesT(weights)
		denominator[0] = denominator[0].Add(descent[j])
	}
	var rises precise.Ball
	for e := range weights { // t/(1 − t) = α/((1−α)·(1 − y))
		rises = rises.Add(weights[e])
		weights[e] = rises.Mul(alpha).Quo(end)
	}
	for e := range weights {
		weights[e] = weights[e].Sub(precise.Convolve(denominator[1:], weights[:e])).Quo(denominator[0])
	}
	never, scale := w.normalise(descent, precise.Sum(weights))

	m := matrix{make([][]precise.Ball, n+1), make([]precise.Ball, n+1)}
	m.rows[0], m.stop[0] = make([]precise.Ball, n+1), never
	for e, weight := range weights {
		m.rows[0][n-e] = weight.Mul(scale)
	}
	for i := 1; i <= n; i++ { // the open stage brings a cell, or ends and leaves state i−1
		m.rows[i], m.stop[i] = make([]precise.Ball, n+1), m.stop[i-1].Mul(end)
		for j, p := range m.rows[i-1] {
			m.rows[i][j] = p.Mul(end)
		}
		m.rows[i][i] = m.rows[i][i].Add(alpha)
	}
	return m, ctx.Err()
}
