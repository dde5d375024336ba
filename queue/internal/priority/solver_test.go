package priority

import (
	"math/big"
	"math/cmplx"
	"math/rand/v2"
	"testing"

	"github.com/deeptail/deeptail/internal/law"
	"github.com/deeptail/deeptail/internal/law/lawtest"
	"github.com/deeptail/deeptail/internal/trials"
	"github.com/deeptail/deeptail/precise"
)

// The circle only ever takes the proven step from a point that is almost the solution,
// where a wrong bound on the slope would not show. Here the points are far off.
func TestNewtonStepEnclosesFromAnywhere(t *testing.T) {
	const prec = 200
	ctx, random := t.Context(), rand.New(rand.NewPCG(15, 16))
	steps, finite := 0, 0
	for model := range trials.Count(t, 24) {
		var joint Joint = NewTable(randomMasses(random))
		if model%2 == 0 {
			joint = NewSplit(randomLaw(random), big.NewRat(1+random.Int64N(99), 100))
		}
		m, of := newLow(joint), []Variable{System, Delay}[random.IntN(2)]
		radius := must(m.Dominant(of)(ctx, prec)).Mid()
		rho := radius.MulInt(1 + random.Int64N(15)).Ldexp(-4).Mid()
		s, ok := newSolver(ctx, m.kernel(of), rho, radius.MulInt(31).Ldexp(-5).Mid())
		if !ok {
			t.Fatalf("model %d has no solver", model)
		}
		for range 10 {
			z := precise.Complex128(cmplx.Rect(0.999, 7*random.Float64()), prec).Scale(rho).Mid()
			y, section := s.solve(ctx, z, precise.Complex{})
			if image, _ := section(y); !image.Overlaps(y) || y.Rad().Log2() > s.square.Log2()/2-150 {
				t.Fatalf("model %d at %v: %v has the image %v", model, z, y, image)
			}
			for shift := range int64(12) {
				offset := precise.Complex128(cmplx.Rect(1, 7*random.Float64()), prec).Scale(s.square.Sqrt().Ldexp(-shift))
				got := s.enclose(section, y.Add(offset).Mid())
				if !got.Overlaps(y) {
					t.Fatalf("model %d at %v, from %v away: %v misses %v", model, z, offset, got, y)
				}
				if steps++; got.IsFinite() {
					finite++
				}
			}
		}
	}
	if 2*finite < steps {
		t.Errorf("only %d of %d steps gave a bound", finite, steps)
	}
}

// Two inputs at load 2/3 have z_T = 4, and change regime at the shares 3/4 and 3/5.
func TestCoincidenceIsDecidedExactly(t *testing.T) {
	listed := law.FromMasses([]*big.Rat{big.NewRat(4, 9), big.NewRat(4, 9), big.NewRat(1, 9)})
	hair := new(big.Rat).SetFrac(big.NewInt(1), new(big.Int).Lsh(big.NewInt(1), 5000))
	for _, total := range []law.Law{law.Binomial(2, big.NewRat(2, 3)), lawtest.Opaque(law.Binomial(2, big.NewRat(2, 3))), listed} {
		for of, share := range map[Variable]*big.Rat{System: big.NewRat(3, 4), Delay: big.NewRat(3, 5)} {
			for share, want := range map[*big.Rat]Regime{sub(share, hair): AtPole, share: AtBoth, sum(share, hair): AtBranchPoint} {
				if got := must(newLow(NewSplit(total, share)).Regime(t.Context(), of)); got != want {
					t.Errorf("%T, variable %d: regime %d, want %d", total, of, got, want)
				}
			}
		}
	}
}

// Geometric arrivals at load 1/2 have z_T = 2, and with order 1/2 at load 3/8 they have z_T = 2 too.
func TestCoincidenceOfNegativeBinomialLaws(t *testing.T) {
	geometric := law.NegBinomial(1, big.NewRat(1, 2))
	for _, c := range []struct {
		total law.Law
		of    Variable
		share *big.Rat
	}{
		{geometric, System, big.NewRat(1, 2)},
		{lawtest.Opaque(geometric), System, big.NewRat(1, 2)},
		{geometric, Delay, big.NewRat(2, 3)},
		{lawtest.Opaque(geometric), Delay, big.NewRat(2, 3)},
		{law.Polya(big.NewRat(1, 2), big.NewRat(3, 8)), System, big.NewRat(1, 3)},
	} {
		hair := new(big.Rat).SetFrac(big.NewInt(1), new(big.Int).Lsh(big.NewInt(1), 4000))
		for share, want := range map[*big.Rat]Regime{c.share: AtBoth, sum(c.share, hair): AtBranchPoint} {
			if got := must(newLow(NewSplit(c.total, share)).Regime(t.Context(), c.of)); got != want {
				t.Errorf("%s, variable %d: regime %d, want %d", c.total.Key(), c.of, got, want)
			}
		}
	}
}
