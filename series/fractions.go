package series

import (
	"context"
	"math/big"

	"github.com/deeptail/deeptail/internal/field"
)

// fractions is the vector of rationals num[i]/den. With one denominator the
// kernels work on integers, and need one chain of GCDs a vector where big.Rat
// would take one a term. The integers are shared, and never changed.
type fractions struct {
	num []*big.Int
	den *big.Int // positive, with no factor common to all of num
}

var bigZero = new(big.Int)

func newFractions(rats []*big.Rat) fractions {
	v := fractions{make([]*big.Int, len(rats)), big.NewInt(1)}
	for _, r := range rats {
		v.den = lcm(v.den, orZero(r).Denom())
	}
	for i, r := range rats {
		v.num[i] = bigZero
		if orZero(r).Sign() != 0 {
			scale := new(big.Int).Quo(v.den, r.Denom())
			v.num[i] = scale.Mul(scale, r.Num())
		}
	}
	return v
}

func orZero(r *big.Rat) *big.Rat {
	if r == nil {
		return new(big.Rat)
	}
	return r
}

func lcm(a, b *big.Int) *big.Int {
	if b.BitLen() == 1 {
		return a
	}
	z := new(big.Int).GCD(nil, nil, a, b)
	return z.Mul(z.Quo(b, z), a)
}

// reduced returns num/den without their common factor. It may overwrite the
// slice num, but not the integers.
func reduced(num []*big.Int, den *big.Int) fractions {
	// Late coefficients tend to have the largest denominators, so going
	// backwards brings the common factor down soonest.
	common := new(big.Int).Set(den)
	for i := len(num) - 1; i >= 0 && common.BitLen() > 1; i-- {
		if num[i].Sign() != 0 {
			common.GCD(nil, nil, common, num[i])
		}
	}
	if common.BitLen() == 1 {
		return fractions{num, den}
	}
	for i, x := range num {
		if x.Sign() != 0 {
			num[i] = new(big.Int).Quo(x, common)
		}
	}
	return fractions{num, new(big.Int).Quo(den, common)}
}

func (v fractions) len() int          { return len(v.num) }
func (v fractions) at(i int) *big.Rat { return new(big.Rat).SetFrac(v.num[i], v.den) }
func (v fractions) isZero(i int) bool { return v.num[i].Sign() == 0 }
func (v fractions) bits() int         { return max(v.den.BitLen(), widest(v.num)) }
func (fractions) fastProduct() bool   { return true }

func (v fractions) checkSize(ctx context.Context, n int) error {
	return field.CheckSize(ctx, n, v.bits(), 0)
}

func (v fractions) window(start, n int) vector[*big.Rat] {
	return reduced(window(v.num, start, n, bigZero), v.den)
}

func (v fractions) weigh(weights []*big.Rat) vector[*big.Rat] {
	w := newFractions(weights)
	for i, x := range v.num {
		w.num[i] = new(big.Int).Mul(x, w.num[i])
	}
	return reduced(w.num, new(big.Int).Mul(v.den, w.den))
}

func (fractions) combine(weights []*big.Rat, vs []vector[*big.Rat], n int) vector[*big.Rat] {
	scaled := make([]*big.Rat, len(vs))
	for i, v := range vs {
		scaled[i] = new(big.Rat).SetInt(v.(fractions).den)
		scaled[i].Quo(orZero(weights[i]), scaled[i])
	}
	w, num := newFractions(scaled), make([]*big.Int, n)
	var term big.Int
	for j := range num {
		num[j] = new(big.Int)
		for i, v := range vs {
			num[j].Add(num[j], term.Mul(w.num[i], v.(fractions).num[j]))
		}
	}
	return reduced(num, w.den)
}

func (v fractions) productAt(other vector[*big.Rat], n int) *big.Rat {
	w := other.(fractions)
	var sum, term big.Int
	for i, x := range v.num[:n+1] {
		sum.Add(&sum, term.Mul(x, w.num[n-i]))
	}
	return new(big.Rat).SetFrac(&sum, term.Mul(v.den, w.den))
}

func (v fractions) mul(ctx context.Context, other vector[*big.Rat]) (vector[*big.Rat], error) {
	// Leading zeros of one factor make the last terms of the other needless,
	// and those are the longest.
	n := min(v.len(), other.len())
	vLow, _ := support(v)
	wLow, _ := support(other)
	rest := max(n-vLow-wLow, 0)
	a, b := v.window(vLow, rest).(fractions), other.window(wLow, rest).(fractions)
	if err := field.CheckSize(ctx, rest, a.bits(), b.bits()); err != nil {
		return nil, err
	}
	if terms(a) > terms(b) {
		a, b = b, a
	}
	multiply := mulKronecker
	if terms(a) <= sparseTerms {
		multiply = mulSparse
	}
	return interruptibly(ctx, func() vector[*big.Rat] {
		num := window(multiply(a.num, b.num), rest-n, n, bigZero)
		return reduced(num, new(big.Int).Mul(a.den, b.den))
	})
}

// interruptibly returns as soon as ctx ends, and then leaves work to finish in
// the background: one multiplication of huge integers cannot be stopped.
func interruptibly[T any](ctx context.Context, work func() T) (result T, err error) {
	if err := ctx.Err(); err != nil {
		return result, err
	}
	done := make(chan T, 1)
	go func() { done <- work() }()
	select {
	case result = <-done:
		return result, nil
	case <-ctx.Done():
		return result, ctx.Err()
	}
}
