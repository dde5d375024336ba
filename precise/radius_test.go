package precise

import (
	"math/big"
	"math/rand/v2"
	"strings"
	"testing"
)

// In ordinary use a truncation error is smaller than the rounding error beside
// it, so its term could be missing from a radius unnoticed. These tests make it
// the larger by far, with a coarse cut or a poor estimate at a high precision.

const finePrec = 300

func fine(num, den int64) Ball { return Rat(big.NewRat(num, den), finePrec).Mid() }

func TestCorrectionStepsEncloseFromPoorEstimates(t *testing.T) {
	for k := int64(-9); k <= 9; k++ {
		root, log := fine(9, 4).sqrtStep(fine(15+k, 10)), fine(1, 2).log1pStep(fine(2+k, 5))
		if !root.Contains(fine(3, 2)) {
			t.Errorf("estimate %d: √(9/4) is not in %v", k, root)
		}
		if !log.Contains(fine(1, 2).Log1p()) {
			t.Errorf("estimate %d: log(3/2) is not in %v", k, log)
		}
		if pi := piStep(fine(22+k, 7)); !pi.Contains(Pi(finePrec)) {
			t.Errorf("estimate %d: π is not in %v", k, pi)
		}
	}
}

// The geometric series at 1/2 has the largest remainder that the bound allows.
func TestTaylorEnclosesItsRemainder(t *testing.T) {
	for cut := uint(1); cut < 60; cut++ {
		if sum := cutTaylor(fine(1, 2), func(int64) int64 { return 1 }, cut); !sum.Contains(Int(2, 0)) {
			t.Errorf("cut at 2^-%d, the sum is %v", cut, sum)
		}
	}
}

// With few bits after the point, the rounding of the terms is the whole error.
func TestFixedSeriesEnclosesItsRounding(t *testing.T) {
	for _, mid := range []Ball{fine(1, 2), fine(-3, 7), fine(1, 3), fine(1, 100)} {
		x := mid.Ldexp(-1).Widen(mid.Ldexp(-1))
		want, sin := slowSeries(mid.Rat(), 1, 1), slowSeries(mid.Rat(), 1, 2)
		sinh := new(big.Rat).Sub(want, slowSeries(mid.Neg().Rat(), 1, 1))
		sinh.Quo(sinh, big.NewRat(2, 1))
		for point := uint(1); point < 200; point += 1 + point/8 {
			for _, x := range []Ball{mid, x} {
				odd, even := fixedSeries(x, point, false)
				if got, _ := fixedSeries(x, point, true); !holds(odd.Add(even), want) || !holds(odd, sinh) || !holds(got, sin) {
					t.Fatalf("at %d bits, %v gives %v, %v and %v", point, x, odd, even, got)
				}
			}
		}
	}
}

// The radius of the argument is as wide as each bound on a derivative allows.
func TestFunctionsEncloseTheEndsOfWideArguments(t *testing.T) {
	for name, f := range map[string]func(Ball) Ball{
		"exp": Ball.Exp, "expm1": Ball.Expm1, "sin": sinOf, "cos": cosOf, "sqrt": Ball.Sqrt, "log": Ball.Log, "log1p": Ball.Log1p,
		"complex exp": func(x Ball) Ball { return Rect(x, Ball{}).Exp().Real() },
	} {
		for _, mid := range []Ball{fine(-1, 4), fine(1, 1000), fine(1, 3), fine(3, 2), fine(40, 1)} {
			for _, rad := range []Ball{fine(1, 1<<22), fine(1, 1<<11), fine(1, 5), fine(9, 10), fine(3, 1)} {
				x := mid.Widen(rad)
				if y := f(x); y.IsFinite() && (!y.Overlaps(f(x.Lower())) || !y.Overlaps(f(x.Upper()))) {
					t.Errorf("%s(%v) = %v misses an end", name, x, y)
				}
			}
		}
	}
}

