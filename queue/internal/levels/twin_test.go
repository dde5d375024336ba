package levels

import (
	"context"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/deeptail/deeptail/internal/trials"
	"github.com/deeptail/deeptail/precise"
	"github.com/deeptail/deeptail/queue/internal/phases"
)

const twinPrec = 400

func fraction(num, den int64) precise.Ball { return precise.Int(num, twinPrec).QuoInt(den) }

// routes holds the budgets that force each way past many levels.
var routes = map[string]*budget{
	"settling": {left: 3000, trial: math.Inf(1)},
	"doubling": {},
	"mixed":    {left: 5, trial: math.Inf(1)},
}

// lawBy returns the law of a chain by the route of a budget, with numbers of two words.
func lawBy(t *testing.T, c *Chain, top int64, route *budget) *Law {
	t.Helper()
	return lawAt(t, c, top, route, 100)
}

func lawAt(t *testing.T, c *Chain, top int64, route *budget, prec uint) *Law {
	t.Helper()
	l := &Law{bench: newBench(t.Context(), c, prec), top: top}
	for _, e := range l.bench.engines {
		e.fixedBudget = route
		s, err := e.solve(t.Context(), top)
		if err != nil {
			t.Fatal(err)
		}
		l.solutions = append(l.solutions, s)
	}
	return l
}

// A twin is a chain with all its states written out, and solved by removing them from the top.
type twin struct {
	masses    [][]precise.Ball // by level and phase
	overflow  precise.Ball
	shortfall map[int]precise.Ball
}

func solveTwin(c *Chain, top int) twin {
	m := c.Phases
	rates := make([]map[int]precise.Ball, m*(top+1))
	each := func(f func(state, aim int, move Move)) {
		for level := range top + 1 {
			moves := c.Moves
			if level < len(c.Boundary) {
				moves = c.Boundary[level]
			}
			for _, move := range moves {
				f(level*m+move.From, level+move.Step, move)
			}
		}
	}
	into := make([]map[int]bool, len(rates))
	for i := range rates {
		rates[i], into[i] = map[int]precise.Ball{}, map[int]bool{}
	}
	add := func(i, j int, rate precise.Ball) {
		if i != j {
			rates[i][j], into[j][i] = rates[i][j].Add(rate), true
		}
	}
	each(func(state, aim int, move Move) { add(state, min(max(aim, 0), top)*m+move.To, move.Rate) })
	first := 0 // the lowest recurrent state
	for k := len(rates) - 1; k > 0 && first == 0; k-- {
		var leave precise.Ball
		for j, rate := range rates[k] {
			if j < k {
				leave = leave.Add(rate)
			}
		}
		if leave.IsZero() {
			first = k
			continue
		}
		for i := range into[k] {
			if i > k {
				continue
			}
			rates[i][k] = rates[i][k].Quo(leave)
			for j, rate := range rates[k] {
				if j < k {
					add(i, j, rates[i][k].Mul(rate))
				}
			}
		}
	}
	masses := make([]precise.Ball, len(rates))
	masses[first] = fraction(1, 1)
	for k := first + 1; k < len(masses); k++ {
		for i := range into[k] {
			if i < k {
				masses[k] = masses[k].Add(masses[i].Mul(rates[i][k]))
			}
		}
	}
	w, scale := twin{shortfall: map[int]precise.Ball{}}, precise.Sum(masses).Inv()
	for k := range masses {
		if masses[k] = masses[k].Mul(scale); k%m == 0 {
			w.masses = append(w.masses, masses[k:k+m])
		}
	}
	each(func(state, aim int, move Move) {
		flow := masses[state].Mul(move.Rate)
		if w.overflow = w.overflow.Add(flow.MulInt(int64(max(0, aim-top)))); min(aim, top) <= 0 {
			w.shortfall[-min(aim, 0)] = w.shortfall[-min(aim, 0)].Add(flow)
		}
	})
	return w
}

