package markov

import (
	"context"
	"math"
	"math/big"
	"slices"

	"github.com/deeptail/deeptail/internal/law"
	"github.com/deeptail/deeptail/internal/memo"
	"github.com/deeptail/deeptail/precise"
	"github.com/deeptail/deeptail/queue/internal/cost"
	"github.com/deeptail/deeptail/queue/internal/levels"
	"github.com/deeptail/deeptail/queue/internal/phases"
	"github.com/deeptail/deeptail/queue/internal/tie"
	"github.com/deeptail/deeptail/queue/internal/wide"
)

// modulation is what the sources share whose batch depends on the phase alone.
type modulation struct {
	mean  *big.Rat
	cells []law.Law // in each phase: a Poisson law, or one with a greatest value
	// transitions returns the matrix of the phases, with exact zeros.
	transitions func(prec uint) [][]precise.Ball
	known       memo.Cache[uint, [][]precise.Ball]
}

func (m *modulation) Mean() *big.Rat { return m.mean }
func (m *modulation) Phases() int    { return len(m.cells) }

func (m *modulation) matrix(prec uint) [][]precise.Ball {
	t, _ := m.known.Get(context.Background(), prec, func() ([][]precise.Ball, error) { return m.transitions(prec), nil })
	return t
}

func (m *modulation) chain(ctx context.Context, servers int, cutAt cutter, prec uint) (*levels.Chain, error) {
	n := len(m.cells)
	cuts, work := make([]cut, n), cost.Work{}
	for j, l := range m.cells {
		support := l.Support()
		if support.Greatest == law.Unbounded {
			cuts[j] = cutAt(l.Mean())
		} else {
			cuts[j].batch = int(support.Greatest) + 1
		}
		moves := float64(n) * float64(int64(cuts[j].batch)-support.Least)
		work = work.Plus(cost.Products(moves, prec)).Plus(cost.Work{Bytes: 4 * moves * wide.EntryBytes(wide.Words(prec-levels.SpareBits))}).Plus(cost.Table(l, cuts[j].batch, prec))
	}
	if err := work.Check(""); err != nil {
		return nil, err
	}
	c := &levels.Chain{Phases: n, Switch: m.matrix(prec), Ratios: make([]levels.Ratio, n)}
	for j, l := range m.cells {
		b := cuts[j].batch
		table, err := l.Table(ctx, b+1, prec)
		if err != nil {
			return nil, err
		}
		into := func(list *[]levels.Move, batch int, p precise.Ball) {
			if !p.IsZero() {
				*list = append(*list, levels.Move{From: j, To: j, Step: batch - servers, Rate: p})
			}
		}
		for batch, p := range table.Mass[:b] {
			into(&c.Moves, batch, p)
		}
		switch far := table.Tail[b-1]; {
		case far.IsZero():
		case cuts[j].fills:
			into(&c.Far, b, far)
			ratio := table.Excess[b].Quo(table.Excess[b].Add(far)) // of the geometric law with the same mean
			c.Ratios[j] = levels.Ratio{Low: ratio, High: ratio}
		default:
			into(&c.Far, b, far)
			// Masses that fall by θ or faster have tails that do.
			c.Ratios[j].High = precise.Rat(l.Decay(int64(b)), prec)
		}
	}
	return c, nil
}

func (m *modulation) greatest() []levels.Move {
	var moves []levels.Move
	for i, row := range m.matrix(64) {
		for j, p := range row {
			moves = append(moves, levels.Move{From: i, To: j, Step: int(min(m.cells[j].Support().Greatest, endlessBatch)), Rate: p})
		}
	}
	return moves
}

func (m *modulation) transform(z precise.Ball) (value, slope [][]precise.Ball) {
	t := m.matrix(z.Prec())
	value, slope = square(len(t)), square(len(t))
	for j, l := range m.cells {
		a, da := l.PGF(z)
		for i := range t {
			value[i][j], slope[i][j] = t[i][j].Mul(a), t[i][j].Mul(da)
		}
	}
	return value, slope
}

func (m *modulation) silentPhases() int {
	n := 0
	for _, l := range m.cells {
		if l.Support().Least == 0 {
			n++
		}
	}
	return n
}

// modulated is a source with a given matrix of transitions.
type modulated struct {
	modulation
	exact      [][]*big.Rat
	stationary []*big.Rat
}

// Modulated returns the source whose phase moves by the given matrix, with the given
// stationary law, and which brings cells[i] in phase i. Each of those is a Poisson law or
// has a greatest value.
func Modulated(transitions [][]*big.Rat, stationary []*big.Rat, cells []law.Law) Source {
	m := &modulated{exact: transitions, stationary: stationary}
	m.mean, m.cells = new(big.Rat), cells
	for i, l := range cells {
		m.mean.Add(m.mean, new(big.Rat).Mul(stationary[i], l.Mean()))
	}
	m.transitions = func(prec uint) [][]precise.Ball {
		t := square(len(cells))
		for i, row := range transitions {
			for j, p := range row {
				t[i][j] = precise.Rat(p, prec)
			}
		}
		return t
	}
	return m
}

func (m *modulated) reversed() Source {
	return Modulated(reverse(m.exact, m.stationary), m.stationary, m.cells)
}

func (m *modulated) denominatorBits() float64 {
	var masses []*big.Rat
	for _, l := range m.cells {
		r, ok := l.Rational()
		if !ok {
			return math.Inf(1)
		}
		masses = append(masses, new(big.Rat).SetFrac(big.NewInt(1), new(big.Int).Exp(r.Den[0], big.NewInt(r.Power), nil)))
	}
	return tie.Bits(phases.Denominator(slices.Concat(m.exact...))) + tie.Bits(phases.Denominator(masses))
}

// Silence returns the law of a phase that brings no cell.
func Silence() law.Law { return law.FromMasses([]*big.Rat{big.NewRat(1, 1)}) }
