// Package interval holds vectors of intervals of non-negative numbers, which are
// changed in place.
//
// Sums and products of such numbers rise with their operands. So the lower ends
// are computed from the lower ends, rounding down, and the upper from the upper,
// rounding up. There is no radius to estimate and nothing to allocate, which makes
// a step of a long recurrence several times cheaper than it is with balls.
// An exact 0 stays one.
package interval

import (
	"math/big"
	"math/bits"
	"slices"
)

// A Vector refers to a sequence of intervals, as a slice does. One of length 1
// serves as a number. The operands of a method have one precision, and do not
// overlap the receiver.
type Vector struct {
	size   int        // the digits of one bound
	digits []big.Word // lower and upper bounds in turn
	exps   []int64
}

// words returns the digits that hold prec bits, when the last may hold only one.
func words(prec uint) int { return int(prec+bits.UintSize-1)/bits.UintSize + 1 }

// Bytes returns the memory that an interval of prec bits takes.
func Bytes(prec uint) int { return 2 * (words(prec)*bits.UintSize/8 + 8) }

// Zeros returns n zeros with a precision of prec bits.
func Zeros(n int, prec uint) Vector {
	size := words(prec)
	return Vector{size, make([]big.Word, 2*n*size), make([]int64, 2*n)}
}

// Len returns the number of intervals.
func (z Vector) Len() int { return len(z.exps) / 2 }

// Slice returns the intervals from i up to but not including j.
func (z Vector) Slice(i, j int) Vector {
	return Vector{z.size, z.digits[2*i*z.size : 2*j*z.size], z.exps[2*i : 2*j]}
}

// At returns interval i.
func (z Vector) At(i int) Vector { return z.Slice(i, i+1) }

// bound returns the lower bound of interval i for k = 2i, and the upper for k = 2i+1.
func (z *Vector) bound(k int) bound { return bound{z.digits[k*z.size:][:z.size], &z.exps[k]} }

// rounding returns the direction of bound k.
func rounding(k int) direction { return direction(k & 1) }

// Clone returns a copy of z.
func (z Vector) Clone() Vector { return Vector{z.size, slices.Clone(z.digits), slices.Clone(z.exps)} }

// Set copies x to the start of z. The two may overlap.
func (z Vector) Set(x Vector) {
	copy(z.digits, x.digits)
	copy(z.exps, x.exps)
}

// Clear sets z to 0.
func (z Vector) Clear() { clear(z.digits) }

// AddSum adds the sum of x to the number z.
func (z Vector) AddSum(x Vector) {
	for k := range x.exps {
		if term := x.bound(k); !term.isZero() {
			z.bound(k&1).add(term.digits, *term.exp, rounding(k))
		}
	}
}

// AddMul adds weight·x to z, for a number weight.
func (z Vector) AddMul(weight, x Vector) {
	weights := [2]bound{weight.bound(0), weight.bound(1)}
	if weights[1].isZero() {
		return
	}
	room := z.room()
	for k := range z.exps {
		z.bound(k).addMul(weights[k&1], x.bound(k), room, rounding(k))
	}
}

// AddDot adds Σ x[i]·y[i] to the number z, over the indices that both have.
func (z Vector) AddDot(x, y Vector) {
	sums, room := [2]bound{z.bound(0), z.bound(1)}, z.room()
	for k := range min(len(x.exps), len(y.exps)) {
		sums[k&1].addMul(x.bound(k), y.bound(k), room, rounding(k))
	}
}

// SetMul sets z to weight·x, for a number weight.
func (z Vector) SetMul(weight, x Vector) {
	z.Clear()
	z.AddMul(weight, x)
}

// room returns the space for one product.
func (z *Vector) room() []big.Word {
	const onStack = 16
	if 2*z.size <= onStack {
		return make([]big.Word, onStack)[:2*z.size]
	}
	return make([]big.Word, 2*z.size)
}

// Outweighs reports whether every upper bound in z is positive, and so far above
// that in x that their sum would hardly differ from it. It only steers.
func (z Vector) Outweighs(x Vector) bool {
	for k := 1; k < len(z.exps); k += 2 {
		if z.bound(k).isZero() || !x.bound(k).isZero() && x.exps[k]+int64(z.size) > z.exps[k] {
			return false
		}
	}
	return true
}
