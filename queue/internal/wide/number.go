package wide

import (
	"math"
	"math/big"
	"math/bits"
)

// A number is a positive floating-point number: the words of its mantissa from the lowest
// up, and then its exponent e. The top bit of the mantissa is set, and the value lies in
// [2^(e−1), 2^e). So cutting a value down to a number changes it by 1/8 of a unit at most.
type number []uint64

// maxExp bounds the exponents, so that a sum of two cannot overflow.
const maxExp = 1 << 60

func one(words int) number {
	x := make(number, words+1)
	x[words-1], x[words] = 1<<63, 1
	return x
}

func (x number) words() int { return len(x) - 1 }
func (x number) exp() int64 { return int64(x[len(x)-1]) }

func (x number) isOne() bool {
	n := x.words()
	return x[n] == 1 && x[n-1] == 1<<63 && allEqual(x[:n-1], 0)
}

// nearOne reports whether |log x| is at most the given number of units. The last bit of a
// number is worth 1/8 of a unit just above 1, and 1/16 just below.
func (x number) nearOne(units uint64) bool {
	n := x.words()
	if x[n] == 1 {
		return x[n-1] == 1<<63 && allEqual(x[1:n-1], 0) && x[0] <= 8*units
	}
	return x[n] == 0 && allEqual(x[1:n], math.MaxUint64) && ^x[0] < 8*units
}

func allEqual(words []uint64, value uint64) bool {
	for _, w := range words {
		if w != value {
			return false
		}
	}
	return true
}

// mantissa sets z to the mantissa of x, and returns it.
func (x number) mantissa(z *big.Int) *big.Int {
	digits := z.Bits()[:0]
	for _, w := range x[:x.words()] {
		digits = append(digits, big.Word(w))
		if bits.UintSize == 32 {
			digits = append(digits, big.Word(w>>32))
		}
	}
	return z.SetBits(digits)
}

// copyWords sets dst to the 64-bit words of z from the given one up.
func copyWords(dst []uint64, z *big.Int, from int) {
	const perWord = 64 / bits.UintSize
	clear(dst)
	for i, digit := range z.Bits()[from*perWord:] {
		dst[i/perWord] |= uint64(digit) << (i % perWord * 32)
	}
}

// newNumber returns z·2^exp, cut down to a number. It changes z, which is positive.
func newNumber(z *big.Int, exp int64, words int) number {
	size := z.BitLen()
	if spare := 64*words - size; spare >= 0 {
		z.Lsh(z, uint(spare))
	} else {
		z.Rsh(z, uint(-spare))
	}
	x := make(number, words+1)
	copyWords(x[:words], z, 0)
	x[words] = uint64(exp + int64(size))
	return x
}

// inverse returns 1/x, with an error of less than one unit.
func (x number) inverse() number {
	if x.isOne() {
		return x
	}
	size := 64 * x.words()
	z := new(big.Int).Lsh(big.NewInt(1), uint(2*size))
	return newNumber(z.Quo(z, x.mantissa(new(big.Int))), -x.exp()-int64(size), x.words())
}

// Log2Distance returns an upper bound on log₂ of the units by which the stored entries of
// two matrices of one shape differ. It is +Inf unless they have the same pattern and
// agree roughly, and it is never below 0.
func Log2Distance(a, b Matrix) float64 {
	if !SamePattern(a, b) {
		return math.Inf(1)
	}
	var p, q big.Int
	longest := 0
	for i, r := range a.rows {
		for k := range r.at {
			x, y := r.entry(k, a.words), b.rows[i].entry(k, a.words)
			if x.exp() < y.exp() {
				x, y = y, x
			}
			gap := x.exp() - y.exp()
			if gap > 1 {
				return math.Inf(1)
			}
			p.Lsh(x.mantissa(&p), uint(gap))
			longest = max(longest, p.Sub(&p, y.mantissa(&q)).BitLen())
		}
	}
	// |log(x/y)| ≤ |x − y|/min(x, y), and a mantissa is at least 2^(64·words−1).
	return float64(max(0, longest-3))
}