// Each operation on radii must round in the direction that it promises.
func TestRadiiRoundOutward(t *testing.T) {
	value := func(a mag) *big.Rat { return a.ball(0).Rat() }
	square := func(a mag) *big.Rat { return new(big.Rat).Mul(value(a), value(a)) }
	forRandom(t, func(r *rand.Rand) {
		a, b := magUp(1+r.Uint64N(1<<32), 0), magUp(1+r.Uint64N(1<<r.UintN(33)), -r.Int64N(1+r.Int64N(70)))
		x, y, n := value(a), value(b), r.Uint64()
		d := randomBall(r, 40).Mid().Abs()
		lower, upper := hypot(a, b)
		norm, gap := new(big.Rat).Add(square(a), square(b)), new(big.Rat).Sub(x, y)
		for name, order := range map[string][2]*big.Rat{
			"magUp": {new(big.Rat).SetUint64(n), value(magUp(n, 0))}, "add": {new(big.Rat).Add(x, y), value(a.add(b))},
			"mul": {new(big.Rat).Mul(x, y), value(a.mul(b))}, "mulDown": {value(a.mulDown(b)), new(big.Rat).Mul(x, y)},
			"quo": {new(big.Rat).Quo(x, y), value(a.quo(b))}, "subDown": {value(a.subDown(b)), gap.Abs(gap)},
			"lower hypot": {square(lower), norm}, "upper hypot": {norm, square(upper)},
			"lower": {value(d.mid.lower()), d.Rat()}, "upper": {d.Rat(), value(d.mid.upper())}, "roughUpper": {d.Rat(), value(d.mid.roughUpper())},
		} {
			if order[0].Cmp(order[1]) > 0 {
				t.Errorf("%s rounds inward for %v, %v, %v or %v", name, a, b, n, d)
			}
		}
	})
}

// The products cancel, so that nothing but the bits cut from them is left.
func TestDotCountsWhatItCuts(t *testing.T) {
	one := Int(1, 10)
	tiny := one.Ldexp(-200)
	if sum := Sum([]Ball{one, tiny, one.Neg()}); !sum.Contains(tiny) {
		t.Errorf("1 + 2^-200 − 1 = %v", sum)
	}
	wide := Ball{}.Widen(one)
	if sum := Sum([]Ball{wide, wide.Ldexp(-200)}); !sum.Contains(one.WithPrec(finePrec).Add(tiny)) {
		t.Errorf("radii of 1 and 2^-200 add up to %v", sum)
	}
}

func TestUnderflowLeavesARadius(t *testing.T) {
	tiny := Int(1, 64).Ldexp(-maxExp/2 - 10)
	for i, z := range []Ball{tiny.Sqr(), Int(-1, 64).Ldexp(70).Exp()} {
		if z.IsZero() || !z.ContainsZero() {
			t.Errorf("case %d gave %v", i, z)
		}
	}
}

func TestDiscsKeepTheirRadius(t *testing.T) {
	r := fine(1, 8)
	z := Rect(Int(1, 0).Widen(r), Int(1, 0).Widen(r))
	corner := Rect(fine(9, 8), fine(9, 8))
	for name, ok := range map[string]bool{
		"Rect": z.Contains(corner), "WithPrec": z.WithPrec(100).Contains(corner), "Conj": z.Conj().Contains(corner.Conj()),
		"Real": z.Real().Contains(fine(9, 8)), "Imag": z.Imag().Contains(fine(9, 8)),
		"Scale": Complex128(1, 64).Scale(Int(1, 0).Widen(r)).Contains(Rect(fine(17, 16), Ball{})),
	} {
		if !ok {
			t.Errorf("%s lost a radius", name)
		}
	}
}

// x² + 1 has no real zero, although a Newton step from 1 is finite.
func TestNewtonTestNeedsTheStepInsideTheRegion(t *testing.T) {
	x := fine(1, 1)
	region := x.Widen(fine(1, 2))
	if zero, ok := provenZero(x, x.Sqr().AddInt(1), region, region.Ldexp(1)); ok {
		t.Errorf("proved a zero in %v", zero)
	}
}

func TestStringContainsTheBall(t *testing.T) {
	forRandom(t, func(r *rand.Rand) {
		x := randomBall(r, 40)
		midText, radText, _ := strings.Cut(strings.Trim(x.String(), "[]"), " +/- ")
		mid, _ := ParseRat(midText)
		rad, _ := ParseRat(radText)
		if gap := new(big.Rat).Sub(randomPoint(r, x), mid); gap.Abs(gap).Cmp(rad) > 0 {
			t.Errorf("%v leaves out a point of %v ± %v", x, x.Rat(), x.Rad().Rat())
		}
	})
}

func TestRadiusSumCountsATermBelowItsUnit(t *testing.T) {
	var s radiusSum
	if s.add(magPow2(-100), magPow2(-100)); s.units == 0 {
		t.Error("2^-200 was dropped")
	}
}

// Here x² + y² is 1 below a square, and its float64 root rounds up to the integer.
func TestHypotAllowsForFloat64(t *testing.T) {
	const k = 1<<15 - 1
	x, y := magUp(2*k*k, 0), magUp(2*k, 0)
	if lower, _ := hypot(x, y); !lower.less(magUp(2*k*k+1, 0)) {
		t.Errorf("the lower bound is %v", lower.ball(0))
	}
}
