package precise

import (
	"math"
	"math/big"
	"math/bits"
)

// Dot returns Σ xs[i]·ys[i] over the indices that both slices have. It rounds
// once and allocates nothing for each term.
func Dot(xs, ys []Ball) Ball { return dot(xs[:min(len(xs), len(ys))], ys, 0, 1) }

// Convolve returns Σ xs[i]·ys[len(ys)−1−i] over the indices that both slices
// have: a coefficient of a product of series, or a step of a recurrence whose
// latest value is the last of ys. It costs the same as [Dot].
func Convolve(xs, ys []Ball) Ball { return dot(xs[:min(len(xs), len(ys))], ys, len(ys)-1, -1) }

// Sum returns Σ xs[i], rounded once.
func Sum(xs []Ball) Ball { return dot(xs, []Ball{Int(1, 0)}, 0, 0) }

// dot returns Σ xs[i]·ys[first + i·step].
//
// One pass finds the radius and the size of the largest product. A second adds
// the products in fixed point, in units far enough below that size for the bits
// cut from all of them together to stay under the last bit of the precision.
func dot(xs, ys []Ball, first, step int) Ball {
	var (
		rad         mag
		prec        uint
		top, bottom int64 = math.MinInt64, math.MaxInt64
	)
	for i := range xs {
		x, y := &xs[i], &ys[first+i*step]
		a, b := x.mid.upper(), y.mid.upper()
		prec = max(prec, x.prec, y.prec)
		rad = rad.add(productRadius(a, x.rad, b, y.rad))
		if !a.isZero() && !b.isZero() {
			top, bottom = max(top, a.exp+b.exp), min(bottom, x.mid.exp+y.mid.exp)
		}
	}
	if top == math.MinInt64 || rad.isInf() {
		return rounded(dyadic{}, rad, prec)
	}
	prec = Ball{prec: prec}.Prec()
	carryBits := int64(bits.Len(uint(len(xs))))
	unit := max(bottom, top-int64(prec)-carryBits-4)
	words := int((top+carryBits-unit)/bits.UintSize) + 2
	room := make([]big.Word, 2*words)
	positive, negative := room[:words:words], room[words:]
	product := newInt(2 * words)
	var cut uint64 // the products that lost bits, each less than one unit
	for i := range xs {
		a, b := xs[i].mid, ys[first+i*step].mid
		if a.isZero() || b.isZero() {
			continue
		}
		shift := a.exp + b.exp - unit
		if shift < 0 {
			if cut++; a.top()+b.top() <= unit {
				continue
			}
		}
		if product.Mul(a.man, b.man).Sign() > 0 {
			addShifted(positive, product.Bits(), int(shift))
		} else {
			addShifted(negative, product.Bits(), int(shift))
		}
	}
	sum := new(big.Int).SetBits(positive)
	sum.Sub(sum, product.SetBits(negative))
	return rounded(newDyadic(sum, unit), rad.add(magUp(cut, unit)), prec)
}

// addShifted adds ⌊x·2^shift⌋ to sum, which has room for the result.
func addShifted(sum, x []big.Word, shift int) {
	const size = bits.UintSize
	left := uint(shift) % size
	offset := (shift - int(left)) / size
	var spill, carry uint
	if offset < 0 {
		spill, x = uint(x[-offset-1])>>(size-left), x[-offset:]
	} else {
		sum = sum[offset:]
	}
	for i, w := range x {
		var s uint
		s, carry = bits.Add(uint(sum[i]), uint(w)<<left|spill, carry)
		sum[i], spill = big.Word(s), uint(w)>>(size-left)
	}
	for i := len(x); spill|carry != 0; i++ {
		var s uint
		s, carry = bits.Add(uint(sum[i]), spill, carry)
		sum[i], spill = big.Word(s), 0
	}
}
