package stages

import (
	"context"
	"math/big"
	"testing"

	"github.com/deeptail/deeptail/precise"
)

const testPrec = 200

// geometric returns a time whose count has P[J > j] = ratio^(j+1).
func geometric(ratio *big.Rat, rate int64, withService bool) Time {
	count := Count{Most: Unbounded, Tail: func(_ context.Context, j int64, prec uint) (precise.Ball, error) {
		return precise.Rat(ratio, prec).PowInt(j + 1), nil
	}}
	return Time{Count: count, Rate: rate, WithService: withService}.WithForm(1, func(_ context.Context, prec uint) (Form, error) {
		step := []precise.Ball{precise.Rat(ratio, prec)}
		return Form{step, [][]precise.Ball{step}, []precise.Ball{precise.Int(1, prec)}}, nil
	})
}

// erlangFound returns the stages of work in M/E_r/1, from the balance across each count.
func erlangFound(load *big.Rat, r int) Count {
	masses, rest := []precise.Ball{precise.Rat(load, 4000).Neg().AddInt(1)}, []precise.Ball{precise.Rat(load, 4000)}
	return Count{Most: Unbounded, Tail: func(_ context.Context, j int64, prec uint) (precise.Ball, error) {
		for n := len(masses); n <= int(j); n++ {
			masses = append(masses, precise.Sum(masses[max(0, n-r):]).MulRat(load).QuoInt(int64(r)))
			rest = append(rest, rest[n-1].Sub(masses[n]))
		}
		return rest[j].WithPrec(prec), nil
	}}
}

// At a coarse cut only the bounds on the terms left out make the sum hold the truth.
func TestTheRoutesAgree(t *testing.T) {
	slow, fast := big.NewRat(999, 1000), big.NewRat(1, 5)
	for i, s := range []Time{
		geometric(slow, 1, false), geometric(fast, 3, false), geometric(slow, 1, true), geometric(slow, 3, true), geometric(fast, 7, true),
		Erlang(erlangFound(big.NewRat(9, 10), 3), big.NewRat(9, 10), 3, false), Erlang(erlangFound(fast, 4), fast, 4, true),
	} {
		for _, x := range []*big.Rat{big.NewRat(1, 7), big.NewRat(9, 1), big.NewRat(900, 1)} {
			_, far := s.far(x, testPrec)
			want, _ := far(t.Context())
			for _, cut := range []uint{2, 100} {
				got, err := s.bySum(t.Context(), x, testPrec, cut)
				if err != nil || !got.Overlaps(want) || got.Accuracy() < int(cut)-4 || want.Accuracy() < testPrec-8 {
					t.Errorf("time %d at %v, cut at %d bits: got %v, %v; want %v", i, x, cut, got, err, want)
				}
			}
		}
	}
}

// With 900 stages for certain the sum ends by itself, so that only its start is cut.
func TestALateStartIsCovered(t *testing.T) {
	one := func(_ context.Context, _ int64, prec uint) (precise.Ball, error) { return precise.Int(1, prec), nil }
	s, x := Time{Count: Count{Tail: one, Most: 900}, Rate: 5}, big.NewRat(900, 1)
	got, _ := s.bySum(t.Context(), x, testPrec, 2)
	if want, _ := s.bySum(t.Context(), x, testPrec, 10*testPrec); !got.Contains(want) || got.Accuracy() > 30 {
		t.Errorf("got %v, want %v", got, want)
	}
	// A service makes the first tail unknown as well.
	s.WithService = true
	if got, _ := s.firstTail(t.Context(), 3, testPrec); !got.Contains(precise.Int(1, 0)) || !got.ContainsZero() {
		t.Errorf("the first tail is taken to be %v", got)
	}
}
