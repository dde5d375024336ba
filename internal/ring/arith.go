package ring

import (
	"context"
	"errors"
	"fmt"
	"math/big"

	"github.com/deeptail/deeptail/internal/field"
	"github.com/deeptail/deeptail/precise"
)

// Limits on one polynomial.
const (
	// MaxMonomials limits its number of terms.
	MaxMonomials = 50_000
	// maxDegree limits its powers, far below where their sums would overflow.
	maxDegree = 1_000_000
)

// MaxWork limits the work of an [Arith]. A unit takes about 30 ns, so this is some
// ten minutes.
const MaxWork = 2e10

// ErrUnsure reports that a ball was too wide to show the sign of a number. More
// precision settles that, unless the number is zero.
var ErrUnsure = errors.New("a sign is not certain")

// ErrMixed reports a coefficient that would need both parameters and balls.
var ErrMixed = errors.New("parameters together with irrational numbers are not supported; give the parameters values, or make the irrational number a parameter too (e and pi are the constants)")

// An Arith does arithmetic for one goroutine. It keeps the first error, so that a
// formula needs no check after each step. Results mean nothing once Err is set.
type Arith struct {
	Ctx  context.Context
	Prec uint // of balls; if it is 0, an irrational number is an error
	Err  error

	Work float64 // done so far; see MaxWork

	constants map[string]precise.Ball
	bernoulli []*big.Rat // Bₙ/n! for n = 0, 2, 4, …
	factorial struct {   // the latest, from which the next is one product
		n     int64
		value *big.Int
	}
}

// Keep records err, unless there is an earlier one.
func (a *Arith) Keep(err error) {
	if a.Err == nil {
		a.Err = err
	}
}

// Fail records an error that is made by [fmt.Errorf].
func (a *Arith) Fail(format string, args ...any) {
	if a.Err == nil {
		a.Err = fmt.Errorf(format, args...)
	}
}

// Spend counts work that is about to be done, and reports whether to go on.
func (a *Arith) Spend(work float64) bool {
	if a.Work += work; a.Work > MaxWork {
		a.Fail("%w: its operations pass the limit of %.0f steps (about ten minutes); ask for fewer terms", field.ErrTooLarge, MaxWork)
	}
	a.Keep(a.Ctx.Err())
	return a.Err == nil
}

// checked returns x, unless it passes a limit.
func (a *Arith) checked(x *Number) *Number {
	terms, bits := x.Size()
	switch {
	case bits > field.MaxBits:
		a.Fail("%w: a coefficient passes the limit of %d bits; ask for fewer terms or use smaller numbers", field.ErrTooLarge, field.MaxBits)
	case terms > MaxMonomials:
		a.tooManyMonomials()
	case x != nil && x.poly.Degree() > maxDegree:
		a.Fail("%w: a power passes the limit of %d; use smaller exponents", field.ErrTooLarge, maxDegree)
	default:
		return x
	}
	return nil
}

func (a *Arith) tooManyMonomials() {
	a.Fail("%w: a coefficient passes the limit of %d monomials; ask for fewer terms or give some parameters a value", field.ErrTooLarge, MaxMonomials)
}