// expect returns E[mark·f(level)].
func (w twin) expect(mark []precise.Ball, f func(level int64) int64) precise.Ball {
	var sum precise.Ball
	for level, masses := range w.masses {
		if weight := f(int64(level)); weight != 0 {
			sum = sum.Add(precise.Dot(masses, mark).MulInt(weight))
		}
	}
	return sum
}

func when(condition bool, value int64) int64 {
	if condition {
		return value
	}
	return 0
}

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

// check compares a law with the twin at some levels. The law must be accurate to the given bits.
func (w twin) check(t *testing.T, what string, c *Chain, l *Law, bits int, levels ...int64) {
	t.Helper()
	ctx := t.Context()
	same := func(name string, got, want precise.Ball) {
		t.Helper()
		if !got.Overlaps(want) || want.IsZero() != got.IsZero() || got.Accuracy() < bits {
			t.Fatalf("%s: %s is %v, want %v", what, name, got, want)
		}
	}
	if l.top != Unbounded {
		same("the overflow", l.Overflow(), w.overflow)
	}
	for k, rate := range l.Shortfall() {
		same(fmt.Sprint("shortfall ", k), rate, w.shortfall[k])
	}
	for k, mark := range c.Marks {
		for r, got := range must(l.Residues(ctx, 3))[k] {
			same(fmt.Sprint("residue ", r), got, w.expect(mark, func(level int64) int64 { return when(level%3 == int64(r), 1) }))
		}
		for _, n := range levels {
			same(fmt.Sprint("mass ", n), must(l.Mass(ctx, n))[k], w.expect(mark, func(level int64) int64 { return when(level == n, 1) }))
			same(fmt.Sprint("below ", n), must(l.Below(ctx, n))[k], w.expect(mark, func(level int64) int64 { return when(level < n, 1) }))
			same(fmt.Sprint("above ", n), must(l.Above(ctx, n))[k], w.expect(mark, func(level int64) int64 { return when(level > n, 1) }))
			moments := must(l.Moments(ctx, n))[k]
			same(fmt.Sprint("the mean from ", n), moments[1], w.expect(mark, func(level int64) int64 { return when(level > n, level-n) }))
			same(fmt.Sprint("the square from ", n), moments[2], w.expect(mark, func(level int64) int64 { return when(level > n, (level-n)*(level-n)) }))
		}
	}
}

// randomChain returns an irreducible chain with steps from −down to up, one of which goes down from each phase.
func randomChain(random *rand.Rand, down, up int, downRate int64) *Chain {
	for {
		c := &Chain{Phases: 1 + random.IntN(3), Marks: make([][]precise.Ball, 1)}
		for from := range c.Phases {
			c.Marks[0] = append(c.Marks[0], fraction(1+random.Int64N(3), 3))
			c.Moves = append(c.Moves, Move{from, from, -1 - random.IntN(down), fraction(downRate, 7)})
			for range 1 + random.IntN(3) {
				c.Moves = append(c.Moves, Move{from, random.IntN(c.Phases), random.IntN(down+up+1) - down, fraction(1+random.Int64N(9), 7)})
			}
		}
		linked := map[[2]int]bool{}
		for _, m := range c.Moves {
			linked[[2]int{m.From, m.To}] = true
		}
		if len(phases.ClosedIn(c.Phases, func(i, j int) bool { return linked[[2]int{i, j}] })[0]) == c.Phases {
			return c
		}
	}
}

// withBoundary gives the first levels moves of their own, which are slower on the way down.
func withBoundary(c *Chain, levels int) *Chain {
	for level := range levels {
		var moves []Move
		for _, m := range c.Moves {
			if m.Step < 0 {
				m.Rate = m.Rate.MulInt(int64(level + 1)).QuoInt(int64(levels + 1))
			}
			moves = append(moves, m)
		}
		c.Boundary = append(c.Boundary, moves)
	}
	return c
}

