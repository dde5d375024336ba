package zeros

import (
	"context"
	"errors"
	"math"
	"math/big"
	"math/cmplx"
	"math/rand/v2"
	"testing"

	"github.com/deeptail/deeptail/internal/law"
	"github.com/deeptail/deeptail/internal/trials"
	"github.com/deeptail/deeptail/precise"
)

func rationals(numbers ...int64) polynomial {
	p := make(polynomial, len(numbers))
	for k, n := range numbers {
		p[k] = big.NewRat(n, 1)
	}
	return p
}

// one stands in for the pole: the zeros that are sought lie within it.
func one(_ context.Context, prec uint) (precise.Ball, error) { return precise.Int(1, prec), nil }

func find(t *testing.T, f *Finder) []Zero {
	t.Helper()
	for prec := uint(100); prec < 4000; prec *= 2 {
		zeros, ok, err := f.At(t.Context(), prec)
		if err != nil {
			t.Fatal(err)
		}
		if ok {
			return zeros
		}
	}
	t.Fatal("the zeros were not found")
	return nil
}

// withZeros returns a finder for the f that is a multiple of (z − 1)·Π (d·z + n), given d, n
// in pairs. The coefficients of the product must fall from the top.
func withZeros(t *testing.T, linear ...[2]*big.Int) *Finder {
	t.Helper()
	r, f := ring{ctx: t.Context()}, rationals(-1, 1)
	for _, l := range linear {
		product := zeroPolynomial(len(f) + 1)
		r.addMultiple(product, new(big.Rat).SetInt(l[1]), f)
		r.addMultiple(product[1:], new(big.Rat).SetInt(l[0]), f)
		f = product
	}
	masses := r.sub(nil, f[:len(f)-1])
	for _, m := range masses {
		if m.Sign() < 0 {
			t.Fatalf("%v is no law", masses)
		}
	}
	return New(law.FromMasses(masses), len(f)-1, nil)
}

func TestRepeatedAndClusteredZeros(t *testing.T) {
	at := func(d int64) [2]*big.Int { return [2]*big.Int{big.NewInt(d), big.NewInt(1)} }
	huge := new(big.Int).Exp(big.NewInt(10), big.NewInt(60), nil)
	near := [2]*big.Int{new(big.Int).Mul(huge, big.NewInt(4)), new(big.Int).Add(huge, big.NewInt(1))}
	for name, linear := range map[string][][2]*big.Int{
		"double":            {at(3), at(3)},
		"triple and simple": {at(5), at(5), at(5), at(7)},
		"double and triple": {at(9), at(9), at(6), at(6), at(6)},
		"1e-60 apart":       {at(4), near},
		"next to a double":  {at(4), at(4), near},
	} {
		want := map[string]int{}
		for _, l := range linear {
			want[new(big.Rat).SetFrac(l[1], l[0]).String()]++
		}
		zeros := find(t, withZeros(t, linear...))
		for text, multiplicity := range want {
			r, _ := new(big.Rat).SetString(text)
			matches := 0
			for _, z := range zeros {
				if z.Real && z.Multiplicity == multiplicity && z.At.Real().Contains(precise.Rat(r, 8000).Neg()) {
					matches++
				}
			}
			if matches != 1 || len(zeros) != len(want) {
				t.Errorf("%s: −%s has %d matches among %d zeros", name, text, matches, len(zeros))
			}
		}
	}
}

func TestImaginaryZeros(t *testing.T) {
	// 8z^4 − (4z³ + 2z² + z + 1) = (z − 1)·(2z + 1)·(4z² + 1); the second law is 1e-18 away.
	for masses, want := range map[[4]int64]bool{{1, 1, 2, 4}: true, {1e18 + 1, 1e18, 2e18, 4e18}: false} {
		f := New(law.FromMasses(rationals(masses[:]...)), 4, nil)
		zeros, _, err := f.At(t.Context(), 48)
		if err != nil || len(zeros) != 2 || !zeros[0].At.Real().ContainsZero() {
			t.Fatalf("%v: got %v, %v", masses, zeros, err)
		}
		if got, err := f.OnImaginaryAxis(t.Context(), zeros[0]); got != want || err != nil {
			t.Errorf("%v: on the axis: %v, %v", masses, got, err)
		}
	}
}

func TestImaginaryZerosOfManyServers(t *testing.T) {
	// 2z = ω·(1 + z) has the solution i/√3 for ω = e^(iπ/3). The listed law has i/2, as above.
	for c, b := range map[int]law.Law{
		606: law.Binomial(606, big.NewRat(303, 1)),
		404: law.FromMasses(rationals(1, 1, 2, 4)).Sum(101),
	} {
		f, found := New(b, c, nil), 0
		for _, z := range find(t, f) {
			on, err := f.OnImaginaryAxis(t.Context(), z)
			if err != nil || on != z.At.Real().ContainsZero() {
				t.Fatalf("c = %d, %v: on the axis: %v, %v", c, z.At, on, err)
			}
			if on {
				found++
			}
		}
		if found != 1 {
			t.Errorf("c = %d: %d zeros on the upper half of the axis", c, found)
		}
	}
}

