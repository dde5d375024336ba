package series

import (
	"context"
	"math/big"
	"slices"

	"github.com/deeptail/deeptail/internal/parallel"
	"github.com/deeptail/deeptail/precise"
)

// A vector stores coefficients and has the few kernels whose speed depends on
// how they are stored. Every algorithm of the package is built from these.
type vector[T Number] interface {
	len() int
	at(i int) T
	isZero(i int) bool
	bits() int
	// window returns n entries from index start on, and zeros out of range.
	window(start, n int) vector[T]
	// weigh multiplies entry i by weights[i].
	weigh(weights []*big.Rat) vector[T]
	// combine returns the first n entries of the sum of weights[i]·vs[i]. The
	// receiver only selects the implementation.
	combine(weights []T, vs []vector[T], n int) vector[T]
	// mul returns the product with w, to the shorter length.
	mul(ctx context.Context, w vector[T]) (vector[T], error)
	// productAt returns entry i of the product with w.
	productAt(w vector[T], i int) T
	// checkSize refuses a vector that would be too large at length n.
	checkSize(ctx context.Context, n int) error
}

func newVector[T Number](coeffs []T) vector[T] {
	if rats, ok := any(coeffs).([]*big.Rat); ok {
		return any(copyRationals(rats)).(vector[T])
	}
	return any(balls(slices.Clone(any(coeffs).([]precise.Ball)))).(vector[T])
}

// balls is the vector of ball coefficients. Its product is the plain one, since
// a fast transform would spread the error of the largest terms over the smallest.
type balls []precise.Ball

// minPrec is the precision of constants that meet only exact zeros.
const minPrec = 2

// parallelLength is the length from which a product of balls repays starting
// goroutines.
const parallelLength = 64

func (v balls) len() int              { return len(v) }
func (v balls) at(i int) precise.Ball { return v[i] }
func (v balls) isZero(i int) bool     { return v[i].IsZero() }

func (balls) checkSize(context.Context, int) error { return nil }

func (v balls) bits() int {
	prec := minPrec
	for _, x := range v {
		prec = max(prec, int(x.Prec()))
	}
	return prec
}

func (v balls) window(start, n int) vector[precise.Ball] {
	return balls(window(v, start, n, precise.Int(0, uint(v.bits()))))
}

func (v balls) weigh(weights []*big.Rat) vector[precise.Ball] {
	out := make(balls, len(v))
	for i, x := range v {
		out[i] = x.MulRat(weights[i])
	}
	return out
}

func (balls) combine(weights []precise.Ball, vs []vector[precise.Ball], n int) vector[precise.Ball] {
	out, column := make(balls, n), make([]precise.Ball, len(vs))
	for j := range out {
		for i, v := range vs {
			column[i] = v.at(j)
		}
		out[j] = precise.Dot(weights, column)
	}
	return out
}

func (v balls) productAt(w vector[precise.Ball], i int) precise.Ball {
	return precise.Convolve(v[:i+1], w.(balls)[:i+1])
}

func (v balls) mul(ctx context.Context, other vector[precise.Ball]) (vector[precise.Ball], error) {
	w := other.(balls)
	out := make(balls, min(len(v), len(w)))
	vLow, vHigh := support(v)
	wLow, wHigh := support(w)
	square := len(out) > 0 && &v[0] == &w[0]
	zero := precise.Int(0, uint(max(v.bits(), w.bits())))
	entry := func(n int) {
		// The terms v[i]·w[n-i] that are not zero have low ≤ i < high.
		low, high := max(vLow, n-wHigh+1), min(vHigh, n-wLow+1)
		switch {
		case low >= high:
			out[n] = zero
		case square && high-low > 2:
			half := (high - low) / 2 // the terms pair up around i = n/2
			out[n] = precise.Convolve(v[low:low+half], v[high-half:high]).Ldexp(1)
			if n%2 == 0 {
				out[n] = out[n].Add(v[n/2].Sqr())
			}
		default:
			out[n] = precise.Convolve(v[low:high], w[n-high+1:n-low+1])
		}
	}
	if len(out) >= parallelLength {
		return out, parallel.For(ctx, len(out), entry)
	}
	for n := range out {
		entry(n)
	}
	return out, ctx.Err()
}

// support returns the shortest range low ≤ i < high outside which v is zero.
func support[T Number](v vector[T]) (low, high int) {
	high = v.len()
	for high > 0 && v.isZero(high-1) {
		high--
	}
	for low < high && v.isZero(low) {
		low++
	}
	return low, high
}

// terms counts the entries of v that are not zero.
func terms[T Number](v vector[T]) int {
	count := 0
	for i := range v.len() {
		if !v.isZero(i) {
			count++
		}
	}
	return count
}

// window returns xs[start:start+n], with zero where that is out of range.
func window[T any](xs []T, start, n int, zero T) []T {
	out := make([]T, n)
	for i := range out {
		if j := start + i; 0 <= j && j < len(xs) {
			out[i] = xs[j]
		} else {
			out[i] = zero
		}
	}
	return out
}
