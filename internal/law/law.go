// Package law describes the number of cells that arrive in a slot.
//
// A law has exact rational parameters and is immutable. Throughout, a is the
// random number and A(z) = E[z^a] its generating function. The constructors
// leave it to their callers to check the parameters.
package law

import (
	"context"
	"math"
	"math/big"

	"github.com/deeptail/deeptail/precise"
)

// A Law is a distribution on the whole numbers. Its methods state all that the proofs
// need, so a solver must be right for any type that has them. A solver may test for
// [Panjer] or [IsPoisson] only to take a faster route than its general one.
//
// The numbers that the methods return belong to the caller. Package lawtest checks a
// law against this contract.
type Law interface {
	// Mean returns E[a].
	Mean() *big.Rat
	// Support tells where the masses are positive.
	Support() Support
	// Radius returns the radius of convergence of A, or nil if it is infinite.
	// A finite radius is above 1, and A grows without bound toward it.
	Radius() *big.Rat
	// Sum returns the law of the sum of n ≥ 0 independent copies.
	Sum(n int64) Law
	// Thin returns the law of the cells that remain when each is kept with
	// probability share, for 0 ≤ share ≤ 1.
	Thin(share *big.Rat) Law
	// Reduce returns the law of (a − Least)/step, for a step ≥ 1 that divides the span.
	Reduce(step int64) Law
	// Key returns a text that two laws share only if they are equal.
	Key() string

	// Decay returns a θ with P[a = j+1] ≤ θ·P[a = j] for every j ≥ k. It may be 1 or more.
	// It is nil if the law offers no such bound, which only a law with a greatest value may do.
	Decay(k int64) *big.Rat
	// FallsOnCircles reports whether |A(r·e^(iθ))| is known to fall from θ = 0 to π,
	// for every r below the radius of convergence. False is always safe.
	FallsOnCircles() bool
	// Rational returns A as a rational function, or false if it is not known to be
	// one. False is always safe, but leaves ties and repeated zeros undecided.
	Rational() (Rational, bool)

	// Table returns the masses, tails and excesses at 0 to n−1, each to about
	// prec bits of relative accuracy. A value that is zero is exactly zero.
	Table(ctx context.Context, n int, prec uint) (Table, error)
	// PGF returns A(x) and A′(x) at the precision of x. They are unknown from
	// the radius of convergence upward.
	PGF(x precise.Ball) (value, slope precise.Ball)
	// ComplexPGF returns A(z) and A′(z). Beyond the radius of convergence they are those
	// of one analytic continuation, and unknown on a branch cut.
	ComplexPGF(z precise.Complex) (value, slope precise.Complex)
	// Taylor returns the first n Taylor coefficients of A at x.
	Taylor(x precise.Ball, n int) []precise.Ball
	// TaylorAtOne returns the first n Taylor coefficients of A at 1.
	TaylorAtOne(n int) []*big.Rat

	// The remaining methods are estimates, on which no proof rests.

	// LogPGF128 estimates some logarithm of A(z), and A′(z)/A(z).
	LogPGF128(z complex128) (log, slope complex128)
	// Products estimates the time of ComplexPGF at prec bits, in products of discs.
	Products(prec uint) float64
	// TableOverhead estimates what a Table of length n takes beyond a few operations on
	// each of its balls: the time, in products of short balls, and the memory.
	TableOverhead(n int) (products, bytes float64)
}

// Unbounded is the greatest value of a law that has none.
const Unbounded = math.MaxInt64

// Support says that a law lives on Least, Least+Span, ..., Greatest.
type Support struct {
	Least, Greatest int64
	Span            int64 // the greatest such step, or 0 for a constant
}

// A Table holds three sequences of equal length, indexed from k = 0.
type Table struct {
	Mass   []precise.Ball // P[a = k]
	Tail   []precise.Ball // P[a > k]
	Excess []precise.Ball // E[max(a − k, 0)], which is the sum of Tail from k on
}

func newTable(n int) Table {
	return Table{make([]precise.Ball, n), make([]precise.Ball, n), make([]precise.Ball, n)}
}

// A Rational is the function (Num(z)/Den(z))^Power. The polynomials list their
// coefficients from the constant up, and end with one that is not 0. Den[0] is positive,
// and Num and Den have no common zero.
type Rational struct {
	Num, Den []*big.Int
	Power    int64
}

// IsPolynomial reports whether the denominator is a constant.
func (r Rational) IsPolynomial() bool { return len(r.Den) == 1 }

// MassBits returns a b such that the masses of l at 0 to k have a common denominator of at
// most 2^b. It is +Inf if they are not known to be fractions.
//
// The coefficient of z^j in Den^−Power is a whole number over Den[0]^(Power+j), and over
// Den[0]^Power if Den is a constant.
func MassBits(l Law, k int64) float64 {
	r, ok := l.Rational()
	if !ok {
		return math.Inf(1)
	}
	if r.IsPolynomial() {
		k = 0
	}
	return (float64(r.Power) + float64(k)) * float64(new(big.Int).Sub(r.Den[0], big.NewInt(1)).BitLen())
}

// Variance returns the variance of l.
func Variance(l Law) *big.Rat {
	u := l.TaylorAtOne(3)
	v := new(big.Rat).Add(u[2], u[2])
	return v.Add(v, u[1]).Sub(v, u[1].Mul(u[1], u[1]))
}

// GCD returns the greatest common divisor of a ≥ 0 and b ≥ 0.
func GCD(a, b int64) int64 {
	for b != 0 {
		a, b = b, a%b
	}
	return a
}

// powerProducts estimates the products that an n-th power takes.
func powerProducts(n int64) float64 { return 2 + 1.5*math.Log2(math.Abs(float64(n))+1) }
