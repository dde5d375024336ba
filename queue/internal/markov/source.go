// Package markov describes slotted arrivals whose phase moves as a Markov chain, and the
// queue that they feed.
//
// D_k[i][j] is the probability of k cells in a slot that starts in phase i, and of phase j
// next, and D(z) = Σ D_k·z^k. The cost of package levels grows with the number of pairs of a
// batch and a new phase. So where the batch depends on one phase alone, the chain is
// written with that phase as the new one: a slot first picks its phase, and then its cells.
//
// The constructors leave it to their callers to check the parameters.
package markov

import (
	"context"
	"math/big"

	"github.com/deeptail/deeptail/precise"
	"github.com/deeptail/deeptail/queue/internal/levels"
)

// A Source is an arrival process whose phases each lead to every other. It is immutable.
type Source interface {
	// Mean returns the mean number of cells in a slot. The caller does not change it.
	Mean() *big.Rat
	// Phases returns the number of phases.
	Phases() int

	// chain returns the moves for the given servers. The batches of a phase whose law has
	// no greatest value are listed up to, but not including, cutAt(its mean).
	chain(ctx context.Context, servers int, cutAt cutter, prec uint) (*levels.Chain, error)
	// greatest returns, for each pair of phases that may follow each other, a move whose
	// step is the greatest batch, or [endlessBatch].
	greatest() []levels.Move
	// transform returns D(z) and D′(z).
	transform(z precise.Ball) (value, slope [][]precise.Ball)
	// reversed returns the source with time running backward.
	reversed() Source
	// denominatorBits returns log₂ of a bound on the common denominator of all D_k, or +Inf.
	denominatorBits() float64
	// silentPhases returns the number of phases that may follow a slot with no cell.
	silentPhases() int
}

// endlessBatch stands for a batch with no bound. It outweighs the servers of any cycle of phases.
const endlessBatch = 1 << 30

// A cut ends a list of batches.
type cut struct {
	batch int
	// fills tells that this batch fills the buffer from any state. Then only the mean of
	// the larger batches matters.
	fills bool
}

func square(n int) [][]precise.Ball {
	m := make([][]precise.Ball, n)
	for i := range m {
		m[i] = make([]precise.Ball, n)
	}
	return m
}

// reverse returns the matrix π_j·m[j][i]/π_i, for the stationary law π.
func reverse(m [][]*big.Rat, stationary []*big.Rat) [][]*big.Rat {
	back := make([][]*big.Rat, len(m))
	for i := range m {
		for j := range m {
			p := new(big.Rat).Mul(stationary[j], m[j][i])
			back[i] = append(back[i], p.Quo(p, stationary[i]))
		}
	}
	return back
}
