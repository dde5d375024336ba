package finite

import (
	"context"
	"math/big"

	"github.com/deeptail/deeptail/internal/law"
	"github.com/deeptail/deeptail/queue/internal/tie"
)

// DenominatorBits is a [tie.Bound] for the loss ratio and every tail, and for those of the
// queue in continuous time that is built on this one.
//
// The masses of the contents are in proportion to the principal minors of order K of I − P,
// for the matrix P of transitions. The minors lie between 0 and 1. The transitions in a term
// of a minor form cycles, so they bring at most c cells on average. Hence D^K makes the minors
// whole, where D is the bound of [law.MassBits] for c cells.
//
// The sum of the minors adds a factor K+1, and the weights of a delay a factor c. With
// E[a] = n/d a loss ratio adds n, and that in continuous time n + d more.
func (b *Buffer) DenominatorBits(context.Context, uint) (float64, error) {
	mean := b.arrivals.Mean()
	factors := big.NewInt((b.places + 1) * b.servers)
	factors.Mul(factors, mean.Num()).Mul(factors, new(big.Int).Add(mean.Num(), mean.Denom()))
	if b.places == 0 {
		return tie.Bits(factors), nil
	}
	powers := b.places
	if b.isLevel() {
		powers = 1
	}
	return float64(powers)*law.MassBits(b.arrivals, b.servers) + tie.Bits(factors), nil
}

// isLevel reports whether the masses of q are equal whole multiples of 1/(M + 1) or of
// 1/(M + 2), whatever M is. Then the contents need only one factor D. That is so at load 1 if
// the steps are −1, 0 and 1, where all masses are equal. It is also so for one server with
// geometric arrivals, where only the mass at 0 is twice the others.
func (b *Buffer) isLevel() bool {
	if b.drift.Sign() != 0 || b.waiting() <= 0 || !b.skipsNoState() {
		return false
	}
	a, ok := b.arrivals.Rational()
	geometric := ok && a.Power == 1 && len(a.Num) == 1 && len(a.Den) == 2
	return geometric || b.arrivals.Support().Greatest == b.servers+1
}
