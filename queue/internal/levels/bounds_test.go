package levels

import (
	"context"
	"errors"
	"fmt"
	"testing"

	"github.com/deeptail/deeptail/precise"
	"github.com/deeptail/deeptail/queue/internal/cost"
)

// birthDeath returns the chain that rises at the given rate and falls at the rate 1.
func birthDeath(rate precise.Ball) *Chain {
	return &Chain{Phases: 1, Moves: []Move{{0, 0, 1, rate}, {0, 0, -1, fraction(1, 1)}}}
}

// doubledPhases gives a chain of one phase a second that makes no difference to the level.
func doubledPhases(c *Chain) *Chain {
	half := fraction(1, 2)
	twice := &Chain{Phases: 2, Switch: [][]precise.Ball{{half, half}, {half, half}}}
	for _, m := range c.Moves {
		twice.Moves = append(twice.Moves, m, Move{1, 1, m.Step, m.Rate})
	}
	return twice
}

func checkHolds(t *testing.T, what string, got, want precise.Ball, bits int) {
	t.Helper()
	if !got.Contains(want) || got.Accuracy() < bits {
		t.Errorf("%s is %v, want %v", what, got, want)
	}
}

// A rate that is off by its whole radius changes level n by n times as much.
func TestSlackGrowsWithTheLevels(t *testing.T) {
	const top = 1_000_000_000
	for _, rate := range []precise.Ball{fraction(2, 3), fraction(1, 1), fraction(3, 2)} {
		c := birthDeath(rate.Add(rate.Ldexp(-80)).Widen(rate.Ldexp(-80)))
		total := precise.Int(top+1, twinPrec)
		if !rate.Contains(fraction(1, 1)) {
			total = rate.PowInt(top + 1).AddInt(-1).Quo(rate.AddInt(-1))
		}
		for name, route := range routes {
			l := lawBy(t, c, top, route)
			checkHolds(t, name+": the overflow", l.Overflow(), rate.PowInt(top+1).Quo(total), 35)
			for _, n := range []int64{0, top / 3} {
				checkHolds(t, fmt.Sprint(name, ": mass ", n), must(l.Mass(t.Context(), n))[0], rate.PowInt(n).Quo(total), 35)
			}
		}
	}
}

func TestUnboundedSlackGrowsWithTheLevel(t *testing.T) {
	for _, rate := range []precise.Ball{fraction(2, 3), fraction(999_999, 1_000_000)} {
		for name, route := range routes {
			c := birthDeath(rate.Add(rate.Ldexp(-90)).Widen(rate.Ldexp(-90)))
			for _, c := range []*Chain{c, doubledPhases(c)} {
				l := lawBy(t, c, Unbounded, route)
				checkHolds(t, name+": the tail", must(l.Above(t.Context(), 1e9-1))[0], rate.PowInt(1e9), 30)
				checkHolds(t, name+": the mean", must(l.Moments(t.Context(), 0))[0][1], rate.Quo(rate.Neg().AddInt(1)), 30)
			}
		}
	}
}

// twoSpeeds has phases that mix slowly, so that neither the cap nor the flow settles at once.
func twoSpeeds() *Chain {
	return &Chain{Phases: 2, Moves: []Move{
		{0, 0, 1, fraction(1, 2)}, {0, 0, -1, fraction(1, 1)}, {0, 1, 0, fraction(1, 9)},
		{1, 1, 1, fraction(6, 5)}, {1, 1, -1, fraction(1, 1)}, {1, 0, 0, fraction(1, 7)},
	}}
}

// rarelyRaised is twoSpeeds with a level 0 that is hardly ever left, and that keeps its
// phase. The masses of its phases depend on the cap above it, and on nothing else.
func rarelyRaised() *Chain {
	c, rare := twoSpeeds(), fraction(1, 1).Ldexp(-80)
	c.Boundary = [][]Move{{{0, 0, 1, rare}, {1, 1, 1, rare}}}
	c.Marks = [][]precise.Ball{{fraction(1, 1), {}}}
	return c
}

