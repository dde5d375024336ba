package fifo

import (
	"math/big"
	"math/rand/v2"
	"testing"

	"github.com/deeptail/deeptail/internal/law"
	"github.com/deeptail/deeptail/internal/trials"
	"github.com/deeptail/deeptail/precise"
)

// At a few bits the rounding of the heights and of the products shows. Some heights are exact at
// that precision, and the others are not.
func TestRenewalSequenceEnclosesTheRecurrence(t *testing.T) {
	random := rand.New(rand.NewPCG(7, 7))
	for range trials.Count(t, 200) {
		prec := 4 + random.UintN(12)
		whole := int64(1)<<prec + random.Int64N(2)*random.Int64N(1000)
		h, left := make([]precise.Ball, 2+random.IntN(60)), whole
		for k := 1; k < len(h); k++ {
			part := random.Int64N(left + 1)
			h[k], left = precise.Rat(big.NewRat(part, whole), 200), left-part
		}
		want := []precise.Ball{precise.Int(1, 200)}
		for k, got := range must(renewalSequence(t.Context(), h, prec))(t) {
			if !got.Overlaps(want[k]) || !got.IsFinite() {
				t.Fatalf("%v at %d bits: u_%d is %v, want %v", h, prec, k, got, want[k])
			}
			want = append(want, precise.Convolve(h[1:], want))
		}
	}
}

func TestInversionServesVeryBurstyArrivals(t *testing.T) {
	const m, prec = 6000, 60
	w := newWalk(law.Polya(big.NewRat(1, 100), big.NewRat(2, 1)), 4, 1)
	chosen, ok := must(w.route(t.Context(), extra{}, m, prec))(t).(*inversion)
	if !ok {
		t.Fatal("another route was chosen")
	}
	twin := must(w.renewal(t.Context(), prec))(t)
	for _, x := range []extra{{}, {slots: 1}} {
		got, want := must(chosen.mass(t.Context(), x, 500))(t), must(twin.mass(t.Context(), x, 500))(t)
		if !got.Overlaps(want) || got.Accuracy() < prec-16 {
			t.Errorf("%v: the mass is %v, want %v", x, got, want)
		}
		fall := must(chosen.tail(t.Context(), x, m-1))(t).Sub(must(chosen.tail(t.Context(), x, m))(t))
		if mass := must(chosen.mass(t.Context(), x, m))(t); !fall.Overlaps(mass) || fall.Accuracy() < prec-30 {
			t.Errorf("%v: the tail falls by %v, and the mass is %v", x, fall, mass)
		}
	}
}
