package judge

// A decimal is judged at its own last place: it is correct if the value rounds
// to it, a tie going either way, and truncated if cutting the value off gives
// it. That divides the line into zones, each an interval, so an enclosure whose
// two ends lie in one zone settles the verdict.

import (
	"context"
	"fmt"
	"math/big"

	"github.com/cockroachdb/apd/v3"

	"github.com/deeptail/deeptail/precise"
)

type zone int

const (
	below zone = iota
	rounds
	truncatesUp // a negative value
	truncatesDown
	above
)

// A ruler measures decimals in the last place of a printed one. apd's exponents
// stop at ±100,000, so the power of ten is kept apart: the printed number is
// scaled until its point is in the middle of its digits.
type ruler struct {
	printed *apd.Decimal
	length  int64 // of its digits
	last    int64 // the true exponent of its last digit
	unit    int32 // the scaled one
}

func newRuler(printed precise.Decimal) ruler {
	length := int64(len(printed.Digits()))
	r := ruler{length: length, last: printed.Exponent() - length + 1, unit: int32(-length / 2)}
	r.printed = r.scale(printed)
	return r
}

// scale brings d to the ruler's scale. A number that is orders of magnitude off
// is brought nearer, which leaves it in its zone.
func (r ruler) scale(d precise.Decimal) *apd.Decimal {
	leading := min(max(d.Exponent()-r.last, -3), r.length+3)
	var x apd.Decimal
	x.Coeff.SetString(d.Digits(), 10)
	x.Negative = d.Sign() < 0
	x.Exponent = r.unit + int32(leading) - int32(len(d.Digits())) + 1
	if d.Sign() == 0 {
		x.Exponent = r.unit
	}
	return &x
}

// quantize rounds x to a multiple of 10^place.
func quantize(x *apd.Decimal, place int32, mode apd.Rounder) *apd.Decimal {
	c := apd.BaseContext.WithPrecision(uint32(max(leadingPlace(x)-place, 0)) + 2)
	c.Rounding = mode
	var rounded apd.Decimal
	_, _ = c.Quantize(&rounded, x, place) // fails only on a precision or an exponent out of range
	return &rounded
}

func leadingPlace(x *apd.Decimal) int32 { return x.Exponent + int32(x.NumDigits()) - 1 }

func subtract(x, y *apd.Decimal) *apd.Decimal {
	var d apd.Decimal
	_, _ = apd.BaseContext.Sub(&d, x, y) // exact, as the context has no precision
	return &d
}

// zoneOf places a scaled number.
func (r ruler) zoneOf(x *apd.Decimal) zone {
	gives := func(mode apd.Rounder) bool { return quantize(x, r.unit, mode).Cmp(r.printed) == 0 }
	switch {
	case gives(apd.RoundHalfUp) || gives(apd.RoundHalfDown):
		return rounds
	case gives(apd.RoundDown) && x.Negative:
		return truncatesUp
	case gives(apd.RoundDown):
		return truncatesDown
	case x.Cmp(r.printed) < 0:
		return below
	}
	return above
}

// zoneBeside places an exact value that is next to the border between two zones.
func (r ruler) zoneBeside(border *apd.Decimal, exact *big.Rat) zone {
	shift := int64(border.Exponent-r.unit) + r.last
	power := new(big.Rat).SetInt(new(big.Int).Exp(big.NewInt(10), big.NewInt(max(shift, -shift)), nil))
	if shift < 0 {
		power.Inv(power)
	}
	at := new(big.Rat).SetInt(border.Coeff.MathBigInt())
	if at.Mul(at, power); border.Negative {
		at.Neg(at)
	}
	return r.zoneOf(subtract(border, apd.New(int64(at.Cmp(exact)), r.unit-2)))
}

// place finds the value's zone, and reports whether it was taken to be on a border.
func (v *value) place(ctx context.Context, printed precise.Decimal) (z zone, tie bool, err error) {
	r, length := newRuler(printed), len(printed.Digits())
	_, err = v.refine(ctx, length, func(x precise.Ball) bool {
		digits := length + min(max(int(float64(x.Prec())/bitsPerDigit)-length, 0), tieDigits) + 10
		floor, _ := x.Round(digits, precise.Floor)
		ceil, _ := x.Round(digits, precise.Ceil)
		lo, hi := r.scale(floor), r.scale(ceil)
		if z = r.zoneOf(lo); z == r.zoneOf(hi) {
			return true
		}
		// Borders are multiples of half a unit, so a narrow enclosure has just one.
		width, border := leadingPlace(subtract(hi, lo))-r.unit, quantize(lo, r.unit-1, apd.RoundHalfEven)
		switch {
		case v.Exact != nil && width < -2:
			z = r.zoneBeside(border, v.Exact)
			return true
		case width < -tieDigits:
			z, tie = r.zoneOf(border), true
		}
		return tie
	})
	return z, tie, err
}

// decimal judges a claim at its own precision.
func (v *value) decimal(ctx context.Context, c claim) (mark, error) {
	if len(c.dec.Digits()) > precise.MaxDigits {
		return mark{}, fmt.Errorf("a number of %d digits is past the limit of %d; round it", len(c.dec.Digits()), precise.MaxDigits)
	}
	z, tie, err := v.place(ctx, c.dec)
	if err != nil {
		return mark{}, err
	}
	m := mark{grade: Correct, right: c.digits()}
	switch z {
	case truncatesUp, truncatesDown:
		m.grade = Truncated
	case below, above:
		m.grade = Wrong
		m.right, err = v.rightDigits(ctx, c)
	}
	if tie {
		m.onBorder()
	}
	if c.dec.Sign() == 0 && m.grade != Wrong {
		m.right, m.note = 0, joinNotes("no significant digit", m.note)
	}
	return m, err
}

// rightDigits returns the most significant digits at which the claim and the
// value agree, both rounded or both cut off.
func (v *value) rightDigits(ctx context.Context, c claim) (int, error) {
	const spare = 8 // digits of the value beyond the claim's
	printed := c.asDecimal()
	right, err := v.round(ctx, c.digits()+spare)
	if err != nil || printed.Sign() != right.Sign() || right.Sign() == 0 {
		return 0, err
	}
	r := newRuler(printed)
	x := r.scale(right)
	top, most := max(leadingPlace(x), leadingPlace(r.printed)), c.digits()
	if gap := subtract(x, r.printed); !gap.IsZero() {
		most = min(most, int(top-leadingPlace(gap))+1)
	}
	for k := most; k > 0; k-- {
		for _, mode := range []apd.Rounder{apd.RoundHalfEven, apd.RoundDown} {
			if place := top - int32(k) + 1; quantize(x, place, mode).Cmp(quantize(r.printed, place, mode)) == 0 {
				return k, nil
			}
		}
	}
	return 0, nil
}
