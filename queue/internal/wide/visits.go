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
// of N means anything, and only in the columns of the states that have an exit.
//
// The method is Gaussian elimination, with the pivots of Grassmann, Taksar and Heyman,
// on the equations
//
//	(exit_i + Σ_(j≠i) loop_ij)·N_i = R_i + Σ_(j≠i) loop_ij·N_j,   R = I at first.
//
// By the matrix-tree theorem an entry of N is a ratio of two polynomials with non-negative
// coefficients, each of degree 1 in the numbers of any one equation. So an error of ε in
// one equation changes N by at most 2ε. Each substitution of one equation into another is
// exact but for such an error in the latter, and the bound adds them all. The back
// substitution only adds and multiplies, so its errors are those of any product.
func Visits(ctx context.Context, loop, exit Matrix) (visits Matrix, leaves bool) {
	e := newEquations(loop, exit)
	for _, i := range e.looping {
		if ctx.Err() != nil {
			break
		}
		e.reduce(i, loop.rows[i], exit.rows[i])
	}
	visits = e.substituteBack(ctx)
	if ctx.Err() != nil {
		return Zeros(e.n, e.n, e.words).Widen(math.Inf(1)), true
	}
	return visits.Widen(e.err), !slices.ContainsFunc(e.rows, func(r row) bool { return len(r.at) == 0 })
}

// equations holds those of [Visits]. Each is one row: loop, then exit in column n, then R.
type equations struct {
	n, words int
	// rows holds the equations that are reduced: each is divided by its left side, and moves
	// only to later looping states. That of a state that cannot leave may be empty.
	rows    []row
	errs    []float64 // of that division, in each row
	looping []int     // the states that have a move to another
	// into tells what a move into a state stands for: the equation of a state that only
	// leaves, and otherwise the move itself.
	into         []row
	err          float64 // by which the substitutions so far have changed N
	sums, single *sums   // for an equation, and for one number
}

// newEquations returns the equations in which the states that only leave are reduced. They are most.
func newEquations(loop, exit Matrix) *equations {
	n, words, unit := loop.Rows(), loop.words, one(loop.words)
	e := &equations{
		n: n, words: words, rows: make([]row, n), errs: make([]float64, n), into: make([]row, n),
		sums: newSums(2*n+1, words, 6*n), single: newSums(1, words, n),
	}
	for i := range n {
		if before, after := loop.rows[i].without(i, words); len(before.at)+len(after.at) > 0 {
			e.looping, e.into[i] = append(e.looping, i), row{[]int32{int32(i)}, unit}
		} else if r := exit.rows[i]; len(r.at) > 0 {
			e.sums.addNumber(int32(n), unit)
			e.sums.addNumber(int32(n+1+i), number(r.data).inverse())
			e.rows[i], e.errs[i] = e.sums.take(), 1
			e.into[i] = e.rows[i]
		}
	}
	// An equation with no loop only divides one column of N by its exit.
	e.err = float64(2*len(e.looping)+1) * max(loop.err, exit.err)
	return e
}

// reduce substitutes the earlier equations into that of state i, and divides it by its left side.
func (e *equations) reduce(i int, loop, exit row) {
	if len(exit.at) > 0 {
		e.sums.addNumber(int32(e.n), exit.data)
	}
	factor := one(e.words)
	e.sums.addNumber(int32(e.n+1+i), factor)
	before, after := loop.without(i, e.words)
	e.sums.addProducts(before, e.into)
	e.sums.addProducts(after, e.into)
	changed := 1 + e.sums.rounding(len(loop.at)+1) // the 1 is for the inverses in into
	for _, k := range e.looping {
		if k == i {
			break
		}
		// Each sum gets at most one more term, and read cuts the factor as take would.
		if e.sums.read(int32(k), factor) {
			e.sums.addMultiple(factor, e.rows[k])
			changed += e.errs[k] + e.sums.rounding(1)
		}
	}
	e.err += 2 * changed

	// The earlier columns have been substituted, and column i cancels against the left side.
	_, r := e.sums.take().without(i, e.words)
	left, _ := r.cut(e.n+1, e.words)
	if len(left.at) == 0 {
		return
	}
	for t := range left.at {
		e.single.addNumber(0, left.entry(t, e.words))
	}
	e.sums.addMultiple(number(e.single.take().data).inverse(), r)
	e.rows[i] = e.sums.take()
	e.errs[i] = e.single.plainRounding(len(left.at)) + 1 + e.sums.rounding(1)
}

// substituteBack returns the solution of the reduced equations, with its own errors alone.
func (e *equations) substituteBack(ctx context.Context) Matrix {
	visits := Zeros(e.n, e.n, e.words)
	for i, r := range slices.Backward(e.rows) {
		moves, _ := r.cut(e.n, e.words)
		_, own := r.cut(e.n+1, e.words)
		for k := range own.at {
			own.at[k] -= int32(e.n + 1)
		}
		if visits.rows[i] = own; len(moves.at) > 0 && ctx.Err() == nil {
			e.sums.addRow(own)
			e.sums.addProducts(moves, visits.rows)
			visits.rows[i] = e.sums.take()
			later := 0.0
			for _, j := range moves.at {
				later = max(later, e.errs[j])
			}
			e.errs[i] += later + e.sums.rounding(len(moves.at)+1)
		}
		visits.err = max(visits.err, e.errs[i])
	}
	return visits.Widen(e.sums.rounding(0)) // which tells of any overflow
}

// cut returns the parts of r before column j, and from that column on.
func (r row) cut(j, words int) (before, rest row) {
	k, _ := slices.BinarySearch(r.at, int32(j))
	return row{r.at[:k], r.data[:k*(words+1)]}, row{r.at[k:], r.data[k*(words+1):]}
}

// without returns the parts of r before and after column j.
func (r row) without(j, words int) (before, after row) {
	before, _ = r.cut(j, words)
	_, after = r.cut(j+1, words)
	return before, after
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
