package vinck

// The paper's point is that (17) needs no independence. Here it is applied to the
// exact contents of queues with correlated arrivals. The delay that it must give
// comes from a Markov chain that follows each cell, and knows nothing of (17).

import (
	"fmt"
	"math/big"
	"strings"

	"github.com/deeptail/deeptail/precise"
	"github.com/deeptail/deeptail/queue"
	"github.com/deeptail/deeptail/verify/internal/balance"
	"github.com/deeptail/deeptail/verify/internal/claim"
)

// A source has a phase that moves as a Markov chain, and a law of arrivals for each phase.
type source struct {
	name    string
	servers int
	moves   []string // a row of transition probabilities for each phase
	laws    []string // the probabilities of 0, 1, 2, ... cells in each phase
}

// correlated has bursts of 5 slots on average, at load 0.6.
func correlated() source {
	return source{"bursts of 5 slots", 2, []string{"0.9 0.1", "0.2 0.8"}, []string{"0.7 0.3 0 0 0", "0 0.1 0.2 0.3 0.4"}}
}

// periodic brings most of its cells in every third slot, at load 0.7.
func periodic() source {
	return source{"period 3", 2, []string{"0 1 0", "0 0 1", "1 0 0"}, []string{"0.1 0 0 0.65 0 0 0 0.25", "1 0 0 0 0 0 0 0", "0.9 0 0 0 0 0.1 0 0"}}
}

// blocks returns the probability of k cells and a move from phase i to j: exactly
// at [k][i][j], and in float64 at [i][j][k].
func (s source) blocks() (exact [][][]*big.Rat, rounded [][]balance.PMF) {
	exact, rounded = make([][][]*big.Rat, len(strings.Fields(s.laws[0]))), make([][]balance.PMF, len(s.moves))
	for i, moves := range s.moves {
		rounded[i] = make([]balance.PMF, len(s.moves))
		for k, mass := range strings.Fields(s.laws[i]) {
			var row []*big.Rat
			for j, move := range strings.Fields(moves) {
				row = append(row, new(big.Rat).Mul(claim.Rat(mass), claim.Rat(move)))
				rounded[i][j] = append(rounded[i][j], claim.Float(row[j]))
			}
			exact[k] = append(exact[k], row)
		}
	}
	return exact, rounded
}

// check judges (17) with an infinite buffer, and with one that often overflows.
func (s source) check(c *claim.Check) claim.Verdict {
	const small, large = 9, 200 // the chain with the large buffer stands in for the infinite one
	exact, rounded := s.blocks()
	q := claim.Must(queue.NewBursty(claim.Must(queue.DBMAP(exact)), s.servers))
	finite := claim.Must(q.WithBuffer(small))
	offered, loss := new(big.Rat).Mul(q.Load(), whole(int64(s.servers))), claim.Must(finite.LossRatio()).Real
	carried := claim.Formula(func(e claim.Env) precise.Ball { return e.Of(loss).Neg().AddInt(1).MulRat(offered) })
	chain := func(buffer int) *balance.Steady {
		return claim.Must(balance.FIFO{Source: rounded, Servers: s.servers, Service: 1, Buffer: buffer}.Solve())
	}
	name := fmt.Sprintf("%s, load %s, c = %d", s.name, claim.Label(q.Load()), s.servers)
	verdict := claim.Both(
		inSteadyState(c, name, s.servers, claim.Must(q.Distribution(queue.System)), precise.Exactly(offered), chain(large)),
		inSteadyState(c, fmt.Sprintf("%s, K = %d", name, small), s.servers, claim.Must(finite.Distribution(queue.System)), carried, chain(small)))
	c.Notef("For %s, the formula on the exact contents was compared with the delays of a chain that follows each cell, with an infinite buffer and with K = %d.", name, small)
	return verdict
}