// With a low precision wanted, the cap and the flow are kept long before they have settled.
// What they still lack must then show in the radius.
func TestEarlySettlingIsCounted(t *testing.T) {
	oneWayDown := &Chain{Phases: 2, Moves: []Move{{0, 0, -1, fraction(1, 1)}, {0, 0, 1, fraction(1, 3)}, {0, 1, 0, fraction(1, 99)}, {1, 1, 2, fraction(1, 1)}, {1, 0, 0, fraction(1, 2)}}}
	for i, c := range []*Chain{twoSpeeds(), rarelyRaised(), oneWayDown} {
		for _, top := range []int64{3000, Unbounded} {
			sharp := lawAt(t, c, top, routes["doubling"], 200)
			for prec := uint(30); prec < 70; prec += 7 {
				rough := lawAt(t, c, top, routes["settling"], prec)
				for _, n := range []int64{0, 2900} {
					what := fmt.Sprint("in chain ", i, ", mass ", n, " below ", top)
					checkHolds(t, what, must(rough.Mass(t.Context(), n))[0], must(sharp.Mass(t.Context(), n))[0], int(prec)-25)
				}
			}
		}
	}
}

func TestTheErrorOfTheFirstPassagesIsCounted(t *testing.T) {
	blurred := rarelyRaised()
	rate := &blurred.Moves[2].Rate
	*rate = rate.Add(rate.Ldexp(-70)).Widen(rate.Ldexp(-70))
	want := must(lawAt(t, rarelyRaised(), Unbounded, routes["doubling"], 200).Mass(t.Context(), 0))[0]
	for name, route := range routes {
		checkHolds(t, name, must(lawBy(t, blurred, Unbounded, route).Mass(t.Context(), 0))[0], want, 25)
	}
}

// A block that is far too short leaves much to the bound on what lies above it.
func TestWhatLiesAboveABlockIsCounted(t *testing.T) {
	rate := fraction(1, 2)
	l := lawBy(t, birthDeath(rate), Unbounded, routes["doubling"])
	rest := l.solutions[0].parts[1].(*singleDescent).far.(*endless)
	rest.least, l.solutions[0].parts[1] = 2, rest
	moments := must(l.Moments(t.Context(), 0))[0]
	for power, want := range []int64{1, 1, 3} {
		checkHolds(t, fmt.Sprint("moment ", power), moments[power], fraction(want, 1), -3)
		if moments[power].Accuracy() > 30 {
			t.Errorf("moment %d is %v: the block is not short", power, moments[power])
		}
	}
}

// The far moves are cut early here, so that the two geometric chains are far apart.
func TestFarMovesAreEnclosed(t *testing.T) {
	marks := [][]precise.Ball{{fraction(1, 1), fraction(1, 2)}}
	near := []Move{{0, 0, -2, fraction(2, 3)}, {0, 1, -1, fraction(1, 3)}, {1, 0, -1, fraction(1, 2)}, {1, 1, 1, fraction(1, 4)}, {1, 1, 2, fraction(249_999, 1e6)}}
	whole := &Chain{Phases: 2, Moves: near, Marks: marks}
	for extra, share := range []int64{80, 16, 3, 1} {
		whole.Moves = append(whole.Moves, Move{1, 1, 3 + extra, fraction(share, 1e8)})
	}
	for _, ratio := range []Ratio{{High: fraction(1, 4)}, {Slack: 3}, {High: fraction(1, 4), Slack: 1}} {
		cut := &Chain{Phases: 2, Moves: near, Marks: marks, Far: []Move{{1, 1, 3, fraction(100, 1e8)}}, Ratios: []Ratio{{}, ratio}}
		for name, route := range routes {
			solveTwin(whole, 20).check(t, name, cut, lawBy(t, cut, 20, route), 5, 0, 1, 9, 19, 20)
		}
	}
}

func TestGeometricFarMovesAreExact(t *testing.T) {
	ratio, marks := fraction(1, 8), [][]precise.Ball{{fraction(1, 1)}}
	for _, step := range []int{1, 3} {
		far := &Chain{Phases: 1, Moves: []Move{{0, 0, -2, fraction(3, 4)}}, Marks: marks, Far: []Move{{0, 0, step, fraction(1, 4)}}, Ratios: []Ratio{{Low: ratio, High: ratio}}}
		listed := &Chain{Phases: 1, Moves: far.Moves}
		for extra := range 90 { // to 270 bits
			listed.Moves = append(listed.Moves, Move{0, 0, step + extra, fraction(7, 32).Ldexp(int64(-3 * extra))})
		}
		for name, route := range routes {
			solveTwin(listed, 12).check(t, name, far, lawBy(t, far, 12, route), 90, 0, 5, 12)
		}
	}
}

