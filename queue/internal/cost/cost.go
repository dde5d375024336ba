// Package cost estimates the time and the memory that one value takes, and refuses a
// computation that is too large before it starts.
//
// Solvers also compare estimates to choose between routes. No error bound rests on one.
package cost

import (
	"fmt"
	"math"

	"github.com/deeptail/deeptail/internal/law"
)

// The limits on one value at one precision.
const (
	// MaxSteps is about an hour on one processor.
	MaxSteps = 3600 / stepSeconds
	// MaxBytes bounds the data in use at one time. The garbage collector may double it.
	MaxBytes = 800e6
)

const (
	stepSeconds = 60e-9
	// ComplexProduct is the time of one product of complex discs, in real [Products].
	ComplexProduct = 25
)

// Work is the estimate of a computation.
type Work struct {
	// Steps is the time. A step is one term of a dot product of balls at 200 bits, about 60 ns.
	Steps float64
	// Bytes is the memory that is in use at one time.
	Bytes float64
}

// Weight returns the steps that one product takes at prec bits: a fixed overhead, and
// the time of Karatsuba's method.
func Weight(prec uint) float64 { return 0.8 + math.Pow(float64(prec)/500, 1.6) }

// Products returns the work of n terms of dot products at prec bits.
func Products(n float64, prec uint) Work { return Work{Steps: n * Weight(prec)} }

// Balls returns the memory of n balls of prec bits.
func Balls(n float64, prec uint) Work { return Work{Bytes: n * (160 + float64(prec)/4)} }

// PGF returns the work of a law's generating function at one complex point.
func PGF(l law.Law, prec uint) Work { return Products(ComplexProduct*l.Products(prec), prec) }

// Table returns the work of the first n masses, tails and excesses of a law.
func Table(l law.Law, n int, prec uint) Work {
	steps, bytes := l.TableOverhead(n)
	return Work{steps, bytes}.Plus(Products(16*float64(n), prec)).Plus(Balls(3*float64(n), prec))
}

// Plus returns the work of two computations whose data are kept at the same time.
func (w Work) Plus(v Work) Work { return Work{w.Steps + v.Steps, w.Bytes + v.Bytes} }

// Repeated returns the work of n runs, one after the other, that reuse their memory.
func (w Work) Repeated(n float64) Work { return Work{n * w.Steps, w.Bytes} }

// Time returns the steps, or +Inf if the data would not fit. It ranks the routes to a value.
func (w Work) Time() float64 {
	if w.Bytes > MaxBytes {
		return math.Inf(1)
	}
	return w.Steps
}

// Affordable reports whether the work is within both limits.
func (w Work) Affordable() bool { return w.Time() <= MaxSteps }

// Check returns an [*Error] unless the work is affordable. The parameter is the flag of
// the size that the work grows with. A solver that cannot know it passes "".
func (w Work) Check(parameter string) error {
	if w.Affordable() {
		return nil
	}
	return &Error{parameter, w}
}

// An Error refuses a computation whose estimate is past a limit.
type Error struct {
	Parameter string
	Work      Work
}

func (e *Error) Error() string {
	if e.Work.Steps <= MaxSteps {
		return fmt.Sprintf("one value would take %s MB, past the limit of %.0f", roughly(e.Work.Bytes/1e6), MaxBytes/1e6)
	}
	return fmt.Sprintf("one value would take %s minutes, past the limit of 60", roughly(e.Work.Steps*stepSeconds/60))
}

// roughly writes an estimate, rounded up so that it reads as above its limit.
func roughly(x float64) string {
	if x < 1e6 {
		return fmt.Sprintf("about %.0f", math.Ceil(x))
	}
	return "over a million"
}
