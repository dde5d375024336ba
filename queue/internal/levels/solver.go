package levels

import (
	"context"
	"slices"

	"github.com/deeptail/deeptail/internal/memo"
	"github.com/deeptail/deeptail/precise"
	"github.com/deeptail/deeptail/queue/internal/wide"
)

const (
	// SpareBits is how much more accurate than a result the rates are asked to be. It
	// covers the bits that newWalk adds, and the rounding up to whole words.
	SpareBits = 128
	// The slack grows with the number of levels. Up to nearTop the guard bits of package
	// precise cover it, and all tops beyond share farBits more.
	nearTop = 1 << 14
	farBits = 16
	// lawsKept is the number of tops whose laws are kept at one precision.
	lawsKept = 8
)

// A Solver finds the laws of one chain. It is safe for concurrent use, and all its tops
// share their work.
type Solver struct {
	build   func(ctx context.Context, prec uint) (*Chain, error)
	benches memo.Cache[uint, *bench]
}

// New returns the solver of the chain that build returns, whose rates have a relative
// accuracy of about the precision that build is given.
func New(build func(ctx context.Context, prec uint) (*Chain, error)) *Solver {
	return &Solver{build: build}
}

// A bench holds the work at one precision.
type bench struct {
	turn chan struct{} // holds a token while the work is in use
	// engines has one for the chain itself, or one each for the chains below and above it.
	engines []*engine
	// dominated tells whether the upper chain has every move of the true one.
	dominated bool
	laws      []*Law // the latest first
}

func newBench(ctx context.Context, c *Chain, prec uint) *bench {
	b := &bench{turn: make(chan struct{}, 1)}
	for _, w := range c.walks(ctx, prec) {
		b.engines = append(b.engines, newEngine(w))
	}
	b.engines[len(b.engines)-1].guess = b.engines[0].guess
	b.dominated = !slices.ContainsFunc(c.Ratios, func(r Ratio) bool { return r.Slack > 0 })
	return b
}

// use calls f once no other call is at work on b.
func (b *bench) use(ctx context.Context, f func() error) error {
	select {
	case b.turn <- struct{}{}:
		defer func() { <-b.turn }()
		return f()
	case <-ctx.Done():
		return ctx.Err()
	}
}

// Law returns the stationary law for a top of 0 or more. A chain whose top is [Unbounded]
// must drift downward, or else be unable to rise by more than some number of levels.
// If the work is past the limits, the error is a *cost.Error that names no parameter.
func (s *Solver) Law(ctx context.Context, top int64, prec uint) (*Law, error) {
	if top > nearTop {
		prec += farBits
	}
	b, err := s.benches.Get(ctx, prec, func() (*bench, error) {
		c, err := s.build(ctx, prec+SpareBits)
		if err != nil {
			return nil, err
		}
		return newBench(ctx, c, prec), ctx.Err()
	})
	if err != nil {
		return nil, err
	}
	law := &Law{bench: b, top: top}
	err = b.use(ctx, func() error {
		if i := slices.IndexFunc(b.laws, func(l *Law) bool { return l.top == top }); i >= 0 {
			law = b.laws[i]
			b.laws = slices.Delete(b.laws, i, i+1)
		}
		for _, e := range b.engines[len(law.solutions):] {
			solution, err := e.solve(ctx, top)
			if err != nil {
				return err
			}
			law.solutions = append(law.solutions, solution)
		}
		b.laws = append([]*Law{law}, b.laws[:min(len(b.laws), lawsKept-1)]...)
		return nil
	})
	if err != nil {
		return nil, err
	}
	return law, nil
}

// A solution is the stationary law of a walk.
type solution struct {
	*walk
	base  int64 // the level at which the pieces start
	parts pieces
	// scale divides by the total mass, and adds the slack.
	scale    precise.Ball
	raised   precise.Ball // P[L > 0]
	overflow precise.Ball
	landings landings
	passage  wide.Matrix // if there is no top
}

func (e *engine) newSolution(ctx context.Context, f *floor, parts pieces, overflow precise.Ball) (*solution, error) {
	total, err := parts.sum(ctx, 1, Unbounded, plain)
	if err != nil {
		return nil, err
	}
	var raised precise.Ball
	if total != nil {
		raised = total[0][0]
	}
	// The slack bounds the error of a ratio to one mass of level 0. A result is the
	// quotient of two such ratios.
	scale := wide.Factor(2*f.slack, e.words).Quo(raised.Add(f.masses.masses[0][0]))
	return &solution{walk: e.walk, parts: parts, scale: scale, raised: raised.Mul(scale), overflow: overflow.Mul(scale), landings: f.landings}, ctx.Err()
}

// sum returns, for each mark that the chain lists, the expectations of mark × weight over
// the levels from one up to but not including another. Distances count from the first.
func (s *solution) sum(ctx context.Context, from, to int64, w weights) ([][]precise.Ball, error) {
	t := newTally(s.marks.Cols(), w)
	if to != Unbounded {
		to -= s.base
	}
	part, err := s.parts.sum(ctx, from-s.base, to, w)
	if err != nil {
		return nil, err
	}
	for k, sums := range part {
		for i, sum := range sums {
			if !sum.IsZero() {
				t[k][i] = sum.Mul(s.scale)
			}
		}
	}
	return t[min(1, len(t)-1):], nil
}
