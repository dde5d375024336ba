// Package expm computes the exponential of a non-negative matrix, so that every entry
// has a small relative error and an entry that is zero is exactly zero.
//
// The Taylor series has no negative term, so only its cut needs an argument. Let t(k) be
// the row vector v·A^k/k!, and s the sum of those up to k = n. Suppose that t(n+1) ≤ ε·s in
// every entry, with ε ≤ 1/(n+1). Then
//
//	s·A = Σ (k+1)·t(k+1) ≤ n·s + (n+1)·t(n+1) ≤ (n+1)·s.
//
// So t(n+1+i) ≤ ε·s·A^i/(n+2)^i ≤ ε·s·((n+1)/(n+2))^i, and the terms left out sum to at
// most (n+2)·ε·s. No norm of A enters, so entries of very different sizes do no harm.
package expm

import (
	"context"
	"math"
	"math/bits"

	"github.com/deeptail/deeptail/precise"
)

// Apply returns start·e^A for a non-negative row vector and a non-negative A. The function
// times returns a new vector, v·A. The number of terms is about the largest eigenvalue of A
// plus the steps that it takes to reach every entry.
func Apply(ctx context.Context, start []precise.Ball, times func(v []precise.Ball) []precise.Ball, prec uint) ([]precise.Ball, error) {
	sum, term := append([]precise.Ball(nil), start...), start
	for n := int64(0); ctx.Err() == nil; n++ {
		term = times(term)
		// The bits by which the term is below the sum, in the entry where they are fewest.
		below := math.Inf(1)
		for i, t := range term {
			if term[i] = t.QuoInt(n + 1); !t.IsZero() {
				below = min(below, sum[i].Log2()-term[i].Log2())
			}
		}
		if !(below < float64(prec)+math.Log2(float64(n+2))) {
			return withRemainder(sum, term, n), nil
		}
		for i, t := range term {
			if sum[i] = sum[i].Add(t); !sum[i].IsFinite() {
				return withRemainder(sum, term, n), nil
			}
		}
	}
	return nil, ctx.Err()
}

// withRemainder widens the sum of the terms up to n by the bound on the others.
func withRemainder(sum, next []precise.Ball, n int64) []precise.Ball {
	var epsilon precise.Ball
	for i, t := range next {
		if t.IsZero() {
			continue
		}
		if ratio := t.Quo(sum[i]).Abs().Upper(); epsilon.IsFinite() && !ratio.Less(epsilon) {
			epsilon = ratio
		}
	}
	if !epsilon.MulInt(n + 1).Less(precise.Int(1, 0)) {
		epsilon = precise.Unknown()
	}
	for i, s := range sum {
		sum[i] = s.Widen(s.Mul(epsilon).MulInt(n + 2))
	}
	return sum
}

// Shifted returns e^(x·(A − shift·I)) for a non-negative square A and x ≥ 0. It sums the series
// for x/2^s and squares s times. That multiplies the relative errors of the arguments
// by about x times the norm of A.
func Shifted(ctx context.Context, a [][]precise.Ball, shift, x precise.Ball, prec uint) ([][]precise.Ball, error) {
	norm := math.Inf(-1)
	for _, row := range a {
		norm = max(norm, precise.Sum(row).Mul(x).Log2())
	}
	// Each further halving saves terms, up to about √prec of them. An unknown
	// argument needs none, since the result is unknown.
	var halvings int64
	if !math.IsInf(norm, 0) {
		halvings = int64(max(0, norm+math.Sqrt(float64(prec))))
	}
	prec += uint(halvings) + uint(bits.Len(prec))
	x = x.WithPrec(max(prec, x.Prec())).Ldexp(-halvings)
	columns, fall := Transposed(a), shift.Mul(x).Neg().Exp()
	power := make([][]precise.Ball, len(a))
	for i := range power {
		start := make([]precise.Ball, len(a))
		start[i] = fall
		var err error
		if power[i], err = Apply(ctx, start, func(v []precise.Ball) []precise.Ball { return scaled(timesColumns(v, columns), x) }, prec); err != nil {
			return nil, err
		}
	}
	for range halvings {
		columns = Transposed(power)
		for i, row := range power {
			if err := ctx.Err(); err != nil {
				return nil, err
			}
			power[i] = timesColumns(row, columns)
		}
	}
	return power, nil
}

// Products estimates the terms of dot products that [Shifted] takes for a matrix of
// the given order, where x times its norm is 2^size.
func Products(order int, size float64, prec uint) float64 {
	// The series needs a term for each step between the two most distant states.
	n := float64(order)
	return n * n * (n + 10) * (max(0, size) + 2*math.Sqrt(float64(prec)) + n)
}

// Times returns the row vector v·A.
func Times(v []precise.Ball, a [][]precise.Ball) []precise.Ball {
	return timesColumns(v, Transposed(a))
}

func timesColumns(v []precise.Ball, columns [][]precise.Ball) []precise.Ball {
	product := make([]precise.Ball, len(columns))
	for j, column := range columns {
		product[j] = precise.Dot(v, column)
	}
	return product
}

func scaled(v []precise.Ball, x precise.Ball) []precise.Ball {
	for i := range v {
		v[i] = v[i].Mul(x)
	}
	return v
}

// Transposed returns the columns of a matrix that has a row.
func Transposed(a [][]precise.Ball) [][]precise.Ball {
	columns := make([][]precise.Ball, len(a[0]))
	for j := range columns {
		columns[j] = make([]precise.Ball, len(a))
		for i, row := range a {
			columns[j][i] = row[j]
		}
	}
	return columns
}