// TestSumOfZeros compares Σ z_j with the integral of z·f′/f around a circle between 1 and ζ,
// by the trapezoid rule in complex128.
func TestSumOfZeros(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for range trials.Count(t, 40) {
		c := 2 + random.IntN(60)
		mean := big.NewRat(int64(c)*(1+random.Int64N(70)), 100)
		masses := zeroPolynomial(c + 20)
		for range 4 {
			masses[random.IntN(len(masses))].SetInt64(1 + random.Int64N(9))
		}
		masses[0].SetInt64(30)
		masses[1].SetInt64(1)
		for law.FromMasses(masses).Mean().Cmp(big.NewRat(7*int64(c), 10)) > 0 {
			masses[0].Add(masses[0], masses[0])
		}
		b := []law.Law{law.Poisson(mean), law.Binomial(int64(c)+random.Int64N(9), mean),
			law.NegBinomial(5+random.Int64N(9), mean), law.FromMasses(masses)}[random.IntN(4)]
		var sum precise.Ball
		for _, z := range find(t, New(b, c, one)) {
			if sum = sum.Add(z.At.Real()); !z.Real {
				sum = sum.Add(z.At.Real())
			}
		}
		const nodes, radius = 20000, 1.002
		var want complex128
		for j := range nodes {
			z := cmplx.Rect(radius, 2*math.Pi*float64(j)/nodes)
			log, slope := b.LogPGF128(z)
			phi := cmplx.Exp(log - complex(float64(c), 0)*cmplx.Log(z))
			want += z * (complex(float64(c), 0) - z*slope*phi) / (1 - phi) / nodes
		}
		if got := sum.Float64() + 1; !(math.Abs(got-real(want)) < 1e-9) || sum.Rad().Log2() > -80 {
			t.Errorf("c = %d, %v: the zeros sum to %v + 1, want %v", c, b, sum, want)
		}
	}
}

// TestProofNeedsEveryZero spoils one guess, so that a zero is found twice and another never.
func TestProofNeedsEveryZero(t *testing.T) {
	ctx, pole := t.Context(), precise.Int(1, 64)
	f := New(law.Poisson(big.NewRat(6, 1)), 8, one)
	if err := f.follow(ctx); err != nil {
		t.Fatal(err)
	}
	if zeros, _ := f.prove(ctx, pole, 100); len(zeros) != 4 {
		t.Fatalf("good guesses gave %d zeros", len(zeros))
	}
	f.guesses[2], f.guesses[6] = f.guesses[1], f.guesses[7]
	if zeros, _ := f.prove(ctx, pole, 100); zeros != nil {
		t.Errorf("accepted %v", zeros)
	}
	if zeros := find(t, f); len(zeros) != 4 {
		t.Errorf("Aberth's iteration left %d zeros", len(zeros))
	}
}

func TestOrderSurvivesRefinement(t *testing.T) {
	f := New(law.Binomial(40, big.NewRat(20, 1)), 31, one)
	rough := find(t, f)
	fine, _, err := f.At(t.Context(), 1000)
	if err != nil || len(fine) != 15 {
		t.Fatal(len(fine), err)
	}
	for i, z := range fine {
		if !rough[i].At.Contains(z.At) || z.At.Rad().Log2() > -980 || i > 0 && z.angle <= fine[i-1].angle {
			t.Errorf("zero %d went from %v to %v", i, rough[i].At, z.At)
		}
	}
}

func TestCancelledSearchIsNotKept(t *testing.T) {
	f := New(law.Poisson(big.NewRat(6, 1)), 8, one)
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if _, _, err := f.At(ctx, 100); !errors.Is(err, context.Canceled) {
		t.Errorf("got %v", err)
	}
	if zeros, ok, err := f.At(t.Context(), 100); !ok || len(zeros) != 4 {
		t.Errorf("afterwards: %v, %v", zeros, err)
	}
}

// Nearly certain arrivals on c inputs put every zero within 1e-30 of the origin.
func TestPathsReachTinyZeros(t *testing.T) {
	mean, _ := new(big.Rat).SetString("49.99999999999999999999999999995")
	f := New(law.Binomial(50, mean), 50, nil)
	if zeros, ok, err := f.At(t.Context(), 300); !ok || len(zeros) != 25 || f.effort > 0 {
		t.Errorf("got %d zeros and %v, after an effort of %v", len(zeros), err, f.effort)
	}
}

// Twenty zeros lie within 1e-3 of −1/4, where B has its own. A path that stepped over
// that point would end at a zero that another path finds too.
func TestPathsStopAtZerosOfB(t *testing.T) {
	f := New(law.Binomial(20, big.NewRat(16, 1)), 200, nil)
	if _, ok, err := f.At(t.Context(), 120); !ok || f.effort > 0 {
		t.Errorf("found: %v, %v, after an effort of %v", ok, err, f.effort)
	}
}
