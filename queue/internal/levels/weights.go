package levels

import (
	"context"
	"math/big"

	"github.com/deeptail/deeptail/precise"
	"github.com/deeptail/deeptail/queue/internal/wide"
)

// weights names a list of functions of the distance l from some level: the powers l^0 to
// l^(size−1), or the indicators of the residues of l modulo size. At l = 0 only the first is not 0.
type weights struct {
	size     int
	residues bool
}

// plain has the constant 1 alone.
var plain = weights{size: 1}

// shift lists how the functions of l + by are made of those of l. No coefficient is negative.
func (w weights) shift(by *big.Int, add func(from, to int, coefficient *big.Int)) {
	if w.residues {
		turn := int(new(big.Int).Mod(by, big.NewInt(int64(w.size))).Int64())
		for r := range w.size {
			add(r, (r+turn)%w.size, big.NewInt(1))
		}
		return
	}
	for to := range w.size {
		for from := range to + 1 {
			c := new(big.Int).Exp(by, big.NewInt(int64(to-from)), nil)
			add(from, to, c.Mul(c, new(big.Int).Binomial(int64(to), int64(from))))
		}
	}
}

// A tally holds, for each mark and then each weight, the sum over some levels of mass ×
// mark × weight. The masses have not been divided by their total yet.
type tally [][]precise.Ball

func newTally(marks int, w weights) tally {
	t := make(tally, marks)
	for k := range t {
		t[k] = make([]precise.Ball, w.size)
	}
	return t
}

// add adds a tally whose distances are counted from a level that is higher by the given number.
func (t tally) add(part tally, w weights, by int64) { t.addFar(part, w, big.NewInt(by)) }

func (t tally) addFar(part tally, w weights, by *big.Int) {
	if w == plain {
		for k, sums := range part {
			t[k][0] = t[k][0].Add(sums[0])
		}
		return
	}
	w.shift(by, func(from, to int, c *big.Int) {
		for k, sums := range part {
			if x := sums[from]; !x.IsZero() && c.Sign() != 0 {
				t[k][to] = t[k][to].Add(x.Mul(precise.BigInt(c, x.Prec())))
			}
		}
	})
}

// tallyOf reads a tally from a row of rewards, in which each mark has w.size columns.
func (k *walk) tallyOf(row wide.Matrix, w weights) tally {
	balls, t := row.Balls()[0], make(tally, k.marks.Cols())
	for mark := range t {
		t[mark] = balls[mark*w.size:][:w.size]
	}
	return t
}

// weighted returns the rewards of one level as those of the given weights.
func (k *walk) weighted(r rewards, w weights) rewards {
	spread := func(m wide.Matrix) wide.Matrix {
		return m.Gather(k.marks.Cols()*w.size, func(mark int) int {
			if mark == k.overflowColumn() {
				return -1
			}
			return mark * w.size
		})
	}
	return rewards{spread(r.below), spread(r.above)}
}

// shifter returns the function that counts the distances in rewards from a level that is
// lower by the given number.
func (k *walk) shifter(w weights, by *big.Int) func(context.Context, rewards) rewards {
	marks := k.marks.Cols()
	b := wide.NewBuilder(marks*w.size, marks*w.size, k.words)
	w.shift(by, func(from, to int, c *big.Int) {
		for mark := range marks {
			b.Add(mark*w.size+from, mark*w.size+to, precise.BigInt(c, k.prec()))
		}
	})
	shift := b.Matrix()
	return func(ctx context.Context, r rewards) rewards {
		return rewards{wide.Mul(ctx, r.below, shift), wide.Mul(ctx, r.above, shift)}
	}
}
