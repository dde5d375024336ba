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
	n, words := loop.Rows(), loop.words
	// An equation is one row: loop, then exit in column n, then R.
	equations := make([]row, n)
	s, total, unit := newSums(2*n+1, words, 0), newSums(1, words, n), one(words)
	var looping []int
	for i := range n {
		s.addExcept(loop.rows[i], i)
		if len(s.used) > 0 {
			looping = append(looping, i)
		}
		if r := exit.rows[i]; len(r.at) > 0 {
			s.addNumber(int32(n), r.data)
		}
		s.addNumber(int32(n+1+i), unit)
		equations[i] = s.take()
	}
	// An equation with no loop only divides one column of N by its exit.
	err := float64(2*len(looping)+1) * max(loop.err, exit.err)

	// pivot returns the inverse of the sum on the left of equation k, and its error.
	pivot := func(k int) (number, float64) {
		r := equations[k]
		terms, _ := slices.BinarySearch(r.at, int32(n+1))
		if terms == 0 {
			return nil, 0
		}
		for t := range terms {
			total.addNumber(0, r.entry(t, words))
		}
		return number(total.take().data).inverse(), total.rounding(terms) + 1
	}
	leaves = true
	for k := range n {
		if ctx.Err() != nil {
			return Zeros(n, n, words).Widen(math.Inf(1)), true
		}
		inverse, pivotError := pivot(k)
		for _, i := range looping {
			r := equations[i]
			place, found := slices.BinarySearch(r.at, int32(k))
			if !found {
				continue
			}
			s.addExcept(r, k)
			if inverse != nil {
				total.addMultiple(inverse, row{firstColumn, r.entry(place, words)})
				factor, source := number(total.take().data), equations[k]
				before, after := source.without(i, words)
				s.addMultiple(factor, before)
				s.addMultiple(factor, after)
			}
			equations[i] = s.take()
			err += 2 * (pivotError + total.rounding(1) + s.rounding(2))
		}
	}
	visits = Zeros(n, n, words)
	var last float64
	for i, r := range equations {
		inverse, pivotError := pivot(i)
		if inverse == nil {
			leaves = false
			continue
		}
		s.addMultiple(inverse, row{r.at[1:], r.data[words+1:]})
		visits.rows[i], last = s.take(), max(last, pivotError+s.rounding(1))
		for k := range visits.rows[i].at {
			visits.rows[i].at[k] -= int32(n + 1)
		}
	}
	return visits.Widen(err + last), leaves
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

// addExcept adds r but for its column j.
func (s *sums) addExcept(r row, j int) {
	before, after := r.without(j, s.words)
	s.addRow(before)
	s.addRow(after)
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
