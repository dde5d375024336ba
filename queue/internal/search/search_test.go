package search

import (
	"context"
	"errors"
	"math/big"
	"testing"

	"github.com/deeptail/deeptail/precise"
)

var errRefused = errors.New("refused")

func isRefused(err error) bool { return errors.Is(err, errRefused) }

func billionth() precise.Real { return precise.Exactly(big.NewRat(1, 1e9)) }

// A counter makes numbers from a formula, and counts the balls that are computed.
type counter struct {
	formula     func(x precise.Ball) precise.Ball
	costlyFrom  float64 // from here on a value is refused once it is asked for, unless this is 0
	evaluations int
}

func (c *counter) at(x *big.Rat) (precise.Real, error) {
	return func(_ context.Context, prec uint) (precise.Ball, error) {
		if f, _ := x.Float64(); c.costlyFrom > 0 && f >= c.costlyFrom {
			return precise.Unknown(), errRefused
		}
		c.evaluations++
		return c.formula(precise.Rat(x, prec)), nil
	}, nil
}

func (c *counter) whole(n int64) (precise.Real, error) { return c.at(big.NewRat(n, 1)) }

func TestLeastNeedsFewValues(t *testing.T) {
	normal := func(n precise.Ball) precise.Ball {
		beta := n.AddInt(-1e6).QuoInt(1000)
		return beta.Sqr().Ldexp(-1).Neg().Exp().Quo(beta.AddInt(1))
	}
	for _, c := range []struct {
		name              string
		formula           func(n precise.Ball) precise.Ball
		from, guess, want int64
		most              int
	}{
		{"geometric", func(n precise.Ball) precise.Ball { return n.QuoInt(-7).Exp() }, 0, 0, 146, 7},
		{"harmonic", func(n precise.Ball) precise.Ball { return n.MulInt(7).Inv() }, 1, 0, 142857143, 14},
		{"normal", normal, 1e6, 0, 1006126, 9},
		{"normal, with a guess", normal, 1e6, 1006100, 1006126, 4},
	} {
		f := counter{formula: c.formula}
		got, err := Least{f.whole, billionth(), c.from, c.guess, isRefused}.Run(t.Context())
		if err != nil || got.N != c.want {
			t.Fatalf("%s: got %d, %v; want %d", c.name, got.N, err, c.want)
		}
		for _, value := range []precise.Real{got.At, got.Before} {
			if _, err := value.Decimal(t.Context(), 20); err != nil || f.evaluations > c.most {
				t.Errorf("%s: %d values, %v; want at most %d", c.name, f.evaluations, err, c.most)
			}
		}
	}
}

func TestLeastGivesUpBeforeCostlyValues(t *testing.T) {
	slow := func(n precise.Ball) precise.Ball { return n.QuoInt(-1e6).Exp() }
	f := counter{formula: slow, costlyFrom: 1e6}
	_, err := Least{F: f.whole, Target: billionth(), IsRefusal: isRefused}.Run(t.Context())
	if work, ok := errors.AsType[*WorkError](err); !ok || work.Estimate < 2e7 || work.Estimate > 2.1e7 || f.evaluations > 15 {
		t.Errorf("got %v after %d values", err, f.evaluations)
	}
	f = counter{formula: slow, costlyFrom: 2.1e7}
	if got, err := (Least{F: f.whole, Target: billionth(), Guess: 1e9, IsRefusal: isRefused}).Run(t.Context()); err != nil || got.N != 20723266 {
		t.Errorf("an answer just below the costly values: got %d, %v", got.N, err)
	}
}

// A far value can be cheap where a nearer one is too much work. Here the target is met at the
// guess, and the answer, 146, is among the refused values.
func TestLeastDoesNotDenyATargetThatWasMet(t *testing.T) {
	f := func(n int64) (precise.Real, error) {
		if 140 <= n && n < 1000 {
			return nil, errRefused
		}
		return func(_ context.Context, prec uint) (precise.Ball, error) {
			return precise.Int(n, prec).QuoInt(-7).Exp(), nil
		}, nil
	}
	if _, err := (Least{F: f, Target: billionth(), Guess: 1000, IsRefusal: isRefused}).Run(t.Context()); !isRefused(err) {
		t.Errorf("got %v, want the refusal", err)
	}
}

// The formula is the loss ratio of M/M/1/K with K = 100,000.
func TestMaxLoadNeedsFewValues(t *testing.T) {
	f := counter{formula: func(load precise.Ball) precise.Ball {
		power := load.PowInt(1e5)
		return power.Mul(load.AddInt(-1)).Quo(power.Mul(load).AddInt(-1))
	}}
	load := MaxLoad{F: f.at, Target: billionth(), IsRefusal: isRefused}.Real()
	for _, c := range []struct{ digits, most int }{{20, 9}, {40, 12}} {
		if got, err := load.Decimal(t.Context(), c.digits); err != nil || f.evaluations > c.most {
			t.Errorf("%d digits: %v after %d values, %v", c.digits, got, f.evaluations, err)
		}
	}
}

func TestMaxLoadStopsShortOfARefusedLoad(t *testing.T) {
	power := func(load precise.Ball) precise.Ball { return load.QuoInt(100).PowInt(9) } // meets the target up to 10
	f := counter{formula: power, costlyFrom: 10.5}
	if got, err := (MaxLoad{F: f.at, Target: billionth(), IsRefusal: isRefused}).Real().Decimal(t.Context(), 5); err != nil || got.String() != "10.000" {
		t.Errorf("got %v, %v", got, err)
	}
	f = counter{formula: power, costlyFrom: 8}
	_, err := MaxLoad{F: f.at, Target: billionth(), IsRefusal: isRefused}.Real().Decimal(t.Context(), 5)
	if still, ok := errors.AsType[*StillMetError](err); !ok || still.Load.Rat().Cmp(big.NewRat(8, 1)) >= 0 || !isRefused(still.Refusal) {
		t.Errorf("got %v", err)
	}
}

// The search starts at 3/4, where these functions cannot be told from the target.
func TestMaxLoadPassesATie(t *testing.T) {
	f := counter{formula: func(load precise.Ball) precise.Ball { return load.MulInt(4).QuoInt(3e9) }}
	if got, err := (MaxLoad{F: f.at, Target: billionth(), IsRefusal: isRefused}).Real().Decimal(t.Context(), 5); err != nil || got.String() != "0.75000" {
		t.Errorf("got %v, %v", got, err)
	}
	f = counter{formula: func(load precise.Ball) precise.Ball { return precise.Int(1, load.Prec()).QuoInt(1e9) }}
	if got, err := (MaxLoad{F: f.at, Target: billionth(), IsRefusal: isRefused}).Real().Decimal(t.Context(), 5); !errors.Is(err, precise.ErrNotCertified) {
		t.Errorf("a constant gave %v, %v", got, err)
	}
}
