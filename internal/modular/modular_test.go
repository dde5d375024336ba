package modular

import (
	"math/big"
	"math/rand/v2"
	"testing"
)

func TestMultiplierMatchesConvolve(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 2))
	for _, p := range primes(3, big.NewInt(1)) {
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
			bounds.Steps[i].SetUint64(uint64(primes(1, big.NewInt(1))[0])) // no residue exists modulo this one
		}
		den.Mul(den, bounds.Steps[i])
		num := new(big.Int).Lsh(den, uint(i))
		num.Sub(num, big.NewInt(1)).Mul(num, big.NewInt(int64(1-i%2*2)))
		want = append(want, new(big.Rat).SetFrac(num, den))
	}
	got, err := Reconstruct(t.Context(), bounds, func(p Prime) (residues []uint64) {
		for _, r := range want {
			parts := p.Residues(r.Num(), r.Denom())
			residues = append(residues, p.Mul(parts[0], p.Inv(parts[1])))
		}
		return residues
	})
	if err != nil {
		t.Fatal(err)
	}
	for i := range want {
		if got[i].Cmp(want[i]) != 0 {
			t.Fatalf("value %d is %v, want %v", i, got[i], want[i])
		}
	}
}
