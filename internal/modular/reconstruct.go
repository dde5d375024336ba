package modular

import (
	"context"
	"math/big"

	"github.com/deeptail/deeptail/internal/parallel"
)

// Bounds are proven facts about a sequence of rationals r₀, r₁, …
type Bounds struct {
	// Steps[0]·…·Steps[i] is a multiple of the denominator of rᵢ.
	Steps []*big.Int
	// Log2 gives |rᵢ| ≤ 2^Log2(i).
	Log2 func(i int) int
}

// blockLength is the number of consecutive indices that share a basis.
const blockLength = 32

// Reconstruct returns the sequence, as long as b.Steps, whose residues are
// given by modulo. That is called from several goroutines, for primes that
// divide none of the steps.
func Reconstruct(ctx context.Context, b Bounds, modulo func(Prime) []uint64) ([]*big.Rat, error) {
	last := len(b.Steps) - 1
	den, needed := make([]*big.Int, last+1), make([]int, last+1)
	product, count := big.NewInt(1), 1
	for i, step := range b.Steps {
		product = new(big.Int).Mul(product, step)
		// The product of count primes is over twice every numerator so far.
		count = max(count, (product.BitLen()+b.Log2(i)+1)/primeBits+1)
		den[i], needed[i] = product, count
	}

	moduli := primes(count, product)
	residues := make([][]uint64, count)
	err := parallel.For(ctx, count, func(j int) {
		p, d := moduli[j], uint64(1)
		residues[j] = modulo(p)
		for i, step := range p.Residues(b.Steps...) {
			d = p.Mul(d, step)
			residues[j][i] = p.Mul(residues[j][i], d)
		}
	})
	if err != nil {
		return nil, err
	}

	values := make([]*big.Rat, last+1)
	err = parallel.For(ctx, last/blockLength+1, func(block int) {
		top := last - block*blockLength // the longest first, so that the cores end together
		basis := newBasis(moduli[:needed[top]])
		for i := top; i >= 0 && i > top-blockLength && ctx.Err() == nil; i-- {
			values[i] = new(big.Rat).SetFrac(basis.integer(residues, i), den[i])
		}
	})
	if err != nil {
		return nil, err
	}
	return values, nil
}

// A basis recovers an integer from its residues, by the Chinese remainder theorem.
type basis struct {
	primes    []Prime
	product   *big.Int
	cofactors []*big.Int // product/primes[j]
	inverses  []uint64   // 1/cofactors[j] modulo primes[j]
}

func newBasis(primes []Prime) basis {
	b := basis{primes: primes, product: big.NewInt(1)}
	var prime, inverse big.Int
	for _, p := range primes {
		b.product.Mul(b.product, prime.SetUint64(uint64(p)))
	}
	for _, p := range primes {
		cofactor := new(big.Int).Quo(b.product, prime.SetUint64(uint64(p)))
		b.cofactors = append(b.cofactors, cofactor)
		b.inverses = append(b.inverses, inverse.ModInverse(cofactor, &prime).Uint64())
	}
	return b
}

// integer returns the integer of least magnitude that is residues[j][i] modulo
// the j-th prime, for each j.
func (b basis) integer(residues [][]uint64, i int) *big.Int {
	sum := new(big.Int)
	var weight, term big.Int
	for j, p := range b.primes {
		weight.SetUint64(p.Mul(residues[j][i], b.inverses[j]))
		sum.Add(sum, term.Mul(b.cofactors[j], &weight))
	}
	sum.Mod(sum, b.product)
	if term.Lsh(sum, 1).Cmp(b.product) > 0 {
		sum.Sub(sum, b.product)
	}
	return sum
}
