package precise

import (
	"context"
	"errors"
	"fmt"
	"math"
	"math/big"
)

// A Real is a real number that can be enclosed at any working precision. The
// ball must contain the number, and should shrink as prec grows. Where prec is
// too low to say anything, the function returns the [Unknown] ball, not an error.
type Real func(ctx context.Context, prec uint) (Ball, error)

// MaxDigits is the most significant digits that can be asked of a [Real].
const MaxDigits = 100_000

// ErrNotCertified reports that the greatest working precision left a question open.
var ErrNotCertified = errors.New("could not certify")

const (
	// guardBits is how far the first working precision exceeds the digits asked for.
	guardBits = 40
	// The working precision doubles while it is at most 4 times the first plus spareBits.
	spareBits = 1 << 16
	// A ball that straddles a rounding tie, with tieBits more than twice the
	// accuracy asked for, is taken to keep straddling it.
	tieBits = 1024
	// decisionDigits sets the first precision for questions that name no digits.
	decisionDigits = 20
)

// errNil is the error of using a nil function or a nil [Real].
var errNil = errors.New("a number or a function is nil: give one")

// Exactly returns r as a Real, which is nil if r is.
func Exactly(r *big.Rat) Real {
	if r == nil {
		return nil
	}
	r = new(big.Rat).Set(r)
	return func(_ context.Context, prec uint) (Ball, error) {
		ball := Rat(r, prec)
		ball.fraction = r
		return ball, nil
	}
}

// Refine encloses x at a precision that suits the given number of digits, then
// at twice that and so on, until done accepts a finite ball. Past a cap it
// returns the last ball and [ErrNotCertified]. The precisions depend on digits
// alone, so numbers that share work can cache it by precision.
func (x Real) Refine(ctx context.Context, digits int, done func(Ball) bool) (Ball, error) {
	if x == nil || done == nil {
		return Unknown(), errNil
	}
	if digits < 1 || digits > MaxDigits {
		return Unknown(), fmt.Errorf("%d digits is outside the limit: ask for 1 to %d", digits, MaxDigits)
	}
	first := uint(float64(digits)*bitsPerDigit) + guardBits
	for prec := first; ; prec *= 2 {
		if err := ctx.Err(); err != nil {
			return Unknown(), err
		}
		ball, err := x(ctx, prec)
		switch {
		case err != nil:
			return Unknown(), err
		case ball.IsFinite() && done(ball):
			return ball, nil
		case 2*prec > 4*first+spareBits:
			return ball, fmt.Errorf("%w: at %d bits the value is known only as %s", ErrNotCertified, prec, ball.WithPrec(defaultPrec))
		}
	}
}

// atTie reports whether ball, which straddles a rounding tie, is so narrow
// that either neighbour may stand for it.
func atTie(ball Ball, digits int) bool { return ball.Accuracy() >= tieAccuracy(digits) }

func tieAccuracy(digits int) int { return int(2*float64(digits)*bitsPerDigit) + tieBits }

// settle returns x rounded to nearest, and the ball that proves it.
func (x Real) settle(ctx context.Context, digits int) (d Decimal, proof Ball, err error) {
	proof, err = x.Refine(ctx, digits, func(ball Ball) (settled bool) {
		if d, settled = ball.Round(digits, Nearest); settled || !atTie(ball, digits) {
			return settled
		}
		// Round errs in the last bits of the ball's precision. With these it
		// is left unsettled by a tie alone.
		d, _ = ball.WithPrec(max(ball.Prec(), uint(tieAccuracy(digits)))).Round(digits, Nearest)
		return ball.printable()
	})
	if err != nil {
		d = Decimal{}
	}
	return d, proof, err
}

// Decimal returns x rounded to nearest at the given number of significant
// digits. A number that agrees with a rounding tie to 300 digits more than
// twice those asked for may get either neighbour.
func (x Real) Decimal(ctx context.Context, digits int) (Decimal, error) {
	d, _, err := x.settle(ctx, digits)
	return d, err
}

// Bounds returns decimals of the given number of digits with lower ≤ x ≤ upper,
// at most two units in the last place apart.
func (x Real) Bounds(ctx context.Context, digits int) (lower, upper Decimal, err error) {
	_, ball, err := x.settle(ctx, digits)
	if err != nil {
		return Decimal{}, Decimal{}, err
	}
	lower, _ = ball.Round(digits, Floor)
	upper, _ = ball.Round(digits, Ceil)
	return lower, upper, nil
}

// NearestFloat64 returns the float64 nearest to x, which out of range is a zero
// or an infinity. Ties are treated as in [Real.Decimal].
func (x Real) NearestFloat64(ctx context.Context) (float64, error) {
	ball, err := x.Refine(ctx, decisionDigits, func(ball Ball) bool {
		return ball.Lower().Float64() == ball.Upper().Float64() || atTie(ball, decisionDigits)
	})
	if err != nil {
		return math.NaN(), err
	}
	return ball.Float64(), nil
}
