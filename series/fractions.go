package series

import (
	"context"
	"math/big"

	"github.com/deeptail/deeptail/internal/field"
	"github.com/deeptail/deeptail/internal/rational"
)

// fractions is the vector of rationals num[i]/den. With one denominator, sums and
// products work on integers, and need one chain of GCDs a vector where big.Rat
// would take one a term. The integers are shared, and never changed.
type fractions struct {
	num []*big.Int
	den *big.Int // positive, with no factor common to all of num
}

var bigZero = new(big.Int)

// shared returns v over one denominator.
func shared(v vector[*big.Rat]) fractions {
	r, ok := v.(rationals)
	if !ok {
		return v.(fractions)
	}
	g := r.graded()
	num, later := make([]*big.Int, r.len()), big.NewInt(1) // later is the product of the gains after i
	for i := len(num) - 1; i >= 0; i-- {
		num[i] = rational.Times(g.num[i], later)
		later = rational.Times(later, g.gains[i])
	}
	return fractions{num, later}
}

// forSums returns f in the form that suits many sums and products.
func (f Series[T]) forSums() Series[T] {
	if v, ok := any(f.v).(rationals); ok {
		return Series[T]{any(shared(v)).(vector[T])}
	}
	return f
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

func (v fractions) checkSize(ctx context.Context, n int) error {
	return checkSize(ctx, n, v.bits())
}

func (v fractions) window(start, n int) vector[*big.Rat] {
	return reduced(window(v.num, start, n, bigZero), v.den)
}

func (v fractions) weigh(weights []*big.Rat) vector[*big.Rat] {
	w := shared(newRationals(weights))
	for i, x := range v.num {
		w.num[i] = rational.Times(x, w.num[i])
	}
	return reduced(w.num, new(big.Int).Mul(v.den, w.den))
}

func (fractions) combine(weights []*big.Rat, vs []vector[*big.Rat], n int) vector[*big.Rat] {
	parts, scaled := make([]fractions, len(vs)), make([]*big.Rat, len(vs))
	for i, v := range vs {
		parts[i] = shared(v)
		scaled[i] = new(big.Rat).SetInt(parts[i].den)
		scaled[i].Quo(orZero(weights[i]), scaled[i])
	}
	w, num := shared(newRationals(scaled)), make([]*big.Int, n)
	var term big.Int
	for j := range num {
		num[j] = new(big.Int)
		for i, v := range parts {
			num[j].Add(num[j], term.Mul(w.num[i], v.num[j]))
		}
	}
	return reduced(num, w.den)
}

func (v fractions) productAt(other vector[*big.Rat], n int) *big.Rat {
	w := shared(other)
	var sum, term big.Int
	for i, x := range v.num[:n+1] {
		sum.Add(&sum, term.Mul(x, w.num[n-i]))
	}
	return new(big.Rat).SetFrac(&sum, term.Mul(v.den, w.den))
}

func (v fractions) mul(ctx context.Context, w vector[*big.Rat]) (vector[*big.Rat], error) {
	return mulShared(ctx, v, w)
}

// mulShared multiplies the numerators over shared denominators.
func mulShared(ctx context.Context, v, w vector[*big.Rat]) (vector[*big.Rat], error) {
	// Leading zeros of one factor make the last terms of the other needless,
	// and those are the longest.
	n := min(v.len(), w.len())
	vLow, _ := support(v)
	wLow, _ := support(w)
	rest := max(n-vLow-wLow, 0)
	a, b := shared(v.window(vLow, rest)), shared(w.window(wLow, rest))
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
