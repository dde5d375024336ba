package field

import (
	"fmt"
	"math/big"

	"github.com/deeptail/deeptail/internal/rational"
)

type rationals struct{}

func (rationals) Int(n int64) *big.Rat                     { return big.NewRat(n, 1) }
func (rationals) Rat(r *big.Rat) *big.Rat                  { return r }
func (rationals) IsZero(x *big.Rat) bool                   { return x.Sign() == 0 }
func (rationals) Add(x, y *big.Rat) *big.Rat               { return new(big.Rat).Set(rational.Sum(x, y)) }
func (rationals) Mul(x, y *big.Rat) *big.Rat               { return new(big.Rat).Set(rational.Product(x, y)) }
func (k rationals) MulRat(x *big.Rat, r *big.Rat) *big.Rat { return k.Mul(x, r) }

func (k rationals) Convolve(xs, ys []*big.Rat) *big.Rat {
	sum := new(big.Rat)
	for i, x := range xs {
		if y := ys[len(ys)-1-i]; x.Sign() != 0 && y.Sign() != 0 {
			sum = rational.Sum(sum, k.Mul(x, y))
		}
	}
	return sum
}

func (rationals) Inv(x *big.Rat) (*big.Rat, error) {
	if x.Sign() == 0 {
		return nil, fmt.Errorf("%w: the divisor's constant term is 0", ErrUndefined)
	}
	return new(big.Rat).Inv(x), nil
}

// By Lindemann's theorem exp, sin and cos of a rational other than 0, and log
// of one other than 1, are irrational.

func (k rationals) Exp(x *big.Rat) (*big.Rat, error) {
	if x.Sign() != 0 {
		return nil, fmt.Errorf("%w: exp(%s) is irrational; the argument's constant term must be 0", ErrIrrational, brief(x))
	}
	return k.Int(1), nil
}

func (k rationals) SinCos(x *big.Rat) (sin, cos *big.Rat, err error) {
	if x.Sign() != 0 {
		return nil, nil, fmt.Errorf("%w: the sine and cosine of %s are irrational; the argument's constant term must be 0", ErrIrrational, brief(x))
	}
	return k.Int(0), k.Int(1), nil
}

func (k rationals) Log(x *big.Rat) (*big.Rat, error) {
	switch {
	case x.Sign() <= 0:
		return nil, fmt.Errorf("%w: log(%s) has no real value; the argument's constant term must be 1", ErrUndefined, brief(x))
	case x.Cmp(k.Int(1)) != 0:
		return nil, fmt.Errorf("%w: log(%s) is irrational; the argument's constant term must be 1", ErrIrrational, brief(x))
	}
	return k.Int(0), nil
}

// Pow takes the real root of a negative x when r's denominator is odd.
func (rationals) Pow(x, r *big.Rat) (*big.Rat, error) {
	name := fmt.Sprintf("(%s)^(%s)", brief(x), brief(r))
	switch {
	case x.Sign() == 0:
		return nil, fmt.Errorf("%w: the power %s needs a constant term other than 0", ErrUndefined, brief(r))
	case x.Sign() < 0 && r.Denom().Bit(0) == 0:
		return nil, fmt.Errorf("%w: %s is not real; change the sign of the base", ErrUndefined, name)
	}
	num, numExact := root(new(big.Int).Abs(x.Num()), r.Denom())
	den, denExact := root(x.Denom(), r.Denom())
	if !numExact || !denExact {
		return nil, fmt.Errorf("%w: %s is irrational; divide the base by its first coefficient", ErrIrrational, name)
	}
	// A number of b bits is at least 2^(b-1), so its p-th power has over p(b-1).
	p := new(big.Int).Abs(r.Num())
	bits := big.NewInt(int64(max(num.BitLen(), den.BitLen()) - 1))
	if bits.Mul(bits, p).Cmp(big.NewInt(MaxBits)) > 0 {
		return nil, fmt.Errorf("%w: %s passes the limit of %d bits a coefficient; use a smaller power", ErrTooLarge, name, MaxBits)
	}
	y := new(big.Rat).SetFrac(new(big.Int).Exp(num, p, nil), new(big.Int).Exp(den, p, nil))
	if r.Sign() < 0 {
		y.Inv(y)
	}
	if x.Sign() < 0 && p.Bit(0) == 1 {
		y.Neg(y)
	}
	return y, nil
}

// root returns the q-th root of x ≥ 1, if that is an integer.
func root(x, q *big.Int) (y *big.Int, exact bool) {
	if x.BitLen() == 1 || q.BitLen() == 1 {
		return x, true
	}
	if q.Cmp(big.NewInt(int64(x.BitLen()))) >= 0 {
		return nil, false // 1 < x < 2^q
	}
	y = floorRoot(x, uint(q.Uint64()))
	return y, new(big.Int).Exp(y, q, nil).Cmp(x) == 0
}

// floorRoot returns the greatest y with y^q ≤ x, for x ≥ 1. A short root is
// found bit by bit. A long one starts just above the root of x's leading bits,
// from where Newton's iteration descends to it.
func floorRoot(x *big.Int, q uint) *big.Int {
	const shortRoot = 64
	degree, y := big.NewInt(int64(q)), new(big.Int)
	bits := uint(x.BitLen())/q + 1
	if bits <= shortRoot {
		for i := int(bits) - 1; i >= 0; i-- {
			if new(big.Int).Exp(y.SetBit(y, i, 1), degree, nil).Cmp(x) > 0 {
				y.SetBit(y, i, 0)
			}
		}
		return y
	}
	y = floorRoot(new(big.Int).Rsh(x, bits/2*q), q)
	y.Add(y, big.NewInt(1)).Lsh(y, bits/2)
	for less := big.NewInt(int64(q - 1)); ; {
		next := new(big.Int).Exp(y, less, nil)
		next.Quo(x, next).Add(next, new(big.Int).Mul(y, less)).Quo(next, degree)
		if next.Cmp(y) >= 0 {
			return y
		}
		y = next
	}
}

// brief prints x so that a message stays on one short line.
func brief(x *big.Rat) string {
	const keep = 12
	s := x.RatString()
	if len(s) > 3*keep {
		return s[:keep] + "..." + s[len(s)-keep:]
	}
	return s
}
