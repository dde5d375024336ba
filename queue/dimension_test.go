package queue

import (
	"context"
	"errors"
	"math"
	"math/big"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/deeptail/deeptail/internal/trials"
	"github.com/deeptail/deeptail/precise"
)

func decimalTarget(t *testing.T, text string) precise.Real {
	t.Helper()
	d, err := precise.ParseDecimal(text)
	if err != nil {
		t.Fatal(err)
	}
	return d.Real()
}

// ballFunction returns n ↦ f(n), refusing every n above limit, and counts its calls.
func ballFunction(limit int64, calls *int, f func(n precise.Ball) precise.Ball) func(int64) (precise.Real, error) {
	return func(n int64) (precise.Real, error) {
		if n > limit {
			return nil, invalid("at", "past the limit")
		}
		*calls++
		return func(_ context.Context, prec uint) (precise.Ball, error) { return f(precise.Int(n, prec)), nil }, nil
	}
}

func meets(t *testing.T, f func(int64) (precise.Real, error), n int64, target precise.Real) bool {
	t.Helper()
	value, err := f(n)
	if err != nil {
		t.Fatal(err)
	}
	order, err := value.Cmp(t.Context(), target)
	if err != nil {
		t.Fatal(err)
	}
	return order <= 0
}

func TestLeastAgreesWithAScan(t *testing.T) {
	shapes := map[string]func(n precise.Ball) precise.Ball{
		"geometric": func(n precise.Ball) precise.Ball { return n.QuoInt(-7).Exp() },
		"power":     func(n precise.Ball) precise.Ball { return n.AddInt(1).PowInt(-9) },
		"gaussian":  func(n precise.Ball) precise.Ball { return n.Sqr().QuoInt(-5000).Exp() },
		"steps": func(n precise.Ball) precise.Ball {
			return precise.Int(3, n.Prec()).PowInt(-int64(n.Float64()) / 50)
		},
		"bounded": func(n precise.Ball) precise.Ball { return precise.Float(max(0, 1-n.Float64()/77), n.Prec()) },
	}
	for name, shape := range shapes {
		for _, text := range []string{"2", "0.9", "3e-4", "7e-21"} {
			var calls int
			f, target := ballFunction(1e9, &calls, shape), decimalTarget(t, text)
			got, err := Least(t.Context(), f, 0, target)
			if err != nil || calls > 40 {
				t.Fatalf("%s at %s: %d probes, %v", name, text, calls, err)
			}
			var want int64
			for !meets(t, f, want, target) {
				want++
			}
			if got.N != want || (got.Before == nil) != (want == 0) {
				t.Errorf("%s at %s: got %d, a scan gives %d", name, text, got.N, want)
			}
			for _, guess := range []int64{-5, want - 1, want, want + 1, 3*want + 7, 1e6, math.MaxInt64} {
				calls = 0
				if got, err := LeastNear(t.Context(), f, 0, guess, target); err != nil || got.N != want || calls > 100 {
					t.Errorf("%s at %s from %d: got %d after %d probes, %v; want %d", name, text, guess, got.N, calls, err, want)
				}
			}
		}
	}
}

func TestLeastNamesTheBestWithinALimit(t *testing.T) {
	var calls int
	halves := ballFunction(100, &calls, func(n precise.Ball) precise.Ball { return precise.Int(2, 64).PowInt(-int64(n.Float64())) })
	_, err := Least(t.Context(), halves, 0, decimalTarget(t, "1e-50"))
	if unmet := (*UnmetError)(nil); !errors.As(err, &unmet) || unmet.Best.String() != "7.888609052e-31" {
		t.Errorf("got %v, want the value 2^-100", err)
	}
	_, err = LeastBuffer(t.Context(), halves, big.NewRat(3, 2), 1, decimalTarget(t, "0.3"))
	if unmet := (*UnmetError)(nil); !errors.As(err, &unmet) || unmet.Best.String() != "0.3333333333" {
		t.Errorf("got %v, want the floor 1/3", err)
	}
	_, err = LeastBuffer(t.Context(), halves, big.NewRat(5, 4), 1, decimalTarget(t, "0.2"))
	if _, ok := errors.AsType[*UnmetError](err); !ok {
		t.Errorf("a target at the floor gave %v", err)
	}
	var evaluations int
	harmonic := ballFunction(100_000, &calls, func(n precise.Ball) precise.Ball {
		evaluations++
		return n.Inv()
	})
	_, err = Least(t.Context(), harmonic, 1, decimalTarget(t, "1e-10"))
	if unmet := (*UnmetError)(nil); !errors.As(err, &unmet) || unmet.Best.String() != "1.000000000e-5" || evaluations > 15 {
		t.Errorf("got %v after %d evaluations, want the value 1e-5", err, evaluations)
	}
}

