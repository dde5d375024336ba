package markovian

import (
	"context"
	"errors"
	"math/big"
	"testing"

	"github.com/deeptail/deeptail/precise"
	"github.com/deeptail/deeptail/queue/internal/cost"
	"github.com/deeptail/deeptail/queue/internal/phases"
)

const testPrec = 150

// processOf returns the process with the given rates, in halves.
func processOf(d0, d1 [][]int64) *Process {
	halves := func(d [][]int64) [][]*big.Rat {
		return phases.Tabulate(len(d), func(i, j int) *big.Rat { return big.NewRat(d[i][j], 2) })
	}
	return New(halves(d0), halves(d1), []int{0, 1, 2}[:len(d0)])
}

// renewal has an arrival at every second event of a Poisson process of rate 3/2.
func renewal() *Process { return processOf([][]int64{{-3, 3}, {0, -3}}, [][]int64{{0, 0}, {3, 0}}) }

// cyclic moves its phase at arrivals only.
func cyclic() *Process {
	return processOf([][]int64{{-4, 0, 0}, {0, -1, 0}, {0, 0, -2}}, [][]int64{{0, 4, 0}, {0, 0, 1}, {2, 0, 0}})
}

// From phase i, n events bring ⌊(i + n)/2⌋ arrivals and end in phase (i + n) mod 2.
func TestBatchesOfARenewalProcess(t *testing.T) {
	for _, cut := range []int{1, 2, 40} {
		got, err := renewal().counts(t.Context(), cut, testPrec)
		if err != nil {
			t.Fatal(err)
		}
		for i := range 2 {
			want := make([]precise.Ball, 2*cut+2)
			mass := precise.Float(-1.5, 2*testPrec).Exp()
			for n := range 300 {
				arrivals := (i + n) / 2
				at := 2*min(arrivals, cut) + (i+n)%2
				want[at] = want[at].Add(mass)
				mass = mass.MulInt(3).QuoInt(int64(2*n + 2))
			}
			for at, x := range got[i] {
				if !x.Overlaps(want[at]) || x.Accuracy() < testPrec-8 || x.IsZero() != want[at].IsZero() {
					t.Errorf("cut at %d, from phase %d, entry %d: got %v, want %v", cut, i, at, x, want[at])
				}
			}
		}
	}
}

func TestDoubledCountsAreThoseOfTwiceTheTime(t *testing.T) {
	for _, p := range []*Process{renewal(), cyclic()} {
		for _, cut := range []int{1, 7} {
			half, _ := p.countsWithin(t.Context(), cut, 3, testPrec)
			got, _ := doubledCounts(t.Context(), half, cut)
			want, err := p.countsWithin(t.Context(), cut, 2, testPrec)
			if err != nil {
				t.Fatal(err)
			}
			for i, row := range want {
				for at, mass := range row {
					if x := got[i][at]; !x.Overlaps(mass) || x.Accuracy() < testPrec-8 || x.IsZero() != mass.IsZero() {
						t.Errorf("cut at %d, from phase %d, entry %d: got %v, want %v", cut, i, at, x, mass)
					}
				}
			}
		}
	}
}

// The context has ended, so any work before the refusal would give another error.
func TestManyPhasesOnManyServersAreRefusedAtOnce(t *testing.T) {
	p := renewal()
	p.d0 = make([][]*big.Rat, 128)
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if _, err := p.Deterministic(100).WholeTimes(ctx, 0, 100); !errors.As(err, new(*cost.Error)) {
		t.Errorf("got %v, want a refusal", err)
	}
}

// What the chain says of its far moves must hold for the masses of a much later cut.
func TestFarMovesKeepWithinTheirRatio(t *testing.T) {
	const batch, later = 3, 40
	for _, p := range []*Process{renewal(), cyclic()} {
		chain, err := p.Deterministic(2).chain(t.Context(), cut{batch, 5}, testPrec)
		if err != nil {
			t.Fatal(err)
		}
		fine, _ := p.counts(t.Context(), later, testPrec)
		for _, move := range chain.Far {
			var tail precise.Ball
			ratio := chain.Ratios[move.To]
			for a := later; a > batch+ratio.Slack; a-- {
				tail = tail.Add(fine[move.From][a*p.Phases()+move.To])
				if bound := ratio.High.PowInt(int64(a - batch - ratio.Slack)).Mul(move.Rate); !tail.Less(bound) {
					t.Errorf("from phase %d to %d, %d arrivals or more have the chance %v, above %v", move.From, move.To, a, tail, bound)
				}
			}
			if ratio.Slack > later/2 {
				t.Errorf("a slack of %d leaves little to check", ratio.Slack)
			}
		}
	}
}

// At a coarse cut the two chains are far apart, and the loss must lie between them.
func TestACoarseCutEnclosesTheLoss(t *testing.T) {
	// The last has a mean far above the cut, which only the slack lets the upper chain reach.
	for _, p := range []*Process{renewal(), cyclic(), processOf([][]int64{{-14}}, [][]int64{{14}})} {
		solvers, err := p.enclosingSolvers(t.Context(), cut{4, 2}, 2*testPrec)
		if err != nil {
			t.Fatal(err)
		}
		fine := p.Deterministic(1)
		for _, places := range []int64{1, 3, 12} {
			got, _ := p.lossBetween(t.Context(), solvers, places, 64)
			want, err := fine.Loss(t.Context(), places, 64)
			if err != nil || !got.Contains(want) || !got.IsFinite() || got.Accuracy() > 20 || want.Accuracy() < 50 {
				t.Errorf("%d places: got %v, want %v, %v", places, got, want, err)
			}
		}
	}
}
