package barrier

import (
	"context"
	"errors"
	"fmt"
	"math"
	"math/big"
	"math/rand/v2"
	"slices"
	"sync"
	"testing"
	"time"

	"gonum.org/v1/gonum/mat"

	"github.com/deeptail/deeptail/internal/law"
	"github.com/deeptail/deeptail/internal/trials"
	"github.com/deeptail/deeptail/precise"
	"github.com/deeptail/deeptail/queue/internal/cost"
)

const testPrec = 100

// randomLaw favours the awkward: gaps, common factors, no empty slots, any load.
func randomLaw(random *rand.Rand, c int) law.Law {
	mean := big.NewRat(int64(c*(1+random.IntN(12))), []int64{8, 8, 8, 1000}[random.IntN(4)])
	switch random.IntN(4) {
	case 0:
		return law.NegBinomial(1+random.Int64N(4), mean)
	case 1:
		return law.Binomial(int64(2*c)+random.Int64N(5), mean)
	}
	step, least := 1+random.IntN(3), random.IntN(2)*random.IntN(c+2)
	weights := make([]int64, least+step*(1+random.IntN(9))+1)
	for k := least; k < len(weights); k += step {
		weights[k] = random.Int64N(3) * random.Int64N(40) / int64(k+1)
	}
	weights[least+step*random.IntN(2)]++
	if !slices.ContainsFunc(weights[1:], func(w int64) bool { return w > 0 }) {
		weights[1]++
	}
	return listed(weights...)
}

func checkExact(t *testing.T, what string, got precise.Ball, want *big.Rat, bits int) {
	t.Helper()
	if exact := precise.Rat(want, 2000); !got.Overlaps(exact) || exact.IsZero() != got.IsZero() || got.Accuracy() < bits {
		t.Errorf("%s = %v, want %v", what, got, exact.WithPrec(testPrec))
	}
}

func checkModel(t *testing.T, s *Solver, k int, prec uint, bits int) {
	t.Helper()
	name := fmt.Sprintf("%v, %d servers, %d places:", s.law, s.servers, k)
	wantContents, wantLost := exactSolution(s.law, s.servers, k)
	lost, err := s.Lost(t.Context(), k, prec)
	if err != nil {
		t.Fatal(err)
	}
	checkExact(t, name+" lost", lost, wantLost, bits)
	contents, err := s.Contents(t.Context(), k, prec)
	if err != nil {
		t.Fatal(err)
	}
	contents = append(contents, make([]precise.Ball, k+1-len(contents))...)
	for v, want := range wantContents {
		checkExact(t, fmt.Sprintf("%s mass %d", name, v), contents[v], want, bits)
	}
	naive, err := s.NaiveLossRatio(t.Context(), k)
	if want, _ := wantLost.Quo(wantLost, s.law.Mean()).Float64(); err != nil || !(math.Abs(naive-want) < 1e-10) {
		t.Errorf("%s float64 gives %v, %v; want %v", name, naive, err, want)
	}
}

func TestAgainstRationalArithmetic(t *testing.T) {
	random := rand.New(rand.NewPCG(68, 1))
	for range trials.Count(t, 70) {
		c := 1 + random.IntN(5)
		s := NewSolver(randomLaw(random, c), c, nil)
		for range 2 { // in either order of size, through one cache
			checkModel(t, s, 1+random.IntN(14), testPrec, testPrec-8)
		}
	}
}

// The load keeps every mass within float64's reach.
func TestAgainstADenseSolve(t *testing.T) {
	const c, k = 3, 300
	const mean = 2.99
	balance := mat.NewDense(k+1, k+1, nil)
	for v := 0; v <= k; v++ {
		balance.Set(v, v, balance.At(v, v)-1)
		for a, mass := 0, math.Exp(-mean); a < 60; a, mass = a+1, mass*mean/float64(a+1) {
			to := min(max(v-c, 0)+a, k)
			balance.Set(to, v, balance.At(to, v)+mass)
		}
	}
	balance.SetRow(0, slices.Repeat([]float64{1}, k+1))
	var want mat.VecDense
	if err := want.SolveVec(balance, mat.NewVecDense(k+1, append([]float64{1}, make([]float64, k)...))); err != nil {
		t.Fatal(err)
	}
	got, err := NewSolver(law.Poisson(big.NewRat(299, 100)), c, nil).Contents(t.Context(), k, testPrec)
	if err != nil {
		t.Fatal(err)
	}
	for v, mass := range got {
		if !(math.Abs(mass.Float64()/want.AtVec(v)-1) < 1e-7) {
			t.Fatalf("mass %d = %v, want %v", v, mass, want.AtVec(v))
		}
	}
}

