// Package wide holds sparse matrices of non-negative floating-point numbers, with a
// mantissa of a chosen number of words, a 64-bit exponent and a proven relative error.
//
// Sums, products and quotients of non-negative numbers never cancel, so one bound serves
// a whole matrix: every entry lies within a factor e^(±error·unit) of the true one, where
// the unit is 2^(4−64·words). The error of a product is the sum of its factors' errors,
// that of a sum is the greater of its terms', and each operation adds its own rounding.
// An entry is stored exactly if the true one is positive, so zeros are exact. With no
// radius to carry and nothing to allocate, a term of a product costs about a tenth of
// what it costs with balls.
//
// Matrices are immutable. An operation whose context ends returns a matrix with an
// infinite error, so callers need to look at the context only before they keep a result.
package wide

import (
	"math"
	"slices"
)

// A Matrix is a sparse matrix of non-negative numbers. The operands of an operation have
// the same number of words, which is at least 2.
type Matrix struct {
	words, cols int
	rows        []row
	err         float64
}

// A row lists its positive entries by rising column. Matrices may share rows.
type row struct {
	at   []int32
	data []uint64 // one number after the other
}

// entry returns the k-th positive entry of r.
func (r row) entry(k, words int) number { return r.data[k*(words+1):][:words+1] }

// same reports whether two rows are empty, or share their memory.
func (r row) same(other row) bool {
	return len(r.at) == len(other.at) && (len(r.at) == 0 || &r.at[0] == &other.at[0] && &r.data[0] == &other.data[0])
}

// Words returns the number of words whose unit of error is at most 2^−bits.
func Words(bits uint) int { return max(2, int(bits+4+63)/64) }

// Zeros returns a matrix of zeros.
func Zeros(rows, cols, words int) Matrix {
	return Matrix{words: words, cols: cols, rows: make([]row, rows)}
}

// Routing returns the matrix that has a 1 in column to(i) of each row i, or no entry
// where that is negative.
func Routing(rows, cols, words int, to func(i int) int) Matrix {
	m, unit := Zeros(rows, cols, words), one(words)
	for i := range m.rows {
		if j := to(i); j >= 0 {
			m.rows[i] = row{[]int32{int32(j)}, unit}
		}
	}
	return m
}

// Identity returns the identity matrix.
func Identity(n, words int) Matrix { return Routing(n, n, words, func(i int) int { return i }) }

// Ones returns a row of n ones.
func Ones(n, words int) Matrix {
	m, unit := Zeros(1, n, words), one(words)
	for j := range n {
		m.rows[0] = row{append(m.rows[0].at, int32(j)), append(m.rows[0].data, unit...)}
	}
	return m
}

// Rows returns the number of rows.
func (m Matrix) Rows() int { return len(m.rows) }

// Cols returns the number of columns.
func (m Matrix) Cols() int { return m.cols }

// Row returns row i as a matrix.
func (m Matrix) Row(i int) Matrix {
	m.rows = m.rows[i : i+1]
	return m
}

// Entries returns the number of positive entries.
func (m Matrix) Entries() int {
	n := 0
	for _, r := range m.rows {
		n += len(r.at)
	}
	return n
}

// ColsInUse returns the number of columns that have a positive entry.
func (m Matrix) ColsInUse() int {
	used, n := make([]bool, m.cols), 0
	for _, r := range m.rows {
		for _, j := range r.at {
			if !used[j] {
				used[j], n = true, n+1
			}
		}
	}
	return n
}

// EntryBytes returns the memory of one entry.
func EntryBytes(words int) float64 { return float64(8*words + 12) }

// Error returns the bound on the logarithm of the ratio of an entry to the true one, in units.
func (m Matrix) Error() float64 { return m.err }

// Widen returns m with more units of error.
func (m Matrix) Widen(units float64) Matrix {
	m.err += units
	return m
}

// AsExact returns m with no error. The caller accounts for that error in another way.
func (m Matrix) AsExact() Matrix {
	m.err = 0
	return m
}

// Log2Least returns a lower bound on log₂ of the least positive entry as it is stored,
// which is +Inf if there is none.
func (m Matrix) Log2Least() float64 {
	least := math.Inf(1)
	for _, r := range m.rows {
		for k := range r.at {
			least = min(least, float64(r.entry(k, m.words).exp()-1))
		}
	}
	return least
}

// SamePattern reports whether two matrices of one shape are positive in the same places.
func SamePattern(a, b Matrix) bool {
	return slices.EqualFunc(a.rows, b.rows, func(x, y row) bool { return slices.Equal(x.at, y.at) })
}
