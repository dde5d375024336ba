package judge

// The output of programs: hexadecimal floats, and tolerances.

import (
	"context"
	"fmt"
	"math"

	"github.com/deeptail/deeptail/precise"
)

const (
	float64Bits = 53
	leastPower  = -1074 // of two in a float64
)

// lastBit returns the power of two of a binary claim's last place. Programs
// leave trailing zeros out, so it has at least the bits of a float64.
func (c claim) lastBit() int64 {
	if c.num.Sign() == 0 {
		return leastPower
	}
	last := c.power + int64(c.num.BitLen()) - float64Bits
	lowest := c.power + int64(c.num.TrailingZeroBits())
	if lowest >= leastPower {
		last = max(last, leastPower)
	}
	return min(last, lowest)
}

// binary judges a hexadecimal float as decimal judges a decimal.
func (v *value) binary(ctx context.Context, c claim) (mark, error) {
	last := c.lastBit()
	// excess is how far the value lies beyond the claim, away from 0, in last places.
	excess := func(x precise.Ball) precise.Ball {
		if c.num.Sign() == 0 {
			return x.Abs().Ldexp(-last)
		}
		return c.minus(x).MulInt(int64(-c.num.Sign())).Ldexp(-last)
	}
	borders := [...]int64{-2, 2, 4} // in quarters of a last place
	if c.num.BitLen() == int(c.num.TrailingZeroBits())+1 && last != leastPower {
		borders[0] = -1 // floats lie twice as close below a power of two
	}
	var sides [len(borders)]int
	tie := false
	for i, border := range borders {
		side, proven, err := v.sign(ctx, c.digits(), func(x precise.Ball) precise.Ball { return excess(x).Ldexp(2).AddInt(-border) })
		if err != nil {
			return mark{}, err
		}
		sides[i], tie = side, tie || !proven
	}
	m := mark{grade: Wrong}
	switch {
	case sides[0] >= 0 && sides[1] <= 0:
		m.grade = Correct
	case sides[1] > 0 && sides[2] < 0:
		m.grade = Truncated
	}
	var err error
	if m.grade == Wrong {
		_, m.note, err = v.ulps(ctx, c)
	}
	if err != nil {
		return m, err
	}
	if tie {
		m.onBorder()
	}
	m.right, err = v.rightDigits(ctx, c)
	return m, err
}

// within judges a claim against a tolerance.
func (v *value) within(ctx context.Context, c claim, t Tolerance) (mark, error) {
	m := mark{grade: Wrong}
	if t.Relative != nil {
		slack, proven, err := v.sign(ctx, c.digits(), func(x precise.Ball) precise.Ball {
			return x.Abs().MulRat(t.Relative).Sub(c.minus(x).Abs())
		})
		if err != nil {
			return m, err
		}
		if slack >= 0 {
			m.grade = Correct
		}
		if !proven {
			m.onBorder()
		}
	}
	if t.ULPs != nil {
		distance, note, err := v.ulps(ctx, c)
		if err != nil {
			return m, err
		}
		if distance <= *t.ULPs && distance != math.MaxUint64 {
			m.grade = Correct
		}
		m.note = joinNotes(m.note, note)
	}
	var err error
	m.right, err = v.rightDigits(ctx, c)
	return m, err
}

// ulps counts the steps from the claim, read as a float64, to the float64
// nearest the value. It is MaxUint64 for a claim outside float64's range.
func (v *value) ulps(ctx context.Context, c claim) (distance uint64, note string, err error) {
	given := c.float64()
	if math.IsInf(given, 0) || given == 0 && !c.ball(64).IsZero() {
		return math.MaxUint64, "outside the range of float64, so it has no ulps", nil
	}
	nearest, err := v.nearestFloat64(ctx)
	if err != nil {
		return 0, "", err
	}
	a, b := ordinal(given), ordinal(nearest)
	switch distance = uint64(max(a, b)) - uint64(min(a, b)); {
	case distance > 0:
		note = count(distance, "ulp") + " from the nearest float64"
	case nearest == 0:
		note = "the nearest float64 is 0"
	}
	return distance, note, nil
}

func (v *value) nearestFloat64(ctx context.Context) (float64, error) {
	if v.Exact != nil {
		f, _ := v.Exact.Float64()
		return f, nil
	}
	return v.Real.NearestFloat64(ctx)
}

// ordinal numbers the floats in order, with both zeros as 0.
func ordinal(f float64) int64 {
	n := int64(math.Float64bits(math.Abs(f)))
	if f < 0 {
		return -n
	}
	return n
}

func count[N int | uint64](n N, noun string) string {
	if n == 1 {
		return "1 " + noun
	}
	return fmt.Sprintf("%d %ss", n, noun)
}
