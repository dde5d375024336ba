package shared

import (
	"context"
	"math/big"
	"math/rand/v2"
	"slices"
	"sync"
	"testing"

	"github.com/deeptail/deeptail/internal/law"
	"github.com/deeptail/deeptail/internal/law/lawtest"
	"github.com/deeptail/deeptail/internal/trials"
	"github.com/deeptail/deeptail/precise"
	"github.com/deeptail/deeptail/queue/internal/fifo"
	"github.com/deeptail/deeptail/queue/internal/oneserver"
	"github.com/deeptail/deeptail/queue/internal/tie"
)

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
	return Group{l, count, fifo.New(l, 1, 1).Pole}
}

// randomGroups returns links of every kind of law, the first of which can queue.
func randomGroups(random *rand.Rand) []Group {
	groups := make([]Group, 1+random.IntN(4))
	for i := range groups {
		load, order := big.NewRat(1+random.Int64N(99), 100<<(random.IntN(2)*random.IntN(8))), 1+random.Int64N(6)
		masses := make([]*big.Rat, 3+random.IntN(10))
		for k := range masses {
			masses[k] = big.NewRat(random.Int64N(4)/3, 1)
		}
		masses[0].SetInt64(int64(len(masses)*len(masses)) << random.IntN(6))
		masses[len(masses)-1].SetInt64(1)
		laws := []law.Law{law.Poisson(load), law.NegBinomial(order, load), law.FromMasses(masses),
			law.Polya(big.NewRat(1, order+1), load), lawtest.Opaque(law.Poisson(load)), law.Binomial(order, load)}
		groups[i] = group(laws[random.IntN(min(len(laws), 5+i))], 1+random.IntN(5))
	}
	return groups
}

// twin solves each link's balance equations forward, and convolves the links one by one.
func twin(ctx context.Context, s *Sum, n int) (masses, tails []precise.Ball) {
	const prec = 2000 // pays for the subtractions
	masses = []precise.Ball{precise.Int(1, prec)}
	for _, g := range s.groups {
		a := must(g.Law.Table(ctx, n, prec)).Mass
		// The system at k comes from a queue at j ≤ k, and leaves a queue at k − 1.
		system := []precise.Ball{precise.Rat(oneserver.Idle(g.Law), prec)}
		queue := []precise.Ball{system[0].Quo(a[0])}
		for k := 1; k < n; k++ {
			if k == 1 {
				system = append(system, queue[0].Sub(system[0]))
			} else {
				system = append(system, queue[k-1])
			}
			queue = append(queue, system[k].Sub(precise.Convolve(a[1:], queue)).Quo(a[0]))
		}
		if s.system {
			queue = system
		}
		for range g.Count {
			masses = must(law.LongProduct(ctx, masses, queue, n))
		}
	}
	for k := range masses {
		tails = append(tails, precise.Sum(masses[:k+1]).Neg().AddInt(1))
	}
	return masses, tails
}

// With a few bits asked for, every series is cut early and the cut dominates the radius.
func TestRoutesEncloseTheTwin(t *testing.T) {
	const size = 96
	ctx, random := t.Context(), rand.New(rand.NewPCG(7, 8))
	for model := range trials.Count(t, 10) {
		s := NewSum(randomGroups(random), model%2 == 0)
		masses, tails := twin(ctx, s, size)
		for _, prec := range []uint{1, 12, 120} {
			for tail, want := range map[bool][]precise.Ball{false: masses, true: tails} {
				r := request{size, tail, prec}
				p := must(s.planRecurrence(ctx, r))
				for route, got := range map[string][]precise.Ball{
					"recurrence":               must(s.byRecurrence(ctx, r, p)),
					"recurrence, cut too soon": must(s.byRecurrence(ctx, r, plan{p.length, p.prec + 100, p.rest})),
					"circle":                   must(s.byCircle(ctx, r)),
				} {
					for n := range size {
						if !got[n].Overlaps(want[n]) || want[n].Accuracy() < 400 || n >= 64 && prec == 120 && got[n].Accuracy() < 90 {
							t.Fatalf("model %d by the %s, %+v, at %d: %v, want %v", model, route, r, n, got[n], want[n].WithPrec(200))
						}
					}
				}
			}
		}
	}
}

// Several blocks leave the near terms here, which the twin's size is too short for.
func TestRoutesAgreeFarOut(t *testing.T) {
	ctx, random := t.Context(), rand.New(rand.NewPCG(11, 12))
	for model := range trials.Count(t, 6) {
		s, r := NewSum(randomGroups(random), model%2 == 0), request{768, model%3 == 0, 64}
		a, b := must(s.byRecurrence(ctx, r, must(s.planRecurrence(ctx, r)))), must(s.byCircle(ctx, r))
		for n := range r.size {
			if !a[n].Overlaps(b[n]) || n >= 512 && min(a[n].Accuracy(), b[n].Accuracy()) < 35 {
				t.Fatalf("model %d at %d: %v and %v", model, n, a[n], b[n])
			}
		}
		if got := must(s.Exact(ctx, r.size-1, r.tail, r.prec)); !got.Overlaps(a[r.size-1]) || got.Accuracy() < 35 {
			t.Fatalf("model %d: the last value alone is %v, and %v in the table", model, got, a[r.size-1])
		}
	}
}

