package modular

import (
	"context"
	"errors"
	"math/big"
	"math/bits"
	"slices"
	"sync/atomic"

	"github.com/deeptail/deeptail/internal/parallel"
)

// Bounds are proven facts about a sequence of rationals r₀, r₁, …
type Bounds struct {
	// Steps[0]·…·Steps[i] is a multiple of the denominator of rᵢ.
	Steps []*big.Int
	// Log2 gives |rᵢ| ≤ 2^Log2(i).
	Log2 func(i int) int
}

// errBounds reports a fault in the caller's proof, or in its residues.
var errBounds = errors.New("internal error: an exact result does not meet the bounds that were derived for it; please report this")

// blockLength is the number of consecutive terms that are rebuilt together, so
// that they share each row of a basis while it is in the processor's cache.
const blockLength = 16

// Reconstruct returns the sequence, as long as b.Steps, whose residues are
// given by modulo. That is called from several goroutines, for primes that
// divide none of the steps.
//
// Each term gets one prime more than its bounds require. The proof does not rest
// on that spare prime, but it turns a wrong bound into an error, where there
// would otherwise be a wrong fraction.
func Reconstruct(ctx context.Context, b Bounds, modulo func(Prime) []uint64) ([]*big.Rat, error) {
	n := len(b.Steps)
	den, needed := make([]denominator, n), make([]int, n)
	last, count := denominator{big.NewInt(1), big.NewInt(1)}, 1
	for i, step := range b.Steps {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		last = last.times(step)
		// The numerator over last is below 2^length in magnitude, and so below
		// the product of the primes before the spare one.
		length := last.value.BitLen() + b.Log2(i)
		count = max(count, (length+primeBits-1)/primeBits+1)
		den[i], needed[i] = last, count
	}
	moduli, err := primes(ctx, count, last.radical)
	if err != nil {
		return nil, err
	}

	basis, residues := make(basis, count), make([][]uint64, count)
	err = parallel.For(ctx, count, func(j int) {
		p, d := moduli[j], uint64(1)
		basis[j], residues[j] = newRadix(p, moduli[:j]), modulo(p)
		for i, step := range p.Residues(b.Steps...) {
			d = p.Mul(d, step)
			residues[j][i] = p.Mul(residues[j][i], d)
		}
	})
	if err != nil {
		return nil, err
	}

	values := make([]*big.Rat, n)
	var failed atomic.Bool
	err = parallel.For(ctx, (n+blockLength-1)/blockLength, func(block int) {
		end := n - block*blockLength // the longest first, so that the cores end together
		start := max(end-blockLength, 0)
		nums, ok := basis[:needed[end-1]].integers(residues, start, end)
		if !ok {
			failed.Store(true)
		}
		for i, num := range nums {
			values[start+i] = den[start+i].under(num)
		}
	})
	if err != nil {
		return nil, err
	}
	if failed.Load() {
		return nil, errBounds
	}
	return values, nil
}

// A basis recovers integers from their residues by Garner's method, which finds
// the digits of x = d₀ + d₁p₀ + d₂p₀p₁ + … one at a time. Any first part of a
// basis is a basis too.
type basis []radix

// A radix holds what is needed to find digit j.
type radix struct {
	p       Prime
	places  []uint64 // the place values p₀···pᵢ₋₁ modulo p, from i = j−1 down to 0
	inverse uint64   // of the place value of digit j
}

func newRadix(p Prime, earlier []Prime) radix {
	places, place := make([]uint64, len(earlier)), uint64(1)
	for i, q := range earlier {
		places[len(earlier)-1-i], place = place, p.Mul(place, uint64(q))
	}
	return radix{p, places, p.Inv(place)}
}

// integers returns, for start ≤ i < end, the integer that is residues[j][i] modulo
// the j-th prime. Each should be below the product of all primes but the last in
// magnitude. Its leading digit is then 0, or p − 1 if it is negative, and any
// other digit makes ok false.
func (b basis) integers(residues [][]uint64, start, end int) (values []*big.Int, ok bool) {
	digits := make([][]uint64, end-start) // nil while all are 0, as for every other term of an odd function
	for j, r := range b {
		for i, residue := range residues[j][start:end] {
			if digits[i] == nil {
				if residue == 0 {
					continue
				}
				digits[i] = make([]uint64, len(b))
			}
			known := r.p.Convolve(digits[i][:j], r.places)
			digits[i][j] = r.p.Mul(residue+uint64(r.p)-known, r.inverse)
		}
	}
	values = make([]*big.Int, len(digits))
	var small big.Int
	for i, d := range digits {
		x := new(big.Int).SetBits(make([]big.Word, 0, len(d)*64/bits.UintSize+1))
		for j, digit := range slices.Backward(d) {
			switch p := uint64(b[j].p); {
			case j < len(d)-1:
				x.Mul(x, small.SetUint64(p)).Add(x, small.SetUint64(digit))
			case digit == p-1:
				x.SetInt64(-1)
			case digit != 0:
				return nil, false
			}
		}
		values[i] = x
	}
	return values, true
}
