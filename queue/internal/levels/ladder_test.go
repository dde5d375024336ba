package levels

import (
	"context"
	"fmt"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/deeptail/deeptail/internal/trials"
	"github.com/deeptail/deeptail/precise"
)

// ladderLaw returns the law by the ladder heights, or nil if that way declines.
func ladderLaw(t *testing.T, c *Chain) *Law {
	t.Helper()
	l := &Law{bench: newBench(t.Context(), c, 100), top: Unbounded}
	for _, e := range l.bench.engines {
		e.fixedBudget = routes["settling"]
		s := must(e.ladderSolution(t.Context(), 100+SpareBits))
		if s == nil {
			return nil
		}
		l.solutions = append(l.solutions, s)
	}
	return l
}

// marked returns c with the constant 1 as its mark, which a twin needs to check anything.
func marked(c *Chain) *Chain {
	with := *c
	with.Marks = [][]precise.Ball{slices.Repeat([]precise.Ball{fraction(1, 1)}, c.Phases)}
	return &with
}

// fallingChain returns a chain with a strong drift down, in which every phase may rise.
func fallingChain(random *rand.Rand) *Chain {
	c := randomChain(random, 4, 3, 300)
	for phase := range c.Phases {
		c.Moves = append(c.Moves, Move{phase, phase, 1, fraction(1, 3)}, Move{phase, phase, 2, fraction(1, 5)})
	}
	c.Marks = nil
	return c
}

func TestTheLadderAgreesWithAHighTop(t *testing.T) {
	random := rand.New(rand.NewPCG(4, 13))
	for trial := range trials.Count(t, 5) {
		c := fallingChain(random)
		l := ladderLaw(t, c)
		// The twin also asks for residues, which go by levels. No other sum may need those.
		for _, n := range []int64{0, 7, 130} {
			must(l.Moments(t.Context(), n))
			must(l.Mass(t.Context(), n))
		}
		if l.solutions[0].parts[0].(*ladder).general != nil {
			t.Errorf("trial %d: the tails are not accurate", trial)
		}
		solveTwin(c, 500).check(t, fmt.Sprint("trial ", trial), marked(c), l, 90, 0, 1, 7, 130, 129, 3)
	}
}

func TestTheLadderAgreesWithTheLevels(t *testing.T) {
	ratio := fraction(1, 8)
	moves := []Move{{0, 0, -3, fraction(3, 4)}, {0, 1, 1, fraction(1, 8)}, {1, 0, -2, fraction(1, 2)}, {1, 1, -1, fraction(1, 4)}, {1, 1, 1, fraction(1, 4)}}
	far := Chain{Phases: 2, Moves: moves, Far: []Move{{0, 0, 9, fraction(1, 8)}}, Ratios: []Ratio{{Low: ratio, High: ratio}, {}}}
	switched := far
	switched.Switch = [][]precise.Ball{{fraction(1, 3), fraction(2, 3)}, {fraction(1, 5), fraction(4, 5)}}
	for i, c := range []*Chain{&far, &switched} {
		got, want := ladderLaw(t, c), lawBy(t, c, Unbounded, routes["doubling"])
		for _, n := range []int64{0, 5, 1e12, 12345, 12346} {
			for k, moment := range must(got.Moments(t.Context(), n))[0] {
				if other := must(want.Moments(t.Context(), n))[0][k]; !moment.Overlaps(other) || moment.Accuracy() < 90 || other.Accuracy() < 40 {
					t.Errorf("chain %d: moment %d from %d is %v, want %v", i, k, n, moment, other)
				}
			}
		}
	}
}

// checkRoughLadder compares the sums from rough factors with the true ones.
func checkRoughLadder(t *testing.T, what string, c *Chain, factors func(*engine) *ladderFactors) {
	t.Helper()
	ctx, want := t.Context(), lawBy(t, c, Unbounded, routes["doubling"])
	e := newBench(ctx, c, 100).engines[0]
	p := e.newLadder(ctx, factors(e))
	for _, n := range []int64{0, 1, 40, 5000} {
		for k, sum := range p.sumByTails(ctx, n, Unbounded, weights{size: 3}) {
			got, moment := sum.Quo(precise.Dot(p.steps.alpha, p.steps.times)), must(want.Moments(ctx, n))[0][k]
			if !got.Overlaps(moment) || got.Accuracy() < 4 {
				t.Errorf("%s: moment %d from %d is %v, want %v", what, k, n, got, moment)
			}
		}
	}
}

func TestTheResidualOfTheFactorsIsCounted(t *testing.T) {
	c := fallingChain(rand.New(rand.NewPCG(5, 13)))
	checkRoughLadder(t, "a wrong R", c, func(e *engine) *ladderFactors {
		f := e.listedSteps(t.Context(), 300).factorise(t.Context(), nil, *routes["settling"])
		f.rises[0][0] = f.rises[0][0].Add(f.rises[0][0].Ldexp(-70)).Mid()
		return f
	})
	// This R fits its L exactly, so that only the residual of the steps down shows the error.
	checkRoughLadder(t, "a wrong L", c, func(e *engine) *ladderFactors {
		f := e.listedSteps(t.Context(), 300).factorise(t.Context(), nil, *routes["settling"])
		moved := fraction(1, 1).Ldexp(-70) // from L_0 to L_1
		f.falls[0][0], f.falls[0][c.Phases] = f.falls[0][0].Sub(moved).Mid(), f.falls[0][c.Phases].Add(moved).Mid()
		f.findRises(t.Context())
		return f
	})
}

func TestTheEndOfTheFarMovesIsCounted(t *testing.T) {
	ratio := fraction(1, 8)
	c := &Chain{Phases: 1, Moves: []Move{{0, 0, -2, fraction(3, 4)}}, Far: []Move{{0, 0, 1, fraction(1, 4)}}, Ratios: []Ratio{{Low: ratio, High: ratio}}}
	checkRoughLadder(t, "a short list", c, func(e *engine) *ladderFactors {
		s := e.stepsWith(t.Context(), 40, 300)
		return s.factorise(t.Context(), nil, *routes["settling"])
	})
}

// All steps are even, so no odd level is ever reached.
func TestTheLadderKeepsExactZeros(t *testing.T) {
	c := &Chain{Phases: 1, Moves: []Move{{0, 0, 2, fraction(1, 3)}, {0, 0, -2, fraction(2, 3)}}}
	l := must(New(func(context.Context, uint) (*Chain, error) { return c, nil }).Law(t.Context(), Unbounded, 100))
	e := l.bench.engines[0]
	p := e.newLadder(t.Context(), e.listedSteps(t.Context(), 228).factorise(t.Context(), nil, *routes["settling"]))
	for name, got := range map[string]precise.Ball{"the law": must(l.Mass(t.Context(), 1))[0], "the ladder": must(p.sum(t.Context(), 1, 2, plain))[0][0]} {
		if !got.IsZero() {
			t.Errorf("by %s, level 1 has the mass %v", name, got)
		}
	}
}

func TestTheLadderOutlivesACancelledCall(t *testing.T) {
	c := fallingChain(rand.New(rand.NewPCG(6, 13)))
	l := ladderLaw(t, c)
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if _, err := l.solutions[0].sum(ctx, 1e6, Unbounded, weights{size: 3}); err == nil {
		t.Error("a cancelled sum gives no error")
	}
	if got, want := must(l.Above(t.Context(), 1e6))[0], must(ladderLaw(t, c).Above(t.Context(), 1e6))[0]; !got.Overlaps(want) || got.Accuracy() < 90 {
		t.Errorf("got %v, want %v", got, want)
	}
}
