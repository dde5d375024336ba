package levels

import (
	"context"
	"slices"

	"github.com/deeptail/deeptail/precise"
)

// A Law is the stationary law of the level L and the phase. It is safe for concurrent use.
// A result with one entry for each mark holds expectations of that mark.
//
// If the far moves are known only to lie between two geometric laws, both of those chains
// are solved. On the same phases, longer steps give a level that is no lower at any time,
// and no fewer levels lost at the top. So the two enclose the overflow and the expectation
// of every monotone function of the level. A mass is a difference of two such.
type Law struct {
	bench     *bench
	top       int64
	solutions []*solution // of the chain itself, or of those below and above it
}

// Overflow returns the mean number of levels that the top cuts off, in a step or a unit of time.
func (l *Law) Overflow() precise.Ball {
	return between(l.solutions[0].overflow, l.solutions[len(l.solutions)-1].overflow)
}

// between returns a ball that contains two others and all between them.
func between(a, b precise.Ball) precise.Ball {
	if a == b {
		return a
	}
	return a.Union(b)
}

// Shortfall returns in entry k the rate of the moves that would end at level −k if level 0
// did not stop them. For probabilities the entries sum to P[L = 0].
func (l *Law) Shortfall() []precise.Ball { return l.WeightedShortfall(nil) }

// WeightedShortfall is [Law.Shortfall] with each move counted by the weight of its new
// phase. No weight is negative, and nil stands for all ones.
func (l *Law) WeightedShortfall(weights []precise.Ball) []precise.Ball {
	rates := make([][]precise.Ball, len(l.solutions))
	for i, s := range l.solutions {
		rates[i] = s.shortfall(s.landings, weights)
		for k, rate := range rates[i] {
			if rates[i][k] = (precise.Ball{}); s.base == 0 && !rate.IsZero() {
				rates[i][k] = rate.Mul(s.scale)
			}
		}
	}
	if len(rates) == 1 {
		return rates[0]
	}
	// The chance of a move that would end at −k or lower is monotone. So is that of any
	// other, with the same gap between the chains. The smaller has the smaller rounding error.
	low, high := rates[0], rates[1]
	gaps := make([]precise.Ball, len(low)+1)
	for k := range slices.Backward(low) {
		gaps[k] = gaps[k+1].Add(low[k].Sub(high[k]))
	}
	if weights == nil {
		gap := l.solutions[1].raised.Sub(l.solutions[0].raised)
		for k := range low {
			if gap.Rad().Less(gaps[k].Rad()) {
				gaps[k] = gap
			}
			gap = gap.Add(high[k].Sub(low[k]))
		}
	}
	for k := range low {
		low[k] = l.nearLow(low[k], high[k], gaps[k], gaps[k+1])
	}
	return low
}

// nearLow encloses a difference of two monotone expectations, given its values in the
// lower and the upper chain, and the gaps between those chains in its two terms. If the upper
// chain has every move of the true one, what never happens in it never happens at all.
func (l *Law) nearLow(low, high, gap, other precise.Ball) precise.Ball {
	if high.IsZero() && l.bench.dominated {
		return high
	}
	return low.Widen(gap).Widen(other)
}

// sums returns [solution.sum] of each solution.
func (l *Law) sums(ctx context.Context, from, to int64, w weights) (sums [][][]precise.Ball, err error) {
	err = l.bench.use(ctx, func() error {
		for _, s := range l.solutions {
			t, err := s.sum(ctx, from, to, w)
			if err != nil {
				return err
			}
			sums = append(sums, t)
		}
		return nil
	})
	return sums, err
}

// monotone returns the sums of weights that are monotone functions of the level.
func (l *Law) monotone(ctx context.Context, from, to int64, w weights) ([][]precise.Ball, error) {
	sums, err := l.sums(ctx, from, to, w)
	if err != nil {
		return nil, err
	}
	low, high := sums[0], sums[len(sums)-1]
	for k := range low {
		for i := range low[k] {
			low[k][i] = between(low[k][i], high[k][i])
		}
	}
	return low, nil
}

// firsts returns the first entry of each row.
func firsts(rows [][]precise.Ball) []precise.Ball {
	column := make([]precise.Ball, len(rows))
	for k, row := range rows {
		column[k] = row[0]
	}
	return column
}

// Above returns E[mark; L > n].
func (l *Law) Above(ctx context.Context, n int64) ([]precise.Ball, error) {
	sums, err := l.monotone(ctx, n+1, Unbounded, plain)
	return firsts(sums), err
}

// Below returns E[mark; L < n].
func (l *Law) Below(ctx context.Context, n int64) ([]precise.Ball, error) {
	sums, err := l.monotone(ctx, 0, n, plain)
	return firsts(sums), err
}

// Mass returns E[mark; L = n].
func (l *Law) Mass(ctx context.Context, n int64) ([]precise.Ball, error) {
	sums, err := l.sums(ctx, n, n+1, plain)
	if err != nil {
		return nil, err
	}
	masses := firsts(sums[0])
	if len(sums) == 1 {
		return masses, nil
	}
	// The two chains differ by as much below a cut as above it. The smaller side has
	// the smaller rounding error.
	above, err := l.sums(ctx, n+1, Unbounded, plain)
	if err != nil {
		return nil, err
	}
	below, err := l.sums(ctx, 0, n, plain)
	if err != nil {
		return nil, err
	}
	for k, high := range firsts(sums[1]) {
		side := above
		if below[0][k][0].Log2() < above[0][k][0].Log2() {
			side = below
		}
		gap := side[1][k][0].Sub(side[0][k][0])
		masses[k] = l.nearLow(masses[k], high, gap, gap.Add(high.Sub(masses[k])))
	}
	return masses, nil
}

// Moments returns E[mark·(L − n)^k; L ≥ n] for k = 0, 1 and 2.
func (l *Law) Moments(ctx context.Context, n int64) ([][3]precise.Ball, error) {
	sums, err := l.monotone(ctx, n, Unbounded, weights{size: 3})
	moments := make([][3]precise.Ball, len(sums))
	for k := range sums {
		moments[k] = [3]precise.Ball(sums[k])
	}
	return moments, err
}

// Residues returns E[mark; L mod period = r] for each mark and then each r.
func (l *Law) Residues(ctx context.Context, period int) ([][]precise.Ball, error) {
	sums, err := l.sums(ctx, 0, Unbounded, weights{size: period, residues: true})
	if err != nil || len(sums) == 1 {
		return slices.Concat(sums...), err
	}
	// On the same phases the true level differs from the lower one only while the upper one
	// does, and then those two are at least 1 apart.
	means, err := l.sums(ctx, 0, Unbounded, weights{size: 3})
	if err != nil {
		return nil, err
	}
	for k, low := range sums[0] {
		for r := range low {
			low[r] = l.nearLow(low[r], sums[1][k][r], means[1][k][1].Sub(means[0][k][1]), precise.Ball{})
		}
	}
	return sums[0], nil
}

// Passage returns, for a chain with no top and no far moves that can rise without bound,
// the chance that a move of one level up into phase i is first undone by a move into phase
// j. The row of a phase that no move up enters is 0.
func (l *Law) Passage() [][]precise.Ball {
	s := l.solutions[0]
	byPort := s.stopped(s.passage, s.down).Balls()
	rows := make([][]precise.Ball, s.phases)
	for i := range rows {
		rows[i] = make([]precise.Ball, s.phases)
	}
	for i, p := range s.up {
		if p.left == 0 {
			rows[p.phase] = byPort[i]
		}
	}
	return rows
}