// The narrowest circles leave most of the value to the bound on the remaining integral.
func TestResiduesEncloseTheRecurrence(t *testing.T) {
	const size = 200
	ctx, random, found := t.Context(), rand.New(rand.NewPCG(15, 16)), 0
	models := trials.Count(t, 12)
	for model := range models {
		s := NewSum(randomGroups(random), model%2 == 0)
		if s.hasEqualLoads() {
			continue
		}
		r := request{size, model%3 > 0, 100}
		want, pole := must(s.byRecurrence(ctx, r, must(s.planRecurrence(ctx, r)))), must(Pole(s.groups)(ctx, 200)).WithPrec(200)
		for _, scale := range []float64{0.5, 0.99, 1.01, 1.3} {
			rho := pole.AddInt(-1).Mul(precise.Float(scale, 200)).AddInt(1).Mid()
			for _, n := range []int{0, 10, size - 1} {
				got := must(s.byResidues(ctx, n, r.tail, rho, 100))
				if !got.Overlaps(want[n]) {
					t.Errorf("model %d at %d, on the circle %v: %v, want %v", model, n, rho, got, want[n])
				}
				if got.Accuracy() > 8 {
					found++
				}
			}
		}
	}
	if 2*found < models {
		t.Errorf("only %d values of %d models are accurate", found, models)
	}
}

func TestLaterTermsOfALinkAreWithinTheirBound(t *testing.T) {
	ctx, random := t.Context(), rand.New(rand.NewPCG(9, 10))
	for model := range trials.Count(t, 20) {
		g := randomGroups(random)[0]
		if model == 0 { // a rare long batch, which the first terms do not hint at
			masses := slices.Repeat([]*big.Rat{new(big.Rat)}, 61)
			masses[0], masses[60] = big.NewRat(1<<60, 1), big.NewRat(1, 1)
			g = group(law.FromMasses(masses), 1)
		}
		w := must(g.Pole(ctx, 600))
		long := must(expand(ctx, g, w, 200, 600))
		for _, limit := range []int{8, 16, 40} {
			short := must(expand(ctx, g, w, limit, 300))
			for k := len(short.gamma); k < len(long.gamma); k++ {
				if !short.later.IsFinite() || !short.later.Contains(long.gamma[k]) {
					t.Fatalf("model %d after %d terms: term %d is %v, outside %v", model, limit, k+1, long.gamma[k], short.later)
				}
			}
		}
	}
}

func TestCutArrivalsEncloseTheWholeConvolution(t *testing.T) {
	const size = 80
	ctx, random := t.Context(), rand.New(rand.NewPCG(13, 14))
	for model := range trials.Count(t, 10) {
		s := NewSum(randomGroups(random), false)
		p := must(s.masses(ctx, size, 200))
		want := must(law.LongProduct(ctx, must(arrivalMasses(ctx, s.groups, size, 200)), p, size))
		for n, got := range must(addArrivals(ctx, p, s.groups, must(Pole(s.groups)(ctx, 200)), 4)) {
			if !got.IsFinite() || !got.Overlaps(want[n]) {
				t.Fatalf("model %d at %d: %v, want %v", model, n, got, want[n])
			}
		}
	}
}

// The fraction is read off a ball far narrower than the bound needs, so a bound that is too low shows.
func TestDenominatorsAreWithinTheirBound(t *testing.T) {
	const prec = 1500
	groups := []Group{group(law.NegBinomial(2, big.NewRat(3, 7)), 2), group(law.Binomial(3, big.NewRat(2, 5)), 3), group(law.Binomial(1, big.NewRat(1, 3)), 1)}
	for i := range 2 * len(groups) {
		s := NewSum(groups[i/2:], i%2 == 0)
		for _, n := range []int{0, 1, 9} {
			bits, value := s.TailBits(n), tie.Candidate(must(s.Exact(t.Context(), n, true, prec)))
			if bits > prec/3 || tie.Bits(value.Denom()) > bits {
				t.Errorf("model %d at %d: %v has at most %v bits", i, n, value, bits)
			}
		}
	}
}

func TestSizesCoverEveryPoint(t *testing.T) {
	for n := range longestTable {
		if size := sizeAbove(n); size <= n || size > longestTable || size > firstSize && size*5/8 > n {
			t.Fatalf("size %d for %d", size, n)
		}
	}
}

func TestSweepFromSeveralGoroutines(t *testing.T) {
	groups := []Group{group(law.Poisson(big.NewRat(4, 5)), 3), group(law.Poisson(big.NewRat(99, 100)), 2)}
	s, want := NewSum(groups, false), must(NewSum(groups, false).byCircle(t.Context(), request{1536, true, 100}))
	var workers sync.WaitGroup
	for worker := range 4 {
		workers.Go(func() {
			for n := worker; n < 1536; n += 37 {
				if got := must(s.Exact(t.Context(), n, true, 64)); !got.Overlaps(want[n]) || got.Accuracy() < 40 {
					t.Errorf("tail at %d: %v, want %v", n, got, want[n])
				}
			}
		})
	}
	workers.Wait()
}
