package series

import (
	"context"
	"math/big"
	"slices"
)

// factorGains returns coprime bases, of which every gain is a product, and for
// each base the staircase of each operand. The primes below n come first.
func factorGains(ctx context.Context, n int, gains [][]*big.Int) (bases []*big.Int, stairs [][]staircase, err error) {
	addBase := func(base *big.Int) {
		bases, stairs = append(bases, base), append(stairs, make([]staircase, len(gains)))
	}
	// climb takes base i out of x, which is what remains of one gain.
	climb := func(x *big.Int, i, operand, index int) *big.Int {
		x, count := divideOut(x, bases[i])
		if s := &stairs[i][operand]; count > 0 {
			*s = append(*s, stair{index, s.top() + count})
		}
		return x
	}
	type remainder struct {
		x              *big.Int
		operand, index int
	}
	var remainders []remainder
	var large []*big.Int
	for _, p := range primesBelow(n) {
		addBase(big.NewInt(int64(p)))
	}
	for operand, list := range gains {
		for index, x := range list {
			for i := 0; i < len(bases) && x.BitLen() > 1; i++ {
				if divides(bases[i], x) {
					x = climb(x, i, operand, index)
				}
			}
			if x.BitLen() > 1 {
				remainders, large = append(remainders, remainder{x, operand, index}), withFactorsOf(large, x)
			}
			if err := ctx.Err(); err != nil {
				return nil, nil, err
			}
		}
	}
	for _, base := range large {
		addBase(base)
		for k, r := range remainders {
			remainders[k].x = climb(r.x, len(bases)-1, r.operand, r.index)
		}
		if err := ctx.Err(); err != nil {
			return nil, nil, err
		}
	}
	return bases, stairs, nil
}

// top returns the last count.
func (s staircase) top() int64 {
	if len(s) == 0 {
		return 0
	}
	return s[len(s)-1].count
}

// primesBelow is the sieve of Eratosthenes.
func primesBelow(n int) (primes []int) {
	composite := make([]bool, n)
	for p := 2; p < n; p++ {
		if !composite[p] {
			primes = append(primes, p)
			for multiple := 2 * p; multiple < n; multiple += p {
				composite[multiple] = true
			}
		}
	}
	return primes
}

// divides reports whether d divides x, for positive integers.
func divides(d, x *big.Int) bool {
	if d.IsUint64() && x.IsUint64() {
		return x.Uint64()%d.Uint64() == 0
	}
	return new(big.Int).Rem(x, d).Sign() == 0
}

// withFactorsOf refines coprime bases above 1 until x, like each of the old
// bases, is a product of powers of the new ones.
func withFactorsOf(bases []*big.Int, x *big.Int) []*big.Int {
	for i := 0; i < len(bases) && x.BitLen() > 1; i++ {
		base := bases[i]
		x, _ = divideOut(x, base)
		if common := new(big.Int).GCD(nil, nil, x, base); common.BitLen() > 1 {
			// common is a proper divisor of base, so the product of all the numbers falls.
			bases = withFactorsOf(slices.Delete(bases, i, i+1), common)
			return withFactorsOf(withFactorsOf(bases, new(big.Int).Quo(base, common)), x)
		}
	}
	if x.BitLen() > 1 {
		bases = append(bases, x)
	}
	return bases
}

// divideOut returns x/base^times for the greatest power of base > 1 that divides x > 0.
func divideOut(x, base *big.Int) (rest *big.Int, times int64) {
	if x.Cmp(base) < 0 {
		return x, 0
	}
	quotient, remainder := new(big.Int).QuoRem(x, base, new(big.Int))
	if remainder.Sign() != 0 {
		return x, 0
	}
	rest, times = divideOut(quotient, new(big.Int).Mul(base, base))
	if last, _ := new(big.Int).QuoRem(rest, base, remainder); remainder.Sign() == 0 {
		return last, 2*times + 2
	}
	return rest, 2*times + 1
}
