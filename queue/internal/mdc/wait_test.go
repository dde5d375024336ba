package mdc_test

import (
	"context"
	"math/big"
	"math/rand/v2"
	"testing"

	"github.com/deeptail/deeptail/internal/trials"
	"github.com/deeptail/deeptail/precise"
	"github.com/deeptail/deeptail/queue"
	"github.com/deeptail/deeptail/queue/internal/mdc"
)

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

func waitAt(load string, servers int) *mdc.Wait {
	rate := must(precise.ParseRat(load))
	rate.Mul(rate, big.NewRat(int64(servers), 1))
	slotted := must(queue.NewFIFO(must(queue.Poisson(rate)), servers, 1))
	waiting := must(slotted.Distribution(queue.Queue))
	return &mdc.Wait{
		Rate: rate, Servers: int64(servers), Pole: must(slotted.Pole()).Real, MaxPoint: 1e12,
		QueueTail: func(ctx context.Context, n int64, prec uint) (precise.Ball, error) {
			return must(waiting.Tail(n)).Real(ctx, prec)
		},
	}
}

// checkWindow checks that the window at k holds G at 1/16 of each of the given times.
func checkWindow(t *testing.T, w *mdc.Wait, window precise.Ball, sixteenths ...int64) {
	t.Helper()
	for _, n := range sixteenths {
		at := big.NewRat(n, 16)
		if want := must(w.Tail(t.Context(), at, 300)).Quo(must(w.Decay(t.Context(), at, 300))); !window.Contains(want) || !window.IsFinite() {
			t.Errorf("rate %v, %d servers: %v at %v is not in the window %v", w.Rate, w.Servers, want, at, window)
		}
	}
}

// The sum is cut far above its rounding errors, so only the bound on the rest holds the truth.
func TestACoarseCutOfTheSumIsCovered(t *testing.T) {
	for _, servers := range []int{1, 3, 20} {
		w := waitAt("0.8", servers)
		for _, at := range []*big.Rat{new(big.Rat), big.NewRat(1, 3), big.NewRat(41, 2)} {
			got := must(mdc.NearTail(w, t.Context(), at, 150, 3))
			if want := must(w.Tail(t.Context(), at, 150)); !got.Contains(want) || got.Accuracy() > 20 || !got.Positive() {
				t.Errorf("%d servers at %v: got %v, want %v", servers, at, got, want)
			}
		}
	}
}

// A window taken far too early is wide, and must hold every later tail all the same.
func TestAnEarlyWindowHoldsLaterTails(t *testing.T) {
	random := rand.New(rand.NewPCG(6, 12))
	for range trials.Count(t, 12) {
		load, servers, k := []string{"0.01", "0.5", "0.999999999999999999999999999999"}[random.IntN(3)], 1+random.IntN(4), 60+random.Int64N(20)
		w := waitAt(load, servers)
		window := must(mdc.FarScale(w, t.Context(), k, 30, 30))
		if window.Accuracy() < 0 {
			t.Errorf("load %s, %d servers: the window at %d is %v", load, servers, k, window)
		}
		for range 4 {
			checkWindow(t, w, window, 16*(k-1)+random.Int64N(100))
		}
	}
}

// With a fine cut the hull alone must hold G. With a coarse one the hull ends before
// it reaches the values of g that pull G down, and only the chance of those covers them.
func TestBothPartsOfAWindowAreNeeded(t *testing.T) {
	w := waitAt("0.3", 1)
	checkWindow(t, w, must(mdc.FarScale(w, t.Context(), 4, 150, 100)), 48, 55, 1600)
	checkWindow(t, w, must(mdc.FarScale(w, t.Context(), 9, 150, 0)), 128, 135, 1600)
}
