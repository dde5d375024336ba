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

	"gonum.org/v1/gonum/mat"

	"github.com/deeptail/deeptail/internal/law"
	"github.com/deeptail/deeptail/internal/trials"
	"github.com/deeptail/deeptail/precise"
)

const testPrec = 100

func listed(weights ...int64) law.Listed {
	masses := make([]*big.Rat, len(weights))
	for k, w := range weights {
		masses[k] = big.NewRat(w, 1)
	}
	return law.FromMasses(masses)
}

// exactMasses returns P[a = k] for k below n, and then P[a ≥ n], for a law other than Poisson's.
func exactMasses(l law.Law, n int) []*big.Rat {
	masses := make([]*big.Rat, n+1)
	switch l := l.(type) {
	case law.Listed:
		all, copies := l.Masses()
		if copies != 1 {
			all = append(make([]*big.Rat, copies), big.NewRat(1, 1))
		}
		copy(masses[:n], all)
	case law.Panjer:
		step := new(big.Rat).Quo(l.Mean(), big.NewRat(l.Order(), 1))
		base := new(big.Rat).Sub(big.NewRat(1, 1), step)
		mass, power := big.NewRat(1, 1), big.NewInt(max(l.Order(), -l.Order()))
		mass.SetFrac(new(big.Int).Exp(base.Num(), power, nil), new(big.Int).Exp(base.Denom(), power, nil))
		if l.Order() < 0 {
			mass.Inv(mass)
		}
		for k := range int64(n) {
			masses[k] = new(big.Rat).Set(mass)
			mass.Mul(mass, big.NewRat(l.Order()-k, k+1)).Mul(mass, step).Quo(mass, base)
		}
	}
	masses[n] = big.NewRat(1, 1)
	for k := range n {
		if masses[k] == nil {
			masses[k] = new(big.Rat)
		}
		masses[n].Sub(masses[n], masses[k])
	}
	return masses
}

// exactSolution solves the balance equations of the contents that an empty start
// can reach, by Gauss-Jordan elimination, and gets the loss by conservation.
func exactSolution(l law.Law, c, k int) (contents []*big.Rat, lost *big.Rat) {
	masses := exactMasses(l, k)
	next := func(v, a int) int { return min(max(v-c, 0)+a, k) }
	states := []int{0}
	for i := 0; i < len(states); i++ {
		for a, mass := range masses {
			if to := next(states[i], a); mass.Sign() > 0 && !slices.Contains(states, to) {
				states = append(states, to)
			}
		}
	}
	n := len(states)
	rows := make([][]big.Rat, n)
	for i := range rows {
		rows[i] = make([]big.Rat, n+1)
		rows[i][i].SetInt64(-1)
	}
	for from, v := range states {
		for a, mass := range masses {
			if mass.Sign() > 0 {
				entry := &rows[slices.Index(states, next(v, a))][from]
				entry.Add(entry, mass)
			}
		}
	}
	for j := range rows[0] {
		rows[0][j].SetInt64(1)
	}
	for i := range rows {
		pivot := i + slices.IndexFunc(rows[i:], func(row []big.Rat) bool { return row[i].Sign() != 0 })
		rows[i], rows[pivot] = rows[pivot], rows[i]
		for r := range rows {
			if r == i || rows[r][i].Sign() == 0 {
				continue
			}
			factor := new(big.Rat).Quo(&rows[r][i], &rows[i][i])
			for j := i; j <= n; j++ {
				rows[r][j].Sub(&rows[r][j], new(big.Rat).Mul(factor, &rows[i][j]))
			}
		}
	}
	contents, lost = make([]*big.Rat, k+1), l.Mean()
	for v := range contents {
		contents[v] = new(big.Rat)
		if i := slices.Index(states, v); i >= 0 {
			contents[v].Quo(&rows[i][n], &rows[i][i])
		}
		lost.Sub(lost, new(big.Rat).Mul(contents[v], big.NewRat(int64(min(v, c)), 1)))
	}
	return contents, lost
}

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
	for range trials.Count(t, 150) {
		c := 1 + random.IntN(5)
		s := NewSolver(randomLaw(random, c), c, nil)
		for range 2 { // in either order of size, through one cache
			checkModel(t, s, 1+random.IntN(14), testPrec, testPrec-8)
		}
	}
}

