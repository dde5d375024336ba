// Package second evaluates closed forms a second time, with ALTree/bigfloat.
//
// It shares no code with the ball arithmetic, which makes it a useful witness.
// It has no error bounds, so its numbers only confirm results: they are never
// printed and never enter a proof.
package second

import (
	"errors"
	"math/big"
	"sync"

	"github.com/ALTree/bigfloat"
)

// prec is the precision of every Number, in bits.
const prec = 256

// A Number is an immutable floating-point number. The zero value is undefined,
// as is the result of an operation outside its domain, and that spreads.
type Number struct{ f *big.Float }

// ErrUndefined reports that a formula left its domain.
var ErrUndefined = errors.New("the second evaluation is undefined")

func newFloat() *big.Float { return new(big.Float).SetPrec(prec) }

// Int returns n.
func Int(n int64) Number { return Number{newFloat().SetInt64(n)} }

// Rat returns r, rounded.
func Rat(r *big.Rat) Number { return Number{newFloat().SetRat(r)} }

// Pi returns π to 62 decimals, which is enough for a witness.
func Pi() Number {
	pi, _ := newFloat().SetString("3.14159265358979323846264338327950288419716939937510582097494459")
	return Number{pi}
}

// Rat returns the exact value of x.
func (x Number) Rat() (*big.Rat, error) {
	if x.f == nil {
		return nil, ErrUndefined
	}
	r, _ := x.f.Rat(nil)
	return r, nil
}

// finite rounds f to a Number. An overflow is undefined.
func finite(f *big.Float) Number {
	if f.IsInf() {
		return Number{}
	}
	return Number{newFloat().Set(f)}
}

func (x Number) apply(op func(z, x, y *big.Float) *big.Float, y Number) Number {
	if x.f == nil || y.f == nil {
		return Number{}
	}
	return finite(op(newFloat(), x.f, y.f))
}

// Add returns x + y.
func (x Number) Add(y Number) Number { return x.apply((*big.Float).Add, y) }

// Sub returns x − y.
func (x Number) Sub(y Number) Number { return x.apply((*big.Float).Sub, y) }

// Mul returns x·y.
func (x Number) Mul(y Number) Number { return x.apply((*big.Float).Mul, y) }

// Quo returns x/y.
func (x Number) Quo(y Number) Number {
	if y.f == nil || y.f.Sign() == 0 {
		return Number{}
	}
	return x.apply((*big.Float).Quo, y)
}

// Neg returns −x.
func (x Number) Neg() Number { return Int(0).Sub(x) }

// AddInt returns x + n.
func (x Number) AddInt(n int64) Number { return x.Add(Int(n)) }

// Sqrt returns the square root of x.
func (x Number) Sqrt() Number {
	if x.f == nil || x.f.Sign() < 0 {
		return Number{}
	}
	return finite(newFloat().Sqrt(x.f))
}

// piCache guards bigfloat's cache of pi, which Exp and Log read and write with no lock.
var piCache sync.Mutex

func locked(f func(*big.Float) *big.Float, x *big.Float) Number {
	piCache.Lock()
	defer piCache.Unlock()
	return finite(f(x))
}

// Exp returns e^x.
func (x Number) Exp() Number {
	switch {
	case x.f == nil:
		return Number{}
	case x.f.Sign() < 0:
		// bigfloat starts Newton's method from a float64, which near −745
		// (and its doubles) is subnormal and has too few right bits.
		return Int(1).Quo(x.Neg().Exp())
	}
	return locked(bigfloat.Exp, x.f)
}

// Log returns the natural logarithm of x.
func (x Number) Log() Number {
	if x.f == nil || x.f.Sign() <= 0 {
		return Number{}
	}
	// bigfloat squares x until it is large, which loses as many bits as x
	// shares with 1. That is fewer than prec.
	return locked(bigfloat.Log, new(big.Float).SetPrec(2*prec).Set(x.f))
}

// Pow returns x^y. As for real numbers, a negative x needs an integer y;
// bigfloat.Pow panics on it.
func (x Number) Pow(y Number) Number {
	switch {
	case x.f == nil || y.f == nil:
		return Number{}
	case y.f.Sign() == 0:
		return Int(1)
	case x.f.Sign() == 0 && y.f.Sign() > 0:
		return x
	case x.f.Sign() < 0 && y.f.IsInt():
		power := x.Neg().Pow(y)
		if n, _ := y.f.Int(nil); n.Bit(0) == 1 {
			return power.Neg()
		}
		return power
	}
	return x.Log().Mul(y).Exp()
}

// PowInt returns x^n.
func (x Number) PowInt(n int64) Number { return x.Pow(Int(n)) }
