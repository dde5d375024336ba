package levels

import (
	"context"
	"math/bits"
	"slices"

	"github.com/deeptail/deeptail/precise"
	"github.com/deeptail/deeptail/queue/internal/wide"
)

// A port is a way to cross a cut: the phase that the move ends in, and the levels that it
// has left to go after the one that it enters. A far port has a geometric number more.
type port struct {
	phase, left int
	far         bool
}

// A walk is a chain in terms of its ports, with geometric far moves.
type walk struct {
	chain         *Chain
	words, phases int
	wanted        uint // the bits of accuracy that one level should have
	up, down      []port
	ratios        []precise.Ball
	// rise and fall are the most levels that any sequence of moves gains and loses.
	rise, fall int64
	sojourns   sojourns

	inner    moves
	exits    int // the upward ports by which a move may leave its own level
	boundary []moves
	marks    wide.Matrix // a row for each phase. The first column is 1, for the total mass.
}

// moves holds the rates from each phase of a level to its ports and to its own phases.
type moves struct {
	up, down, stay wide.Matrix
	upFactors      []wide.Matrix // two whose product is up, if the chain has a Switch
}

// ports lists the ports of the moves with the given sign. Those of one phase are
// consecutive, from the one that lands at once. A far port is the last of its phase.
func (c *Chain) ports(sign int) (ports []port, first []int) {
	count, far := make([]int, c.Phases), make([]int, c.Phases)
	for _, list := range append([][]Move{c.Moves}, c.Boundary...) {
		for _, m := range list {
			if !m.Rate.IsZero() {
				count[m.To] = max(count[m.To], sign*m.Step)
			}
		}
	}
	for _, m := range c.Far {
		if sign > 0 && !m.Rate.IsZero() {
			count[m.To], far[m.To] = max(count[m.To], m.Step-1), m.Step
		}
	}
	for phase := range c.Phases {
		first = append(first, len(ports))
		for left := range count[phase] {
			ports = append(ports, port{phase: phase, left: left})
		}
		if far[phase] > 0 {
			ports = append(ports, port{phase, far[phase] - 1, true})
		}
	}
	return ports, append(first, len(ports))
}

// newWalk returns the walk of c whose far moves have the given ratios. Its numbers have
// prec bits, and more for many ports and phases, since the slack of a level grows with both.
func newWalk(ctx context.Context, c *Chain, ratios []precise.Ball, prec uint) *walk {
	w := &walk{chain: c, wanted: prec, phases: c.Phases, ratios: ratios, rise: Unbounded, fall: Unbounded, sojourns: c.sojourns()}
	var firstUp, firstDown []int
	w.up, firstUp = c.ports(1)
	w.down, firstDown = c.ports(-1)
	w.words = wide.Words(prec + uint(bits.Len(uint(len(w.up)+len(w.down))/4)+bits.Len(uint(c.Phases)/4)))

	sort := func(near, far []Move) moves {
		builder := func(cols int) *wide.Builder { return wide.NewBuilder(c.Phases, cols, w.words) }
		up, down, stay := builder(len(w.up)), builder(len(w.down)), builder(c.Phases)
		for _, m := range near {
			switch {
			case m.Step > 0:
				up.Add(m.From, firstUp[m.To]+m.Step-1, m.Rate)
			case m.Step < 0:
				down.Add(m.From, firstDown[m.To]-m.Step-1, m.Rate)
			default:
				stay.Add(m.From, m.To, m.Rate)
			}
		}
		for _, m := range far {
			up.Add(m.From, firstUp[m.To+1]-1, m.Rate)
		}
		return moves{up: up.Matrix(), down: down.Matrix(), stay: stay.Matrix()}
	}
	w.inner = sort(c.Moves, c.Far)
	if m := w.inner; c.Switch != nil {
		first := wide.FromBalls(c.Switch, w.words)
		w.inner = moves{wide.Mul(ctx, first, m.up), wide.Mul(ctx, first, m.down), wide.Mul(ctx, first, m.stay), []wide.Matrix{first, m.up}}
	}
	w.exits = w.inner.up.ColsInUse()
	for _, list := range c.Boundary {
		w.boundary = append(w.boundary, sort(list, nil))
	}

	marks := wide.NewBuilder(c.Phases, 1+len(c.Marks), w.words)
	for phase := range c.Phases {
		marks.Add(phase, 0, precise.Int(1, prec))
		for k, mark := range c.Marks {
			marks.Add(phase, 1+k, mark[phase])
		}
	}
	w.marks = marks.Matrix()

	if len(c.Boundary) == 0 {
		w.fall = c.longestClimb(-1)
		if !slices.ContainsFunc(w.up, func(p port) bool { return p.far && !ratios[p.phase].IsZero() }) {
			w.rise = c.longestClimb(1)
		}
	}
	return w
}

// prec returns the precision for balls that go with the numbers of w.
func (w *walk) prec() uint { return uint(64 * w.words) }

// tolerance returns log₂ of a slack in each level that costs no wanted accuracy.
func (w *walk) tolerance() float64 { return float64(w.prec()) - float64(w.wanted) - 4 }

// movesAt returns the moves of a level.
func (w *walk) movesAt(level int64) moves {
	if level < int64(len(w.boundary)) {
		return w.boundary[level]
	}
	return w.inner
}

// passing returns where a move goes that enters a level through one of the given ports: on
// to a port of the next cut, or into a phase of this level.
func (w *walk) passing(ports []port) (pass, land wide.Matrix) {
	on, in := wide.NewBuilder(len(ports), len(ports), w.words), wide.NewBuilder(len(ports), w.phases, w.words)
	first := 0
	for i, p := range ports {
		if p.phase != ports[first].phase {
			first = i
		}
		share := precise.Int(1, w.prec())
		if p.far {
			on.Add(i, i, w.ratios[p.phase])
			share = share.Sub(w.ratios[p.phase])
		}
		if p.left == 0 {
			in.Add(i, p.phase, share)
		} else {
			on.Add(i, first+p.left-1, share)
		}
	}
	return on.Matrix(), in.Matrix()
}

// stopped returns rates to ports as rates to their phases, for moves that a barrier stops.
func (w *walk) stopped(rates wide.Matrix, ports []port) wide.Matrix {
	return rates.Gather(w.phases, func(i int) int { return ports[i].phase })
}

// The columns of a reward are the marks, and then the levels that are lost at the top.
func (w *walk) overflowColumn() int { return w.marks.Cols() }

// overflow returns the reward of each upward port for the levels that it has left, plus extra.
func (w *walk) overflow(extra int) wide.Matrix {
	lost := wide.NewBuilder(len(w.up), w.overflowColumn()+1, w.words)
	for i, p := range w.up {
		mean := precise.Int(int64(p.left+extra), w.prec())
		if p.far {
			ratio := w.ratios[p.phase]
			mean = mean.Add(ratio.Quo(ratio.Neg().AddInt(1)))
		}
		lost.Add(i, w.overflowColumn(), mean)
	}
	return lost.Matrix()
}

// rewards returns the reward for a unit of time in each phase of a level.
func (w *walk) rewards(ctx context.Context, m moves, isTop bool) wide.Matrix {
	marks := w.marks.Gather(w.overflowColumn()+1, func(k int) int { return k })
	if isTop {
		return wide.MulAdd(ctx, m.up, w.overflow(1), marks)
	}
	return marks
}
