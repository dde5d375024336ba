package ring

// Functions of whole numbers.

import (
	"math"
	"math/big"

	"github.com/deeptail/deeptail/internal/field"
	"github.com/deeptail/deeptail/series"
)

// Limits on their arguments. The factorial of maxFactorial is just within
// [field.MaxBits].
const (
	maxFactorial = 20_000
	maxBernoulli = 10_000
	maxFactored  = 1_000_000_000_000
)

// Whole returns x if it is an integer in the given range, and otherwise fails and
// returns least.
func (a *Arith) Whole(function string, x *Number, least, most int64) int64 {
	r := x.Rat()
	switch n, short := x.Int(); {
	case r == nil || !r.IsInt() || short && n < least || !short && r.Sign() < 0:
		a.Fail("%w: %s needs a whole number from %d, not %v", field.ErrUndefined, function, least, x)
	case !short || n > most:
		a.Fail("%w: %s of %v passes the limit of %d; use a smaller number", field.ErrTooLarge, function, x, most)
	default:
		return n
	}
	return least
}

func integer(n *big.Int) *Number { return Rat(new(big.Rat).SetInt(n)) }

// Factorial returns x! for a natural number, or Γ(x+1) for half an odd integer.
func (a *Arith) Factorial(x *Number) *Number {
	if twice, ok := a.Add(x, x).Int(); ok && twice%2 != 0 && max(twice, -twice) < maxFactorial {
		// (−1/2)! is √π, and x! = x·(x−1)!.
		if steps := (twice + 1) / 2; steps < 0 {
			return a.Quo(a.RootPi(1), a.falling(Frac(-1, 2), -steps, 1))
		}
		return a.Mul(a.RootPi(1), a.falling(x, (twice+1)/2, 1))
	}
	n, latest := a.Whole("the factorial", x, 0, maxFactorial), &a.factorial
	if latest.value == nil || n < latest.n {
		latest.n, latest.value = 0, big.NewInt(1)
	}
	rest := new(big.Int).MulRange(latest.n+1, n)
	a.Spend(stepWork(latest.value.BitLen()+rest.BitLen(), rest.BitLen()))
	latest.n, latest.value = n, rest.Mul(rest, latest.value)
	return integer(latest.value)
}

// DoubleFactorial returns x·(x−2)·(x−4)···, down to 1 or 2.
func (a *Arith) DoubleFactorial(x *Number) *Number {
	return a.falling(x, (a.Whole("the double factorial", x, -1, maxFactorial)+1)/2, 2)
}

// falling returns the product of the n numbers x, x − step, x − 2·step, ….
func (a *Arith) falling(x *Number, n, step int64) *Number {
	switch {
	case n == 0 || a.Err != nil:
		return Int(1)
	case n == 1:
		return x
	}
	return a.Mul(a.falling(x, n/2, step), a.falling(a.Sub(x, Int(n/2*step)), n-n/2, step))
}

// Binomial returns x·(x−1)···(x−k+1)/k! for any x and a whole k. It is 0 for k < 0,
// unless x is a negative integer, where conventions differ.
func (a *Arith) Binomial(x, k *Number) *Number {
	top, whole := x.Int()
	if n, ok := k.Int(); ok && whole && top >= 0 {
		k = Int(min(n, top-n))
	}
	if n, ok := k.Int(); ok && n < 0 && (!whole || top >= 0 || n > top) {
		return nil
	}
	n := a.Whole("the second argument of binomial", k, 0, maxFactorial)
	if whole && top >= 0 {
		above, below := new(big.Int).MulRange(top-n+1, top), new(big.Int).MulRange(1, n)
		a.Spend(float64(4*n) + stepWork(above.BitLen(), above.BitLen()))
		return a.checked(integer(above.Quo(above, below)))
	}
	return a.Quo(a.falling(x, n, 1), a.Factorial(k))
}

// Bernoulli returns the Bernoulli number Bₓ, with B₁ = −1/2.
func (a *Arith) Bernoulli(x *Number) *Number {
	switch n := a.Whole("bernoulli", x, 0, maxBernoulli); {
	case n == 1:
		return Frac(-1, 2)
	case n%2 == 1:
		return nil
	case int(n/2) >= len(a.bernoulli):
		// Σ Bₙxⁿ/n! + x/2 = cosh(x/2) / (sinh(x/2)/(x/2)), a series in x².
		count := min(max(int(n/2)+1, 2*len(a.bernoulli)), maxBernoulli/2+1)
		cosh, sinh := make([]*big.Rat, count), make([]*big.Rat, count)
		for i, c := int64(0), big.NewRat(1, 1); i < int64(count); i++ {
			cosh[i], sinh[i] = c, rationals.Mul(c, big.NewRat(1, 2*i+1))
			c = rationals.Mul(sinh[i], big.NewRat(1, 8*i+8))
		}
		quotient, err := series.New(cosh).Quo(a.Ctx, series.New(sinh))
		if a.Keep(err); err != nil {
			return nil
		}
		a.bernoulli = quotient.Coeffs()
		fallthrough
	default:
		return a.Mul(Rat(a.bernoulli[n/2]), a.Factorial(x))
	}
}

// A factor is a power of a prime.
type factor struct {
	prime int64
	times int
}

// factorize returns the factors of n ≥ 1, by trial division.
func factorize(n int64) (factors []factor) {
	for p := int64(2); n > 1; p++ {
		if p*p > n {
			p = n
		}
		f := factor{prime: p}
		for ; n%p == 0; n /= p {
			f.times++
		}
		if f.times > 0 {
			factors = append(factors, f)
		}
	}
	return factors
}

// Multiplicative returns the product of a function over the prime powers in x.
func (a *Arith) Multiplicative(name string, x *Number, of func(prime, power int64) int64) *Number {
	product := Int(1)
	for _, f := range factorize(a.Whole(name, x, 1, maxFactored)) {
		power := int64(1)
		for range f.times {
			power *= f.prime
		}
		a.Spend(math.Sqrt(float64(power)))
		product = a.Mul(product, Int(of(f.prime, power)))
	}
	return product
}
