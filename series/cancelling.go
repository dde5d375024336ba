package series

import (
	"context"
	"errors"
	"math/big"

	"github.com/deeptail/deeptail/internal/field"
)

// The bounds cannot see terms cancel. The square root of (1 + cx)² is 1 + cx, but
// its bounds grow like cⁿ, and for a long c they pass the limits on size. On
// operands with few terms the plain recurrences are cheap while the result stays
// short, so they are tried first.

// looseRatio is how many times longer than the result its bounds must be for the
// recurrences to go on. It affects the choice of method alone.
const looseRatio = 4

// whileCancelling expands a function of u ≠ 0 by recurrence, to twice as many
// terms each time, and gives up as soon as the result has grown about as its
// bounds predict. Both callbacks take the number of terms. Up to operandBits, a
// long result is not a sign of growth.
func whileCancelling(ctx context.Context, u rationals, operandBits int,
	recurrence func(n int) (Exact, error), predict func(ctx context.Context, n int) (bound, error),
) (y Exact, done bool, err error) {
	if terms(u) > sparseTerms {
		return y, false, nil
	}
	unmetered := field.WithMeter(ctx, new(field.Meter)) // a bound that is not used must not enter a forecast
	first, _ := support(u)
	for n := max(modularLength, first+1); ; n *= 2 {
		if y, err = recurrence(min(n, u.len())); err != nil || n >= u.len() {
			return y, true, err
		}
		switch b, err := predict(unmetered, n); {
		case errors.Is(err, ErrTooLarge): // the result so far is within the limits, and its bounds are not
		case err != nil:
			return Exact{}, true, err
		case y.Bits()-operandBits > b.bits()/looseRatio:
			return Exact{}, false, nil
		}
	}
}

// head returns the first n coefficients of v.
func (v rationals) head(n int) rationals { return lowest(v.window(0, n)) }

// quoCancelling tries f/(1 + u).
func quoCancelling(ctx context.Context, f, u rationals) (y Exact, done bool, err error) {
	if terms(f) > modularLength {
		return y, false, nil
	}
	one := big.NewRat(1, 1)
	return whileCancelling(ctx, u, f.bits()+u.bits(), func(n int) (Exact, error) {
		return recurrences[*big.Rat]{}.quo(ctx, Exact{f.head(n)}, Exact{u.head(n)}.AddConst(one), one)
	}, func(ctx context.Context, n int) (bound, error) { return quotientBound(ctx, f.head(n), u.head(n)) })
}

// powCancelling tries (1 + u)ʳ.
func powCancelling(ctx context.Context, u rationals, r *big.Rat) (y Exact, done bool, err error) {
	one := big.NewRat(1, 1)
	return whileCancelling(ctx, u, u.bits(), func(n int) (Exact, error) {
		return recurrences[*big.Rat]{}.pow(ctx, Exact{u.head(n)}.AddConst(one), r, one, one)
	}, func(ctx context.Context, n int) (bound, error) { return powerBound(ctx, u.head(n), r) })
}
