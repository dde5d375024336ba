package wide

import (
	"math"
	"math/big"

	"github.com/deeptail/deeptail/precise"
)

// A Builder collects the entries of a matrix from balls.
type Builder struct{ m Matrix }

// NewBuilder starts with a matrix of zeros.
func NewBuilder(rows, cols, words int) *Builder { return &Builder{Zeros(rows, cols, words)} }

// Add adds x to an entry. Unless x is 0 or positive, the matrix gets an infinite error.
func (b *Builder) Add(i, j int, x precise.Ball) {
	if x.IsZero() {
		return
	}
	size := 64 * b.m.words
	value := one(b.m.words)
	if x.Positive() && x.Accuracy() >= 1 {
		// The scaled midpoint has more bits than a mantissa, so the two cuts are below one
		// unit. A relative radius r ≤ 1/2 changes the logarithm by at most 2r.
		shift := int64(size+64) - int64(x.Log2())
		scaled := x.Mid().Ldexp(shift).Rat()
		value = newNumber(new(big.Int).Quo(scaled.Num(), scaled.Denom()), -shift, b.m.words)
		b.m.err = max(b.m.err, 1+math.Ldexp(2, size-4-x.Accuracy()))
	} else {
		b.m.err = math.Inf(1)
	}
	r := &b.m.rows[i]
	r.at, r.data = append(r.at, int32(j)), append(r.data, value...)
}

// Matrix returns the matrix.
func (b *Builder) Matrix() Matrix { return b.m.Gather(b.m.cols, func(j int) int { return j }) }

// FromBalls returns the matrix with the given rows, which have one length. See [Builder.Add].
func FromBalls(rows [][]precise.Ball, words int) Matrix {
	b := NewBuilder(len(rows), len(rows[0]), words)
	for i, r := range rows {
		for j, x := range r {
			b.Add(i, j, x)
		}
	}
	return b.Matrix()
}

// Factor returns a ball that contains e^(±units·unit).
//
// Errors are added up in float64, by operations on non-negative numbers that each lose at
// most 2^−53 of the result. No run lasts for 2^40 of them, so a part in 2^10 covers all.
func Factor(units float64, words int) precise.Ball {
	prec := uint(64 * words)
	x := precise.Float(units*(1+0x1p-10), 64).Ldexp(4 - int64(prec))
	if !x.Less(precise.Int(1, 64)) {
		return precise.Unknown()
	}
	return precise.Int(1, prec).Widen(x.Mul(x.AddInt(1))) // e^x − 1 ≤ x + x² for x ≤ 1
}

// Balls returns the rows as balls that contain the true entries.
func (m Matrix) Balls() [][]precise.Ball {
	factor, prec := Factor(m.err, m.words), uint(64*m.words)
	rows := make([][]precise.Ball, len(m.rows))
	var z big.Int
	for i, r := range m.rows {
		rows[i] = make([]precise.Ball, m.cols)
		if math.IsInf(m.err, 1) { // an operation may have been cut short, so zeros mean nothing
			for j := range rows[i] {
				rows[i][j] = factor
			}
		}
		for k, j := range r.at {
			x := r.entry(k, m.words)
			rows[i][j] = precise.BigInt(x.mantissa(&z), prec).Ldexp(x.exp() - int64(prec)).Mul(factor)
		}
	}
	return rows
}
