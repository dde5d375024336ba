package charcoef

import (
	"context"
	"fmt"
	"math/big"

	"github.com/deeptail/deeptail/internal/field"
	"github.com/deeptail/deeptail/internal/parallel"
	"github.com/deeptail/deeptail/series"
)

// ZeroSeries returns the coefficients of equation (77): the zero of f nearest to
// z₀ is z₀ + Σ dₙ(−a₀/a₁)ⁿ, where d₀ = 0, d₁ = 1 and
//
//	dₙ = Σₖ (−1)ᵏ C(n+k−1, k−1) s*[k,n−1] / (k·a₁ᵏ).
//
// The result is as long as f, and does not depend on a₀.
func ZeroSeries[T series.Number](ctx context.Context, f series.Series[T]) (series.Series[T], error) {
	arith := field.Of[T](f.Bits())
	x, err := negatedInverse(f, 1)
	if err != nil {
		return series.Series[T]{}, err
	}
	t, err := NewTable(ctx, f, 1)
	if err != nil {
		return series.Series[T]{}, err
	}
	d := make([]T, f.Len())
	d[0], d[1] = arith.Int(0), arith.Int(1)
	err = parallel.For(ctx, t.Order(), func(i int) {
		n := i + 2
		d[n] = t.sum(arith, n-1, x, func(k int64) *big.Rat {
			return new(big.Rat).SetFrac(new(big.Int).Binomial(int64(n)+k-1, k-1), big.NewInt(k))
		})
	})
	if err != nil {
		return series.Series[T]{}, err
	}
	return series.New(d), nil
}

// NearestZero sums the terms of (77) that f determines, f.Len() − 1 of them. The
// result approximates the offset from z₀ of the nearest zero. A ball encloses
// this partial sum and not the zero: the series may diverge.
func NearestZero[T series.Number](ctx context.Context, f series.Series[T]) (offset T, err error) {
	d, err := ZeroSeries(ctx, f)
	if err != nil {
		return offset, err
	}
	x, err := negatedInverse(f, 1)
	if err != nil {
		return offset, err
	}
	arith := field.Of[T](f.Bits())
	x, offset = arith.Mul(x, f.Coeff(0)), arith.Int(0)
	for n := d.Len() - 1; n >= 1; n-- {
		offset = arith.Mul(arith.Add(offset, d.Coeff(n)), x)
	}
	return offset, nil
}

// negatedInverse returns −1/aₙ.
func negatedInverse[T series.Number](f series.Series[T], n int) (x T, err error) {
	if err := needTerms(f, n+1); err != nil {
		return x, err
	}
	arith := field.Of[T](f.Bits())
	if arith.IsZero(f.Coeff(n)) {
		return x, fmt.Errorf("%w: the expansion divides by the Taylor coefficient of order %d, which is 0", series.ErrUndefined, n)
	}
	return arith.Inv(arith.Mul(f.Coeff(n), arith.Int(-1)))
}

// G returns the series (25) of the dominant pole of a single-server queue,
// ζ = Σ gₙ(1−λ)ⁿ, where g₀ = 1 and g₁ = 1/u₂. Here u is the Taylor series around 1
// of the arrivals' generating function, so u₁ = λ. The terms up to uₙ₊₁ give
// those up to gₙ. There is no pole if u₂ = 0.
//
// By (28), w = ζ − 1 solves u₂w + u₃w² + … = 1 − λ, and G reverts that series.
func G[T series.Number](ctx context.Context, u series.Series[T]) (series.Series[T], error) {
	if err := checkOrder(max(u.Len()-2, 0), MaxReversionOrder); err != nil {
		return series.Series[T]{}, err
	}
	if _, err := negatedInverse(u, 2); err != nil {
		return series.Series[T]{}, err
	}
	w, err := u.Shift(-2).Shift(1).Revert(ctx)
	return w.AddConst(field.Of[T](u.Bits()).Int(1)), err
}

// gFromTable is [G] by equation (77), with aₖ = −uₖ₊₁ as in (30). That is (26)
// without its factor (−1)ⁿ, which in the copy checked gives g₃ the wrong sign.
func gFromTable[T series.Number](ctx context.Context, u series.Series[T]) (series.Series[T], error) {
	x, err := negatedInverse(u, 2)
	if err != nil {
		return series.Series[T]{}, err
	}
	d, err := ZeroSeries(ctx, u.Shift(-1).Neg())
	if err != nil {
		return series.Series[T]{}, err
	}
	arith := field.Of[T](u.Bits())
	x = arith.Mul(x, arith.Int(-1)) // −a₀/a₁ = (1−λ)x
	g, power := []T{arith.Int(1)}, x
	for n := 1; n < d.Len(); n++ {
		g, power = append(g, arith.Mul(d.Coeff(n), power)), arith.Mul(power, x)
	}
	return series.New(g), nil
}

func checkOrder(n, limit int) error {
	if n < 0 || n > limit {
		return fmt.Errorf("order %d is out of range: it must lie between 0 and the limit of %d", n, limit)
	}
	return nil
}
