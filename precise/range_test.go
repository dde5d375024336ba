package precise

import (
	"context"
	"math/big"
	"math/rand/v2"
	"testing"
)

// A power of two commutes with arithmetic, so a result far out in the range of
// exponents must hold the exact result of its scaled-down operands.
func TestArithmeticThroughoutTheRange(t *testing.T) {
	forRandom(t, func(r *rand.Rand) {
		x, y := randomBall(r, 50), randomBall(r, 50)
		a, b := randomPoint(r, x), randomPoint(r, y)
		shift := func() int64 {
			return (maxExp - []int64{r.Int64N(400), r.Int64N(maxExp), maxExp / 2}[r.IntN(3)]) * (2*r.Int64N(2) - 1)
		}
		i, j := shift(), shift()
		far, near := x.Ldexp(i), y.Ldexp(j)
		check := func(name string, z Ball, shift int64, want *big.Rat) {
			if z.IsFinite() && Rat(want, twinBits).Ldexp(shift).IsFinite() && !z.Overlaps(Rat(want, twinBits).Ldexp(shift)) {
				t.Errorf("%s of %v·2^%d and %v·2^%d misses", name, x, i, y, j)
			}
		}
		check("sum", far.Add(y.Ldexp(i)), i, new(big.Rat).Add(a, b))
		check("product", far.Mul(near), i+j, new(big.Rat).Mul(a, b))
		check("dot", Dot([]Ball{far}, []Ball{near}), i+j, new(big.Rat).Mul(a, b))
		if b.Sign() != 0 {
			check("quotient", far.Quo(near), i-j, new(big.Rat).Quo(a, b))
		}
		if both := far.Union(near); !both.Contains(far) || !both.Contains(near) {
			t.Errorf("the union of %v·2^%d and %v·2^%d misses", x, i, y, j)
		}
		lower, _ := far.Round(3, Floor)
		upper, settled := far.Round(3, Ceil)
		if (settled || lower != upper) && (far.Lower().Less(lower.Ball(400)) || upper.Ball(400).Less(far.Upper())) {
			t.Errorf("%v·2^%d is not within %v and %v", x, i, lower, upper)
		}
	})
}

// The outside values are mpmath's.
func TestDigitsNearTheEndsOfTheRange(t *testing.T) {
	for n, want := range map[int64]string{7e17: "2.2687688109418624539e304006137332276279", -7e17: "4.4076769531438395297e-304006137332276280"} {
		x := Real(func(_ context.Context, prec uint) (Ball, error) { return Int(n, prec).Exp(), nil })
		if got, err := x.Decimal(t.Context(), 20); err != nil || got.String() != want {
			t.Errorf("exp(%d) = %v, %v; want %s", n, got, err, want)
		}
	}
}

func TestUnionWithAnEndOutOfRange(t *testing.T) {
	huge := Int(3, 64).Ldexp(maxExp - 3)
	wide, one := huge.Widen(huge), Int(1, 64)
	if !wide.IsFinite() || !wide.Union(one).Contains(wide) || !one.Union(wide.Neg()).Contains(wide.Neg()) {
		t.Error("the union lost the end that overflows")
	}
}

// The midpoint has 140 bits, and misses a tie of 31 digits by less than 2^-200.
// That is too near for its own precision, and far from the rule for ties.
func TestANarrowBallNearATieIsStillRoundedCorrectly(t *testing.T) {
	const digits, size = 30, 140
	five := new(big.Int).Exp(big.NewInt(5), big.NewInt(digits+1), nil)
	modulus := new(big.Int).Lsh(big.NewInt(1), size-digits-1)
	// m/2^size is just above t/10^31 if m·5^31 = t·2^109 + 5·gap, and t is a tie if it ends in 5.
	for gap := int64(1); gap < 20; gap++ {
		m := new(big.Int).ModInverse(five, modulus)
		m.Mul(m, big.NewInt(5*gap)).Mod(m, modulus).SetBit(m, size-1, 1)
		tie := new(big.Int).Mul(m, five)
		if tie.Div(tie, modulus).Bit(0) == 0 {
			m.Add(m, modulus)
		}
		ball := Ball{mid: dyadic{m, -size}, rad: magPow2(-5000), prec: size}
		want, _ := ParseDecimal(new(big.Float).SetRat(ball.Rat()).Text('e', digits-1))
		got, err := Real(func(context.Context, uint) (Ball, error) { return ball, nil }).Decimal(t.Context(), digits)
		if err != nil || got != want {
			t.Errorf("got %v, %v; want %v", got, err, want)
		}
	}
}

func TestMissingArgumentsDoNotPanic(t *testing.T) {
	ctx, one := t.Context(), Int(1, 64)
	for i, z := range []Ball{Rat(nil, 64), BigInt(nil, 64), one.MulRat(nil)} {
		if z.IsFinite() {
			t.Errorf("ball %d is %v", i, z)
		}
	}
	_, digits := Real(nil).Decimal(ctx, 5)
	_, exactly := Exactly(nil).Decimal(ctx, 5)
	_, left := Real(nil).Cmp(ctx, Decimal{}.Real())
	_, right := Decimal{}.Real().Cmp(ctx, nil)
	_, polish := PolishRoot(ctx, nil, one, 64)
	_, bracket := BracketRoot(ctx, nil, Ball{}, one, 64)
	for i, err := range []error{digits, exactly, left, right, polish, bracket} {
		if err == nil {
			t.Errorf("case %d was not refused", i)
		}
	}
	if d, settled := one.Round(3, Rounding(-1)); settled {
		t.Errorf("an unknown rounding gave %v", d)
	}
	if tenth := (Decimal{digits: "1", exponent: -1}).Ball(0); tenth.Accuracy() < defaultPrec-2 {
		t.Errorf("with no precision, 0.1 is %v", tenth)
	}
}
