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

// A Law is a distribution on the whole numbers: a [Panjer] or a [Listed].
// The rationals that its methods return belong to the caller.
type Law interface {
	// Mean returns E[a].
	Mean() *big.Rat
	// Support tells where the masses are positive.
	Support() Support
	// Radius returns the radius of convergence of A, or nil if it is infinite.
	Radius() *big.Rat
	// Sum returns the law of the sum of n ≥ 0 independent copies.
	Sum(n int64) Law
	// Table returns the masses, tails and excesses at 0 to n−1, each to about
	// prec bits of relative accuracy. A value that is zero is exactly zero.
	Table(ctx context.Context, n int, prec uint) (Table, error)
	// PGF returns A(x) and A′(x) at the precision of x. They are unknown from
	// the radius of convergence upward.
	PGF(x precise.Ball) (value, slope precise.Ball)
	// ComplexPGF returns A(z) and A′(z), continued beyond the radius of convergence.
	ComplexPGF(z precise.Complex) (value, slope precise.Complex)
	// Products estimates the time of ComplexPGF at prec bits, in products of discs.
	Products(prec uint) float64
	// LogPGF128 estimates some logarithm of A(z), and A′(z)/A(z). It proves nothing.
	LogPGF128(z complex128) (log, slope complex128)
	// Taylor returns the first n Taylor coefficients of A at x.
	Taylor(x precise.Ball, n int) []precise.Ball
	// TaylorAtOne returns the first n Taylor coefficients of A at 1.
	TaylorAtOne(n int) []*big.Rat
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
