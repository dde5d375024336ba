package interval

import (
	"math/big"
	"math/bits"
)

// multiply returns x·y, for factors of one length whose last digits are not 0.
// It writes to room, which is twice as long.
//
// Three and five digits serve 20 and 50 decimal ones. At those sizes a call of
// math/big costs more than the arithmetic, as BenchmarkAddMul shows.
func multiply(room, x, y []big.Word) []big.Word {
	switch len(x) {
	case 3:
		multiply3((*[6]big.Word)(room), (*[3]big.Word)(x), (*[3]big.Word)(y))
	case 5:
		multiply5((*[10]big.Word)(room), (*[5]big.Word)(x), (*[5]big.Word)(y))
	default:
		var a, b, product big.Int
		return product.SetBits(room[:0]).Mul(a.SetBits(x), b.SetBits(y)).Bits()
	}
	if last := len(room) - 1; room[last] == 0 {
		return room[:last]
	}
	return room
}

func multiply3(z *[6]big.Word, x, y *[3]big.Word) {
	var z1, z2, z3, carry big.Word
	for i, a := range x {
		z[i], carry = mulAdd(a, y[0], z1, 0)
		z1, carry = mulAdd(a, y[1], z2, carry)
		z2, z3 = mulAdd(a, y[2], z3, carry)
	}
	z[3], z[4], z[5] = z1, z2, z3
}

func multiply5(z *[10]big.Word, x, y *[5]big.Word) {
	var z1, z2, z3, z4, z5, carry big.Word
	for i, a := range x {
		z[i], carry = mulAdd(a, y[0], z1, 0)
		z1, carry = mulAdd(a, y[1], z2, carry)
		z2, carry = mulAdd(a, y[2], z3, carry)
		z3, carry = mulAdd(a, y[3], z4, carry)
		z4, z5 = mulAdd(a, y[4], z5, carry)
	}
	z[5], z[6], z[7], z[8], z[9] = z1, z2, z3, z4, z5
}

// mulAdd returns the two digits of a·b + c + d.
func mulAdd(a, b, c, d big.Word) (low, high big.Word) {
	hi, lo := bits.Mul(uint(a), uint(b))
	lo, carry := bits.Add(lo, uint(c), 0)
	hi, _ = bits.Add(hi, 0, carry)
	lo, carry = bits.Add(lo, uint(d), 0)
	hi, _ = bits.Add(hi, 0, carry)
	return big.Word(lo), big.Word(hi)
}
