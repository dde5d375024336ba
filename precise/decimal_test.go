package precise

import (
	"context"
	"errors"
	"math"
	"math/big"
	"math/rand/v2"
	"strings"
	"testing"
)

func TestRoundingMatchesBigFloat(t *testing.T) {
	forRandom(t, func(r *rand.Rand) {
		x, digits := randomBall(r, 1+r.Int64N(400)), 1+r.IntN(1+r.IntN(60))
		point := randomPoint(r, x)
		want, _ := ParseDecimal(new(big.Float).SetRat(point).Text('e', digits-1))
		got, settled := x.Round(digits, Nearest)
		if settled && got.String() != want.String() || !settled && x.IsExact() {
			t.Errorf("%v to %d digits: got %v (settled %v), want %v", x, digits, got, settled, want)
		}
		lower, _ := x.Round(digits, Floor)
		upper, _ := x.Round(digits, Ceil)
		if lower.Rat().Cmp(point) > 0 || upper.Rat().Cmp(point) < 0 {
			t.Errorf("%v is not within %v and %v", x, lower, upper)
		}
	})
}

func TestDecimalsRoundTrip(t *testing.T) {
	for _, text := range []string{
		"0", "1", "-2.400", "0.125", "0.0100", "1.0e-3", "1.2e2", "120", "9.9999e99",
		"8.73724420559e-187114", "-1.5e-99999999999999999", "3.25e99999999999999999", // past big.Float and float64
		"1." + strings.Repeat("7", MaxDigits-1) + "e-9",
	} {
		d, err := ParseDecimal(text)
		if err != nil || d.String() != text {
			t.Fatalf("%.40s was read as %.40s, %v", text, d, err)
		}
		if back, err := d.Real().Decimal(t.Context(), len(d.Digits())); err != nil || back != d {
			t.Errorf("%.40s came back as %.40s, %v", text, back, err)
		}
	}
}

func TestParseRat(t *testing.T) {
	// big.Rat's own parser reads 010/3 as 8/3.
	for text, want := range map[string]string{"0.8": "4/5", "010/3": "10/3", "1E-3": "1/1000", "-.5": "-1/2", "+2.": "2", "1.5/2e1": "3/40", "-0": "0"} {
		if got, err := ParseRat(text); err != nil || got.RatString() != want {
			t.Errorf("%s: got %v, %v; want %s", text, got, err, want)
		}
	}
	for _, text := range []string{"", ".", "NaN", "inf", "0x10", "1_0", "1e", "1e+-2", "--1", "1/0", "1/2/3", "1.2.3", "1x1", " 1", "1e9999999", "1e99999999999999999999"} {
		if got, err := ParseRat(text); err == nil {
			t.Errorf("%q was read as %v", text, got)
		}
	}
}

func FuzzParseDecimal(f *testing.F) {
	for _, seed := range []string{"0.80", "-1e-400000", "00.00e5", "+.5E+3", "NaN"} {
		f.Add(seed)
	}
	f.Fuzz(func(t *testing.T, text string) {
		d, err := ParseDecimal(text)
		if err != nil {
			return
		}
		if back, _ := d.Ball(uint(4*len(text)+8)).Round(len(d.Digits()), Nearest); back.String() != d.String() {
			t.Errorf("%q was read as %v, and came back from a ball as %v", text, d, back)
		}
		if max(d.exponent, -d.exponent) > 1000 {
			return
		}
		if want, ok := new(big.Rat).SetString(text); !ok || want.Cmp(d.Rat()) != 0 {
			t.Errorf("%q was read as %v, and by math/big as %v", text, d, want)
		}
	})
}

// inexact returns r by a route that never gives an exact ball.
func inexact(r *big.Rat) Real {
	return func(_ context.Context, prec uint) (Ball, error) { return Rat(r, prec).QuoInt(3).MulInt(3), nil }
}

func TestPrecisionLoop(t *testing.T) {
	ctx := t.Context()
	nearTie, _ := ParseRat("0.125" + strings.Repeat("0", 200) + "1")
	if d, err := inexact(nearTie).Decimal(ctx, 2); err != nil || d.String() != "0.13" {
		t.Errorf("just above a tie: %v, %v", d, err)
	}
	if d, err := inexact(big.NewRat(1, 8)).Decimal(ctx, 2); err != nil || d.String() != "0.12" && d.String() != "0.13" {
		t.Errorf("at a tie: %v, %v", d, err)
	}
	if d, err := inexact(big.NewRat(1, 1)).Decimal(ctx, 3); err != nil || d.String() != "1.00" {
		t.Errorf("at a power of ten: %v, %v", d, err)
	}
	if lo, hi, err := inexact(big.NewRat(-2, 3)).Bounds(ctx, 3); err != nil || lo.String() != "-0.667" || hi.String() != "-0.666" {
		t.Errorf("bounds of −2/3: %v, %v, %v", lo, hi, err)
	}
	for text, want := range map[string]float64{"0.1": 0.1, "1": 1, "3e-324": 5e-324, "1e-400": 0, "1e400": math.Inf(1)} {
		r, _ := ParseRat(text)
		if got, err := inexact(r).NearestFloat64(ctx); err != nil || got != want {
			t.Errorf("nearest float64 to %s: %v, %v", text, got, err)
		}
	}
	if order, err := inexact(nearTie).Cmp(ctx, inexact(big.NewRat(1, 8))); err != nil || order != 1 {
		t.Errorf("comparing near neighbours: %v, %v", order, err)
	}
	if _, err := inexact(nearTie).Cmp(ctx, inexact(nearTie)); !errors.Is(err, ErrNotCertified) {
		t.Errorf("comparing equals: %v", err)
	}
	hiddenZero := Real(func(_ context.Context, prec uint) (Ball, error) {
		return Int(1, prec).QuoInt(3).MulInt(3).AddInt(-1), nil
	})
	if d, err := hiddenZero.Decimal(ctx, 5); !errors.Is(err, ErrNotCertified) {
		t.Errorf("a zero that no ball settles gave %v, %v", d, err)
	}
}
