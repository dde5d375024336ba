package priority

import (
	"context"
	"math"
	"math/big"
	"slices"

	"github.com/deeptail/deeptail/internal/law"
	"github.com/deeptail/deeptail/precise"
	"github.com/deeptail/deeptail/queue/internal/oneserver"
	"github.com/deeptail/deeptail/queue/internal/tie"
)

// TailBits returns a b such that P[X > n] is a fraction whose denominator is at most 2^b,
// or +Inf if it is not known to be one. It works at prec bits. See package tie for its use.
func (m *Low) TailBits(ctx context.Context, of Variable, n int, prec uint) (float64, error) {
	switch {
	case !m.Waits():
		return tie.Bits(m.mean.Denom()), nil // a tail is 0, 1 or λ₂
	case of == Wait:
		return m.delayBits(n + 1), nil
	case of == Delay:
		return m.delayBits(n), nil
	}
	return m.contentsBits(ctx, n, prec)
}

// delayBits adds up the denominators of the factors in Lagrange's formula.
func (m *Low) delayBits(n int) float64 {
	total, high, k := m.joint.Total(), m.joint.High(), int64(max(n, 1))
	return oneserver.DenominatorBits(total, 1, k) + oneserver.DenominatorBits(high, 1, k) +
		law.MassBits(high.Sum(k), k) + tie.Bits(big.NewInt(k)) + tie.Bits(m.mean.Num())
}

// contentsBits is finite if Y(0) is a fraction. In general Y(0) is only algebraic.
//
// Clearing the denominators of y − A(y, z) gives a polynomial F(y, z) of degree d in y, whose
// whole coefficients add up to at most 2^h in size. So |∂F/∂y| ≤ d·2^h for y in [0, 1] and z = 0.
// At a fraction p/q there, F is a multiple of q^−d. It is therefore 0 if p/q is closer to Y(0)
// than 1/C, where C = d·2^h·q^d, and then p/q is Y(0), the only zero in [0, 1].
//
// Now c = q^d·∂F/∂y(p/q, 0) is a whole number with 0 < |c| ≤ C. Putting y = p/q + c·s and
// z = c²·w turns F = 0 into s = (a polynomial in s and w with whole coefficients), so q·Y is a
// series in w with whole coefficients (Eisenstein's theorem). Equation (6) divides by z − Y,
// whose constant term is −p/q, and by A₂ − 1, whose numerator has a constant term e with
// 0 < |e| ≤ 2^h. So the masses up to n are multiples of (1 − λ)/(p·e·(c²·p·e)ⁿ).
func (m *Low) contentsBits(ctx context.Context, n int, prec uint) (float64, error) {
	d, h := m.joint.kernelSize()
	if h > float64(prec) {
		return math.Inf(1), nil
	}
	y := solutionBelow(ctx, m.joint, precise.Int(0, prec), precise.Int(1, prec))[0]
	r := tie.Candidate(y)
	if r == nil || r.Sign() <= 0 || r.Cmp(big.NewRat(1, 1)) > 0 {
		return math.Inf(1), ctx.Err()
	}
	c := math.Ceil(math.Log2(d)) + h + d*tie.Bits(r.Denom())
	if c > float64(prec) || !y.Sub(precise.Rat(r, prec)).Abs().Ldexp(int64(c)).Less(precise.Int(1, prec)) {
		return math.Inf(1), nil
	}
	return tie.Bits(m.idle.Denom()) + float64(n+1)*(tie.Bits(r.Num())+h) + 2*float64(n)*c, nil
}

func (s *Split) kernelSize() (degree, bits float64) {
	r, ok := s.total.Rational()
	if !ok {
		return math.Inf(1), math.Inf(1)
	}
	norm := new(big.Int)
	for _, c := range slices.Concat(r.Num, r.Den) {
		norm.Add(norm, new(big.Int).Abs(c))
	}
	// Putting αy + (1−α)z into a polynomial of degree k takes the k-th power of α's denominator.
	power, k := float64(r.Power), float64(max(len(r.Num), len(r.Den))-1)
	return power*k + 1, power * (tie.Bits(norm) + k*tie.Bits(s.share.Denom()))
}

func (t *Table) kernelSize() (degree, bits float64) {
	return float64(len(t.weights)), tie.Bits(t.sum) + 1
}
