package finite

import (
	"errors"
	"math/big"
	"math/rand/v2"
	"testing"

	"github.com/deeptail/deeptail/internal/law"
	"github.com/deeptail/deeptail/internal/law/lawtest"
	"github.com/deeptail/deeptail/internal/trials"
	"github.com/deeptail/deeptail/precise"
	"github.com/deeptail/deeptail/queue/internal/cost"
	"github.com/deeptail/deeptail/queue/internal/fifo"
)

// No queue is known in which every tail is as far off as Lundberg's inequality allows. The proof
// rests on nothing else, so the bound must cover that worst case, which is summed here term by term.
func TestInfiniteErrorCoversTheTailsBeyondTheBuffer(t *testing.T) {
	b := newQueue(lawtest.Listed(2, 0, 1), 1).WithPlaces(12)
	root := must(b.root(t.Context(), roughBits))
	var mean precise.Ball
	for n, off := int64(0), b.infiniteError(Tail, root); n < 100; n++ {
		if mean = mean.Add(off); n >= b.places {
			off = off.Quo(root)
		}
	}
	if bound := b.infiniteError(Mean, root); !bound.IsFinite() || !mean.Less(bound) {
		t.Errorf("the tails may be off by %v together, and the bound is %v", mean, bound)
	}
}

// In the worst case that the proof allows, the small buffer's servers idle for a share ζ^m of the
// time and all its cells wait. The large buffer's servers never idle, and its tails are ζ^(m+1) lower.
func TestShiftErrorCoversTheIdleServers(t *testing.T) {
	const m = 5
	b := newQueue(lawtest.Listed(1, 0, 2), 1).WithPlaces(100)
	root := must(b.root(t.Context(), roughBits))
	busy := root.PowInt(m).Neg().AddInt(1)
	worst := busy.Sub(root.PowInt(m + 1)).Neg().AddInt(1)
	if bound := b.shiftError(Tail, root, m); !bound.IsFinite() || bound.Less(worst) {
		t.Errorf("a tail of the wait may be off by %v, and the bound is %v", worst, bound)
	}
}

// A floor this low leaves the spread of the weights and of the top mass as the only radius.
func TestDescentEnclosesTheTruth(t *testing.T) {
	ctx, random, tight := t.Context(), rand.New(rand.NewPCG(5, 5)), 0
	queues := []*Queue{newQueue(lawtest.Listed(1, 1e6, 9), 1), newQueue(lawtest.Listed(0, 1, 0, 0, 0, 0, 0, 20), 3)}
	for range trials.Count(t, 16) {
		queues = append(queues, randomQueue(random, 1500, 3000, 8000))
	}
	for _, q := range queues {
		b := q.WithPlaces(5*q.servers + 6 + random.Int64N(12))
		d := must(b.newDescent(ctx, 1+random.Int64N(5), must(q.root(ctx, roughBits)), 100))
		for _, ask := range b.questions() {
			if ask.Statistic != Mass {
				continue
			}
			mass := must(d.mass(ctx, ask.Of, ask.At))
			if b.check(t, "the descent", ask, mass); mass.Accuracy() > 4 {
				tight++
			}
		}
	}
	if tight < 200 {
		t.Errorf("only %d masses said anything", tight)
	}
}

// With one server the weight at x is π_x/π_(x+1). Rare large batches keep the walk at 0 for many
// slots, so the weight there is 20 times the others.
func TestDescentWithRareBatches(t *testing.T) {
	ctx, weights := t.Context(), make([]int64, 61)
	weights[0], weights[60] = 20, 1
	b := newQueue(lawtest.Listed(weights...), 1).WithPlaces(30)
	d := must(b.newDescent(ctx, 0, must(b.root(ctx, roughBits)), 100))
	masses := must(b.solver.Waiting(ctx, int(b.waiting()), truePrec))
	for x, above := range masses[1:] {
		if want := masses[x].Quo(above); !d.weights[0].Overlaps(want) {
			t.Fatalf("the weight at %d is %v, outside %v", x, want, d.weights[0])
		}
	}
	b.checkLost(t, "the cells served", precise.Rat(b.arrivals.Mean(), truePrec).Sub(d.served))
}

// At these loads nearly every step that leads down is one of exactly c, so the masses stay periodic
// for millions of states. Wherever they are, they must balance: π_x = Σ π_y·P[X = x − y].
func TestDeepMassesInAHeavyOverload(t *testing.T) {
	const c, prec = 4, 100
	for _, load := range []int64{10, 60} {
		b := newQueue(law.Poisson(big.NewRat(c*load, 1)), c).WithPlaces(MaxPlaces)
		table := must(b.arrivals.Table(t.Context(), 30, prec))
		mass := func(x int64) precise.Ball { return must(b.Answer(t.Context(), Question{Mass, fifo.Waiting, x}, prec)) }
		for _, x := range []int64{5, 5e8 + 1} {
			var inflow precise.Ball
			for a, chance := range table.Mass[:min(30, x+c+1)] {
				inflow = inflow.Add(chance.Mul(mass(x + c - int64(a))))
			}
			if got := mass(x); got.Accuracy() < prec-spareBits || !got.Overlaps(inflow.Widen(inflow.Ldexp(-prec))) {
				t.Errorf("load %d: the mass at %d is %v, and %v flows in", load, x, got, inflow)
			}
		}
	}
}

// Batches of thousands of cells rule out every small buffer that could be afforded. That must be
// seen before any of them is solved, since the largest would take minutes.
func TestHopelessStretchesAreNotTried(t *testing.T) {
	b := newQueue(law.Polya(big.NewRat(1, 3), big.NewRat(644, 1)), 644).WithPlaces(MaxPlaces)
	if _, err := b.Answer(t.Context(), Question{Mean, fifo.Present, 0}, 100); !errors.As(err, new(*cost.Error)) {
		t.Errorf("the error is %v, want a refusal", err)
	}
}
