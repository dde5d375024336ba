package finite

import (
	"context"
	"math"

	"github.com/deeptail/deeptail/precise"
)

// stretchGuard is the extra precision of a small buffer that is stretched. It pays for the
// factor of about K by which a residual may grow, and for sums over the buffer.
const stretchGuard = 64

// A stretch solves every buffer that is larger than a small one. It holds the small one's
// masses, cut in the middle. A buffer with n more places has, up to a common factor, the
// masses before the cut, then n masses that fall by the factor 1/ζ, and then the masses after
// the cut times ζ^−n. The radii include the error of that claim, for every n.
type stretch struct {
	waiting int64          // the M of the small buffer
	missing float64        // by about this many bits the error is above that wanted. The radii hold in any case.
	head    []precise.Ball // of the contents, up to the cut
	run     run            // without its count
	foot    []precise.Ball

	headSum, footSum precise.Ball
	idle             precise.Ball // Σ (c − n)·head[n] over n < c
}

// findStretch returns the stretch of the least small buffer that gives prec bits. It is nil
// if there is none that would beat the given time of state reduction.
func (b *Buffer) findStretch(ctx context.Context, steps float64, prec uint) (*stretch, error) {
	support := b.arrivals.Support()
	if b.factor > 1 || support.Least >= b.servers {
		return nil, nil // the masses never become geometric
	}
	sizes, err := b.smallSizes(ctx, steps, prec+stretchGuard)
	// Once a buffer is many steps long, the bits that it gives grow in proportion to its size.
	steady := max(1024, 8*b.servers)
	if b.arrivals.Decay(b.servers) == nil {
		steady += 8 * support.Greatest
	}
	missing := math.Inf(1)
	for _, size := range sizes {
		if short, err := b.tooShort(ctx, size, prec); err != nil {
			return nil, err
		} else if short {
			continue
		}
		s, err := b.stretches.Get(ctx, sizeKey{size, prec}, func() (*stretch, error) { return b.newStretch(ctx, size, MaxPlaces, prec) })
		if err != nil {
			return nil, err
		}
		if s.missing <= 0 {
			return s, nil
		}
		gain := (missing - s.missing) / float64(size/2)
		if missing = s.missing; size >= steady && gain*float64(2*sizes[len(sizes)-1]) < missing {
			break
		}
	}
	return nil, err
}

// tooShort reports whether a buffer with the given waiting places is not worth solving for a
// stretch. It needs c masses on each side of its cut. And its residual is at least the chance of
// a step that is longer than half of it, weighted by ζ to that power: see [cut.upward].
func (q *Queue) tooShort(ctx context.Context, waiting int64, prec uint) (bool, error) {
	if waiting < 2*q.servers+2 {
		return true, nil
	}
	return q.shortSizes.Get(ctx, sizeKey{waiting, prec}, func() (bool, error) {
		root, err := q.root(ctx, roughBits)
		if err != nil {
			return false, err
		}
		half := (waiting + 1) / 2
		table, err := q.arrivals.Table(ctx, int(q.servers+half+1), roughBits)
		if err != nil {
			return false, err
		}
		return table.Tail[q.servers+half].Mul(root.PowInt(half+1)).Log2() > -float64(prec), nil
	})
}

// newStretch returns a stretch for buffers of up to the given places, from one with at least 2c + 2 waiting places.
func (q *Queue) newStretch(ctx context.Context, waiting, places int64, prec uint) (*stretch, error) {
	wide := prec + stretchGuard
	// Moments of a run about its far end cancel the bits of K², and a power loses those of K.
	root, err := q.root(ctx, wide+2*stretchGuard)
	if err != nil {
		return nil, err
	}
	masses, err := q.solver.Waiting(ctx, int(waiting), wide)
	if err != nil {
		return nil, err
	}
	middle := len(masses) / 2
	cut, err := q.newCut(ctx, masses, middle, root)
	if err != nil {
		return nil, err
	}
	// If rounding is most of the residual, a larger buffer would gain nothing.
	residual, ratio := cut.residual(), root.Inv()
	bound := residual.Mul(cut.growth(places))
	rounding := float64(-masses[middle].Accuracy()) + 2*math.Log2(float64(waiting))
	missing := min(bound.Log2()+float64(prec), residual.Log2()-rounding) - cut.level.Log2()

	// A mass is the difference of the tails at x and at x+1.
	spread, rough := bound.Mul(ratio.AddInt(1)), ratio.WithPrec(roughBits)
	for x := range masses {
		masses[x], spread = masses[x].Widen(spread), spread.Mul(rough)
	}
	s := &stretch{waiting: waiting, missing: missing, run: run{first: masses[middle], ratio: ratio}, foot: masses[middle:]}
	if s.head, err = q.solver.ContentsFrom(ctx, masses[:middle], wide); err != nil {
		return nil, err
	}
	s.headSum, s.footSum = precise.Sum(s.head), precise.Sum(s.foot)
	for n, mass := range s.head[:q.servers] {
		s.idle = s.idle.Add(mass.MulInt(q.servers - int64(n)))
	}
	return s, nil
}

// inserted returns the run of a buffer with m waiting places, and the factor of its foot.
func (s *stretch) inserted(m int64) (middle run, scale precise.Ball) {
	middle = s.run
	middle.count = m - s.waiting
	return middle, middle.ratio.PowInt(middle.count)
}

// contents returns the law of the contents of a buffer with m waiting places.
func (s *stretch) contents(m int64) *masses {
	middle, scale := s.inserted(m)
	return (&masses{head: s.head, run: middle, foot: scaled(s.foot, scale)}).normalised()
}

// idleServers returns their mean number in a buffer with m waiting places.
func (s *stretch) idleServers(m int64) precise.Ball {
	middle, scale := s.inserted(m)
	return s.idle.Quo(s.headSum.Add(middle.sum()).Add(s.footSum.Mul(scale)))
}
