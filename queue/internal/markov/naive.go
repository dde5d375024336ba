package markov

import (
	"context"
	"errors"
	"math"
	"slices"

	"gonum.org/v1/gonum/mat"

	"github.com/deeptail/deeptail/precise"
	"github.com/deeptail/deeptail/queue/internal/levels"
)

// maxNaiveStates is the size of a dense solve that takes a few seconds.
const maxNaiveStates = 2500

// A Naive solution is that of the balance equations in float64. It proves nothing.
type Naive struct {
	Contents []float64 // the masses
	Lost     float64   // cells in a slot
}

// HasNaive reports whether a buffer is small enough for [Queue.Naive].
func (q *Queue) HasNaive(buffer int64) bool {
	return q.top(buffer) < int64(maxNaiveStates/q.source.Phases())
}

// Naive solves the balance equations as a textbook would: the last is replaced by the sum
// of the masses, and gonum factors the dense matrix. A singular one gives NaN.
func (q *Queue) Naive(ctx context.Context, buffer int64) (Naive, error) {
	top, m := int(q.top(buffer)), q.source.Phases()
	chain, err := q.chain(ctx, reach{int64(max(top, 1)), true}, 64+levels.SpareBits)
	if err != nil {
		return Naive{}, err
	}
	var switches mat.Matrix = mat.NewDiagDense(m, slices.Repeat([]float64{1}, m))
	if chain.Switch != nil {
		switches = dense(chain.Switch)
	}
	// each lists the moves of all states, with the contents that they would bring if all fitted.
	each := func(f func(state, phase, contents int, p, beyond float64)) {
		for list, moves := range [][]levels.Move{chain.Moves, chain.Far} {
			for _, move := range moves {
				p, beyond := move.Rate.Float64(), 0.0
				if list == 1 {
					ratio := chain.Ratios[move.To].Low.Float64()
					beyond = ratio / (1 - ratio)
				}
				for from := range m {
					if share := switches.At(from, move.From); share > 0 {
						for level := range top + 1 {
							f(level*m+from, move.To, level+move.Step+q.servers, share*p, beyond)
						}
					}
				}
			}
		}
	}
	n := (top + 1) * m
	a, b := mat.NewDense(n, n, nil), mat.NewVecDense(n, nil)
	each(func(state, phase, contents int, p, _ float64) {
		next := min(max(contents-q.servers, 0), top)*m + phase
		a.Set(next, state, a.At(next, state)+p)
	})
	for i := range n {
		a.Set(i, i, a.At(i, i)-1)
		a.Set(n-1, i, 1)
	}
	b.SetVec(n-1, 1)
	var masses mat.VecDense
	if err := masses.SolveVec(a, b); err != nil {
		if condition, ok := errors.AsType[mat.Condition](err); !ok || math.IsInf(float64(condition), 1) {
			return Naive{[]float64{math.NaN()}, math.NaN()}, nil
		}
	}
	result := Naive{Contents: make([]float64, buffer+1)}
	each(func(state, _, contents int, p, beyond float64) {
		rate, kept := masses.AtVec(state)*p, min(contents, int(buffer))
		result.Contents[kept] += rate
		result.Lost += rate * (float64(contents-kept) + beyond)
	})
	return result, ctx.Err()
}

// dense returns a square matrix in float64.
func dense(rows [][]precise.Ball) *mat.Dense {
	m := mat.NewDense(len(rows), len(rows), nil)
	for i, row := range rows {
		for j, x := range row {
			m.Set(i, j, x.Float64())
		}
	}
	return m
}

// NaivePole bisects for the pole in float64, with gonum's eigenvalues. It is NaN if that fails.
func (q *Queue) NaivePole(ctx context.Context) (float64, error) {
	_, matrix := q.poleMatrix()
	below := func(z float64) bool {
		m := dense(matrix(precise.Float(z, 64)))
		var eigen mat.Eigen
		if !(mat.Sum(m) < math.MaxFloat64) || !eigen.Factorize(m, mat.EigenNone) {
			return false
		}
		return !slices.ContainsFunc(eigen.Values(nil), func(v complex128) bool { return real(v) >= 1 })
	}
	low, high := 1.0, 2.0
	for ; below(high) && ctx.Err() == nil; low, high = high, high*high {
		if math.IsInf(high*high, 1) {
			return math.NaN(), nil
		}
	}
	for ctx.Err() == nil {
		middle := math.Sqrt(low) * math.Sqrt(high)
		if middle <= low || middle >= high {
			break
		}
		if below(middle) {
			low = middle
		} else {
			high = middle
		}
	}
	return high, ctx.Err()
}