func TestLeastAtATie(t *testing.T) {
	exact := func(n int64) (precise.Real, error) { return precise.Exactly(big.NewRat(1, n+1)), nil }
	if got, err := Least(t.Context(), exact, 0, decimalTarget(t, "0.01")); err != nil || got.N != 99 {
		t.Errorf("got %d, %v; want 99", got.N, err)
	}
	_, err := Least(t.Context(), ballFunction(1e9, new(int), precise.Ball.Inv), 1, decimalTarget(t, "0.01"))
	if !errors.Is(err, precise.ErrNotCertified) || !strings.Contains(err.Error(), "100 or 101") {
		t.Errorf("a tie of balls gave %v", err)
	}
}

// At any precision, the enclosure holds the load at which c·load^k meets the target.
func TestMaxLoadEnclosesARandomLoad(t *testing.T) {
	r := rand.New(rand.NewPCG(5, 6))
	for range trials.Count(t, 100) {
		want, k := big.NewRat(1+r.Int64N(1<<r.UintN(40)), 1+r.Int64N(1<<r.UintN(60))), 1+r.Int64N(1<<r.UintN(12))
		c := precise.Int(1, 0).Ldexp(r.Int64N(60) - 30)
		f := func(load *big.Rat) (precise.Real, error) {
			return func(_ context.Context, prec uint) (precise.Ball, error) {
				return precise.Rat(load, prec).PowInt(k).Mul(c), nil
			}, nil
		}
		var limit *big.Rat
		if r.IntN(2) == 0 {
			limit = new(big.Rat).Mul(want, big.NewRat(101+r.Int64N(1<<r.UintN(30)), 100))
		}
		target, _ := f(want)
		prec := 1 + r.UintN(300)
		got, err := MaxLoad(f, limit, target)(t.Context(), prec)
		if err != nil || !got.Overlaps(precise.Rat(want, 1000)) || got.Accuracy() < int(prec)-34 {
			t.Fatalf("load %v, power %d, limit %v, %d bits: got %v, %v", want, k, limit, prec, got, err)
		}
	}
}

func TestSearchesRefuseBadArguments(t *testing.T) {
	half := precise.Exactly(big.NewRat(1, 2))
	never := func(*big.Rat) (precise.Real, error) { return precise.Exactly(new(big.Rat)), nil }
	for i, x := range []precise.Real{
		MaxLoad(nil, nil, half), MaxLoad(never, nil, nil), MaxLoad(never, new(big.Rat), half), MaxLoad(never, nil, half),
		HeavyTrafficBuffer(nil, half), HeavyTrafficBuffer(big.NewRat(1, 2), nil), HeavyTrafficLoad(0, half), HeavyTrafficLoad(1, nil),
	} {
		if _, err := x.Decimal(t.Context(), 5); err == nil || errors.Is(err, precise.ErrNotCertified) {
			t.Errorf("number %d gave the error %v", i, err)
		}
	}
	f := ballFunction(9, new(int), precise.Ball.Inv)
	failure := func(_ Threshold, err error) error { return err }
	for i, err := range []error{
		failure(Least(t.Context(), nil, 0, half)), failure(Least(t.Context(), f, 1, nil)),
		failure(Least(t.Context(), f, -1, half)), failure(LeastBuffer(t.Context(), f, nil, 1, half)),
	} {
		if err == nil {
			t.Errorf("search %d was not refused", i)
		}
	}
}

