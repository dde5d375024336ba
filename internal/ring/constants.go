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

// Their names. Those of the root and the logarithm of a prime are a prefix and its
// digits. No user can give a parameter one of these names.
const (
	eName      = "e"
	rootSign   = "√"
	logSign    = "log "
	rootPiName = rootSign + "pi"
)

// A sum of constants becomes a ball, which is quicker, beyond these sizes.
const (
	shortTerms = 4
	shortBits  = 512
)

func isConstant(name string) bool {
	return name == eName || strings.HasPrefix(name, rootSign) || strings.HasPrefix(name, logSign)
}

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
		if prime, ok := primeOf(name, rootSign); ok {
			p = p.ReplaceSquare(name, prime)
		}
	}
	return p
}

// primeOf returns the prime in the name of a root or a logarithm with the given prefix.
func primeOf(name, prefix string) (prime int64, ok bool) {
	digits, found := strings.CutPrefix(name, prefix)
	prime, err := strconv.ParseInt(digits, 10, 64)
	return prime, found && err == nil
}

// isSmall reports whether r is short enough to factor at once.
func isSmall(r *big.Rat) bool { return r.Num().BitLen()+r.Denom().BitLen() <= 30 }

// smallRoot returns √r for r > 0, or nil unless r is small.
func (a *Arith) smallRoot(r *big.Rat) *Number {
	if !isSmall(r) {
		return nil
	}
	root := Frac(1, r.Denom().Int64()) // √(p/q) = √(pq)/q
	for _, f := range factorize(r.Num().Int64() * r.Denom().Int64()) {
		root = a.Mul(root, a.power(rootSign+strconv.FormatInt(f.prime, 10), f.times))
	}
	return root
}

// smallLog returns log n for a small n ≥ 1.
func (a *Arith) smallLog(n int64) (sum *Number) {
	for _, f := range factorize(n) {
		sum = a.Add(sum, a.Mul(Int(int64(f.times)), a.power(logSign+strconv.FormatInt(f.prime, 10), 1)))
	}
	return sum
}

// expOfLogs returns eˣ if x is a sum of small multiples of logarithms, and otherwise nil.
func (a *Arith) expOfLogs(x *Number) *Number {
	if !x.constants {
		return nil
	}
	product := Int(1)
	for _, t := range x.poly.Terms() {
		if len(t.Factors) != 1 || t.Factors[0].Power != 1 || t.Coeff.Num().BitLen() > 10 {
			return nil
		}
		prime, ok := primeOf(t.Factors[0].Name, logSign)
		if !ok {
			return nil
		}
		product = a.Mul(product, a.Pow(Int(prime), t.Coeff))
	}
	return product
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
	b := a.Approximate(x)
	x.ball = &b
	return b
}

// Approximate is Enclose for an x that is not a ball. It leaves x untouched, so that
// may belong to another Arith.
func (a *Arith) Approximate(x *Number) (b precise.Ball) {
	for _, t := range x.asPoly().Terms() {
		term := precise.Rat(t.Coeff, a.Prec)
		for _, f := range t.Factors {
			term = term.Mul(a.constant(f.Name).PowInt(int64(f.Power)))
		}
		b = b.Add(term)
	}
	return b
}

func (a *Arith) constant(name string) precise.Ball {
	b, known := a.constants[name]
	if known {
		return b
	}
	if prime, ok := primeOf(name, rootSign); ok {
		b = precise.Int(prime, a.Prec).Sqrt()
	} else if prime, ok := primeOf(name, logSign); ok {
		b = precise.Int(prime, a.Prec).Log()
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
