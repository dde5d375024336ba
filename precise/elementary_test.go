package precise

import (
	"fmt"
	"math/big"
	"math/rand/v2"
	"testing"
)

const twinBits = 1600

// slowSeries sums x^k/k! over k = first, first+step, ..., with alternating signs
// if step is 2, in plain big.Float arithmetic of ample precision.
func slowSeries(x *big.Rat, first, step int) *big.Rat {
	t := new(big.Float).SetPrec(twinBits).SetRat(x)
	sum, term := new(big.Float).SetPrec(twinBits), big.NewFloat(1).SetPrec(twinBits)
	for k := 0; term.Sign() != 0 && term.MantExp(nil) > -twinBits; k++ {
		if k >= first && (k-first)%step == 0 {
			if sum.Add(sum, term); step == 2 {
				term.Neg(term)
			}
		}
		term.Quo(term.Mul(term, t), big.NewFloat(float64(k+1)))
	}
	r, _ := sum.Rat(nil)
	return r
}

func sinOf(x Ball) Ball { sin, _ := x.SinCos(); return sin }
func cosOf(x Ball) Ball { _, cos := x.SinCos(); return cos }

func TestExpAndCircularFunctionsContainTheirSeries(t *testing.T) {
	for name, c := range map[string]struct {
		f           func(Ball) Ball
		first, step int
	}{"exp": {Ball.Exp, 0, 1}, "expm1": {Ball.Expm1, 1, 1}, "sin": {sinOf, 1, 2}, "cos": {cosOf, 0, 2}} {
		forRandom(t, func(r *rand.Rand) {
			if r.IntN(4) > 0 {
				return // the twin is slow
			}
			x := randomBall(r, 3).Ldexp(-r.Int64N(1 + r.Int64N(2)*100))
			if got := c.f(x); !holds(got, slowSeries(randomPoint(r, x), c.first, c.step)) {
				t.Errorf("%s(%v) = %v misses", name, x, got)
			}
			got := c.f(x.Mid())
			if c.step == 2 {
				got = got.AddInt(2) // the error is small against 1
			}
			if got.Accuracy() < int(x.prec)-4 {
				t.Errorf("%s(%v) = %v is loose", name, x.Mid(), got)
			}
		})
	}
}

func TestInverseFunctionsBracketTheirArgument(t *testing.T) {
	for name, c := range map[string]struct{ f, inverse func(Ball) Ball }{
		"sqrt": {Ball.Sqrt, Ball.Sqr}, "log": {Ball.Log, Ball.Exp}, "log1p": {Ball.Log1p, Ball.Expm1},
	} {
		forRandom(t, func(r *rand.Rand) {
			x := randomBall(r, 1+r.Int64N(80)).Abs()
			if r.IntN(3) == 0 {
				x = x.Ldexp(-40).WithPrec(600).Neg().AddInt(1).WithPrec(x.prec)
			}
			if name == "log1p" && r.IntN(2) == 0 {
				x = x.Neg()
			}
			got := c.f(x)
			if !got.IsFinite() {
				if x.Positive() && x.Accuracy() > 2 {
					t.Errorf("%s(%v) is unknown", name, x)
				}
				return
			}
			// The inverse increases, so it must carry the result's ends past the argument's.
			below, above := c.inverse(got.Lower().WithPrec(900)), c.inverse(got.Upper().WithPrec(900))
			lo, hi := x.WithPrec(900).Lower(), x.WithPrec(900).Upper()
			if lo.Less(below) && (name != "sqrt" || got.Positive()) || above.Less(hi) {
				t.Errorf("%s(%v) = %v misses", name, x, got)
			}
			if got = c.f(x.Mid()); got.Accuracy() < int(x.prec)-4 {
				t.Errorf("%s(%v) = %v is loose", name, x.Mid(), got)
			}
		})
	}
}

func TestPiMatchesMachinsFormula(t *testing.T) {
	arctanInverse := func(n int64) *big.Rat {
		sum, power := new(big.Rat), big.NewRat(1, n)
		for k := int64(1); power.Denom().BitLen() < 2600; k += 2 {
			sum.Add(sum, new(big.Rat).Quo(power, big.NewRat(k, 1)))
			power.Mul(power, big.NewRat(-1, n*n))
		}
		return sum
	}
	a, b := arctanInverse(5), arctanInverse(239)
	want := a.Sub(a.Mul(a, big.NewRat(16, 1)), b.Mul(b, big.NewRat(4, 1)))
	for prec := uint(2); prec < 2500; prec += 1 + prec/8 {
		if pi := Pi(prec); !holds(pi, want) || pi.Accuracy() < int(prec)-3 {
			t.Errorf("Pi(%d) = %v", prec, pi)
		}
	}
}

func TestExpOfHugeArguments(t *testing.T) {
	x := Int(-1e15, 100)
	if got := x.Exp(); got.Accuracy() < 96 || !got.Log().Contains(x) {
		t.Errorf("exp(-1e15) = %v", got)
	}
	if got := x.Ldexp(100).Exp(); !got.IsFinite() || !got.ContainsZero() || x.Ldexp(100).Neg().Exp().IsFinite() {
		t.Errorf("out of range, exp gave %v", got)
	}
}

func BenchmarkExp(b *testing.B) {
	for _, prec := range []uint{200, 3400, 33000} {
		b.Run(fmt.Sprint(prec), func(b *testing.B) {
			x := Rat(big.NewRat(3, 7), prec)
			for b.Loop() {
				x.Exp()
			}
		})
	}
}

// Only high precisions split the argument, which Expm1 never does, or leave fixed point.
func TestExpAtHighPrecision(t *testing.T) {
	for _, prec := range []uint{2500, 20000} {
		for _, x := range []Ball{Rat(big.NewRat(3, 7), prec), Rat(big.NewRat(-1, 3e6), prec), Int(3, prec).Ldexp(-2)} {
			if got := x.Exp(); got.Accuracy() < int(prec)-4 || !got.Contains(x.WithPrec(prec+64).Mid().Expm1().AddInt(1)) {
				t.Errorf("exp(%v) is wrong at %d bits", x.WithPrec(64), prec)
			}
			if x := x.WithPrec(fixedBits + 200).Mid(); !holds(sinOf(x), slowSeries(x.Rat(), 1, 2)) || !holds(cosOf(x), slowSeries(x.Rat(), 0, 2)) || !holds(x.Expm1(), slowSeries(x.Rat(), 1, 1)) {
				t.Errorf("a series at %v misses", x.WithPrec(64))
			}
		}
	}
}