func TestEveryRouteAgreesWithTheTwin(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 13))
	for trial := range trials.Count(t, 25) {
		c := withBoundary(randomChain(random, 2, 3, 1+random.Int64N(9)), random.IntN(2)*random.IntN(5))
		top := []int{0, 1, 3, 9, 150 + random.IntN(100)}[trial%5]
		w, n := solveTwin(c, top), int64(top)
		for name, route := range routes {
			w.check(t, fmt.Sprint(name, " of trial ", trial), c, lawBy(t, c, n, route), 80, 0, n/2, random.Int64N(n+1), n, n+1)
		}
	}
}

// With so strong a drift, 400 levels stand for all to 200 bits.
func TestUnboundedAgreesWithAHighTop(t *testing.T) {
	random := rand.New(rand.NewPCG(2, 13))
	for trial := range trials.Count(t, 6) {
		c := withBoundary(randomChain(random, 2, 2, 300), random.IntN(2)*random.IntN(4))
		c.Moves = append(c.Moves, Move{0, 0, 1, fraction(1, 3)}, Move{0, 0, 2, fraction(1, 5)}) // so that a top shows no new zeros
		w := solveTwin(c, 400)
		for name, route := range routes {
			w.check(t, fmt.Sprint(name, " of trial ", trial), c, lawBy(t, c, Unbounded, route), 75, 0, 1, 7, 100)
		}
	}
}

func TestTopsShareOneSolver(t *testing.T) {
	c := randomChain(rand.New(rand.NewPCG(3, 13)), 2, 6, 20)
	s := New(func(context.Context, uint) (*Chain, error) { return c, nil })
	for _, top := range []int64{120, 7, 64, 121, 0, 33, 1, 2, 3, 4, 120} {
		solveTwin(c, int(top)).check(t, fmt.Sprint("top ", top), c, must(s.Law(t.Context(), top, 100)), 80, top/3)
	}
}

func TestASingleDescentAgreesWithAHighTop(t *testing.T) {
	c := &Chain{Phases: 3, Marks: [][]precise.Ball{{fraction(1, 3), fraction(1, 1), fraction(2, 1)}}, Moves: []Move{
		{0, 0, -1, fraction(40, 1)}, {1, 0, -1, fraction(9, 1)}, {0, 1, 0, fraction(1, 3)}, {0, 2, 5, fraction(1, 700)},
		{1, 1, 1, fraction(1, 2)}, {1, 2, 2, fraction(1, 9)}, {2, 1, 0, fraction(7, 1)}, {2, 0, 1, fraction(1, 1)},
	}}
	w := solveTwin(c, 400)
	for name, route := range routes {
		w.check(t, name, c, lawBy(t, c, Unbounded, route), 75, 0, 1, 3, 100)
	}
}

func TestASwitchIsTheSameAsItsMovesWrittenOut(t *testing.T) {
	const count, longest = 8, 9
	random := rand.New(rand.NewPCG(4, 13))
	short := &Chain{Phases: count, Marks: [][]precise.Ball{slices.Repeat([]precise.Ball{fraction(1, 1)}, count)}}
	long := *short
	for i := range count {
		short.Switch = append(short.Switch, make([]precise.Ball, count))
		short.Switch[i][(i+1)%count], short.Switch[i][(i+3)%count] = fraction(1, 3), fraction(2, 3)
		for step := -1; step <= 8*longest; step++ {
			short.Moves = append(short.Moves, Move{i, i, step, fraction(1+random.Int64N(5), 7).Ldexp(int64(-2 * step))})
		}
	}
	for i, row := range short.Switch {
		for _, m := range short.Moves {
			if !row[m.From].IsZero() {
				long.Moves = append(long.Moves, Move{i, m.To, m.Step, row[m.From].Mul(m.Rate)})
			}
		}
	}
	l := lawBy(t, short, longest, nil)
	if l.bench.engines[0].oneLevel.factors == nil {
		t.Fatal("the factors are not in use")
	}
	solveTwin(&long, longest).check(t, "the switch", short, l, 75, 0, 4, longest)
}
