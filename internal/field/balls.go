package field

import (
	"math/big"

	"github.com/deeptail/deeptail/precise"
)

type balls struct{ prec uint }

func (k balls) Int(n int64) precise.Ball                     { return precise.Int(n, k.prec) }
func (k balls) Rat(r *big.Rat) precise.Ball                  { return precise.Rat(r, k.prec) }
func (balls) IsZero(x precise.Ball) bool                     { return x.IsZero() }
func (balls) Add(x, y precise.Ball) precise.Ball             { return x.Add(y) }
func (balls) Mul(x, y precise.Ball) precise.Ball             { return x.Mul(y) }
func (balls) MulRat(x precise.Ball, r *big.Rat) precise.Ball { return x.MulRat(r) }
func (balls) Convolve(xs, ys []precise.Ball) precise.Ball    { return precise.Convolve(xs, ys) }
func (balls) Inv(x precise.Ball) (precise.Ball, error)       { return x.Inv(), nil }
func (k balls) Exp(x precise.Ball) (precise.Ball, error)     { return x.WithPrec(k.prec).Exp(), nil }
func (k balls) Log(x precise.Ball) (precise.Ball, error)     { return x.WithPrec(k.prec).Log(), nil }

func (k balls) SinCos(x precise.Ball) (sin, cos precise.Ball, err error) {
	sin, cos = x.WithPrec(k.prec).SinCos()
	return sin, cos, nil
}

// Pow takes the real root of a negative x when r's denominator is odd.
func (k balls) Pow(x precise.Ball, r *big.Rat) (precise.Ball, error) {
	x = x.WithPrec(k.prec)
	if !x.Negative() || r.Denom().Bit(0) == 0 {
		return x.Pow(k.Rat(r)), nil
	}
	y := x.Neg().Pow(k.Rat(r))
	if r.Num().Bit(0) == 1 {
		y = y.Neg()
	}
	return y, nil
}
