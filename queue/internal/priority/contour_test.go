package priority

import (
	"fmt"
	"math"
	"math/big"
	"math/rand/v2"
	"testing"

	"github.com/deeptail/deeptail/internal/law"
	"github.com/deeptail/deeptail/internal/law/lawtest"
	"github.com/deeptail/deeptail/internal/trials"
)

// compareWithCircle checks contours at several n and precisions, and counts those that were found.
func compareWithCircle(t *testing.T, name string, m *Low, of Variable) (found int) {
	t.Helper()
	want := must(m.tailsByCircle(t.Context(), of, 256, 100))
	for _, n := range []int{20, 90, 255} {
		for _, prec := range []uint{1, 40} {
			got := must(m.tailByContour(t.Context(), m.farRequest(of, n, prec), 1e7))
			if !got.IsFinite() {
				continue
			}
			if found++; !got.Overlaps(want[n]) || got.Accuracy() < int(prec)-12 {
				t.Errorf("%s, variable %d at %d, %d bits: %v, want %v", name, of, n, prec, got, want[n])
			}
		}
	}
	return found
}

func TestContourAgreesWithTheCircle(t *testing.T) {
	random, found, models := rand.New(rand.NewPCG(17, 18)), 0, trials.Count(t, 12)
	for model := range models {
		var joint Joint = NewTable(randomMasses(random))
		of := Delay
		if model%4 > 0 {
			joint, of = NewSplit(lawtest.Opaque(randomLaw(random)), big.NewRat(1+random.Int64N(99), 100)), Variable(model%4-1)
		}
		found += compareWithCircle(t, fmt.Sprint("model ", model), newLow(joint), of)
	}
	if found < 3*models {
		t.Errorf("only %d contours were found for %d models", found, models)
	}
}

// Two inputs at load 2/3 change regime at the shares 3/4 and 3/5.
func TestContourThroughAChangeOfRegime(t *testing.T) {
	for of, share := range map[Variable]*big.Rat{System: big.NewRat(3, 4), Delay: big.NewRat(3, 5)} {
		for _, shift := range []int64{-1e5, -1, 0, 1, 1e5} {
			m := newLow(NewSplit(law.Binomial(2, big.NewRat(2, 3)), sum(share, big.NewRat(shift, 1e6))))
			if compareWithCircle(t, fmt.Sprint("shift ", shift), m, of) < 2 {
				t.Errorf("variable %d, shift %d: too few contours", of, shift)
			}
			// The asymptotic forms are off by about 1/(n·shift²), and by 1/√n at the change itself.
			got := must(m.PMF(t.Context(), of, maxPoint, 100))
			off := got.Quo(must(m.AsymptoticPMF(t.Context(), of, maxPoint, 100))).AddInt(-1).Float64()
			if got.Accuracy() < 90 || shift*shift != 1 && !(math.Abs(off) < 1e-6) {
				t.Errorf("variable %d, shift %d: %v, off the asymptotic form by %g", of, shift, got, off)
			}
		}
	}
}

// High cells come in threes, so the delay has two more branch points, between the ends of an arc.
func TestContourFindsEveryBranchPoint(t *testing.T) {
	none := new(big.Rat)
	m := newLow(NewTable([][]*big.Rat{{big.NewRat(79, 100), big.NewRat(1, 100)}, {none, none}, {none, none}, {big.NewRat(1, 5), none}}))
	if compareWithCircle(t, "threes", m, Delay) < 2 {
		t.Error("too few contours")
	}
}

func BenchmarkFarTail(b *testing.B) {
	for _, share := range []*big.Rat{big.NewRat(1, 2), big.NewRat(19, 20)} {
		for _, n := range []int{5000, 100_000, maxPoint} {
			b.Run(fmt.Sprintf("share=%s/n=%d", share.FloatString(2), n), func(b *testing.B) {
				for b.Loop() {
					must(newLow(NewSplit(law.Poisson(big.NewRat(4, 5)), share)).Tail(b.Context(), Delay, n, 106))
				}
			})
		}
	}
}
