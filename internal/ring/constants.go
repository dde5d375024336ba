package ring

// The constants that are carried as parameters.

import (
	"math/big"
	"slices"
	"strconv"
	"strings"

	"github.com/deeptail/deeptail/internal/field"
	"github.com/deeptail/deeptail/internal/poly"
	"github.com/deeptail/deeptail/precise"
)

// Their names. The root of the prime p is named rootSign + p. No user can give a
// parameter one of these names.
const (
	eName      = "e"
	rootSign   = "√"
	rootPiName = rootSign + "pi"
)

// A sum of constants becomes a ball, which is quicker, beyond these sizes.
const (
	shortTerms = 4
	shortBits  = 512
)

func isConstant(name string) bool { return name == eName || strings.HasPrefix(name, rootSign) }

// irrational reports whether irrational numbers are allowed, and fails if not.
func (a *Arith) irrational(format string, args ...any) bool {
	if a.Prec == 0 {
		a.Fail("%w: "+format+" is irrational", append([]any{field.ErrIrrational}, args...)...)
	}
	return a.Err == nil
}

// RootPi returns (√π)ⁿ.
func (a *Arith) RootPi(n int) *Number {
	if !a.irrational("pi") {
		return nil
	}
	return a.power(rootPiName, n)
}

func (a *Arith) power(constant string, n int) *Number {
	return a.fromPoly(poly.Term{Coeff: big.NewRat(1, 1), Factors: []poly.Factor{{Name: constant, Power: n}}}.Poly(), true)
}

// fromPoly returns p in the narrowest ring. If it may have constants, every
// root of a prime in it is brought to the power 0 or 1.
func (a *Arith) fromPoly(p poly.Poly, constants bool) *Number {
	x := &Number{poly: p, parameters: true}
	if constants {
		x.poly = reduceRoots(p)
		names := x.poly.Names()
		x.constants = slices.ContainsFunc(names, isConstant)
		x.parameters = slices.ContainsFunc(names, func(name string) bool { return !isConstant(name) })
	}
	if r := x.poly.Rat(); r != nil {
		x = Rat(r)
	}
	return a.checked(x)
}

func reduceRoots(p poly.Poly) poly.Poly {
	for _, name := range p.Names() {
		if prime, ok := radicand(name); ok {
			p = p.ReplaceSquare(name, prime)
		}
	}
	return p
}

func radicand(name string) (prime int64, ok bool) {
	digits, isRoot := strings.CutPrefix(name, rootSign)
	prime, err := strconv.ParseInt(digits, 10, 64)
	return prime, isRoot && err == nil
}

// smallRoot returns √r for r > 0, or nil if r is too long to factor at once.
func (a *Arith) smallRoot(r *big.Rat) *Number {
	product := new(big.Int).Mul(r.Num(), r.Denom()) // √(p/q) = √(pq)/q
	if product.BitLen() > 30 {
		return nil
	}
	root := Frac(1, r.Denom().Int64())
	for _, f := range Factors(product.Int64()) {
		root = a.Mul(root, a.power(rootSign+strconv.FormatInt(f.Prime, 10), f.Times))
	}
	return root
}

// Enclose returns a ball that contains x, which must have no parameters.
func (a *Arith) Enclose(x *Number) precise.Ball {
	switch {
	case x == nil:
		return precise.Int(0, a.Prec)
	case x.ball != nil:
		return *x.ball
	case x.parameters:
		a.Keep(ErrMixed)
		return precise.Unknown()
	}
	var b precise.Ball
	for _, t := range x.asPoly().Terms() {
		term := precise.Rat(t.Coeff, a.Prec)
		for _, f := range t.Factors {
			term = term.Mul(a.constant(f.Name).PowInt(int64(f.Power)))
		}
		b = b.Add(term)
	}
	x.ball = &b
	return b
}

func (a *Arith) constant(name string) precise.Ball {
	b, known := a.constants[name]
	if known {
		return b
	}
	if prime, ok := radicand(name); ok {
		b = precise.Int(prime, a.Prec).Sqrt()
	} else if name == eName {
		b = precise.Int(1, a.Prec).Exp()
	} else {
		b = precise.Pi(a.Prec).Sqrt()
	}
	if a.constants == nil {
		a.constants = map[string]precise.Ball{}
	}
	a.constants[name] = b
	return b
}

// multipleOf returns r and n if x is r·constantⁿ with n ≠ 0, and otherwise nil.
func (x *Number) multipleOf(constant string) (r *big.Rat, n int) {
	if x != nil && x.constants && x.poly.Len() == 1 {
		if t := x.poly.Terms()[0]; len(t.Factors) == 1 && t.Factors[0].Name == constant {
			return t.Coeff, t.Factors[0].Power
		}
	}
	return nil, 0
}
