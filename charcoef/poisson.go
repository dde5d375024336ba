package charcoef

import (
	"context"
	"math/big"

	"github.com/deeptail/deeptail/internal/modular"
	"github.com/deeptail/deeptail/series"
)

// B returns b₀ = 0, b₁, …, bₙ, the coefficients of the series (37) for the
// dominant pole of the M/D/1 queue at load λ:
//
//	ζ = 1 − (1/λ) Σ (−1)ⁿ bₙ (1/λ − 1)ⁿ.
func B(ctx context.Context, n int) ([]*big.Rat, error) {
	if err := checkOrder(n, MaxOrder); err != nil {
		return nil, err
	}
	return reconstruct(ctx, n, bModulo)
}

// C returns c₀, …, cₙ, the coefficients of (38), which is Euler's transform of
// the series of [B]:
//
//	ζ = 1 + (2/λ) Σ cₙ (1 − λ)ⁿ⁺¹.
func C(ctx context.Context, n int) ([]*big.Rat, error) {
	if err := checkOrder(n, MaxOrder); err != nil {
		return nil, err
	}
	c, err := reconstruct(ctx, n+1, cModulo)
	if err != nil {
		return nil, err
	}
	return c[1:], nil
}

// bModulo returns b₀ … bₙ modulo p.
//
// The series y = Σ (−1)ⁿ⁺¹bₙxⁿ satisfies y′((1+x)y − x) = y, or, with S = y²,
// (1+x)S′/2 = xy′ + y. Let T be the part of Sₙ₊₁ that lacks y₁ = 2, so that
// Sₙ₊₁ = 4yₙ + T. The coefficient of xⁿ then gives yₙ = −(T + nSₙ/(n+1))/2.
func bModulo(p modular.Prime, n int) []uint64 {
	y, inverse := make([]uint64, n+2), p.Inverses(n+2)
	y[1] = 2
	square := uint64(4) // Sᵢ
	for i := 2; i <= n; i++ {
		t := p.SelfConvolve(y[2:i])
		y[i] = p.Mul(p.Neg(inverse[2]), t+p.Mul(p.Mul(uint64(i), square), inverse[i+1]))
		square = p.Reduce(4*y[i] + t)
	}
	for i := 2; i <= n; i += 2 {
		y[i] = p.Neg(y[i])
	}
	return y[:n+1]
}

// cModulo returns 0, c₀, …, cₙ₋₁ modulo p.
//
// The series w = t + 2Σ cₙ₋₁tⁿ (n ≥ 2) satisfies (1−t)ww′ = t(1+w). With S = w²,
// the coefficient of tⁿ gives Sₙ₊₁ = (nSₙ + 2wₙ₋₁)/(n+1). And Sₙ₊₁ = 2wₙ + T, where
// T is the part that lacks w₁ = 1.
func cModulo(p modular.Prime, n int) []uint64 {
	w, inverse := make([]uint64, n+2), p.Inverses(n+2)
	w[1] = 1
	square := uint64(1) // Sᵢ
	for i := 2; i <= n; i++ {
		square = p.Mul(p.Mul(uint64(i), square)+2*w[i-1], inverse[i+1])
		w[i] = p.Mul(square+p.Neg(p.SelfConvolve(w[2:i])), inverse[2])
	}
	for i := 2; i <= n; i++ {
		w[i] = p.Mul(w[i], inverse[2])
	}
	return w[:n+1]
}

// BFromTable is [B] by the characteristic coefficients.
func BFromTable(ctx context.Context, n int) ([]*big.Rat, error) {
	y, err := poissonPole(ctx, n, n)
	if err != nil {
		return nil, err
	}
	b := y.Coeffs()
	for i := 2; i <= n; i += 2 {
		b[i].Neg(b[i])
	}
	return b, nil
}

// CFromTable is [C] by Euler's transform of [BFromTable]. That is (39) divided
// by −2, a factor that the copy checked lacks.
func CFromTable(ctx context.Context, n int) ([]*big.Rat, error) {
	y, err := poissonPole(ctx, n, n+1)
	if err != nil {
		return nil, err
	}
	if y, err = y.Euler(ctx, big.NewRat(1, 1)); err != nil {
		return nil, err
	}
	return y.Shift(-1).Scale(big.NewRat(1, 2)).Coeffs(), nil
}

// poissonPole returns Σ (−1)ⁿ⁺¹bₙxⁿ up to xˡᵃˢᵗ, for a request of the given order.
// Since gₙ = (−1)ⁿ⁺¹bₙ/λⁿ⁺¹, these are the gₙ at λ = 1, where uₖ = 1/k!.
func poissonPole(ctx context.Context, order, last int) (series.Exact, error) {
	if err := checkOrder(order, maxTableOrder); err != nil {
		return series.Exact{}, err
	}
	u, err := series.Polynomial([]*big.Rat{new(big.Rat), big.NewRat(1, 1)}, max(last, 1)+2).Exp(ctx)
	if err != nil {
		return series.Exact{}, err
	}
	g, err := gFromTable(ctx, u)
	return g.AddConst(big.NewRat(-1, 1)).Truncate(last + 1), err
}
