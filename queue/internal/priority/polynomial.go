package priority

import (
	"context"
	"math/big"
	"slices"

	"github.com/deeptail/deeptail/precise"
)

// A polynomial lists exact coefficients, from the constant up.
type polynomial []*big.Rat

func zeroPolynomial(length int) polynomial {
	p := make(polynomial, length)
	for k := range p {
		p[k] = new(big.Rat)
	}
	return p
}

func wholePolynomial(coefficients []*big.Int) polynomial {
	p := zeroPolynomial(len(coefficients))
	for k, c := range coefficients {
		p[k].SetInt(c)
	}
	return p
}

func (p polynomial) times(q polynomial) polynomial {
	r := zeroPolynomial(len(p) + len(q) - 1)
	for i, a := range p {
		for j, b := range q {
			r[i+j].Add(r[i+j], product(a, b))
		}
	}
	return r
}

func (p polynomial) minus(q polynomial) polynomial {
	r := zeroPolynomial(max(len(p), len(q)))
	for k, c := range p {
		r[k].Set(c)
	}
	for k, c := range q {
		r[k].Sub(r[k], c)
	}
	return r
}

// zDerivative returns z·p′(z).
func (p polynomial) zDerivative() polynomial {
	r := make(polynomial, len(p))
	for k, c := range p {
		r[k] = product(c, big.NewRat(int64(k), 1))
	}
	return r
}

func (p polynomial) at(z precise.Ball) (value precise.Ball) {
	for _, c := range slices.Backward(p) {
		value = value.Mul(z).Add(precise.Rat(c, z.Prec()))
	}
	return value
}

// commonDivisor is Euclid's algorithm for polynomials. It overwrites its arguments.
func commonDivisor(ctx context.Context, a, b polynomial) (polynomial, error) {
	for a, b = monic(a), monic(b); len(b) > 0; a, b = b, monic(a) {
		for ; len(a) >= len(b); a = a[:len(a)-1] {
			lead, shift := a[len(a)-1], len(a)-len(b)
			for k, c := range b[:len(b)-1] {
				if ctx.Err() != nil {
					return nil, ctx.Err()
				}
				a[shift+k].Sub(a[shift+k], product(lead, c))
			}
		}
	}
	return a, nil
}

// monic drops a polynomial's leading zeros and makes its leading coefficient 1.
func monic(p polynomial) polynomial {
	for len(p) > 0 && p[len(p)-1].Sign() == 0 {
		p = p[:len(p)-1]
	}
	for _, c := range p { // the leading coefficient is the last to be divided
		c.Quo(c, p[len(p)-1])
	}
	return p
}
