package charcoef

import (
	"context"
	"math/big"

	"github.com/deeptail/deeptail/internal/field"
	"github.com/deeptail/deeptail/series"
)

// Saddle returns the terms tₘ of the saddle-point expansion (80),
//
//	(1/2πi) ∫ exp(x·f(s)) ds  ~  exp(x·a₀) / (2√(πx·a₂)) · (t₀ + t₁/x + t₂/x² + …),
//
// where t₀ = 1 and f is expanded around a zero of f′. It reads neither a₀ nor a₁.
// The terms up to a₂ₘ₊₂ give those up to tₘ. With f = −J and x = 1 this is the tail
// expansion (17), with the factor (−1)ᵐ that the copy checked lacks. The series
// is asymptotic: a partial sum bounds nothing.
//
// Substituting w² = (f − a₀)/a₂ makes the integral Gaussian. If s = Σ rₙwⁿ, then
// tₘ = (2m+1)!!·r₂ₘ₊₁/(−2a₂)ᵐ, so one reversion gives all terms.
func Saddle[T series.Number](ctx context.Context, f series.Series[T]) (series.Series[T], error) {
	if err := checkOrder(max(f.Len()-3, 0)/2, MaxReversionOrder/2); err != nil {
		return series.Series[T]{}, err
	}
	x, err := negatedInverse(f, 2)
	if err != nil {
		return series.Series[T]{}, err
	}
	arith := field.Of[T](f.Bits())
	square := f.Shift(-3).Scale(x).Neg().Shift(1).AddConst(arith.Int(1)) // (w/s)²
	ratio, err := square.Pow(ctx, big.NewRat(1, 2))
	if err != nil {
		return series.Series[T]{}, err
	}
	r, err := ratio.Shift(1).Revert(ctx)
	if err != nil {
		return series.Series[T]{}, err
	}
	factor := arith.Int(1)
	terms := []T{factor}
	for n := 3; n < r.Len(); n += 2 {
		factor = arith.MulRat(arith.Mul(factor, x), big.NewRat(int64(n), 2))
		terms = append(terms, arith.Mul(r.Coeff(n), factor))
	}
	return series.New(terms), nil
}
