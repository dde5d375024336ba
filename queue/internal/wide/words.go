package wide

import "math/bits"

// schoolbook sets z to x·y, for factors of half its length.
func schoolbook(z, x, y []uint64) {
	for i := range y {
		z[i] = 0
	}
	for i, a := range x {
		var high uint64
		part := z[i:][:len(y)+1]
		for k, b := range y {
			hi, lo := bits.Mul64(a, b)
			lo, carry := bits.Add64(lo, part[k], 0)
			hi, _ = bits.Add64(hi, 0, carry)
			part[k], carry = bits.Add64(lo, high, 0)
			high, _ = bits.Add64(hi, 0, carry)
		}
		part[len(y)] = high
	}
}

// shiftDown divides x by 2^n, and drops the remainder.
func shiftDown(x []uint64, n uint64) {
	if whole := min(n/64, uint64(len(x))); whole > 0 {
		clear(x[copy(x, x[whole:]):])
	}
	down, last := n&63, len(x)-1
	for i := range last {
		x[i] = x[i]>>down | x[i+1]<<1<<(^down&63)
	}
	x[last] >>= down
}
