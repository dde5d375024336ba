package claim

import (
	"context"
	"fmt"
	"math"
	"math/big"

	"github.com/deeptail/deeptail/internal/memo"
	"github.com/deeptail/deeptail/precise"
)

// Digits is the number of digits to which both sides of an identity must agree.
const Digits = 30

// tolerance is 10^-Digits.
var tolerance = fmt.Sprintf("1e-%d", Digits)

// A difference of two balls that both hold zero has no relative size. It counts
// as none when it is below this.
const negligible = "1e-200"

// Rat returns the exact value of a literal such as "0.8", "4/5" or "1e-10".
func Rat(text string) *big.Rat { return Must(precise.ParseRat(text)) }

// Num is Rat as a real number.
func Num(text string) precise.Real { return precise.Exactly(Rat(text)) }

// An Env is one evaluation of a formula at one working precision.
type Env struct {
	Ctx  context.Context
	Prec uint
}

// Int returns n at the working precision.
func (e Env) Int(n int64) precise.Ball { return precise.Int(n, e.Prec) }

// Rat returns r at the working precision.
func (e Env) Rat(r *big.Rat) precise.Ball { return precise.Rat(r, e.Prec) }

// Num returns a literal such as "0.8" at the working precision.
func (e Env) Num(text string) precise.Ball { return e.Rat(Rat(text)) }

// Of evaluates x at the working precision.
func (e Env) Of(x precise.Real) precise.Ball { return Must(x(e.Ctx, e.Prec)) }

// Formula makes a real number of an expression in balls. f may call [Must].
func Formula(f func(e Env) precise.Ball) precise.Real {
	return func(ctx context.Context, prec uint) (precise.Ball, error) {
		if err := ctx.Err(); err != nil {
			return precise.Unknown(), err
		}
		return Catch(func() precise.Ball { return f(Env{ctx, prec}) })
	}
}

// Remember returns x with its value kept for each precision. The comparisons of
// a check evaluate a number several times, so it pays for a costly one.
func Remember(x precise.Real) precise.Real {
	var values memo.Cache[uint, precise.Ball]
	return func(ctx context.Context, prec uint) (precise.Ball, error) {
		return values.Get(ctx, prec, func() (precise.Ball, error) { return x(ctx, prec) })
	}
}

// Between returns a number known only to lie between lo and hi. It serves for
// the digits on which the two agree.
func Between(lo, hi *big.Rat) precise.Real {
	return Formula(func(e Env) precise.Ball { return e.Rat(lo).Union(e.Rat(hi)) })
}

// Ratio returns a/b.
func Ratio(a, b precise.Real) precise.Real {
	return Formula(func(e Env) precise.Ball { return e.Of(a).Quo(e.Of(b)) })
}

// Difference returns a − b.
func Difference(a, b precise.Real) precise.Real {
	return Formula(func(e Env) precise.Ball { return e.Of(a).Sub(e.Of(b)) })
}

// Neg returns −x.
func Neg(x precise.Real) precise.Real {
	return Formula(func(e Env) precise.Ball { return e.Of(x).Neg() })
}

// Abs returns |x|.
func Abs(x precise.Real) precise.Real {
	return Formula(func(e Env) precise.Ball { return e.Of(x).Abs() })
}

// RelativeError returns approx/truth − 1.
func RelativeError(approx, truth precise.Real) precise.Real {
	return Formula(func(e Env) precise.Ball { return e.Of(approx).Quo(e.Of(truth)).AddInt(-1) })
}

// Show returns x to the given number of digits, all of them proven.
func (c *Check) Show(x precise.Real, digits int) string {
	// Trying the precision of Compare first finds the models' caches warm.
	ball := Must(x.Refine(c.ctx, Digits, func(precise.Ball) bool { return true }))
	if d, settled := ball.Round(digits, precise.Nearest); settled {
		return d.String()
	}
	return Must(x.Decimal(c.ctx, digits)).String()
}

// Error returns approx/truth − 1 to two proven digits, or a proven bound on it.
// Near −1 it has more digits, so that two of them show the distance from −1.
func (c *Check) Error(approx, truth precise.Real) string {
	const mostDigits = 14
	switch ratio := Ratio(approx, truth); {
	case c.Equal(approx, truth) || c.Close(approx, truth, tolerance):
		return "below " + tolerance
	case c.Sign(truth) == 0:
		return "infinite"
	case c.Sign(ratio) > 0 && c.Less(ratio, Num("0.1")):
		return c.Show(RelativeError(approx, truth), int(min(1-math.Floor(c.Log10(ratio)), mostDigits)))
	}
	return c.Show(RelativeError(approx, truth), 2)
}

// Compare returns −1 or +1 when a is proven to lie below or above b, and 0 when
// the two are proven to agree to [Digits] digits and no difference has shown.
func (c *Check) Compare(a, b precise.Real) int {
	var size precise.Ball
	gap := Formula(func(e Env) precise.Ball {
		x, y := e.Of(a), e.Of(b)
		if x.ContainsZero() && y.ContainsZero() {
			size = e.Num(negligible)
		} else {
			size = y.Abs().Mul(e.Num(tolerance))
		}
		return x.Sub(y)
	})
	d := Must(gap.Refine(c.ctx, Digits, func(d precise.Ball) bool {
		return d.IsZero() || d.Positive() || d.Negative() || d.Abs().Less(size)
	}))
	switch {
	case d.Positive():
		return +1
	case d.Negative():
		return -1
	}
	return 0
}

// Equal reports whether Compare finds no difference.
func (c *Check) Equal(a, b precise.Real) bool { return c.Compare(a, b) == 0 }

// Less reports whether a is proven to lie below b.
func (c *Check) Less(a, b precise.Real) bool { return c.Compare(a, b) < 0 }

// Sign returns the sign of x, in the sense of Compare.
func (c *Check) Sign(x precise.Real) int { return c.Compare(x, Num("0")) }

// Close reports whether |approx/truth − 1| ≤ limit, a literal such as "0.01".
func (c *Check) Close(approx, truth precise.Real, limit string) bool {
	allowed := Formula(func(e Env) precise.Ball { return e.Of(truth).Abs().Mul(e.Num(limit)) })
	return c.Compare(Abs(Difference(approx, truth)), allowed) <= 0
}

// plotDigits is more than a drawing can show.
const plotDigits = 6

// Float returns x for drawing, which needs no proven rounding.
func (c *Check) Float(x precise.Real) float64 {
	const bits = 20
	return Must(x.Refine(c.ctx, plotDigits, func(b precise.Ball) bool { return b.IsZero() || b.Accuracy() >= bits })).Float64()
}

// Log10 returns the decimal logarithm of |x| for drawing, at any exponent.
func (c *Check) Log10(x precise.Real) float64 {
	return Must(x.Decimal(c.ctx, plotDigits)).Log10()
}