func TestReplayDoesNotDependOnItsFan(t *testing.T) {
	r, err := NewSolver(law.NegBinomial(2, big.NewRat(5, 2)), 3, nil).reduction(t.Context(), 1, testPrec, cost.Work{})
	if err != nil {
		t.Fatal(err)
	}
	for m := 1; m < 40; m++ {
		want, _ := r.masses(t.Context(), m, m+1)
		for fan := 2; fan < 6; fan++ {
			if got, err := r.masses(t.Context(), m, fan); err != nil || fmt.Sprint(got) != fmt.Sprint(want) {
				t.Fatalf("%d waiting places, fan %d: got %v, %v; want %v", m, fan, got, err, want)
			}
		}
	}
}

// A walk of ±1 has geometric masses, and its radii must grow no faster than M².
func TestRadiiStayTight(t *testing.T) {
	const m = 4000
	for _, up := range []int64{1, 999, 1000, 1001, 1e6} {
		lost, err := NewSolver(listed(1000, 0, up), 1, nil).Lost(t.Context(), m+1, testPrec)
		if err != nil {
			t.Fatal(err)
		}
		ratio := precise.Rat(big.NewRat(1000, up), 1000)
		total := ratio.PowInt(m + 1).AddInt(-1).Quo(ratio.AddInt(-1))
		if up == 1000 {
			total = precise.Int(m+1, 1000)
		}
		want := total.Inv().MulRat(big.NewRat(up, 1000+up))
		if !lost.Overlaps(want) || lost.Accuracy() < testPrec+guardBits-30 {
			t.Errorf("odds %d to 1000: lost %v, want %v", up, lost, want.WithPrec(testPrec))
		}
	}
}

func TestSizesShareOneReduction(t *testing.T) {
	s := NewSolver(law.Binomial(16, big.NewRat(16, 5)), 4, nil)
	var group sync.WaitGroup
	for _, k := range []int{300, 5, 120, 299} {
		group.Go(func() {
			got, err := s.Lost(t.Context(), k, testPrec)
			want, _ := NewSolver(s.law, 4, nil).Lost(t.Context(), k, testPrec)
			if err != nil || got.String() != want.String() {
				t.Errorf("%d places: %v, %v; alone it is %v", k, got, err, want)
			}
		})
	}
	group.Wait()
	if r, err := s.reduction(t.Context(), 1, testPrec, cost.Work{}); err != nil || r.losses[296].IsZero() {
		t.Errorf("the reduction for 1 waiting place is not the one for 296 (%v)", err)
	}
}

func TestRefusalAndCancellation(t *testing.T) {
	s := NewSolver(law.NegBinomial(1, big.NewRat(1, 1)), 2000, nil)
	if _, err := s.Lost(t.Context(), 100_000, 30_000); !errors.As(err, new(*cost.Error)) {
		t.Errorf("got %v, want a refusal", err)
	}
	if _, err := s.Lost(t.Context(), 2001, testPrec); err != nil {
		t.Fatal(err)
	}
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if _, err := s.Contents(ctx, 100_000, testPrec); !errors.Is(err, context.Canceled) {
		t.Errorf("got %v, want cancellation", err)
	}
}

func TestCancellationDoesNotWaitForASlowStep(t *testing.T) {
	s := NewSolver(listed(3, 1, 0, 1), 1, nil)
	checkModel(t, s, 5, slowPrec, 1000)
	r, err := s.reduction(t.Context(), 4, slowPrec, cost.Work{})
	if err != nil {
		t.Fatal(err)
	}
	r.mu.Lock() // as during a step
	defer r.mu.Unlock()
	ctx, cancel := context.WithTimeout(t.Context(), 20*time.Millisecond)
	defer cancel()
	if _, err := s.Lost(ctx, 9, slowPrec); !errors.Is(err, context.DeadlineExceeded) {
		t.Errorf("got %v, want the deadline", err)
	}
}

func BenchmarkLost(b *testing.B) {
	for _, c := range []struct {
		law        law.Law
		servers, k int
		prec       uint
	}{
		{law.Binomial(16, big.NewRat(16, 5)), 4, 30_000, 206},
		{law.Poisson(big.NewRat(2000, 1)), 2000, 4000, 106},
	} {
		b.Run(fmt.Sprint(c.servers, " servers"), func(b *testing.B) {
			for b.Loop() {
				if _, err := NewSolver(c.law, c.servers, nil).Lost(b.Context(), c.k, c.prec); err != nil {
					b.Fatal(err)
				}
			}
		})
	}
}
