package expansion

// The functions of numbers.

import (
	"math/big"

	"github.com/deeptail/deeptail/internal/laurent"
	"github.com/deeptail/deeptail/internal/ring"
)

func addNumberFunctions(table map[string]*operation) {
	ofOne := func(name string, f func(*ring.Arith, *ring.Number) *ring.Number) {
		table[name] = &operation{arity: 1, numbers: 1, usage: "(n)", apply: func(e *evaluator, n *node, a []series) series {
			return laurent.Constant(f(e.R, e.number(n, a[0])))
		}}
	}
	multiplicative := func(name string, of func(prime, power int64) int64) {
		ofOne(name, func(r *ring.Arith, x *ring.Number) *ring.Number { return r.Multiplicative(name, x, of) })
	}
	ofOne("factorial", (*ring.Arith).Factorial)
	ofOne("factorial2", (*ring.Arith).DoubleFactorial)
	ofOne("bernoulli", (*ring.Arith).Bernoulli)
	ofOne("gamma", func(r *ring.Arith, x *ring.Number) *ring.Number { return r.Factorial(r.Sub(x, ring.Int(1))) })
	ofOne("abs", func(r *ring.Arith, x *ring.Number) *ring.Number {
		if x.Rat() == nil && !r.Real("abs", x) {
			return nil
		}
		return r.Mul(x, ring.Int(int64(r.Sign(x))))
	})
	ofOne("floor", func(r *ring.Arith, x *ring.Number) *ring.Number {
		if x.Rat() == nil {
			r.Fail("floor of %v is not supported; give it a fraction", x)
			return nil
		}
		return ring.Rat(new(big.Rat).SetInt(new(big.Int).Div(x.Rat().Num(), x.Rat().Denom())))
	})
	multiplicative("eulerphi", func(prime, power int64) int64 { return power - power/prime })
	multiplicative("sigma", func(prime, power int64) int64 { return power + (power-1)/(prime-1) })
	multiplicative("moebius", func(prime, power int64) int64 { return -(prime / power) })
	table["binomial"] = &operation{arity: 2, numbers: 2, usage: "(n, k)", apply: func(e *evaluator, n *node, a []series) series {
		return laurent.Constant(e.R.Binomial(e.number(n, a[0]), e.number(n, a[1])))
	}}
}

// number returns an argument of the call n that must be a number.
func (e *evaluator) number(n *node, f series) *ring.Number {
	c, ok := f.Number()
	if !ok {
		e.R.Fail("%s is only for numbers, and this argument depends on the variable", n.name)
	}
	return c
}

func (e *evaluator) numbers(n *node, args []series) []*ring.Number {
	numbers := make([]*ring.Number, len(args))
	for i, f := range args {
		numbers[i] = e.number(n, f)
	}
	return numbers
}
