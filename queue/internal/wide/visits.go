package wide

import (
	"context"
	"math"
	"slices"

	"github.com/deeptail/deeptail/queue/internal/phases"
)

// Visits returns the expected visits N[i][j] to state j of a Markov chain that starts in
// state i, before it leaves. The chain moves by the square matrix loop, and leaves by the
// column exit. For rates in continuous time N holds the expected times. The diagonal of
// loop is not used, so for probabilities N = (I − loop)^−1 comes with no subtraction.
//
// It also reports whether the chain can leave from every state. If not, only the pattern
// of N means anything: it marks the visits on the paths that leave.
//
// The method is Gauss–Jordan elimination, with the pivots of Grassmann, Taksar and Heyman,
// on the equations
//
//	(exit_i + Σ_(j≠i) loop_ij)·N_i = R_i + Σ_(j≠i) loop_ij·N_j,   R = I at first.
//
// By the matrix-tree theorem an entry of N is a ratio of two polynomials with non-negative
// coefficients, each of degree 1 in the numbers of any one equation. So an error of ε in
// one equation changes N by at most 2ε. Each step of the elimination is exact but for such
// errors in the equations that it changes, and the bound adds them all.
func Visits(ctx context.Context, loop, exit Matrix) (visits Matrix, leaves bool) {
	e := newEquations(loop, exit)
	for _, k := range e.looping {
		if ctx.Err() != nil {
			return Zeros(e.n, e.n, e.words).Widen(math.Inf(1)), true
		}
		e.eliminate(k)
	}
	visits, leaves = Zeros(e.n, e.n, e.words), true
	var last float64
	for i, r := range e.rows {
		inverse, pivotError := e.pivot(i)
		if inverse == nil {
			leaves = false
			continue
		}
		e.sums.addMultiple(inverse, row{r.at[1:], r.data[e.words+1:]})
		visits.rows[i], last = e.sums.take(), max(last, pivotError+e.sums.rounding(1))
		for k := range visits.rows[i].at {
			visits.rows[i].at[k] -= int32(e.n + 1)
		}
	}
	return visits.Widen(e.err + last), leaves
}

// equations holds those of [Visits]. Each is one row: loop, then exit in column n, then R.
type equations struct {
	n, words     int
	rows         []row
	looping      []int // the states that have a move to another
	err          float64
	sums, single *sums // for an equation, and for one number
}

// newEquations returns the equations with the states that only leave already eliminated.
// They are most, and all of them take one pass.
func newEquations(loop, exit Matrix) *equations {
	n, words, unit := loop.Rows(), loop.words, one(loop.words)
	e := &equations{n: n, words: words, rows: make([]row, n), sums: newSums(2*n+1, words, 6*n), single: newSums(1, words, 2*n)}
	into := make([]row, n) // what a move into a state stands for
	for i := range n {
		if r := exit.rows[i]; len(r.at) > 0 {
			e.sums.addNumber(int32(n), r.data)
		}
		e.sums.addNumber(int32(n+1+i), unit)
		e.rows[i] = e.sums.take()
		if before, after := loop.rows[i].without(i, words); len(before.at)+len(after.at) > 0 {
			e.looping, into[i] = append(e.looping, i), row{[]int32{int32(i)}, unit}
		} else if r := exit.rows[i]; len(r.at) > 0 {
			e.sums.addNumber(int32(n), unit)
			e.sums.addNumber(int32(n+1+i), number(r.data).inverse())
			into[i] = e.sums.take()
		}
	}
	// An equation with no loop only divides one column of N by its exit.
	e.err = float64(2*len(e.looping)+1) * max(loop.err, exit.err)
	for _, i := range e.looping {
		before, after := loop.rows[i].without(i, words)
		e.sums.addRow(e.rows[i])
		e.sums.addProducts(before, into)
		e.sums.addProducts(after, into)
		e.rows[i] = e.sums.take()
		e.err += 2 * (1 + e.sums.rounding(len(loop.rows[i].at)+1))
	}
	return e
}

// pivot returns the inverse of the sum on the left of equation k and its error, or nil if that sum is 0.
func (e *equations) pivot(k int) (number, float64) {
	r := e.rows[k]
	terms, _ := slices.BinarySearch(r.at, int32(e.n+1))
	if terms == 0 {
		return nil, 0
	}
	for t := range terms {
		e.single.addNumber(0, r.entry(t, e.words))
	}
	return number(e.single.take().data).inverse(), e.single.rounding(terms) + 1
}

// eliminate substitutes equation k into all others.
func (e *equations) eliminate(k int) {
	inverse, pivotError := e.pivot(k)
	for _, i := range e.looping {
		r := e.rows[i]
		place, found := slices.BinarySearch(r.at, int32(k))
		if !found {
			continue
		}
		before, after := r.without(k, e.words)
		e.sums.addRow(before)
		e.sums.addRow(after)
		if inverse != nil {
			e.single.addMultiple(inverse, row{firstColumn, r.entry(place, e.words)})
			factor := number(e.single.take().data)
			before, after = e.rows[k].without(i, e.words)
			e.sums.addMultiple(factor, before)
			e.sums.addMultiple(factor, after)
		}
		e.rows[i] = e.sums.take()
		e.err += 2 * (pivotError + e.single.rounding(1) + e.sums.rounding(2))
	}
}

// without returns the parts of r before and after column j.
func (r row) without(j, words int) (before, after row) {
	from, found := slices.BinarySearch(r.at, int32(j))
	to := from
	if found {
		to++
	}
	return row{r.at[:from], r.data[:from*(words+1)]}, row{r.at[to:], r.data[to*(words+1):]}
}

// Stationary returns a row in proportion to the stationary law of a Markov chain, or false
// if it has several closed classes. The row holds the visits between two to one state.
func Stationary(ctx context.Context, chain Matrix) (Matrix, bool) {
	n := chain.Rows()
	classes := phases.ClosedIn(n, func(i, j int) bool {
		_, found := slices.BinarySearch(chain.rows[i].at, int32(j))
		return found
	})
	if len(classes) != 1 {
		return Matrix{}, false
	}
	start := classes[0][0]
	loop := chain.Gather(n, func(j int) int { return choose(j == start, -1, j) })
	exit := chain.Gather(1, func(j int) int { return choose(j == start, 0, -1) })
	// The exit of the start only scales its row of visits, and must not be 0.
	exit.rows[start] = Ones(1, chain.words).rows[0]
	visits, _ := Visits(ctx, loop, exit)
	return visits.Row(start), true
}

func choose(condition bool, yes, no int) int {
	if condition {
		return yes
	}
	return no
}
