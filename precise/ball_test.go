package precise

import (
	"math"
	"math/big"
	"math/rand/v2"
	"testing"

	"github.com/deeptail/deeptail/internal/trials"
)

// forRandom runs a seeded property test.
func forRandom(t *testing.T, property func(r *rand.Rand)) {
	t.Helper()
	r := rand.New(rand.NewPCG(1, 2))
	for i := trials.Count(t, 3000); i > 0 && !t.Failed(); i-- {
		property(r)
	}
}

func randomPrec(r *rand.Rand) uint { return 2 + r.UintN(1+r.UintN(300)) }

// randomBall returns a ball whose bits come in long runs, which provoke carries.
func randomBall(r *rand.Rand, spread int64) Ball {
	man := new(big.Int)
	for i, bit := r.IntN(1+r.IntN(300)), uint(1); i > 0; i-- {
		man.SetBit(man, i-1, bit)
		if r.IntN(1+i%40) == 0 {
			bit ^= 1
		}
	}
	if r.IntN(2) == 0 {
		man.Neg(man)
	}
	top := r.Int64N(2*spread) - spread
	x := Ball{mid: newDyadic(man, top-int64(man.BitLen())), prec: randomPrec(r)}
	if r.IntN(3) > 0 {
		x.rad = magUp(r.Uint64N(1<<40)>>r.UintN(40), top-36-r.Int64N(1+r.Int64N(200)))
	}
	return x
}

// randomPoint returns a number in x, usually an end.
func randomPoint(r *rand.Rand, x Ball) *big.Rat {
	offset := big.NewRat([]int64{-8, 8, r.Int64N(17) - 8}[r.IntN(3)], 8)
	return offset.Add(x.Rat(), offset.Mul(offset, x.Rad().Rat()))
}

// holds is the slow, obvious test of membership.
func holds(x Ball, value *big.Rat) bool {
	if !x.IsFinite() {
		return true
	}
	distance := new(big.Rat).Sub(x.Rat(), value)
	return distance.Abs(distance).Cmp(x.Rad().Rat()) <= 0
}

func TestArithmeticContainsTheExactResultAndIsTight(t *testing.T) {
	for name, op := range map[string]struct {
		ball  func(x, y Ball) Ball
		exact func(z, x, y *big.Rat) *big.Rat
	}{
		"add": {Ball.Add, (*big.Rat).Add}, "sub": {Ball.Sub, (*big.Rat).Sub},
		"mul": {Ball.Mul, (*big.Rat).Mul}, "quo": {Ball.Quo, (*big.Rat).Quo},
	} {
		forRandom(t, func(r *rand.Rand) {
			x, y := randomBall(r, 1+r.Int64N(200)), randomBall(r, 1+r.Int64N(200))
			a, b := randomPoint(r, x), randomPoint(r, y)
			if name == "quo" && y.ContainsZero() {
				if x.Quo(y).IsFinite() {
					t.Errorf("%v / %v is finite", x, y)
				}
				return
			}
			if z := op.ball(x, y); !holds(z, op.exact(new(big.Rat), a, b)) {
				t.Errorf("%s(%v, %v) = %v misses %v, %v", name, x, y, z, a, b)
			}
			if z := op.ball(x.Mid(), y.Mid()); z.Accuracy() < int(commonPrec(x, y))-3 {
				t.Errorf("%s(%v, %v) = %v is loose", name, x.Mid(), y.Mid(), z)
			}
		})
	}
}

func TestSetOperationsAreExact(t *testing.T) {
	ends := func(x Ball) (lo, hi *big.Rat) {
		return new(big.Rat).Sub(x.Rat(), x.Rad().Rat()), new(big.Rat).Add(x.Rat(), x.Rad().Rat())
	}
	forRandom(t, func(r *rand.Rand) {
		x, y := randomBall(r, 3), randomBall(r, 3)
		if r.IntN(2) == 0 {
			y = x.Add(y.Ldexp(-r.Int64N(100)))
		}
		a, b := ends(x)
		c, d := ends(y)
		for name, ok := range map[string]bool{
			"Less":         x.Less(y) == (b.Cmp(c) < 0),
			"Contains":     x.Contains(y) == (a.Cmp(c) <= 0 && d.Cmp(b) <= 0),
			"ContainsZero": x.ContainsZero() == (a.Sign() <= 0 && b.Sign() >= 0),
			"Lower":        x.Lower().IsExact() && x.Lower().Rat().Cmp(a) <= 0 && x.Lower().mid.sign() == a.Sign(),
			"Upper":        x.Upper().IsExact() && x.Upper().Rat().Cmp(b) >= 0 && x.Upper().mid.sign() == b.Sign(),
			"Union":        x.Union(y).Contains(x) && x.Union(y).Contains(y),
			"WithPrec":     x.WithPrec(y.prec).Contains(x),
		} {
			if !ok {
				t.Errorf("%s is wrong for %v and %v", name, x, y)
			}
		}
	})
}

