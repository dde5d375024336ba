package precise

import (
	"math"
	"math/bits"
)

// A mag is a non-negative number of low precision, used for radii. Its value is
// man·2^(exp−magBits), and a non-zero man has exactly magBits bits, so the value
// lies in [2^(exp−1), 2^exp). Operations round up unless their name says down.
type mag struct {
	man uint64
	exp int64
}

const (
	magBits = 32
	// maxExp bounds every exponent, so that sums of a few cannot overflow an int64.
	maxExp = 1 << 60
)

var magInf = mag{1 << (magBits - 1), maxExp + 1}

func (a mag) isZero() bool { return a.man == 0 }
func (a mag) isInf() bool  { return a.exp > maxExp }

// magUp returns an upper bound of n·2^e.
func magUp(n uint64, e int64) mag {
	if n == 0 {
		return mag{}
	}
	size := bits.Len64(n)
	n <<= uint(64-size) & 63
	man, exp := (n-1)>>(64-magBits)+1, e+int64(size)
	if man>>magBits != 0 {
		man, exp = man>>1, exp+1
	}
	if exp > maxExp {
		return magInf
	}
	return mag{man, max(exp, -maxExp)}
}

// magDown returns a lower bound of n·2^e.
func magDown(n uint64, e int64) mag {
	size := bits.Len64(n)
	exp := e + int64(size)
	if n == 0 || exp < -maxExp {
		return mag{}
	}
	return mag{n << (64 - size) >> (64 - magBits), min(exp, maxExp)}
}

// magPow2 returns an upper bound of 2^e, exact within the exponent range.
func magPow2(e int64) mag { return magUp(1, e) }

func (a mag) less(b mag) bool {
	if a.isZero() || b.isZero() {
		return !b.isZero()
	}
	return a.exp < b.exp || a.exp == b.exp && a.man < b.man
}

// align returns a and b, for a ≥ b > 0, as multiples of 2^e, with b rounded up.
func align(a, b mag) (x, y uint64, e int64) {
	const room = 63 - magBits
	return a.man << room, (b.man<<room-1)>>uint64(a.exp-b.exp) + 1, a.exp - magBits - room
}

func (a mag) add(b mag) mag {
	if a.less(b) {
		a, b = b, a
	}
	if b.isZero() {
		return a
	}
	x, y, e := align(a, b)
	return magUp(x+y, e)
}

// subDown returns a lower bound of max(a − b, 0), for a finite a.
func (a mag) subDown(b mag) mag {
	if b.isZero() {
		return a
	}
	if !b.less(a) {
		return mag{}
	}
	x, y, e := align(a, b)
	return magDown(x-y, e)
}

// mul returns a·b. An infinite factor wins over a zero one.
func (a mag) mul(b mag) mag {
	if a.isInf() || b.isInf() {
		return magInf
	}
	return magUp(a.man*b.man, a.exp+b.exp-2*magBits)
}

func (a mag) mulDown(b mag) mag { return magDown(a.man*b.man, a.exp+b.exp-2*magBits) }

// quo returns a/b, where b is a lower bound of the true divisor.
func (a mag) quo(b mag) mag {
	if a.isInf() || b.isZero() {
		return magInf
	}
	if a.isZero() {
		return a
	}
	return magUp((a.man<<magBits-1)/b.man+1, a.exp-b.exp-magBits)
}

func (a mag) ldexp(e int64) mag {
	if a.isInf() {
		return a
	}
	return magUp(a.man, a.exp-magBits+e)
}

// hypot returns a lower and an upper bound of √(a² + b²).
func hypot(a, b mag) (lower, upper mag) {
	if a.less(b) {
		a, b = b, a
	}
	if b.isZero() || a.isInf() {
		return a, a
	}
	// In units of 2^e, a is in [x, x+1) and b in [y, y+1), so the hypotenuse
	// is in [s, s+√2) with s = √(x²+y²) < 2^32. The float64 root is within
	// 2^-19 of s, hence its integer part h has s−2 < h < s+1.
	x, y, e := a.man>>1, b.man>>1>>uint64(a.exp-b.exp), a.exp-magBits+1
	h := uint64(math.Sqrt(float64(x*x + y*y)))
	return magDown(h-1, e), magUp(h+4, e)
}
