package shared

import (
	"context"
	"flag"
	"math/big"
	"math/rand/v2"
	"sync"
	"testing"

	"github.com/deeptail/deeptail/internal/law"
	"github.com/deeptail/deeptail/precise"
)

var models = flag.Int("models", 12, "random models in each comparison with a twin")

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

func group(l law.Law, count int) Group {
	if l.Support().Greatest == 1 {
		return Group{Law: l, Count: count}
	}
	return Group{l, count, func(ctx context.Context, prec uint) (precise.Ball, error) {
		end := l.Radius()
		if end == nil {
			end = big.NewRat(1<<16, 1)
		}
		return precise.BracketRoot(ctx, func(z precise.Ball) (value, slope precise.Ball) {
			value, slope = l.PGF(z)
			return value.Sub(z), slope.AddInt(-1)
		}, precise.Int(1, prec), precise.Rat(end, prec).Lower(), prec+64)
	}}
}

func randomGroups(random *rand.Rand) []Group {
	groups := make([]Group, 1+random.IntN(4))
	for i := range groups {
		load, order := big.NewRat(20+random.Int64N(80), 100), 1+random.Int64N(6)
		masses := []*big.Rat{big.NewRat(4+random.Int64N(9), 1), big.NewRat(random.Int64N(3), 1), new(big.Rat), big.NewRat(1, 1)}
		laws := []law.Law{law.Poisson(load), law.NegBinomial(order+1, load), law.FromMasses(masses), law.Binomial(order, load)}
		groups[i] = group(laws[random.IntN(min(len(laws), 3+i))], 1+random.IntN(5))
	}
	return groups
}

// With a few bits asked for, the polynomials are cut early and the cut dominates the radius.
func TestFarRouteEnclosesTheDirectOne(t *testing.T) {
	const size = 200
	random := rand.New(rand.NewPCG(7, 8))
	for model := range *models {
		s := NewSum(randomGroups(random), model%2 == 0)
		want, v := must(s.direct(t.Context(), size, 400)), must(s.survey(t.Context(), lastProbe))
		for _, prec := range []uint{8, 24, 100} {
			for _, n := range []int{0, 3, 40, size - 1} {
				for tail, want := range map[bool]precise.Ball{false: want.masses[n], true: want.tails[n]} {
					got := must(s.far(t.Context(), v, n, tail, prec))
					if !got.Contains(want) || n == size-1 && prec == 100 && got.Accuracy() < 70 {
						t.Fatalf("model %d at %d, tail %t, %d bits: %v, want %v", model, n, tail, prec, got, want)
					}
				}
			}
		}
	}
}

func TestDeflatedLinkIsWithinItsError(t *testing.T) {
	const prec = 400
	random := rand.New(rand.NewPCG(9, 10))
	for model := range *models {
		s := NewSum(randomGroups(random), model%2 == 0)
		w := must(Pole(s.groups)(t.Context(), prec))
		for _, g := range withPoles(s.groups) {
			long := weighted(must(s.deflateLink(t.Context(), g, w, 100, prec)).coefficients, w)
			for _, m := range []int{2, 5, 20} {
				short := must(s.deflateLink(t.Context(), g, w, m, prec))
				if left := precise.Sum(long[len(short.coefficients):]); short.err.Add(precise.Int(1, 64).Ldexp(-300)).Less(left) {
					t.Fatalf("model %d, %d terms: the bound is %v, and the terms left out reach %v", model, m, short.err, left)
				}
			}
		}
	}
}

func TestSweepFromSeveralGoroutines(t *testing.T) {
	groups := []Group{group(law.Poisson(big.NewRat(4, 5)), 3), group(law.Poisson(big.NewRat(99, 100)), 2)}
	s, want := NewSum(groups, false), must(NewSum(groups, false).direct(t.Context(), 1500, 64))
	var workers sync.WaitGroup
	for worker := range 4 {
		workers.Go(func() {
			for n := worker; n < len(want.tails); n += 37 {
				if got := must(s.Exact(t.Context(), n, true, 64)); !got.Overlaps(want.tails[n]) || got.Accuracy() < 40 {
					t.Errorf("tail at %d: %v, want %v", n, got, want.tails[n])
				}
			}
		})
	}
	workers.Wait()
}
