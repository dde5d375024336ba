package markov

import (
	"context"
	"math/big"
	"slices"

	"github.com/deeptail/deeptail/internal/law"
	"github.com/deeptail/deeptail/precise"
	"github.com/deeptail/deeptail/queue/internal/cost"
	"github.com/deeptail/deeptail/queue/internal/levels"
	"github.com/deeptail/deeptail/queue/internal/phases"
	"github.com/deeptail/deeptail/queue/internal/tie"
)

// An entry is a positive D_batch[from][to].
type entry struct {
	from, to, batch int
	p               *big.Rat
}

// blocks is a source in which the batch and the next phase may depend on each other.
type blocks struct {
	entries    []entry // by rising batch
	stationary []*big.Rat
	mean       *big.Rat
}

// Blocks returns the source with the matrices D_0, D_1, ..., given their sum and its
// stationary law. It also returns the masses of the cells in one slot.
func Blocks(d [][][]*big.Rat, sum [][]*big.Rat, stationary []*big.Rat) (Source, []*big.Rat) {
	b := &blocks{stationary: stationary, mean: new(big.Rat)}
	masses, byPhase := make([]*big.Rat, len(d)), make([][]*big.Rat, len(sum))
	for batch, block := range d {
		masses[batch] = new(big.Rat)
		for i, row := range block {
			total := new(big.Rat)
			for j, p := range row {
				if p.Sign() > 0 {
					b.entries = append(b.entries, entry{i, j, batch, p})
					total.Add(total, p)
				}
			}
			if byPhase[i] = append(byPhase[i], total); total.Sign() > 0 {
				masses[batch].Add(masses[batch], new(big.Rat).Mul(stationary[i], total))
			}
		}
		b.mean.Add(b.mean, new(big.Rat).Mul(big.NewRat(int64(batch), 1), masses[batch]))
	}
	// The positive entries of a row sum to 1. If each is the product of the chances of its
	// batch and of its next phase, no other product can be positive: the two are independent.
	var product big.Rat
	if slices.ContainsFunc(b.entries, func(e entry) bool {
		return product.Mul(byPhase[e.from][e.batch], sum[e.from][e.to]).Cmp(e.p) != 0
	}) {
		return b, masses
	}
	var cells []law.Law
	for _, list := range byPhase {
		cells = append(cells, law.FromMasses(list))
	}
	return Modulated(sum, stationary, cells), masses
}

func (b *blocks) Mean() *big.Rat { return b.mean }
func (b *blocks) Phases() int    { return len(b.stationary) }

func (b *blocks) chain(_ context.Context, servers int, _ cutter, prec uint) (*levels.Chain, error) {
	if err := cost.Balls(float64(len(b.entries)), prec).Check(""); err != nil {
		return nil, err
	}
	c := &levels.Chain{Phases: b.Phases()}
	for _, e := range b.entries {
		c.Moves = append(c.Moves, levels.Move{From: e.from, To: e.to, Step: e.batch - servers, Rate: precise.Rat(e.p, prec)})
	}
	return c, nil
}

func (b *blocks) greatest() []levels.Move {
	n, one := b.Phases(), precise.Int(1, 64)
	moves := make([]levels.Move, n*n)
	for _, e := range b.entries {
		moves[e.from*n+e.to] = levels.Move{From: e.from, To: e.to, Step: e.batch, Rate: one}
	}
	return moves
}

func (b *blocks) transform(z precise.Ball) (value, slope [][]precise.Ball) {
	value, slope = square(b.Phases()), square(b.Phases())
	batch, power, rate := 0, precise.Int(1, z.Prec()), precise.Ball{}
	for _, e := range b.entries {
		if e.batch != batch {
			batch, rate = e.batch, z.PowInt(int64(e.batch-1))
			power, rate = rate.Mul(z), rate.MulInt(int64(batch))
		}
		value[e.from][e.to] = value[e.from][e.to].Add(power.MulRat(e.p))
		slope[e.from][e.to] = slope[e.from][e.to].Add(rate.MulRat(e.p))
	}
	return value, slope
}

func (b *blocks) reversed() Source {
	back := &blocks{stationary: b.stationary, mean: b.mean}
	for _, e := range b.entries {
		p := new(big.Rat).Mul(b.stationary[e.from], e.p)
		back.entries = append(back.entries, entry{e.to, e.from, e.batch, p.Quo(p, b.stationary[e.to])})
	}
	return back
}

func (b *blocks) denominatorBits() float64 {
	var all []*big.Rat
	for _, e := range b.entries {
		all = append(all, e.p)
	}
	return tie.Bits(phases.Denominator(all))
}

func (b *blocks) silentPhases() int {
	silent := map[int]bool{}
	for _, e := range b.entries {
		if e.batch == 0 {
			silent[e.to] = true
		}
	}
	return len(silent)
}
