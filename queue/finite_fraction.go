package queue

import (
	"context"
	"math"
	"math/big"

	"github.com/deeptail/deeptail/internal/law"
	"github.com/deeptail/deeptail/precise"
)

const (
	// tiePrec is the precision from which a value is tried as a fraction. A
	// comparison that has come this far is probably a tie.
	tiePrec = 800
	// shortFractionBits is the size of the denominators that are tried.
	shortFractionBits = 256
)

// recognised returns x, which is a loss ratio or a tail of f. Where a ball proves it
// to be a short fraction, it is given as that, so that it can be found equal to a target:
// with geometric arrivals at load 1, for one, 99 places lose exactly 1/100.
func (f *Finite) recognised(x precise.Real) precise.Real {
	return func(ctx context.Context, prec uint) (precise.Ball, error) {
		ball, err := x(ctx, prec)
		if err != nil || prec < tiePrec {
			return ball, err
		}
		if r := provenFraction(ball, f.denominatorBits()); r != nil {
			return precise.Exactly(r)(ctx, prec)
		}
		return ball, nil
	}
}

// denominatorBits returns a b such that every loss ratio and tail of f is a fraction
// with a denominator of at most 2^b, or +Inf if they need not be rational.
//
// The masses of the contents are in proportion to the principal minors of order K of
// I − P, for the matrix P of transitions. The minors lie between 0 and 1, and D^K makes
// them whole, where D is the denominator of the law of arrivals. A negative binomial law
// has w^(r+j) at j arrivals, but the transitions in a term of a minor form cycles, so they
// bring at most c cells on average, and D = w^(r+c) serves.
//
// The sum of the minors adds a factor K+1, and the weights of a delay a factor c. With
// E[a] = n/d a loss ratio adds n, and that in continuous time n + d more.
func (f *Finite) denominatorBits() float64 {
	q, mean := f.queue, f.queue.arrivals.Mean()
	log := func(n *big.Int) float64 { return float64(new(big.Int).Sub(n, big.NewInt(1)).BitLen()) } // rounded up
	var perPlace float64
	switch l := q.arrivals.law.(type) {
	case law.Listed:
		_, bits := l.Size()
		perPlace = float64(bits)
	case law.Panjer:
		switch order := big.NewRat(l.Order(), 1); {
		case l.Order() > 0:
			perPlace = float64(l.Order()) * log(order.Quo(mean, order).Denom())
		case l.Order() < 0:
			perPlace = float64(int64(q.servers)-l.Order()) * log(order.Quo(mean, order.Sub(mean, order)).Denom())
		case f.places > 0:
			return math.Inf(1)
		}
	}
	factors := big.NewInt((f.places + 1) * int64(q.servers))
	factors.Mul(factors, mean.Num()).Mul(factors, new(big.Int).Add(mean.Num(), mean.Denom()))
	return float64(f.places)*perPlace + log(factors)
}

// provenFraction returns the short fraction that x stands for, given that x is a
// positive fraction with a denominator of at most 2^bits. It is nil if none is proven.
//
// For x = a/b the number x·q − p is a multiple of 1/b. So below 2^−bits it is 0.
func provenFraction(x precise.Ball, bits float64) *big.Rat {
	if !x.Positive() || float64(min(x.Accuracy(), int(x.Prec()))) < bits {
		return nil
	}
	limit := precise.Int(1, x.Prec()).Ldexp(-int64(bits))
	// The candidates are the convergents of the continued fraction of x's leading bits.
	leading := x.WithPrec(3 * shortFractionBits).Rat()
	num, den := leading.Num(), leading.Denom()
	p, q, lastP, lastQ := big.NewInt(1), new(big.Int), new(big.Int), big.NewInt(1)
	for den.Sign() != 0 && q.BitLen() <= shortFractionBits {
		whole, rest := new(big.Int).QuoRem(num, den, new(big.Int))
		num, den = den, rest
		p, lastP = lastP.Add(lastP, new(big.Int).Mul(whole, p)), p
		q, lastQ = lastQ.Add(lastQ, whole.Mul(whole, q)), q
		if x.Mul(precise.BigInt(q, x.Prec())).Sub(precise.BigInt(p, x.Prec())).Abs().Less(limit) {
			return new(big.Rat).SetFrac(p, q)
		}
	}
	return nil
}
