// Package tie proves that a value equals a fraction.
//
// A ball can show that a tail differs from a target, but never that the two are equal.
// A solver that knows its value x to be a fraction whose denominator is at most 2^bits can
// do more. For any p/q, the number x·q − p is then 0 or at least 2^−bits in size, so a ball
// of x·q − p that lies below 2^−bits proves x = p/q. The candidate p/q comes from the
// continued fraction of the ball's midpoint.
package tie

import (
	"context"
	"math/big"

	"github.com/deeptail/deeptail/precise"
)

const (
	// Prec is the precision from which a value is tried as a fraction. A comparison
	// that is still open there is probably a tie.
	Prec = 800
	// candidateBits is how much of a midpoint is expanded. It is above any precision
	// that a comparison reaches, and keeps the search short when many digits are printed.
	candidateBits = 1 << 13
)

// A Bound returns a number of bits such that a value is a fraction whose denominator is
// at most 2^bits. It returns +Inf if the value is not known to be a fraction.
type Bound func(ctx context.Context, prec uint) (bits float64, err error)

// Recognise returns x, but as an exact fraction wherever a ball proves it to be one, so
// that [precise.Real.Cmp] can find it equal to a target. It calls bound only from [Prec] bits on.
func Recognise(x precise.Real, bound Bound) precise.Real {
	return func(ctx context.Context, prec uint) (precise.Ball, error) {
		ball, err := x(ctx, prec)
		if err != nil || prec < Prec {
			return ball, err
		}
		bits, err := bound(ctx, prec)
		if err != nil {
			return ball, err
		}
		if r := Fraction(ball, bits); r != nil {
			return precise.Exactly(r)(ctx, prec)
		}
		return ball, nil
	}
}

// Fraction returns the value of x, given that it is a fraction whose denominator is at
// most 2^bits. It returns nil if the ball is too wide to prove which fraction.
func Fraction(x precise.Ball, bits float64) *big.Rat {
	if !x.IsFinite() || !(bits < float64(x.Prec())) {
		return nil
	}
	gap := precise.Int(1, x.Prec()).Ldexp(-int64(bits) - 1)
	if x.Abs().Less(gap) {
		return new(big.Rat)
	}
	if float64(x.Accuracy()) < bits {
		return nil
	}
	r := Candidate(x)
	if r == nil {
		return nil
	}
	p, q := precise.BigInt(r.Num(), x.Prec()), precise.BigInt(r.Denom(), x.Prec())
	if !x.Mul(q).Sub(p).Abs().Less(gap) {
		return nil
	}
	return r
}

// Candidate returns the first convergent of the midpoint's continued fraction that lies in
// x, or nil if x is unknown or far from 1 for its precision. It proves nothing.
func Candidate(x precise.Ball) *big.Rat {
	if x.ContainsZero() && x.IsFinite() {
		return new(big.Rat)
	}
	if size := x.Log2(); !(max(size, -size) < float64(2*x.Prec())) {
		return nil
	}
	x = x.WithPrec(min(x.Prec(), candidateBits))
	mid, rad := x.Rat(), x.Rad().Widen(x.Ldexp(-int64(x.Prec()))).Upper().Rat()
	// In Euclid's algorithm on mid = a/b, the remainder after the convergent p/q is |a·q − b·p|.
	// So p/q lies in the ball once the remainder is at most q·b·rad.
	slack := rad.Mul(rad, new(big.Rat).SetInt(mid.Denom()))
	a, b := mid.Num(), mid.Denom()
	p, q, lastP, lastQ := big.NewInt(1), new(big.Int), new(big.Int), big.NewInt(1)
	var left, right big.Int
	for {
		whole, rest := new(big.Int).DivMod(a, b, new(big.Int))
		a, b = b, rest
		p, lastP = lastP.Add(lastP, left.Mul(whole, p)), p
		q, lastQ = lastQ.Add(lastQ, left.Mul(whole, q)), q
		if left.Mul(rest, slack.Denom()).Cmp(right.Mul(q, slack.Num())) <= 0 {
			return new(big.Rat).SetFrac(p, q)
		}
	}
}

// Bits returns log₂|n| rounded up, for n ≠ 0. The bits of a product are at most the sum of its factors'.
func Bits(n *big.Int) float64 {
	below := new(big.Int).Abs(n)
	return float64(below.Sub(below, big.NewInt(1)).BitLen())
}
