package priority

import (
	"context"
	"math/big"

	"github.com/deeptail/deeptail/internal/law"
	"github.com/deeptail/deeptail/precise"
	"github.com/deeptail/deeptail/queue/internal/cost"
	"github.com/deeptail/deeptail/queue/internal/oneserver"
)

// Short delays come from Lagrange's inversion formula, which needs no V(z).
//
// Let T and T₁ generate the tails of the plain queues of all cells and of the
// high cells. With z = V/A₁(V) from (10), equation (12) turns into
//
//	Σ P[delay > n]·zⁿ = 1 + V·(T(V) − T₁(V))/λ₂,
//
// and so, for n ≥ 1,
//
//	P[delay > n] = Σ k·(T − T₁)ₖ₋₁·[xⁿ⁻ᵏ]A₁(x)ⁿ / (n·λ₂),  k = 1, ..., n.
//
// The sum is finite and no term is negative.

// An excess holds what the formula needs for every n up to a size.
type excess struct {
	weighted []precise.Ball // k·(T − T₁)ₖ₋₁ for k = 1, 2, ...
	high     []precise.Ball // the masses of A₁, without trailing zeros
}

func (m *Low) delayTail(ctx context.Context, n int, prec uint) (precise.Ball, error) {
	size := sizeAbove(n)
	if err := cost.Products(2*float64(size*size), prec).Plus(cost.Balls(8*float64(size), prec)).Check(""); err != nil {
		return precise.Unknown(), err
	}
	e, err := m.excesses.Get(ctx, key{Delay, size, prec}, func() (excess, error) { return newExcess(ctx, m.joint, size, prec) })
	if err != nil {
		return precise.Unknown(), err
	}
	var power []precise.Ball
	if high, ok := m.joint.High().(law.Panjer); ok { // a faster route: its powers have a closed form
		power = high.Sum(int64(n)).Taylor(precise.Int(0, prec), n)
	} else {
		power, err = leadingPower(ctx, e.high, n)
	}
	scale := new(big.Rat).Mul(m.mean, big.NewRat(int64(n), 1))
	return precise.Convolve(e.weighted, power).MulRat(scale.Inv(scale)), err
}

func newExcess(ctx context.Context, j Joint, size int, prec uint) (excess, error) {
	weighted, err := oneserver.Tails(ctx, j.Total(), size, prec)
	if err != nil {
		return excess{}, err
	}
	high, err := oneserver.Tails(ctx, j.High(), size, prec)
	if err != nil {
		return excess{}, err
	}
	for k := range weighted {
		weighted[k] = weighted[k].Sub(high[k]).MulInt(int64(k + 1))
	}
	arrivals, err := j.High().Table(ctx, size, prec)
	return excess{weighted, oneserver.Trim(arrivals.Mass)}, err
}

// leadingPower returns the first n coefficients c of the n-th power of the series a.
//
// J. C. P. Miller's recurrence is k·a₀·cₖ = Σ ((n+1)·j − k)·aⱼ·cₖ₋ⱼ over j ≥ 1. Its
// weight is split as (n+1)(j−1) + (n+1−k), so that nothing is subtracted.
func leadingPower(ctx context.Context, a []precise.Ball, n int) ([]precise.Ball, error) {
	a = a[:min(len(a), n)]
	first, second := make([]precise.Ball, len(a)-1), make([]precise.Ball, len(a)-1)
	inverse := a[0].Inv()
	for i, mass := range a[1:] {
		second[i] = mass.Mul(inverse)
		first[i] = second[i].MulInt(int64((n + 1) * i))
	}
	c := append(make([]precise.Ball, 0, n), a[0].PowInt(int64(n)))
	for k := 1; k < n && ctx.Err() == nil; k++ {
		sum := precise.Convolve(second, c).MulInt(int64(n + 1 - k)).Add(precise.Convolve(first, c))
		c = append(c, sum.QuoInt(int64(k)))
	}
	return c, ctx.Err()
}
