package wide

import (
	"context"
	"math"
	"slices"

	"github.com/deeptail/deeptail/internal/parallel"
)

const (
	// termsInTask is the work that is worth a goroutine and a look at the context, in
	// products of single words.
	termsInTask = 1 << 19
	// sumTolerance is how many units the sum of a row may miss 1 before it is scaled.
	sumTolerance = 32
)

// Mul returns a·b.
func Mul(ctx context.Context, a, b Matrix) Matrix { return MulAdd(ctx, a, b, Matrix{}) }

// Add returns a + b.
func Add(ctx context.Context, a, b Matrix) Matrix {
	return MulAdd(ctx, Identity(a.Rows(), a.words), a, b)
}

// MulAdd returns a·b + c. The zero Matrix stands for a c of zeros.
func MulAdd(ctx context.Context, a, b, c Matrix) Matrix {
	if b.cols == 0 {
		return Matrix{words: a.words, rows: noRows(a.Rows())}
	}
	z := Zeros(a.Rows(), b.cols, a.words)
	if c.rows == nil {
		c.rows = noRows(a.Rows())
	}
	terms := float64(a.Entries()) * float64(b.Entries()) / float64(max(1, b.Rows()))
	tasks := int(min(float64(a.Rows()), terms*float64(a.words*a.words)/termsInTask))
	var rounding float64
	if tasks < 2 {
		rounding = z.setRows(a, b, c, 0, a.Rows())
	} else {
		roundings, size := make([]float64, tasks), (a.Rows()+tasks-1)/tasks
		err := parallel.For(ctx, tasks, func(i int) {
			roundings[i] = z.setRows(a, b, c, min(i*size, a.Rows()), min((i+1)*size, a.Rows()))
		})
		if rounding = slices.Max(roundings); err != nil {
			rounding = math.Inf(1)
		}
	}
	z.err = max(a.err+b.err, c.err) + rounding
	return z
}

// emptyRows is never written to. It saves allocating rows of zeros for most matrices.
var emptyRows [1 << 11]row

// noRows returns n rows of zeros that must not be changed.
func noRows(n int) []row {
	if n <= len(emptyRows) {
		return emptyRows[:n]
	}
	return make([]row, n)
}

// setRows sets some rows of z to those of a·b + c, and returns the rounding error.
func (z Matrix) setRows(a, b, c Matrix, from, to int) float64 {
	// A row that needs no arithmetic is shared with an operand, or with the row before.
	shared := func(i int) (row, bool) {
		r := a.rows[i]
		if i > from && r.same(a.rows[i-1]) && c.rows[i].same(c.rows[i-1]) {
			return z.rows[i-1], true
		}
		if len(r.at) == 1 && len(c.rows[i].at) == 0 && number(r.data).isOne() {
			return b.rows[r.at[0]], true
		}
		return c.rows[i], len(r.at) == 0
	}
	entries, terms := 0, 0
	for i := from; i < to; i++ {
		if _, ok := shared(i); !ok {
			count := len(c.rows[i].at)
			for _, k := range a.rows[i].at {
				if count += len(b.rows[k].at); count >= z.cols {
					break
				}
			}
			entries, terms = entries+min(count, z.cols), max(terms, len(a.rows[i].at)+1)
		}
	}
	var s *sums
	for i := from; i < to; i++ {
		if r, ok := shared(i); ok {
			z.rows[i] = r
			continue
		}
		if s == nil {
			s = newSums(z.cols, z.words, entries)
		}
		s.addRow(c.rows[i])
		s.addProducts(a.rows[i], b.rows)
		z.rows[i] = s.take()
	}
	if s == nil {
		return 0
	}
	return s.rounding(terms)
}

// Gather returns the matrix in which column j of m is added to column to(j), or left
// out where that is negative.
func (m Matrix) Gather(cols int, to func(j int) int) Matrix {
	z, s := Zeros(m.Rows(), cols, m.words), newSums(cols, m.words, 0)
	terms := 0
	for i, r := range m.rows {
		count := 0
		for k, j := range r.at {
			if target := to(int(j)); target >= 0 {
				s.addNumber(int32(target), r.entry(k, m.words))
				count++
			}
		}
		terms = max(terms, count-len(s.used)+1)
		z.rows[i] = s.take()
	}
	z.err = m.err + s.rounding(terms)
	return z
}

// RowSums returns the column of the sums of the rows.
func (m Matrix) RowSums() Matrix { return m.Gather(1, func(int) int { return 0 }) }

// Inverse returns 1/x, for a positive matrix x of one entry.
func (m Matrix) Inverse() Matrix {
	r := m.rows[0]
	if len(r.at) == 0 {
		return m.Widen(math.Inf(1))
	}
	m.rows = []row{{r.at, number(r.data).inverse()}}
	return m.Widen(1)
}

// Normalise divides each row of the matrix [a b] by its sum. Rows of zeros stay.
//
// The errors of a and b are not passed on. The errors of the results are measured from
// the exactly stochastic matrix that is in proportion to their stored rows, and the stored
// rows are in proportion to those of a and b within [NormaliseError] units.
func Normalise(a, b Matrix) (Matrix, Matrix) {
	n, terms := a.words, 0
	total, scaled := newSums(1, n, a.Rows()), newSums(max(a.cols, b.cols), n, 0)
	ones := slices.Repeat([]row{{firstColumn, one(n)}}, max(a.cols, b.cols))
	givenA, givenB := a.rows, b.rows
	a.rows, b.rows = slices.Clone(a.rows), slices.Clone(b.rows)
	for i := range a.rows {
		if i > 0 && givenA[i].same(givenA[i-1]) && givenB[i].same(givenB[i-1]) {
			a.rows[i], b.rows[i] = a.rows[i-1], b.rows[i-1]
			continue
		}
		parts := [2]*row{&a.rows[i], &b.rows[i]}
		total.addProducts(a.rows[i], ones)
		total.addProducts(b.rows[i], ones)
		terms = max(terms, len(parts[0].at)+len(parts[1].at))
		if sum := number(total.take().data); len(sum) > 0 && !sum.nearOne(sumTolerance) {
			factor := sum.inverse()
			for _, r := range parts {
				scaled.addMultiple(factor, *r)
				*r = scaled.take()
			}
		}
	}
	// A row that was scaled misses 1 by the errors of its sum, the inverse and a product.
	a.err = total.rounding(terms) + max(sumTolerance, 1+scaled.rounding(1))
	b.err = a.err
	return a, b
}

// NormaliseError is the rounding of the one product by which [Normalise] scales an entry.
const NormaliseError = 2
