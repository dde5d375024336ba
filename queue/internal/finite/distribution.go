package finite

import (
	"context"

	"github.com/deeptail/deeptail/precise"
	"github.com/deeptail/deeptail/queue/internal/cost"
	"github.com/deeptail/deeptail/queue/internal/fifo"
)

// A Statistic is a number that describes a distribution.
type Statistic int

// The statistics of a variable v.
const (
	Mass     Statistic = iota // P[v = n]
	Tail                      // P[v > n]
	Mean                      // E[v]
	Variance                  // E[v²] − E[v]²
)

// A Question asks for a statistic of a variable. The wait is that of the accepted cells.
type Question struct {
	Statistic Statistic
	Of        fifo.Variable
	At        int64 // the n of a mass or a tail
}

func (ask Question) isMoment() bool { return ask.Statistic == Mean || ask.Statistic == Variance }

// last returns the greatest value that a variable can take.
func (b *Buffer) last(v fifo.Variable) int64 {
	switch v {
	case fifo.Present:
		return b.places
	case fifo.Waiting:
		return max(0, b.waiting())
	}
	return (b.places - 1) / b.servers
}

// impossible reports whether a mass or a tail is 0 by the size of the buffer or of the steps.
func (b *Buffer) impossible(ask Question) bool {
	if ask.Statistic != Mass {
		return ask.Statistic == Tail && ask.At >= b.last(ask.Of)
	}
	if ask.At < 0 || ask.At > b.last(ask.Of) {
		return true
	}
	if ask.Of == fifo.Wait || b.waiting() <= 0 {
		return false
	}
	// The walk is a multiple of the steps' common factor away from the end that it last touched.
	x := ask.At
	if ask.Of == fifo.Present {
		x -= b.servers
	}
	return x%b.factor != 0 && (b.waiting()-x)%b.factor != 0 || ask.Of == fifo.Present && ask.At < min(b.arrivals.Support().Least, b.places)
}

// Answer encloses a statistic of the steady state. The wait needs a buffer of at least one place.
func (b *Buffer) Answer(ctx context.Context, ask Question, prec uint) (precise.Ball, error) {
	if ask.Statistic == Tail && ask.At < 0 {
		return precise.Int(1, prec), nil
	}
	if b.impossible(ask) {
		return precise.Ball{}, nil
	}
	steps, err := b.reductionSteps(ctx, true, prec)
	if err != nil {
		return precise.Unknown(), err
	}
	if steps > cheapSteps && b.waiting() > 0 {
		byLevels := b.levelsSteps(prec)
		if answer, ok, err := b.answerLarge(ctx, ask, min(steps, byLevels), prec); ok || err != nil {
			return answer, err
		}
		if byLevels < min(steps, cost.MaxSteps) {
			return b.answerByLevels(ctx, ask, prec)
		}
	}
	return b.answerFrom(ctx, nil, ask, prec)
}

// answerLarge tries the routes whose time does not grow with K, given the time that they must beat.
func (b *Buffer) answerLarge(ctx context.Context, ask Question, steps float64, prec uint) (answer precise.Ball, ok bool, err error) {
	if b.infinite != nil {
		if answer, ok, err = b.answerByInfinite(ctx, ask, prec); ok || err != nil {
			return answer, ok, err
		}
	}
	if b.drift.Sign() > 0 {
		root, err := b.root(ctx, roughBits)
		if err != nil {
			return answer, false, err
		}
		floor, byDescent, err := b.planDescent(ctx, ask, root, prec)
		if err != nil {
			return answer, false, err
		}
		if byDescent < min(steps, cost.MaxSteps) {
			if answer, ok, err = b.answerFromSmall(ctx, ask, byDescent, prec); ok || err != nil {
				return answer, ok, err
			}
			if answer, ok, err = b.answerByDescent(ctx, ask, floor, root, prec); ok || err != nil {
				return answer, ok, err
			}
		}
	}
	return b.answerFromSmall(ctx, ask, steps, prec)
}

// answerFromSmall tries to shift or to stretch a small buffer, given the time that this must beat.
func (b *Buffer) answerFromSmall(ctx context.Context, ask Question, steps float64, prec uint) (answer precise.Ball, ok bool, err error) {
	if b.drift.Sign() > 0 {
		if answer, ok, err = b.answerByShift(ctx, ask, steps, prec); ok || err != nil {
			return answer, ok, err
		}
	}
	s, err := b.findStretch(ctx, steps, prec)
	if s == nil {
		return answer, false, err
	}
	answer, err = b.answerFrom(ctx, s, ask, prec)
	return answer, true, err
}

// answerFrom reads a statistic off all the masses, which come from a stretch, or from state
// reduction if that is nil.
func (b *Buffer) answerFrom(ctx context.Context, s *stretch, ask Question, prec uint) (precise.Ball, error) {
	m, err := b.masses(ctx, lawKey{s, ask.Of, prec})
	if err != nil {
		return precise.Unknown(), err
	}
	switch ask.Statistic {
	case Mass:
		return m.mass(ask.At), nil
	case Tail:
		return m.tail(ask.At), nil
	case Mean:
		mean, _ := m.moments(0)
		return mean, nil
	}
	// Little cancels about the mode, even if the buffer is nearly always full, and a constant gets exactly 0.
	first, second := m.moments(m.mode())
	return second.Sub(first.Sqr()), nil
}

type lawKey struct {
	from *stretch
	of   fifo.Variable
	prec uint
}

func (b *Buffer) masses(ctx context.Context, key lawKey) (*masses, error) {
	return b.laws.Get(ctx, key, func() (*masses, error) {
		if key.of == fifo.Present && key.from != nil {
			return key.from.contents(b.waiting()), nil
		}
		if key.of == fifo.Present {
			contents, err := b.solver.Contents(ctx, int(b.places), key.prec)
			return &masses{head: contents}, err
		}
		contents, err := b.masses(ctx, lawKey{key.from, fifo.Present, key.prec})
		if err != nil {
			return nil, err
		}
		if key.of == fifo.Waiting {
			return contents.waiting(b.servers), nil
		}
		return contents.waits(b.servers), nil
	})
}

// smallSizes returns doubling numbers of waiting places, for the small buffers from which this
// one may be solved. They end where their time nears the given one, that of state reduction.
func (b *Buffer) smallSizes(ctx context.Context, steps float64, prec uint) (sizes []int64, err error) {
	// The sizes together take twice the time of the last, and all in vain if none serves.
	const share, mostSteps = 1.0 / 6, cost.MaxSteps / 20
	for size := int64(64); 4*size <= b.waiting(); size *= 2 {
		small, err := b.WithPlaces(size+b.servers).reductionSteps(ctx, true, prec)
		if err != nil || small > min(share*steps, mostSteps) {
			return sizes, err
		}
		sizes = append(sizes, size)
	}
	return sizes, nil
}
