package queue

import (
	"context"
	"errors"
	"math/big"
	"testing"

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
			for !evaluate(t.Context(), f, want, target).meets {
				want++
			}
			if got.N != want || (got.Before == nil) != (want == 0) {
				t.Errorf("%s at %s: got %d, a scan gives %d", name, text, got.N, want)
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
	_, err = LeastBuffer(t.Context(), halves, big.NewRat(3, 2), decimalTarget(t, "0.3"))
	if unmet := (*UnmetError)(nil); !errors.As(err, &unmet) || unmet.Best.String() != "0.3333333333" {
		t.Errorf("got %v, want the floor 1/3", err)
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
