package queue

import (
	"math/big"
	"math/rand/v2"
	"testing"

	"github.com/deeptail/deeptail/internal/law/lawtest"
	"github.com/deeptail/deeptail/internal/trials"
	"github.com/deeptail/deeptail/precise"
)

func TestTargetsThatAreMetExactly(t *testing.T) {
	exponential := func(load string, k int64) Quantity {
		return orFail(orFail(NewContinuous(ratOf(load), 1)).LossRatio(k, ExponentialService()))
	}
	even := slottedQueue("pmf:1/2,0,1/2", "", 1)
	for i, c := range []struct {
		got  Quantity
		want string
	}{
		{lossOf(slottedQueue("geometric", "1", 1), 999), "0.001"},
		{lossOf(slottedQueue("binomial:2", "1", 1), 25), "0.01"},
		{lossOf(slottedQueue("pmf:0.8,0.1,0.1", "", 1), 1), "1/3"},
		{lossOf(even, 50), "0.01"},
		{lossOf(slottedQueue("geometric", "1", 1), 999_999), "1e-6"},
		{lossOf(slottedQueue("binomial:2", "1", 1), 250_000_000), "1e-9"},
		{orFail(orFail(orFail(slottedQueue("geometric", "1", 1).WithBuffer(99_999)).Distribution(System)).Tail(49_999)), "0.5"},
		{orFail(orFail(orFail(even.WithBuffer(10)).Distribution(Queue)).Tail(8)), "0.1"},
		{exponential("1", 99), "0.01"},
		{orFail(orFail(NewContinuous(ratOf("1/4"), 1)).LossRatio(1, DeterministicService())), "0.2"},
	} {
		if order, err := c.got.Cmp(t.Context(), precise.Exactly(ratOf(c.want))); order != 0 || err != nil {
			t.Errorf("case %d against %s: %d, %v", i, c.want, order, err)
		}
	}
	// This differs from 1/2 by less than 2^−1000, and is not taken for it.
	if order, err := exponential("2", 1000).Cmp(t.Context(), precise.Exactly(ratOf("1/2"))); order != 1 || err != nil {
		t.Errorf("a near tie gives %d, %v", order, err)
	}
}

// The loss of Poisson arrivals is irrational. A law of an unknown type must not be taken for a rational one.
func TestOpaqueLawInAFiniteBuffer(t *testing.T) {
	for _, name := range []string{"poisson", "negbinomial:1/2", "geometric", "binomial:5"} {
		q := slottedQueue(name, "0.7", 2)
		opaque := orFail(NewFIFO(Arrivals{lawtest.Opaque(q.arrivals.law)}, 2, 1))
		for k, digits := range map[int64]int{20: 300, 1e9: 20} {
			if got, want := orFail(lossOf(opaque, k).Decimal(t.Context(), digits)), orFail(lossOf(q, k).Decimal(t.Context(), digits)); got != want {
				t.Errorf("%s, %d places: got %v, want %v", name, k, got, want)
			}
		}
	}
}

func TestDenominatorsAreWithinTheirBound(t *testing.T) {
	random := rand.New(rand.NewPCG(99, 100))
	for range trials.Count(t, 60) {
		load, r, k := big.NewRat(1+random.Int64N(30), 1+random.Int64N(30)), 1+random.IntN(4), 1+random.IntN(12)
		f := orFail(orFail(NewFIFO(orFail(NegBinomial(r, load)), 1, 1)).WithBuffer(int64(k - 1)))
		bits := orFail(f.core.DenominatorBits(t.Context(), 0))
		if got := erlangLoss(load, r, k).Denom().BitLen() - 1; float64(got) > bits {
			t.Errorf("M/E%d/1/%d at load %v has a denominator of %d bits, past the bound %v", r, k, load, got, bits)
		}
	}
}
