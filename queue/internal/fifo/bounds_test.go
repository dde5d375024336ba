package fifo

import (
	"math"
	"math/big"
	"slices"
	"testing"

	"github.com/deeptail/deeptail/internal/law"
	"github.com/deeptail/deeptail/precise"
)

// Each test here makes one cut coarse and works at a high precision, so that the bound on
// that cut is nearly all of the radius.
const finePrec = 120

func trueTail(t *testing.T, w *walk, x extra, m int64) precise.Ball {
	return must(must(w.renewal(t.Context(), finePrec))(t).tail(t.Context(), x, m))(t)
}

func checkEncloses(t *testing.T, what string, got, want precise.Ball) {
	t.Helper()
	if !got.IsFinite() || !got.Overlaps(want) || want.Accuracy() < finePrec/2 {
		t.Errorf("%s: got %v, want %v", what, got, want)
	}
}

func TestBoundsOfTheDownwardRecursion(t *testing.T) {
	ctx, w := t.Context(), newWalk(law.NegBinomial(1, big.NewRat(5, 1)), 6, 1)
	gamma := slices.Clone(must(w.descent(ctx, finePrec))(t))
	for j := range len(gamma) - 1 {
		gamma[j] = gamma[j].Sub(gamma[j+1])
	}
	const top = 3
	wantU, wantOver, err := w.downward(ctx, gamma, top, top, finePrec)
	if err != nil {
		t.Fatal(err)
	}
	u, over := downwardFrom(ctx, must(w.table(ctx, 1, 20, finePrec))(t), gamma, top, top)
	for k := range top {
		checkEncloses(t, "a height", u[k], wantU[k])
		checkEncloses(t, "a sum of heights", over[k], wantOver[k])
	}
}

// handPlanned returns a contour that keeps the nodes above 2^−bits, and some terms of R.
// The radii of the plan are given as powers of ζ: inner, radius, outer and early.
func handPlanned(t *testing.T, w *walk, x extra, steps, count int64, powers [4]float64, bits float64, terms int) *contour {
	pole := must(w.pole(t.Context(), finePrec))(t)
	var at [4]precise.Ball
	for i, power := range powers {
		at[i] = pole.Pow(precise.Float(power, finePrec)).Mid()
	}
	c := &contour{w: w, prec: finePrec, plan: plan{steps: steps, count: count, inner: at[0], radius: at[1], outer: at[2], pole: pole}}
	if steps > 0 {
		c.early = at[3]
	}
	if !c.selectNodes(t.Context(), x, bits, int(count)) || c.evaluate(t.Context(), x, terms, finePrec) != nil {
		t.Fatal("no contour")
	}
	return c
}

func TestBoundsOfTheContour(t *testing.T) {
	w, x := newWalk(law.Poisson(big.NewRat(2, 1)), 4, 1), extra{slots: 1}
	const m, all = 10, 200
	for name, c := range map[string]*contour{
		"aliases above":   handPlanned(t, w, x, 0, 40, [4]float64{0.1, 0.9, 0.99}, all, 4),
		"aliases below":   handPlanned(t, w, x, 0, 40, [4]float64{0.05, 0.3, 0.99}, all, 4),
		"early maximum":   handPlanned(t, w, x, 6, 120, [4]float64{0.1, 0.6, 0.99, 1.05}, all, 4),
		"nodes left out":  handPlanned(t, w, x, 0, 120, [4]float64{0.1, 0.6, 0.99}, 3, 4),
		"terms of R lost": handPlanned(t, w, x, 0, 120, [4]float64{0.1, 0.6, 0.99}, all, 2),
	} {
		checkEncloses(t, name, must(c.tail(t.Context(), x, m))(t), trueTail(t, w, x, m))
	}
}

// Near ζ the factor Q is large. The listed law has narrow peaks between the points that a bisection looks at.
func TestNodesLeftOutAreBelowTheirBound(t *testing.T) {
	for _, c := range []struct {
		w    *walk
		bits float64
	}{
		{newWalk(law.Poisson(big.NewRat(2, 1)), 4, 1), 0.05},
		{newWalk(listed(900, 1, 0, 0, 0, 0, 0, 100), 1, 1), 3},
	} {
		const count = 256
		x, powers := extra{slots: 1}, [4]float64{0.1, 0.97, 0.99, 1.1}
		steps := 60 * (2 - min(c.w.c, 2))
		some := handPlanned(t, c.w, x, steps, count, powers, c.bits, 4)
		every := handPlanned(t, c.w, x, steps, count, powers, 1e4, 4)
		if len(some.nodes) > count/4 || len(every.nodes) != count/2+1 {
			t.Fatalf("%d and %d nodes", len(some.nodes), len(every.nodes))
		}
		for j, doubled := range every.values {
			if slices.Contains(some.nodes, int64(j)) {
				continue
			}
			a, _ := c.w.a.ComplexPGF(turn(int64(j), count, finePrec).Scale(some.radius))
			if top, _ := c.w.a.PGF(some.radius); a.Abs().Quo(top).PowInt(steps+1).Log2() > -c.bits {
				t.Errorf("%s: node %d is left out although A is %v there", c.w.a.Key(), j, a)
			}
			if some.dropped.Ldexp(1).Less(doubled.Abs()) {
				t.Errorf("%s: node %d has half of %v, above the bound %v", c.w.a.Key(), j, doubled, some.dropped)
			}
		}
	}
}