func TestAPeriodicWalkHasExactZeros(t *testing.T) {
	c := &Chain{Phases: 1, Moves: []Move{{0, 0, 2, fraction(1, 3)}, {0, 0, -2, fraction(2, 3)}}}
	for name, route := range routes {
		l := lawBy(t, c, Unbounded, route)
		checkHolds(t, name, must(l.Mass(t.Context(), 1000))[0], fraction(1, 1).Ldexp(-501), 90)
		if got := must(l.Mass(t.Context(), 1001))[0]; !got.IsZero() {
			t.Errorf("%s: an odd level has the mass %v", name, got)
		}
	}
}

func TestPassageSolvesItsEquation(t *testing.T) {
	c := twoSpeeds()
	for name, route := range routes {
		g := lawBy(t, c, Unbounded, route).Passage()
		residual := [2][2]precise.Ball{}
		for _, m := range c.Moves {
			for j := range 2 {
				reached := []precise.Ball{fraction(when(m.To == j, 1), 1), g[m.To][j], g[m.To][0].Mul(g[0][j]).Add(g[m.To][1].Mul(g[1][j]))}[m.Step+1]
				residual[m.From][j] = residual[m.From][j].Add(m.Rate.Mul(reached.Sub(g[m.From][j])))
			}
		}
		for i, row := range residual {
			checkHolds(t, name+": a row of G", g[i][0].Add(g[i][1]), fraction(1, 1), 80)
			if !row[0].ContainsZero() || !row[1].ContainsZero() {
				t.Errorf("%s: row %d has the residual %v", name, i, row)
			}
		}
	}
}

func TestPoleOfABirthAndDeathChain(t *testing.T) {
	tiny := fraction(1, 1).Ldexp(-5000)
	for _, up := range []precise.Ball{fraction(1, 3), fraction(2, 5), fraction(499_999_999, 1e9), tiny} {
		down := up.Neg().AddInt(1)
		got := must(Pole(t.Context(), func(z precise.Ball) [][]precise.Ball {
			half := up.Mul(z).Add(down.Quo(z)).Ldexp(-1)
			return [][]precise.Ball{{half, half}, {half, half}}
		}, 150))
		checkHolds(t, "the pole", got, down.Quo(up), 120)
	}
}

func TestTrailsCanBeReadInAnyOrder(t *testing.T) {
	steps := 0
	count := newTrail(int64(0), 1, func(_ context.Context, n int64) (int64, error) { steps++; return n + 1, nil })
	const length = 5000
	for n := int64(length); n >= 0; n-- {
		if got := must(count.at(t.Context(), n)); got != n {
			t.Fatalf("term %d is %d", n, got)
		}
	}
	if steps > 2*length || len(count.saved) > 128 {
		t.Errorf("reading backward took %d steps and %d checkpoints", steps, len(count.saved))
	}
}

func TestRefusals(t *testing.T) {
	solve := func(ctx context.Context, c *Chain) error {
		_, err := New(func(context.Context, uint) (*Chain, error) { return c, nil }).Law(ctx, 1e9, 100)
		return err
	}
	one := fraction(1, 1)
	if _, ok := errors.AsType[*cost.Error](solve(t.Context(), &Chain{Phases: 1, Moves: []Move{{0, 0, 5000, one}, {0, 0, -5000, one}}})); !ok {
		t.Error("caps of 25 million entries are not refused")
	}
	trapped := &Chain{Phases: 1, Moves: []Move{{0, 0, 1, one}}, Boundary: [][]Move{{{0, 0, 1, one}}}}
	if err := solve(t.Context(), trapped); !errors.Is(err, errClasses) {
		t.Errorf("a chain that never returns gives %v", err)
	}
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if err := solve(ctx, twoSpeeds()); !errors.Is(err, context.Canceled) {
		t.Errorf("a cancelled solve gives %v", err)
	}
}
