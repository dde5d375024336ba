package fifo

import (
	"context"
	"math"
	"math/big"
	"testing"

	"github.com/deeptail/deeptail/internal/law"
	"github.com/deeptail/deeptail/internal/law/lawtest"
	"github.com/deeptail/deeptail/precise"
)

// A law of an unknown type takes the general routes, and must get the same values.
func TestOpaqueLaws(t *testing.T) {
	const prec = 60
	for _, l := range []law.Law{
		law.Poisson(big.NewRat(1, 1)), law.Binomial(4, big.NewRat(5, 4)), law.NegBinomial(2, big.NewRat(6, 5)),
		law.Polya(big.NewRat(1, 2), big.NewRat(6, 5)), listed(0, 9, 0, 0, 1),
	} {
		values := func(q *Queue) (all []precise.Ball) {
			ctx := t.Context()
			for _, v := range []Variable{Present, Wait} {
				all = append(all, must(q.Mean(ctx, v, prec))(t), must(q.Variance(ctx, v, prec))(t), must(q.Chernoff(ctx, v, 30, prec))(t))
				for _, n := range []int64{3, 500, 1e9} {
					all = append(all, must(q.Tail(ctx, v, n, prec))(t), must(q.Mass(ctx, v, n+2, prec))(t))
				}
			}
			return append(all, must(q.Pole(ctx, prec))(t))
		}
		want := values(New(l, 5, 2))
		for i, got := range values(New(lawtest.Opaque(l), 5, 2)) {
			if !got.Overlaps(want[i]) || min(got.Accuracy(), want[i].Accuracy()) < prec/2 {
				t.Errorf("%s, value %d: got %v, want %v", l.Key(), i, got, want[i])
			}
		}
	}
}

func TestTiesWithSeveralServers(t *testing.T) {
	for _, c := range []struct {
		law     law.Law
		servers int
		of      Variable
		at      int64
		want    *big.Rat
	}{
		{listed(3, 0, 0, 0, 1), 2, Present, 0, big.NewRat(1, 2)},                    // one server, in steps of two cells
		{law.NegBinomial(1, big.NewRat(3, 4)), 2, Waiting, 7, big.NewRat(1, 1024)},  // ζ = 2
		{law.NegBinomial(1, big.NewRat(13, 27)), 3, Waiting, 1, big.NewRat(1, 243)}, // ζ = 3
		{lawtest.Opaque(listed(9, 0, 5, 4)), 2, Waiting, 2, big.NewRat(1, 27)},      // ζ = 3
		{law.Binomial(3, big.NewRat(1, 1)), 3, Present, 1, big.NewRat(7, 27)},       // no cell waits
	} {
		q := New(c.law, c.servers, 1)
		tail := precise.Real(func(ctx context.Context, prec uint) (precise.Ball, error) { return q.Tail(ctx, c.of, c.at, prec) })
		if order, err := tail.Cmp(t.Context(), precise.Exactly(c.want)); order != 0 || err != nil {
			t.Errorf("%s, %d servers, against %v: %d, %v", c.law.Key(), c.servers, c.want, order, err)
		}
	}
	// With another mean the zeros are irrational, and no guess of them may pass.
	w := newWalk(law.NegBinomial(1, big.NewRat(4, 5)), 2, 1)
	if bits := must(w.numeratorBits(t.Context(), 800))(t); !math.IsInf(bits, 1) {
		t.Errorf("an irrational zero is given a denominator of %v bits", bits)
	}
}

// At this load ζ has 100,000 bits, and a bound that is too large by a factor ζ would take them all.
func TestContourAtAVeryLightLoad(t *testing.T) {
	const m, prec = 1e9, 60
	load := new(big.Rat).SetFrac(big.NewInt(1), new(big.Int).Lsh(big.NewInt(1), 100_000))
	w := newWalk(law.Poisson(load), 1, 1)
	got := must(must(w.contour(t.Context(), extra{}, span{m, m}, prec, math.Inf(1)))(t).tail(t.Context(), extra{}, m))(t)
	v, _, _ := w.visits(t.Context(), extra{}, 1e4, prec)
	if near := must(v.tail(t.Context(), extra{}, 1e4))(t); min(got.Accuracy(), near.Accuracy()) < prec-16 {
		t.Errorf("the contour gives %v, and the visits %v", got, near)
	}
}
