package precise

import (
	"cmp"
	"math"
	"math/big"
	"math/bits"
	"slices"
)

// A dyadic is the exact number man·2^exp, the midpoint of a ball. Zero has a nil
// man. A man is never changed once the dyadic has been handed out.
type dyadic struct {
	man *big.Int
	exp int64
}

// newInt returns a zero with room for the given number of words. Small sizes,
// which are the common ones, take one allocation instead of two.
func newInt(words int) *big.Int {
	if words > 12 {
		return new(big.Int)
	}
	z := new(struct {
		big.Int
		room [12]big.Word
	})
	return z.SetBits(z.room[:0])
}

func newDyadic(man *big.Int, exp int64) dyadic {
	if man.Sign() == 0 {
		return dyadic{}
	}
	return dyadic{man, exp}
}

func (a mag) dyadic() dyadic { return newDyadic(new(big.Int).SetUint64(a.man), a.exp-magBits) }

func (d dyadic) isZero() bool { return d.man == nil }

func (d dyadic) sign() int {
	if d.man == nil {
		return 0
	}
	return d.man.Sign()
}

// size returns the number of bits in the mantissa.
func (d dyadic) size() uint {
	if d.man == nil {
		return 0
	}
	return uint(d.man.BitLen())
}

// top returns the t with 2^(t−1) ≤ |d| < 2^t, for a non-zero d.
func (d dyadic) top() int64 { return d.exp + int64(d.size()) }

func (d dyadic) neg() dyadic {
	if d.man == nil {
		return d
	}
	z := new(big.Int).SetBits(d.man.Bits()) // shares the words, and is positive
	if d.man.Sign() > 0 {
		z.Neg(z)
	}
	return dyadic{z, d.exp}
}

// leading returns n and e with n·2^e ≤ |d| < (n+1)·2^e, where n has magBits
// bits, and whether the left side is known to be an equality.
func (d dyadic) leading() (n uint64, e int64, exact bool) {
	words := d.man.Bits()
	last := len(words) - 1
	shift := uint(bits.LeadingZeros(uint(words[last])))
	w := uint(words[last]) << shift
	if last > 0 {
		w |= uint(words[last-1]) >> (bits.UintSize - shift)
	}
	e = d.exp + int64(len(words))*bits.UintSize - int64(shift) - magBits
	return uint64(w >> (bits.UintSize - magBits)), e, last == 0 && uint64(w)<<(64-bits.UintSize+magBits) == 0
}

// upper returns an upper bound of |d|.
func (d dyadic) upper() mag {
	if d.man == nil {
		return mag{}
	}
	n, e, exact := d.leading()
	if !exact {
		n++
	}
	return magUp(n, e)
}

// lower returns a lower bound of |d|.
func (d dyadic) lower() mag {
	if d.man == nil {
		return mag{}
	}
	n, e, _ := d.leading()
	return magDown(n, e)
}

// plus returns d + c exactly. Its cost grows with the gap between the
// exponents, which the caller bounds.
func (d dyadic) plus(c dyadic) dyadic {
	if d.man == nil {
		return c
	}
	if c.man == nil {
		return d
	}
	if d.exp < c.exp {
		d, c = c, d
	}
	gap := uint(d.exp - c.exp)
	z := newInt(int(max(d.size()+gap, c.size())/bits.UintSize) + 2)
	return newDyadic(z.Add(z.Lsh(d.man, gap), c.man), c.exp)
}

// signOfSum returns the exact sign of a sum of at most four terms, at a cost
// that does not depend on their exponents.
func signOfSum(terms ...dyadic) int {
	for {
		terms = slices.DeleteFunc(terms, dyadic.isZero)
		if len(terms) == 0 {
			return 0
		}
		slices.SortFunc(terms, func(a, b dyadic) int { return cmp.Compare(b.top(), a.top()) })
		// Three terms below 2^(t−3) cannot outweigh one of at least 2^(t−1).
		if len(terms) == 1 || terms[1].top() <= terms[0].top()-3 {
			return terms[0].sign()
		}
		terms[1] = terms[0].plus(terms[1])
		terms = terms[1:]
	}
}

// float64 returns the float64 nearest to d.
func (d dyadic) float64() float64 {
	const outOfRange = 1 << 12
	switch {
	case d.man == nil:
		return 0
	case d.top() > outOfRange:
		return math.Inf(d.sign())
	case d.top() < -outOfRange:
		return math.Copysign(0, float64(d.sign()))
	}
	f := new(big.Float).SetInt(d.man)
	nearest, _ := f.SetMantExp(f, int(d.exp)).Float64()
	return nearest
}
