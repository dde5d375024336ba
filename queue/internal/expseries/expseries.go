// Package expseries sums a range of the terms x^j/j! of the exponential series.
// Times e^−x these are the masses and tails of a Poisson law, and their ratios
// are Erlang's formulas.
//
// The terms rise up to j = x and fall from there. A range on one side of that
// peak is summed from its largest term outward. The ratio of one term to the one
// before only falls on the way, so what is left at any point is below a geometric
// series, and the sum ends once that is below the precision. This takes a number
// of terms that grows as √x at worst, however long the range is. A range that
// holds the peak is e^x less the two sides.
package expseries

import (
	"context"
	"math"
	"math/big"
	"math/bits"

	"github.com/deeptail/deeptail/internal/law"
	"github.com/deeptail/deeptail/precise"
)

// Endless is the end of a range that has none.
const Endless = math.MaxInt64

// Term returns x^n/n! for x ≥ 0 and n ≥ 0.
func Term(n int64, x *big.Rat, prec uint) precise.Ball {
	// An exponential loses the bits of its argument, and log n! is below 64·n.
	wide := prec + uint(bits.Len64(uint64(n))) + 6
	power := precise.Rat(x, wide).PowInt(n)
	if n <= int64(prec) {
		return power.Quo(precise.BigInt(new(big.Int).MulRange(1, n), wide))
	}
	return power.Mul(law.LogFactorial(n, wide).Neg().Exp())
}

// Sum returns Σ x^j/j! over from ≤ j < to, for x ≥ 0 and from ≥ 0.
func Sum(ctx context.Context, from, to int64, x *big.Rat, prec uint) (precise.Ball, error) {
	switch {
	case from >= to:
		return precise.Ball{}, nil
	case x.Cmp(big.NewRat(to-1, 1)) >= 0:
		return outward(ctx, to-1, from, x, prec, prec)
	case x.Cmp(big.NewRat(from, 1)) <= 0:
		return outward(ctx, from, to-1, x, prec, prec)
	}
	// The range holds the largest term, which is about e^x/√(2πx). A side is at most about √x
	// times its first term, so it needs fewer bits by as many as that is below the largest.
	mean, _ := x.Float64()
	whole := uint(math.Log2(mean+1)) + 4
	sideBits := func(first int64) uint {
		return uint(max(8, float64(prec+whole)+min(0, Log2Term(first, mean)-Log2Term(int64(mean), mean))))
	}
	below, err := Sum(ctx, 0, from, x, sideBits(max(from-1, 0)))
	if err != nil {
		return precise.Unknown(), err
	}
	above, err := Sum(ctx, to, Endless, x, sideBits(to))
	return precise.Rat(x, prec+2*whole).Exp().Sub(below).Sub(above), err
}

// Log2Term estimates log₂ of x^n/n!, for x > 0.
func Log2Term(n int64, x float64) float64 {
	factorial, _ := math.Lgamma(float64(n) + 1)
	return (float64(n)*math.Log(max(x, math.SmallestNonzeroFloat64)) - factorial) / math.Ln2
}

// outward sums the terms from first to last, both included, which must lead away
// from the peak. It cuts the sum where the terms are below 2^−cut of the first.
func outward(ctx context.Context, first, last int64, x *big.Rat, prec, cut uint) (precise.Ball, error) {
	// Term i has i roundings, and there are about √(first·prec) terms that matter.
	slack := uint(bits.Len64(uint64(first))+bits.Len(prec)) / 2
	wide := prec + 2*slack
	factor, step := precise.Rat(x, wide), int64(1)
	if last < first {
		factor, step = factor.Inv(), -1
	}
	// following returns the term after that of j, given that of j.
	following := func(term precise.Ball, j int64) precise.Ball {
		if step < 0 {
			return term.Mul(factor).MulInt(j)
		}
		return term.Mul(factor).QuoInt(j + 1)
	}
	one := precise.Int(1, wide)
	sum, term := one, one
	for j := first; j != last; j += step {
		if j%1024 == 0 && ctx.Err() != nil {
			return precise.Unknown(), ctx.Err()
		}
		if term = following(term, j); j%8 == 0 && term.Log2() < -float64(cut+slack) {
			// No later ratio exceeds the one that led to this term.
			sum = sum.Widen(term.Quo(one.Sub(following(one, j))))
			break
		}
		sum = sum.Add(term)
	}
	return sum.Mul(Term(first, x, prec)), nil
}
