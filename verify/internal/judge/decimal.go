package judge

// A decimal is judged at its own last place: it is correct if the value rounds
// to it, a tie going either way, and truncated if cutting the value off gives
// it. That divides the line into zones, each an interval, so an enclosure whose
// two ends lie in one zone settles the verdict.

import (
	"context"
	"fmt"
	"math/big"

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

// A ruler measures decimals in units of the last place of a printed one, which
// keeps the exponents small however large the true ones are.
type ruler struct {
	printed reading
	length  int64 // of its digits
	last    int64 // the exponent of its last digit
}

func newRuler(printed precise.Decimal) ruler {
	length := int64(len(printed.Digits()))
	r := ruler{length: length, last: printed.Exponent() - length + 1}
	r.printed = r.scale(printed)
	return r
}

// scale brings d to the ruler's scale. A number that is orders of magnitude off
// is brought nearer, which leaves it in its zone.
func (r ruler) scale(d precise.Decimal) reading {
	if d.Sign() == 0 {
		return reading{new(big.Int), 0}
	}
	n, _ := new(big.Int).SetString(d.Digits(), 10)
	if d.Sign() < 0 {
		n.Neg(n)
	}
	leading := min(max(d.Exponent()-r.last, -3), r.length+3)
	return reading{n, leading - int64(len(d.Digits())) + 1}
}

// zoneOf places a scaled number.
func (r ruler) zoneOf(x reading) zone {
	gap := x.minus(r.printed)
	truncates := x.cut(0).Cmp(r.printed.n) == 0
	switch {
	case new(big.Int).Lsh(gap.n, 1).CmpAbs(powerOfTen(-gap.place)) <= 0:
		return rounds
	case truncates && x.n.Sign() < 0:
		return truncatesUp
	case truncates:
		return truncatesDown
	case gap.n.Sign() < 0:
		return below
	}
	return above
}

// zoneBeside places an exact value that is next to the border between two zones.
func (r ruler) zoneBeside(border reading, exact *big.Rat) zone {
	shift := border.place + r.last
	at := new(big.Rat).SetFrac(border.in(border.place-max(shift, 0)), powerOfTen(max(-shift, 0)))
	return r.zoneOf(border.minus(reading{big.NewInt(int64(at.Cmp(exact))), -2}))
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
		width, border := hi.minus(lo).leadingPlace(), reading{lo.round(-1), -1}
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
	top, most := max(x.leadingPlace(), r.printed.leadingPlace()), c.digits()
	if gap := x.minus(r.printed); gap.n.Sign() != 0 {
		most = min(most, int(top-gap.leadingPlace())+1)
	}
	for k := most; k > 0; k-- {
		place := top - int64(k) + 1
		if x.round(place).Cmp(r.printed.round(place)) == 0 || x.cut(place).Cmp(r.printed.cut(place)) == 0 {
			return k, nil
		}
	}
	return 0, nil
}
