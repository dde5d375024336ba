package series

import (
	"math/big"
	"math/bits"

	"github.com/remyoudompheng/bigfft"
)

// Integer polynomials are multiplied by Kronecker substitution. Evaluate both at
// x = 2^s, with s so large that every coefficient of the product is below
// 2^(s-1) in magnitude. Multiply the two integers by a fast transform. The
// coefficients of the product are then its digits in base 2^s, each taken in
// the range -2^(s-1) ≤ d < 2^(s-1).

// sparseTerms is the number of non-zero terms up to which a factor is multiplied
// term by term, in place of Kronecker substitution. Tests change it.
var sparseTerms = 4

// mulKronecker returns the first len(a) terms of a·b, where len(b) = len(a).
func mulKronecker(a, b []*big.Int) []*big.Int {
	// A coefficient is a sum of at most len(a) products; one more bit is the sign.
	slot := (widest(a)+widest(b)+bits.Len(uint(len(a))))/bits.UintSize + 1
	return unpack(bigfft.Mul(pack(a, slot), pack(b, slot)), slot, len(a))
}

// pack evaluates a polynomial at 2^s, where s is slot words.
func pack(a []*big.Int, slot int) *big.Int {
	plus, minus := make([]big.Word, len(a)*slot), make([]big.Word, len(a)*slot)
	for i, x := range a {
		if x.Sign() > 0 {
			copy(plus[i*slot:], x.Bits())
		} else {
			copy(minus[i*slot:], x.Bits())
		}
	}
	z := new(big.Int).SetBits(plus)
	return z.Sub(z, new(big.Int).SetBits(minus))
}

// unpack returns the n lowest signed digits of z, of slot words each.
func unpack(z *big.Int, slot, n int) []*big.Int {
	one, size := big.NewInt(1), slot*bits.UintSize
	base := new(big.Int).Lsh(one, uint(size))
	words, digits := z.Bits(), make([]*big.Int, n)
	var raw big.Int
	borrowed := false
	for i := range digits {
		k := min(slot, len(words))
		d := new(big.Int).Set(raw.SetBits(words[:k]))
		words = words[k:]
		if borrowed {
			d.Add(d, one)
		}
		if borrowed = d.BitLen() >= size; borrowed {
			d.Sub(d, base)
		}
		if z.Sign() < 0 {
			d.Neg(d)
		}
		digits[i] = d
	}
	return digits
}

// mulSparse is mulKronecker for an a with few terms.
func mulSparse(a, b []*big.Int) []*big.Int {
	out := make([]*big.Int, len(a))
	for i := range out {
		out[i] = new(big.Int)
	}
	var term big.Int
	for i, x := range a {
		if x.Sign() == 0 {
			continue
		}
		for j, sum := range out[i:] {
			sum.Add(sum, term.Mul(x, b[j]))
		}
	}
	return out
}

// widest returns the greatest bit length in xs.
func widest(xs []*big.Int) int {
	width := 0
	for _, x := range xs {
		width = max(width, x.BitLen())
	}
	return width
}
