package judge

import (
	"context"
	"math"
	"math/big"

	"github.com/deeptail/deeptail/precise"
)

const bitsPerDigit = math.Ln10 / math.Ln2

// tieDigits is how many digits beyond a claim's own are computed before the
// value is taken to lie on the border between two verdicts. An enclosure of
// exactly 2.4 straddles 2.4 at every precision.
const tieDigits = 200

// A Truth is the right value. See verify.Truth for its fields.
type Truth struct {
	Exact  *big.Rat
	Real   precise.Real
	Others map[string]Truth // by the name of a column

	Polynomial, Refusal string
}

// A value is a Truth that remembers its enclosures, for one goroutine.
type value struct {
	Truth
	shown   int // digits
	rounded map[int]precise.Decimal
}

func newValue(t Truth, shown int) *value {
	enclose := t.Real
	if t.Exact != nil {
		enclose = precise.Exactly(t.Exact)
	}
	known := make(map[uint]precise.Ball)
	t.Real = func(ctx context.Context, prec uint) (precise.Ball, error) {
		if ball, ok := known[prec]; ok {
			return ball, nil
		}
		ball, err := enclose(ctx, prec)
		if err == nil {
			// An exact value may come with a low precision, which would limit all that is compared with it.
			ball = ball.WithPrec(max(ball.Prec(), prec))
			known[prec] = ball
		}
		return ball, err
	}
	return &value{t, shown, make(map[int]precise.Decimal)}
}

func workingPrec(x precise.Ball) uint { return x.Prec() + 16 }

// refine is the precision loop for a question about the given number of digits.
// It starts on one of a few rungs, so that rows share the model's caches.
func (v *value) refine(ctx context.Context, digits int, done func(precise.Ball) bool) (precise.Ball, error) {
	start := v.shown
	for start < digits {
		start *= 2
	}
	return v.Real.Refine(ctx, min(start, precise.MaxDigits), done)
}

// atTie reports whether x has tieDigits more than the given digits.
func atTie(x precise.Ball, digits int) bool {
	bits := float64(digits+tieDigits+1) * bitsPerDigit
	return float64(x.Accuracy()) >= bits && float64(x.Prec()) >= bits
}

// sign returns the sign of f at the value. At a tie it returns 0, not proven.
func (v *value) sign(ctx context.Context, digits int, f func(precise.Ball) precise.Ball) (sign int, proven bool, err error) {
	_, err = v.refine(ctx, min(digits, v.shown), func(x precise.Ball) bool {
		y := f(x)
		switch {
		case y.Positive():
			sign, proven = 1, true
		case y.Negative():
			sign, proven = -1, true
		case y.IsZero():
			proven = true
		}
		return proven || y.IsFinite() && atTie(x, digits)
	})
	return sign, proven, err
}

// round returns the value to nearest, or at a tie either neighbour.
func (v *value) round(ctx context.Context, digits int) (d precise.Decimal, err error) {
	if d, ok := v.rounded[digits]; ok {
		return d, nil
	}
	_, err = v.refine(ctx, digits, func(x precise.Ball) (settled bool) {
		d, settled = x.Round(digits, precise.Nearest)
		return settled || atTie(x, digits)
	})
	if err == nil {
		v.rounded[digits] = d
	}
	return d, err
}
