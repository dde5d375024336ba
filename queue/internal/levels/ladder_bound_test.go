package levels

import (
	"fmt"
	"math/rand/v2"
	"testing"

	"github.com/deeptail/deeptail/precise"
)

// geometricLadder returns the ladder of a walk with the steps 1 and −2, whose true tails are
// (64/65)^n. Its R is off by the given relative error. Its L is fitted to that R, so that the
// residual has a single term and the bound loses nothing by taking absolute values.
func geometricLadder(t *testing.T, off precise.Ball) *ladder {
	const up, total = 64 * (65 + 64), 65*65 + 65*64 + 64*64
	fall := fraction(total-up, total)
	c := &Chain{Phases: 1, Moves: []Move{{0, 0, 1, fraction(up, total)}, {0, 0, -2, fall}}}
	e := newBench(t.Context(), c, 100).engines[0]
	rise := fraction(64, 65).Mul(off.AddInt(1)).Mid()
	return e.newLadder(t.Context(), &ladderFactors{
		steps: e.listedSteps(t.Context(), 300),
		rises: [][]precise.Ball{{rise}},
		falls: [][]precise.Ball{{fall.Mul(rise.Sqr()).Mid(), fall.Mul(rise).Mid(), fall.Mid()}},
	})
}

// The bound is sharpest at the n for which (ζ/y)^n is about e. There the error is a third of it.
func TestTheLadderHoldsWhereItsBoundIsSharpest(t *testing.T) {
	const n = 64 << gapBits
	p, tail := geometricLadder(t, fraction(1, 1).Ldexp(-70)), fraction(64, 65).PowInt(n)
	sums := p.sumByTails(t.Context(), n, Unbounded, weights{size: 3})
	for k, factor := range []int64{1, 64, 64 * (65 + 64)} {
		checkHolds(t, fmt.Sprint("moment ", k), sums[k], tail.MulInt(factor), 18)
	}
}

// With R(y) > 1 the computed tails fall more slowly than y^−n, and outgrow any multiple of it.
func TestTheLadderClaimsNothingIfItsRisesAreTooGreat(t *testing.T) {
	const n = 1 << 30
	got, want := geometricLadder(t, fraction(1, 1).Ldexp(-20)).tail(t.Context(), n)[0], fraction(64, 65).PowInt(n)
	if !got.Overlaps(want) {
		t.Errorf("the tail is %v, want %v", got, want)
	}
}

func TestAMomentCountsTheErrorsOfAllItsTails(t *testing.T) {
	const from = 5
	p := geometricLadder(t, fraction(1, 1).Ldexp(-70))
	var radii [3]precise.Ball
	for i := int64(1); i <= 400; i++ {
		radius := p.tail(t.Context(), from+i)[0].Rad().WithPrec(64)
		radii[1], radii[2] = radii[1].Add(radius), radii[2].Add(radius.MulInt(2*i-1))
	}
	for k, sum := range p.sumByTails(t.Context(), from, Unbounded, weights{size: 3}) {
		if !radii[k].Less(sum.Rad()) {
			t.Errorf("moment %d has the radius %v, but its first terms have %v", k, sum.Rad(), radii[k])
		}
	}
}

// The induction starts from v ≥ α, so the heights must reach ε/(1 − θ)·α in every phase. They
// need not exceed it in all. Neither ε nor θ depends on the scale of v.
func TestTheEnvelopeJustCoversTheLawOfThePhase(t *testing.T) {
	c := fallingChain(rand.New(rand.NewPCG(5, 13)))
	f := newBench(t.Context(), c, 100).engines[0].listedSteps(t.Context(), 300).factorise(t.Context(), nil, *routes["settling"])
	f.rises[0][0] = f.rises[0][0].Sub(f.rises[0][0].Ldexp(-70)).Mid()
	bound := f.envelope(t.Context())
	growth := func(p polynomial) precise.Ball {
		return greatestRatio(timesMatrix(bound.heights, p.at(bound.y, -f.down)), bound.heights)
	}
	least := growth(f.residual()).Quo(growth(f.listed).Neg().AddInt(1))
	if ratio := greatestRatio(f.alpha, bound.heights).Mul(least).Float64(); c.Phases < 2 || !(0.999 < ratio && ratio < 1.001) {
		t.Errorf("over %d phases, ε/(1 − θ)·α is at most %v times the heights, want 1", c.Phases, ratio)
	}
}
