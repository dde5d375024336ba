package modular

import (
	"context"
	"errors"
	"math/big"
	"math/rand/v2"
	"testing"
)

func TestMultiplierMatchesConvolve(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 2))
	for _, p := range firstPrimes(t, 3) {
		for _, n := range []int{1, 2, 3, 64, 65, MaxLength} {
			f, g := make([]uint64, n), make([]uint64, n)
			for i := range f {
				f[i], g[i] = uint64(p)-1, uint64(p)-1-rng.Uint64N(3)*rng.Uint64N(uint64(p)/2)
			}
			product := p.Ring(n).Multiplier(f)(g)
			for i := n - 1; i >= 0; i -= 1 + n/100 {
				if want := p.Convolve(f[:i+1], g[:i+1]); product[i] != want {
					t.Fatalf("modulo %d, term %d of %d is %d, want %d", p, i, n, product[i], want)
				}
			}
		}
	}
}

// The numerators are as large as the bounds allow, at every bit length.
func TestReconstructAtTheBound(t *testing.T) {
	var want []*big.Rat
	bounds := Bounds{Log2: func(i int) int { return i }}
	den := big.NewInt(1)
	for i := range 300 {
		bounds.Steps = append(bounds.Steps, big.NewInt(int64(1+i%3)))
		if i == 7 {
			bounds.Steps[i].SetUint64(uint64(firstPrimes(t, 1)[0])) // no residue exists modulo this one
		}
		den.Mul(den, bounds.Steps[i])
		num := new(big.Int).Lsh(den, uint(i))
		num.Sub(num, big.NewInt(1)).Mul(num, big.NewInt(int64(1-i%2*2)))
		want = append(want, new(big.Rat).SetFrac(num, den))
	}
	got, err := Reconstruct(t.Context(), bounds, residuesOf(want...))
	if err != nil {
		t.Fatal(err)
	}
	for i := range want {
		if got[i].Cmp(want[i]) != 0 {
			t.Fatalf("value %d is %v, want %v", i, got[i], want[i])
		}
	}
}

// One term alone cannot borrow the primes of a longer neighbour.
func TestReconstructRefusesWhatBreaksItsBounds(t *testing.T) {
	for size := range 3 * primeBits {
		bounds := Bounds{Steps: []*big.Int{big.NewInt(7)}, Log2: func(int) int { return size }}
		for _, sign := range []int64{1, -1} {
			limit := new(big.Rat).SetInt(new(big.Int).Lsh(big.NewInt(sign), uint(size)))
			if got, err := Reconstruct(t.Context(), bounds, residuesOf(limit)); err != nil || got[0].Cmp(limit) != 0 {
				t.Fatalf("%v came back as %v, %v", limit, got, err)
			}
			for _, factor := range []*big.Rat{big.NewRat(1, 11), big.NewRat(1<<60, 1)} {
				wrong := new(big.Rat).Mul(limit, factor)
				if got, err := Reconstruct(t.Context(), bounds, residuesOf(wrong)); !errors.Is(err, errBounds) {
					t.Fatalf("%v, said to be in sevenths and at most 2^%d, came back as %v, %v", wrong, size, got, err)
				}
			}
		}
	}
}

func residuesOf(values ...*big.Rat) func(Prime) []uint64 {
	return func(p Prime) (residues []uint64) {
		for _, r := range values {
			parts := p.Residues(r.Num(), r.Denom())
			residues = append(residues, p.Mul(parts[0], p.Inv(parts[1])))
		}
		return residues
	}
}

func firstPrimes(t *testing.T, n int) []Prime {
	t.Helper()
	found, err := primes(t.Context(), n, big.NewInt(1))
	if err != nil {
		t.Fatal(err)
	}
	return found
}

func TestPrimesArePrimeAndHonourTheContext(t *testing.T) {
	for _, p := range firstPrimes(t, 300) {
		if !new(big.Int).SetUint64(uint64(p)).ProbablyPrime(0) || p>>primeBits != 1 {
			t.Errorf("%d is no prime of the right length", p)
		}
	}
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if _, err := primes(ctx, 1000, big.NewInt(1)); !errors.Is(err, context.Canceled) {
		t.Errorf("after cancelling: %v", err)
	}
}

// Words of all ones make the sum of the places overflow two words.
func TestResiduesMatchDivision(t *testing.T) {
	p := firstPrimes(t, 1)[0]
	for _, size := range []uint{0, 1, 56, 57, 64, 65, 128, 100000} {
		for _, sign := range []int64{1, -1} {
			x := new(big.Int).Lsh(big.NewInt(sign), size)
			x.Sub(x, big.NewInt(sign))
			if got, want := p.Residues(x)[0], new(big.Int).Mod(x, big.NewInt(int64(p))); got != want.Uint64() {
				t.Errorf("%d·(2^%d − 1) gives %d, want %d", sign, size, got, want)
			}
		}
	}
}

func TestSolveMatchesTheRecurrence(t *testing.T) {
	rng, p := rand.New(rand.NewPCG(3, 4)), firstPrimes(t, 1)[0]
	for _, n := range []int{1, 2, directLength, directLength + 1, 300, 1024, 1025} {
		for _, degree := range []int{0, 1, directLength, directLength + 1, n} {
			a, start := make([]uint64, n), rng.Uint64N(uint64(p))
			for j := 1; j < min(n, degree+1); j++ {
				a[j] = uint64(p) - 1 - rng.Uint64N(2)*rng.Uint64N(uint64(p)/2)
			}
			y := p.Solve(a, func(_ int, sum uint64) uint64 { return p.Add(sum, start) })
			for i := range y {
				if want := p.Add(p.Convolve(a[1:i+1], y[:i]), start); y[i] != want {
					t.Fatalf("degree %d: term %d of %d is %d, want %d", degree, i, n, y[i], want)
				}
			}
		}
	}
}

func TestLowestTermsMatchMathBig(t *testing.T) {
	rng := rand.New(rand.NewPCG(5, 6))
	for range 300 {
		d, num := denominator{big.NewInt(1), big.NewInt(1)}, big.NewInt(rng.Int64N(41)-20)
		for range rng.IntN(200) {
			d = d.times(big.NewInt(1 + rng.Int64N(30)))
			num.Mul(num, big.NewInt(1+rng.Int64N(40)))
		}
		want := new(big.Rat).SetFrac(num, d.value)
		if got := d.under(num); got.String() != want.String() {
			t.Fatalf("got %v, want %v", got, want)
		}
	}
}
