package levels

import (
	"context"
	"math"
	"slices"

	"github.com/deeptail/deeptail/precise"
	"github.com/deeptail/deeptail/queue/internal/phases"
	"github.com/deeptail/deeptail/queue/internal/wide"
)

// A polynomial is a square matrix with a list of coefficients in each entry.
type polynomial [][][]precise.Ball

// weighted returns the matrix of the sums of coefficient × weight.
func (p polynomial) weighted(weights []precise.Ball) [][]precise.Ball {
	return phases.Tabulate(len(p), func(i, j int) precise.Ball { return precise.Dot(p[i][j], weights) })
}

// at returns the matrix at z, if the first coefficients are those of the given power.
func (p polynomial) at(z precise.Ball, lowest int) [][]precise.Ball {
	powers := []precise.Ball{z.PowInt(int64(lowest))}
	for k := range len(p[0][0]) - 1 {
		powers = append(powers, powers[k].Mul(z))
	}
	return p.weighted(powers)
}

// timesMatrix returns the row v·m.
func timesMatrix(v []precise.Ball, m [][]precise.Ball) []precise.Ball {
	product, column := make([]precise.Ball, len(v)), make([]precise.Ball, len(v))
	for j := range product {
		for i, row := range m {
			column[i] = row[j]
		}
		product[j] = precise.Dot(v, column)
	}
	return product
}

// steps holds the A_k of a walk. Its rates are divided by their sum in each phase, which
// counts moves in place of time, and changes nothing if they are probabilities.
type steps struct {
	prec             uint
	phases, up, down int
	listed           polynomial // from k = −down to up
	// rest returns the part of A(z) that is not listed, which is the end of the far moves.
	rest  func(z precise.Ball) [][]precise.Ball
	times []precise.Ball // the mean time of a move, from each phase
	alpha []precise.Ball // in proportion to the law of the phase at a move
	pole  precise.Ball   // of the listed steps, which only guides choices
}

// at returns entry (i, j) of A_k.
func (s *steps) at(i, j, k int) precise.Ball { return s.listed[i][j][s.down+k] }

// listedSteps lists so much of the far moves that the rest adds less than 2^−prec to A(z) at
// the pole. It returns nil if that would more than triple the list, or no pole is found.
func (w *walk) listedSteps(ctx context.Context, prec uint) *steps {
	s := w.stepsWith(ctx, 1, prec)
	terms := 1.0
	for _, m := range w.chain.Far {
		if ratio := w.ratios[m.To]; !ratio.IsZero() && !m.Rate.IsZero() {
			// Longer steps only lower the pole.
			size, fall := m.Rate.Log2()+float64(m.Step)*s.pole.Log2(), -ratio.Mul(s.pole).Log2()
			if !(fall > 0) {
				return nil
			}
			terms = max(terms, math.Ceil((size+float64(prec))/fall))
		}
	}
	switch {
	case !s.pole.IsFinite() || terms > float64(2*(s.up+s.down))+float64(prec):
		return nil
	case terms > 1:
		return w.stepsWith(ctx, int(terms), prec)
	}
	return s
}

// reach returns the longest steps up and down, with the far moves at their shortest.
func (c *Chain) reach() (up, down int) {
	for _, m := range slices.Concat(c.Moves, c.Far) {
		if !m.Rate.IsZero() {
			up, down = max(up, m.Step), max(down, -m.Step)
		}
	}
	return up, down
}

// stepsWith returns the steps with the given number of terms of each far move.
func (w *walk) stepsWith(ctx context.Context, terms int, prec uint) *steps {
	c, m, zero := w.chain, w.phases, precise.Int(0, prec)
	s := &steps{prec: prec, phases: m, times: slices.Repeat([]precise.Ball{zero}, m)}
	s.up, s.down = c.reach()
	s.up += terms - 1
	for _, move := range slices.Concat(c.Moves, c.Far) {
		s.times[move.From] = s.times[move.From].Add(move.Rate)
	}
	rates := phases.Tabulate(m, func(int, int) []precise.Ball { return slices.Repeat([]precise.Ball{zero}, s.down+1+s.up) })
	add := func(move Move, step int, rate precise.Ball) {
		if !rate.IsZero() {
			entry := &rates[move.From][move.To][s.down+step]
			*entry = entry.Add(rate)
		}
	}
	for _, move := range c.Moves {
		add(move, move.Step, move.Rate)
	}
	// left holds the rates of the far moves that go further than the list, and first their shortest step.
	left, first := phases.Tabulate(m, func(int, int) precise.Ball { return zero }), make([]int, m)
	for _, move := range c.Far {
		rate, ratio := move.Rate, w.ratios[move.To].WithPrec(prec)
		for t := range terms {
			add(move, move.Step+t, rate.Mul(ratio.Neg().AddInt(1)))
			rate = rate.Mul(ratio)
		}
		if !rate.IsZero() {
			left[move.From][move.To], first[move.To] = left[move.From][move.To].Add(rate), move.Step+terms
		}
	}
	// Row i of the chances is the sum of mixing[i][p] times row p of the rates.
	mixing := c.Switch
	if mixing == nil {
		mixing = phases.Tabulate(m, func(i, j int) precise.Ball { return precise.Int(map[bool]int64{true: 1}[i == j], prec) })
	}
	totals := slices.Clone(s.times)
	for i, row := range mixing {
		s.times[i] = precise.Dot(row, totals).Inv()
	}
	mixed := func(i int, entry func(p int) precise.Ball) precise.Ball {
		sum := zero
		for p, share := range mixing[i] {
			if !share.IsZero() {
				sum = sum.Add(share.Mul(entry(p)))
			}
		}
		return sum.Mul(s.times[i])
	}
	s.listed = phases.Tabulate(m, func(i, j int) []precise.Ball {
		list := make([]precise.Ball, s.down+1+s.up)
		for k := range list {
			list[k] = mixed(i, func(p int) precise.Ball { return rates[p][j][k] })
		}
		return list
	})
	s.rest = func(z precise.Ball) [][]precise.Ball {
		return phases.Tabulate(m, func(i, j int) precise.Ball {
			if first[j] == 0 {
				return zero
			}
			return mixed(i, func(p int) precise.Ball { return left[p][j] }).Mul(geometricAt(w.ratios[j], z)).Mul(z.PowInt(int64(first[j])))
		})
	}
	one := precise.Int(1, prec)
	listed, rest := s.listed.at(one, 0), s.rest(one)
	alpha, ok := wide.Stationary(ctx, wide.FromBalls(phases.Tabulate(m, func(i, j int) precise.Ball { return listed[i][j].Add(rest[i][j]) }), wide.Words(prec)))
	if !ok {
		s.pole = precise.Unknown()
		return s
	}
	s.alpha = alpha.Balls()[0]
	s.pole, _ = Pole(ctx, func(z precise.Ball) [][]precise.Ball { return s.listed.at(z, -s.down) }, max(prec, 2*poleGuardBits)-poleGuardBits)
	return s
}

// geometricAt returns E[z^X] for a geometric X with the given ratio. It is unknown if that diverges.
func geometricAt(ratio, z precise.Ball) precise.Ball {
	ratio = ratio.WithPrec(z.Prec())
	if gap := ratio.Mul(z).Neg().AddInt(1); gap.Positive() {
		return ratio.Neg().AddInt(1).Quo(gap)
	}
	return precise.Unknown()
}