func TestDotMatchesTheExactSum(t *testing.T) {
	forRandom(t, func(r *rand.Rand) {
		n, spread := r.IntN(8), 1+r.Int64N(300)
		xs, ys, reversed := make([]Ball, n), make([]Ball, n), make([]Ball, n+1)
		sizes, want, total := make([]Ball, n), new(big.Rat), new(big.Rat)
		for i := range n {
			xs[i], ys[i] = randomBall(r, spread), randomBall(r, spread)
			reversed[n-i], sizes[i] = ys[i], xs[i].Mid().Abs()
			a, b := randomPoint(r, xs[i]), randomPoint(r, ys[i])
			total.Add(total, a)
			want.Add(want, b.Mul(a, b))
		}
		if !holds(Dot(xs, ys), want) || !holds(Convolve(xs, reversed), want) || !holds(Sum(xs), total) {
			t.Errorf("a sum over %v and %v misses", xs, ys)
		}
		if z := Dot(sizes, sizes); z.Accuracy() < int(z.Prec())-3 {
			t.Errorf("the squares of %v sum to %v, which is loose", sizes, z)
		}
	})
}

func TestPowIntContainsTheExactPower(t *testing.T) {
	forRandom(t, func(r *rand.Rand) {
		x, n := randomBall(r, 20), r.Int64N(12)
		a, want := randomPoint(r, x), big.NewRat(1, 1)
		for range n {
			want.Mul(want, a)
		}
		if !holds(x.PowInt(n), want) || want.Sign() != 0 && !holds(x.PowInt(-n), want.Inv(want)) {
			t.Errorf("%v to the power ±%d misses", x, n)
		}
	})
}

// big.Float underflows to 0 near 2^-2^31, and its Add takes time in the gap between exponents.
func TestExtremeExponents(t *testing.T) {
	one := Int(1, 64)
	tiny := one.Ldexp(-1 << 50)
	if !tiny.Sqr().Positive() || !tiny.Less(one) {
		t.Errorf("2^-2^51 came out as %v", tiny.Sqr())
	}
	if sum := one.Add(tiny); sum.IsExact() || sum.Accuracy() < 64 {
		t.Errorf("1 + tiny = %v", sum)
	}
	if under := tiny.PowInt(1 << 20); under.IsZero() || !under.ContainsZero() || !under.Less(tiny) {
		t.Errorf("an underflow gave %v", under)
	}
	if over := tiny.PowInt(math.MinInt64); over.IsFinite() {
		t.Errorf("an overflow gave %v", over)
	}
}

func TestUnknownSpreadsAndZeroStaysExact(t *testing.T) {
	x, u := Rat(big.NewRat(1, 3), 64), Unknown()
	for i, z := range []Ball{
		u.Add(x), u.Mul(Ball{}), x.Quo(u), u.Quo(x), u.Exp(), u.Expm1(), u.Log(), u.Log1p(), u.Sqrt(), u.Mid(), u.Lower(), u.Ldexp(-9),
		x.Widen(u), x.Union(u), Dot([]Ball{u}, []Ball{{}}), x.Neg().Log(), x.Neg().Sqrt(), Float(math.NaN(), 64), Rect(x, u).Exp().Abs(),
	} {
		if z.IsFinite() {
			t.Errorf("case %d gave %v", i, z)
		}
	}
	var zero Ball
	for i, z := range []Ball{zero.Mul(x), zero.Quo(x), zero.Expm1(), zero.Log1p(), zero.Sqrt(), Int(1, 64).Log(), Dot([]Ball{x}, []Ball{zero})} {
		if !z.IsZero() {
			t.Errorf("case %d gave %v, want exactly 0", i, z)
		}
	}
}

func BenchmarkDot(b *testing.B) {
	xs := make([]Ball, 1000)
	for i := range xs {
		xs[i] = Rat(big.NewRat(1, int64(i)+3), 240)
	}
	for b.Loop() {
		Convolve(xs, xs)
	}
}

func BenchmarkArithmetic(b *testing.B) {
	x, y := Rat(big.NewRat(1, 3), 240), Rat(big.NewRat(-22, 7), 240)
	z := Rect(x, y)
	for name, op := range map[string]func(){
		"add": func() { x.Add(y) }, "mul": func() { x.Mul(y) }, "quo": func() { x.Quo(y) }, "quoint": func() { x.QuoInt(7) },
		"complex mul": func() { z.Mul(z) }, "complex exp": func() { z.Exp() }, "round": func() { x.Round(50, Nearest) },
	} {
		b.Run(name, func(b *testing.B) {
			for b.Loop() {
				op()
			}
		})
	}
}
