package pgf

import (
	"fmt"
	"math"

	"github.com/deeptail/deeptail/internal/law"
)

// The limits on one table of values at one precision.
const (
	maxMinutes   = 60
	maxMegabytes = 800 // live, which the garbage collector may double
)

// Work estimates a computation: it adds up some products and holds some balls, at Prec bits.
type Work struct {
	Products float64
	Prec     uint
	Balls    int
}

func (w Work) words() float64 { return float64(w.Prec) / 64 }

// Minutes returns the time on one processor. A product in precise.Dot takes a
// fixed time, and that of Karatsuba's method.
func (w Work) Minutes() float64 { return w.Products * (100 + 3*math.Pow(w.words(), 1.6)) * 1e-9 / 60 }

// Check returns a *WorkError unless the computation is practical.
func (w Work) Check() error {
	if minutes := w.Minutes(); minutes > maxMinutes {
		return &WorkError{w.Prec, minutes, maxMinutes, "minutes"}
	}
	if megabytes := float64(w.Balls) * (200 + 16*w.words()) * 1e-6; megabytes > maxMegabytes {
		return &WorkError{w.Prec, megabytes, maxMegabytes, "MB"}
	}
	return nil
}

// A WorkError reports a computation that was not begun because it is too large.
type WorkError struct {
	prec     uint
	estimate float64
	limit    int
	unit     string
}

func (e *WorkError) Error() string {
	return fmt.Sprintf("at %d bits this would take about %.0f %s, past the limit of %d", e.prec, math.Ceil(e.estimate), e.unit, e.limit)
}

// PGFCost estimates the products of complex numbers in l.ComplexPGF.
func PGFCost(l law.Law, prec uint) float64 {
	switch l := l.(type) {
	case law.Listed:
		terms, _ := l.Size()
		return 3 * float64(terms) * (1 + math.Log2(float64(l.Support().Greatest+1)/float64(terms)))
	case law.Panjer:
		if l.Order() != 0 {
			return 6 + 2*math.Log2(math.Abs(float64(l.Order())))
		}
	}
	return 2 * math.Sqrt(float64(prec))
}