func TestMaxLoadInvertsKnownFunctions(t *testing.T) {
	one := big.NewRat(1, 1)
	square := func(x precise.Ball) precise.Ball { return x.Sqr() }
	for _, c := range []struct {
		f            func(load precise.Ball) precise.Ball
		limit        *big.Rat
		target, want string
	}{
		{square, one, "0.5", "0.707106781186547524400844362105"},
		{square, one, "0.25", "0.500000000000000000000000000000"},
		{square, one, "2e-1000", "1.41421356237309504880168872421e-500"},
		{precise.Ball.Abs, one, "3e-5000", "3.00000000000000000000000000000e-5000"},
		{func(x precise.Ball) precise.Ball { return x.Ldexp(200) }, one, "1e60", "0.622301527786114170714406405378"},
		{square, nil, "200", "14.1421356237309504880168872421"},
		{square, big.NewRat(1, 3), "0.5", "0.333333333333333333333333333333"},
		{func(precise.Ball) precise.Ball { return precise.Ball{} }, one, "1e-9", "1.00000000000000000000000000000"},
		{func(x precise.Ball) precise.Ball { return x.Quo(x.Neg().AddInt(1)) }, one, "1e12", "0.999999999999000000000001000000"},
		{func(x precise.Ball) precise.Ball { return x.AddInt(-1).MulInt(1e9).Exp() }, one, "0.1", "0.999999997697414907005954315982"},
	} {
		calls := 0
		f := func(load *big.Rat) (precise.Real, error) {
			calls++
			return func(_ context.Context, prec uint) (precise.Ball, error) { return c.f(precise.Rat(load, prec)), nil }, nil
		}
		got, err := MaxLoad(f, c.limit, decimalTarget(t, c.target)).Decimal(t.Context(), 30)
		if err != nil || got.String() != c.want || calls > 80 {
			t.Errorf("target %s: got %s after %d probes, %v; want %s", c.target, got, calls, err, c.want)
		}
	}
}

func TestMaxLoadRefusesATargetNeverMet(t *testing.T) {
	f := func(*big.Rat) (precise.Real, error) { return precise.Exactly(big.NewRat(1, 4)), nil }
	_, err := MaxLoad(f, big.NewRat(1, 1), decimalTarget(t, "0.1")).Decimal(t.Context(), 10)
	if unmet := (*UnmetError)(nil); !errors.As(err, &unmet) || unmet.Best.String() != "0.2500000000" {
		t.Errorf("got %v", err)
	}
}

func TestHeavyTrafficShortcuts(t *testing.T) {
	target := decimalTarget(t, "1e-10")
	for percent, want := range map[int64]string{80: "48", 85: "66", 90: "99", 95: "196"} {
		got, err := HeavyTrafficBuffer(big.NewRat(percent, 100), target).Decimal(t.Context(), len(want))
		if err != nil || got.String() != want {
			t.Errorf("(75) at load %d%%: got %s, %v; want %s", percent, got, err, want)
		}
	}
	load, w := precise.Int(0, 200), precise.Int(10, 200).PowInt(-10)
	for range 100 {
		load = w.Quo(load.Neg().AddInt(1)).Pow(precise.Rat(big.NewRat(1, 100), 200))
	}
	want, _ := load.Round(30, precise.Nearest)
	if got, err := HeavyTrafficLoad(50, target).Decimal(t.Context(), 30); err != nil || got != want {
		t.Errorf("(76): got %s, %v; the iteration gives %s", got, err, want)
	}
	if _, err := HeavyTrafficLoad(50, decimalTarget(t, "0.1")).Decimal(t.Context(), 5); err == nil {
		t.Error("(76) has no limit for a loss ratio of 0.1")
	}
}
