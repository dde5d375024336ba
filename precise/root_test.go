package precise

import (
	"context"
	"errors"
	"math"
	"math/big"
	"math/cmplx"
	"math/rand/v2"
	"testing"
)

// cubeMinus returns x ↦ x³ − r³, whose one real zero is r.
func cubeMinus(r *big.Rat) func(Ball) (value, slope Ball) {
	return func(x Ball) (value, slope Ball) {
		return x.PowInt(3).Sub(Rat(r, x.Prec()).PowInt(3)), x.Sqr().MulInt(3)
	}
}

func TestRootsAreEnclosedTightly(t *testing.T) {
	forRandom(t, func(r *rand.Rand) {
		want, prec := big.NewRat(1+r.Int64N(1<<r.UintN(50)), 1+r.Int64N(1<<r.UintN(50))), 20+randomPrec(r)*(1+r.UintN(4))
		start, _ := want.Float64()
		got, err := PolishRoot(t.Context(), cubeMinus(want), Float(start*(1+r.Float64()/(1+r.Float64()*1e3)), 53), prec)
		if r.IntN(4) == 0 {
			got, err = BracketRoot(t.Context(), cubeMinus(want), Ball{}, Float(1e30, 53), prec)
		}
		if err != nil || !holds(got, want) || got.Accuracy() < int(prec)-8 {
			t.Errorf("the root %v at %d bits came out as %v, %v", want, prec, got, err)
		}
	})
}

func TestBracketRootFindsARootNearASingularEnd(t *testing.T) {
	gap := Int(10, 400).PowInt(-60)
	f := func(x Ball) (value, slope Ball) {
		inverse := x.Neg().AddInt(1).Inv()
		return inverse.Mul(gap).AddInt(-1), inverse.Sqr().Mul(gap)
	}
	got, err := BracketRoot(t.Context(), f, Ball{}, Int(1, 400), 400)
	if err != nil || !got.Overlaps(gap.Neg().AddInt(1)) || got.Accuracy() < 390 {
		t.Errorf("got %v, %v", got, err)
	}
}

func TestNoProofWithoutASimpleZero(t *testing.T) {
	for _, lift := range []Ball{{}, Int(1, 0).Ldexp(-300), Int(1, 0)} {
		f := func(x Ball) (value, slope Ball) {
			return x.MulInt(3).AddInt(-1).Sqr().Add(lift), x.MulInt(18).AddInt(-6)
		}
		if got, _ := PolishRoot(t.Context(), f, Float(0.3, 53), 200); got.IsFinite() {
			t.Errorf("(3x−1)² + %v has no simple zero, but got %v", lift, got)
		}
	}
	if got, _ := BracketRoot(t.Context(), cubeMinus(big.NewRat(3, 1)), Int(1, 0), Int(2, 0), 100); got.IsFinite() {
		t.Errorf("got %v, outside the bracket", got)
	}
}

func TestComplexRootOfUnity(t *testing.T) {
	f := func(z Complex) (value, slope Complex) { return z.PowInt(7).AddInt(-1), z.PowInt(6).Scale(Int(7, 0)) }
	got, err := PolishComplexRoot(t.Context(), f, Complex128(cmplx.Rect(1, 2*math.Pi/7), 53), 1000)
	sin, cos := Pi(1100).MulInt(2).QuoInt(7).SinCos()
	if err != nil || !got.Contains(Rect(cos, sin)) || got.Real().Accuracy() < 990 {
		t.Errorf("got %v, %v", got, err)
	}
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if _, err := PolishComplexRoot(ctx, f, got, 2000); !errors.Is(err, context.Canceled) {
		t.Errorf("after cancelling: %v", err)
	}
}
