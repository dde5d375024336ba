package precise

import (
	"math/big"
	"math/bits"
)

// At ordinary precisions, ball operations spend most of their time on radii and
// on allocation. The Taylor series of e^x is then summed in place, in fixed
// point, with one bound for all its rounding errors.

const (
	// fixedBits is the precision up to which that is the quicker way. BenchmarkExp set it.
	fixedBits = 1024
	// fixedGuard keeps the error, two units for each of a few hundred terms, below the last bit.
	fixedGuard = 10
	// fixedHalvings balances these cheap terms against the doubling steps.
	fixedHalvings = 3
)

// fixedPoint returns the number of bits after the point that gives x, and so
// e^x − 1 and sin x, their full relative accuracy, and whether those are few enough.
func fixedPoint(x Ball) (point uint, suits bool) {
	n := int64(x.Prec()) - x.mid.top() + fixedGuard
	return uint(n), !x.mid.isZero() && n <= fixedBits
}

// fixedSeries returns the odd and the even terms of e^x − 1, for |x| ≤ 1/2. Those
// are sinh x and cosh x − 1, or with alternating signs sin x and cos x − 1.
//
// Count in units of 2^−point, and let t be |x| cut to whole units. A term is the
// one before times t/k, rounded down, so it falls short by less than 1 plus half
// of the shortfall before, which is less than 2. The first term that rounds to 0
// is thus below 2, and with all later ones below 4. The derivatives of the four
// functions are below 2, which bounds the effect of cutting x and of its radius.
func fixedSeries(x Ball, point uint, alternating bool) (odd, even Ball) {
	words := int(point/bits.UintSize) + 2
	room := make([]big.Word, 8*words)
	var t, term, product, divisor, remainder big.Int
	sums := [2]*big.Int{newInt(words), newInt(words)}
	t.SetBits(room[:0:words])
	term.SetBits(room[words : words : 3*words])
	product.SetBits(room[3*words : 3*words])

	if shift := x.mid.exp + int64(point); shift >= 0 {
		t.Lsh(product.Abs(x.mid.man), uint(shift))
	} else {
		t.Rsh(product.Abs(x.mid.man), uint(-shift))
	}
	k := int64(1)
	for term.Set(&t); term.Sign() != 0; {
		if sum := sums[k%2]; alternating && k%4 >= 2 {
			sum.Sub(sum, &term)
		} else {
			sum.Add(sum, &term)
		}
		k++
		product.Rsh(product.Mul(&term, &t), point)
		term.QuoRem(&product, divisor.SetInt64(k), &remainder)
	}
	if x.mid.sign() < 0 {
		sums[1].Neg(sums[1])
	}
	unit := -int64(point)
	shortfall, cut := magUp(uint64(2*(k-1)+4), unit), magPow2(unit).add(x.rad)
	rad := shortfall.add(cut.ldexp(1))
	return rounded(newDyadic(sums[1], unit), rad, x.Prec()), rounded(newDyadic(sums[0], unit), rad, x.Prec())
}
