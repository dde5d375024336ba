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
// One pass finds the size of the largest product, and of the largest share of the
// radius. A second adds both in fixed point, in units so far below those sizes
// that the bits cut from all products together stay under the last bit kept.
func dot(xs, ys []Ball, first, step int) Ball {
	var prec uint
	top, radTop, bottom := int64(none), int64(none), int64(math.MaxInt64)
	for i := range xs {
		x, y := &xs[i], &ys[first+i*step]
		prec = max(prec, x.prec, y.prec)
		a, ra := x.tops()
		b, rb := y.tops()
		if ra > maxExp || rb > maxExp {
			return unknown(prec)
		}
		top, radTop = max(top, a+b), max(radTop, max(a, ra)+rb, ra+b)
		if a != none && b != none {
			bottom = min(bottom, x.mid.exp+y.mid.exp)
		}
	}
	prec = Ball{prec: prec}.Prec()
	carryBits := int64(bits.Len(uint(len(xs))))
	unit := min(top, max(bottom, top-int64(prec)-carryBits-4))
	words := int((top+carryBits-unit)/bits.UintSize) + 2
	sum, product := newInt(words), newInt(2*words)
	positive, negative := append(sum.Bits(), make([]big.Word, words)...), make([]big.Word, words)
	rad := radiusSum{unit: radTop + carryBits + 3 - 64} // room for 3 shares a term, each at most 2^radTop
	var cut uint64                                      // the products that lost bits, each less than one unit
	for i := range xs {
		x, y := &xs[i], &ys[first+i*step]
		// The three shares of productRadius.
		if !y.rad.isZero() {
			rad.add(x.mid.roughUpper(), y.rad)
			rad.add(x.rad, y.rad)
		}
		if !x.rad.isZero() {
			rad.add(y.mid.roughUpper(), x.rad)
		}
		a, b := x.mid, y.mid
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
	sum.Sub(sum.SetBits(positive), product.SetBits(negative))
	return rounded(newDyadic(sum, unit), magUp(rad.units, rad.unit).add(magUp(cut, unit)), prec)
}

// none is the exponent of 0: a sum with it stays below every true exponent's, and cannot overflow.
const none = -7 * (maxExp / 2)

// tops returns exponents of powers of two above the midpoint and the radius.
func (x *Ball) tops() (mid, rad int64) {
	mid, rad = none, none
	if x.mid.man != nil {
		words := x.mid.man.Bits()
		mid = x.mid.exp + int64(len(words)*bits.UintSize-bits.LeadingZeros(uint(words[len(words)-1])))
	}
	if x.rad.man != 0 {
		rad = x.rad.exp
	}
	return mid, rad
}

// roughUpper is upper without the normalisation: the mantissa may reach 2^magBits.
func (d dyadic) roughUpper() mag {
	if d.man == nil {
		return mag{}
	}
	n, e, _ := d.leading()
	return mag{n + 1, e + magBits}
}

// A radiusSum is an upper bound, units·2^unit, of a sum of products of mags.
type radiusSum struct {
	units uint64
	unit  int64
}

func (s *radiusSum) add(a, b mag) {
	if product := a.man * b.man; product != 0 {
		s.units += product>>uint64(s.unit+2*magBits-a.exp-b.exp) + 1
	}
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