func TestBoundsOfTheVisits(t *testing.T) {
	const m = 200
	w := newWalk(law.Poisson(big.NewRat(1, 10)), 4, 1)
	pole, want := must(w.roughPole(t.Context()))(t), trueTail(t, w, extra{}, m)
	full, _, err := w.visits(t.Context(), extra{}, m, finePrec)
	if err != nil {
		t.Fatal(err)
	}
	early, late, narrow := full, full, full
	early.first, early.early = 12, pole.MulRat(big.NewRat(11, 10)).Mid()
	late.end, late.late = 12, pole.MulRat(big.NewRat(9, 10)).Mid()
	narrow.width = 1
	for name, v := range map[string]visits{"early terms": early, "late terms": late, "masses": narrow} {
		checkEncloses(t, name, must(v.tail(t.Context(), extra{}, m))(t), want)
	}
}

func TestBoundsOfSummedTails(t *testing.T) {
	// The tails 2^−(n+1) have mean 1 and variance 2.
	half := precise.Float(0.5, finePrec)
	tail := func(n int64) (precise.Ball, error) { return half.PowInt(n + 1), nil }
	for end, small := range map[int64]float64{12: math.Inf(-1), 100: -5} {
		mean, variance, _ := sumTailsBefore(end, tail, half, half, small)
		checkEncloses(t, "mean", mean, precise.Int(1, finePrec))
		checkEncloses(t, "variance", variance, precise.Int(2, finePrec))
	}
	// Here the mean is so small that its radius hardly reaches the variance.
	tiny := half.PowInt(30)
	_, variance, _ := sumTailsBefore(3, func(n int64) (precise.Ball, error) { return tiny.Ldexp(-n), nil }, tiny, half, math.Inf(-1))
	checkEncloses(t, "variance", variance, tiny.MulInt(6).Sub(tiny.Ldexp(1).Sqr()))
}

func TestBoundOnChernoffsMinimum(t *testing.T) {
	q := New(law.Poisson(big.NewRat(3, 2)), 2, 1)
	checkEncloses(t, "the minimum", must(q.Chernoff(t.Context(), Present, 9, 2))(t), must(q.Chernoff(t.Context(), Present, 9, finePrec))(t))
}

func TestBoundsOfTheOverflow(t *testing.T) {
	const m = 6
	ctx, w := t.Context(), newWalk(law.Poisson(big.NewRat(3, 1)), 5, 1)
	want := must(w.overflowByTails(ctx, m, finePrec, finePrec))(t)
	checkEncloses(t, "few tails", must(w.overflowByTails(ctx, m, finePrec, 0))(t), want)
	d := must(w.newDominant(ctx, extra{}, must(w.ring(ctx, -6, math.Inf(1)))(t), finePrec))(t)
	checkEncloses(t, "the pole", must(w.overflowByPole(ctx, d, m, finePrec))(t), want)
}

// Just inside and outside the next poles, |1 − φ| has narrow dips that only the bound on φ″ foresees.
func TestFloorOfARing(t *testing.T) {
	// 1 − θ − θ² falls to 1/4 on an arc of length 1/2.
	one := precise.Int(1, finePrec)
	if least := (circle{bend: one.Ldexp(1)}).leastOnArc(one, one, one.Ldexp(-1)); least.Float64() != 0.25 {
		t.Errorf("the least on the arc is %v, want 1/4", least)
	}
	accepted := 0
	for _, walk := range []*walk{newWalk(listed(900, 1, 0, 0, 0, 0, 0, 100), 1, 1), walks["poisson"], walks["lattice"]} {
		pole := must(walk.roughPole(t.Context()))(t)
		for size := -16; size < 2; size += 2 {
			radius := pole.Mul(precise.Float(math.Exp(ringWidth(size)), finePrec)).Mid()
			floor, ok := walk.windsOnce(t.Context(), walk.newCircle(radius))
			for k := int64(0); ok && k <= 100; k++ {
				z := turn(k, 200, 64).Scale(radius)
				if b, _ := walk.b.ComplexPGF(z); b.Quo(z.PowInt(walk.c)).AddInt(-1).Abs().Less(floor) {
					t.Fatalf("%s: |1 − φ| is below the floor %v at %v", walk.a.Key(), floor, z)
				}
				accepted++
			}
		}
	}
	if accepted == 0 {
		t.Error("no ring was accepted")
	}
}