// The pole that steers the cut is missing, which may only cost accuracy.
func TestEveryFormEnclosesTheTruth(t *testing.T) {
	wide := make([]int64, 60)
	wide[0], wide[3], wide[59] = 90, 5, 1
	for _, c := range []struct {
		law  law.Law
		prec uint
		want form
	}{
		{listed(wide...), testPrec, form{listed: 33, clamped: true}},
		{law.Binomial(20, big.NewRat(2, 1)), testPrec, form{listed: 19}},
		{law.NegBinomial(18, big.NewRat(6, 1)), testPrec, form{phases: 18}},
		{law.Binomial(40, big.NewRat(1, 50)), 2, form{listed: 7, cut: true}},
		{law.NegBinomial(40, big.NewRat(1, 50)), 8, form{listed: 7, cut: true}},
	} {
		s := NewSolver(c.law, 2, nil)
		c.want.prec = workingPrec(c.prec)
		if got, err := s.form(t.Context(), 18, c.want.prec); got != c.want || err != nil {
			t.Errorf("%v has the form %+v, %v; want %+v", c.law, got, err, c.want)
		}
		bits := int(c.prec)
		if c.want.cut {
			bits = math.MinInt
		}
		checkModel(t, s, 20, c.prec, bits)
	}
}

// Far from load 1 a chain soon drops a side, and must still hold every digit.
func TestOneSidedChainAgainstRationalArithmetic(t *testing.T) {
	for _, l := range []law.Law{
		law.Binomial(6, big.NewRat(1, 5000)), law.NegBinomial(2, big.NewRat(1, 5000)), listed(1e12, 1e8, 1e4, 0, 1),
		law.Binomial(6, big.NewRat(5999, 1000)), law.NegBinomial(2, big.NewRat(1e8, 1)), listed(1, 1, 0, 1e9, 1e12),
		law.Binomial(25, big.NewRat(24_999, 1000)),
	} {
		const c, k, prec = 2, 21, 40
		s := NewSolver(l, c, nil)
		checkModel(t, s, k, prec, prec)
		if r, err := s.reduction(t.Context(), k-c, prec, cost{}); err != nil || !r.chain.oneSided {
			t.Errorf("%v keeps both sides (%v)", l, err)
		}
	}
}

// A side dropped far too early, at a high precision, leaves its bounds as the only radius.
func TestBoundOnTheDroppedSide(t *testing.T) {
	for _, l := range []law.Law{law.Binomial(6, big.NewRat(1, 2)), law.Binomial(9, big.NewRat(5, 1)), law.NegBinomial(2, big.NewRat(9, 1))} {
		const c, k = 2, 14
		_, want := exactSolution(l, c, k)
		r, err := NewSolver(l, c, nil).reduction(t.Context(), k-c, 300, cost{})
		if err != nil {
			t.Fatal(err)
		}
		for horizon := 5; horizon <= k-c; horizon++ {
			chain := newChain(r.walk)
			for chain.horizon = horizon; chain.places < k-c; {
				chain.step()
			}
			lost := chain.spill().Add(r.alsoLost)
			checkExact(t, fmt.Sprintf("%v one-sided from %d", l, horizon), lost, want, 2)
			if lost.Accuracy() > 200 && horizon < k-c {
				t.Errorf("%v one-sided from %d: %v has no room for what was dropped", l, horizon, lost)
			}
		}
	}
}

// A cut far too early, at a high precision, leaves the bound as the only radius.
func TestBoundOnTheCut(t *testing.T) {
	for _, l := range []law.Law{law.Binomial(12, big.NewRat(3, 2)), law.NegBinomial(2, big.NewRat(1, 1)), law.NegBinomial(3, big.NewRat(5, 2))} {
		const c, k = 2, 16
		_, want := exactSolution(l, c, k)
		for cut := 7; cut < 10; cut++ {
			w, err := NewSolver(l, c, nil).newWalk(t.Context(), form{prec: 300, listed: cut, cut: true})
			if err != nil {
				t.Fatal(err)
			}
			lost, err := newReduction(w).lost(t.Context(), k-c)
			if err != nil {
				t.Fatal(err)
			}
			checkExact(t, fmt.Sprintf("%v cut at %d", l, cut), lost, want, -10)
			if lost.Accuracy() > 50 {
				t.Errorf("%v cut at %d: %v has no room for what was cut", l, cut, lost)
			}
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
	r, err := NewSolver(law.NegBinomial(2, big.NewRat(5, 2)), 3, nil).reduction(t.Context(), 1, testPrec, cost{})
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
	if r, err := s.reduction(t.Context(), 1, testPrec, cost{}); err != nil || r.losses[296].IsZero() {
		t.Errorf("the reduction for 1 waiting place is not the one for 296 (%v)", err)
	}
}

func TestRefusalAndCancellation(t *testing.T) {
	s := NewSolver(law.NegBinomial(1, big.NewRat(1, 1)), 2000, nil)
	if _, err := s.Lost(t.Context(), 100_000, 30_000); !errors.As(err, new(*CostError)) {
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
