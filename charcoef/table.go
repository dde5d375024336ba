// Package charcoef computes Van Mieghem's characteristic coefficients and the
// expansions built on them: composition, the nearest zero of a function, the
// saddle-point series, and the dominant pole of a single-server queue.
//
// For f(z) = Σ aₘ(z−z₀)ᵐ, the characteristic coefficient s[k,m] is the sum of all
// products of k of a₁, a₂, … whose indices add up to m. The shifted forms s* and
// s** use aⱼ₊₁ and aⱼ₊₂ in place of aⱼ. Equation numbers are those of P. Van
// Mieghem, "The asymptotic behavior of queueing systems: large deviations
// theory and dominant pole approximation" (1996).
//
// Functions take the Taylor series of f, exact or in balls, and return as many
// terms as it determines. [B], [C], [G] and [Saddle] use fast algorithms.
// [BFromTable] and [CFromTable] follow the paper's formulas, and give the same
// results as the first two by a different route.
package charcoef

import (
	"context"
	"fmt"
	"math/big"

	"github.com/deeptail/deeptail/internal/field"
	"github.com/deeptail/deeptail/series"
)

const (
	// MaxOrder limits the index n of [B] and [C].
	MaxOrder = 5000
	// MaxReversionOrder limits the index n of [G]. [Saddle] gives up to half as
	// many terms. Exact results are also held to [series.MaxProductBits].
	MaxReversionOrder = 2500
	// maxTableOrder limits the index m in a Table.
	maxTableOrder = 500
	// maxTableBits limits the memory of a table to 512 MB.
	maxTableBits = 1 << 32
)

// A Table holds the characteristic coefficients s[k,m] of one series for all
// m up to its order. It is immutable.
type Table[T series.Number] struct {
	rows []series.Series[T] // rows[k] has s[k,k], s[k,k+1], ...
}

// NewTable computes s (shift 0), s* (shift 1) or s** (shift 2) of f by the
// recursion (3). The order of the table is f.Len() − 1 − shift. It is limited
// to 500, here and in every function that builds a table.
func NewTable[T series.Number](ctx context.Context, f series.Series[T], shift int) (*Table[T], error) {
	a, err := shifted(f, shift)
	if err != nil {
		return nil, err
	}
	order, k := a.Len(), field.Of[T](f.Bits())
	if order > maxTableOrder {
		return nil, fmt.Errorf("a table of order %d passes the limit of %d; ask for fewer terms", order, maxTableOrder)
	}
	row := series.Polynomial([]T{k.Int(1)}, order+1)
	t := &Table[T]{rows: []series.Series[T]{row}}
	for bits := int64(0); row.Len() > 1; {
		// For all m at once, the sum over j of s[1,j]·s[k-1,m-j] is a product of series.
		if row, err = row.Truncate(row.Len()-1).Mul(ctx, a); err != nil {
			return nil, err
		}
		if bits += int64(row.Len()) * int64(row.Bits()); bits > maxTableBits {
			return nil, fmt.Errorf("%w: its table passes the limit of %d MB; ask for fewer terms", series.ErrTooLarge, maxTableBits>>23)
		}
		t.rows = append(t.rows, row)
	}
	return t, nil
}

// Order returns the greatest m for which the table has s[k,m]. It is −1 for the zero Table.
func (t *Table[T]) Order() int { return len(t.rows) - 1 }

// At returns s[k,m]. It is zero for k > m, and s[0,m] is 1 for m = 0 and zero
// after. Like a slice, it panics on an index out of range: k < 0 or m > t.Order().
func (t *Table[T]) At(k, m int) T {
	if k > m {
		return field.Of[T](0).Int(0)
	}
	return t.rows[k].Coeff(m - k)
}

// Row returns the series whose coefficient of xᵐ is s[k,m], for m up to
// f.Len() − 1 − shift, without computing the other rows.
func Row[T series.Number](ctx context.Context, f series.Series[T], shift, k int) (series.Series[T], error) {
	a, err := shifted(f, shift)
	if err != nil {
		return series.Series[T]{}, err
	}
	if k < 0 {
		return series.Series[T]{}, fmt.Errorf("k is %d, and must not be negative", k)
	}
	if k == 0 {
		return a.Shift(1).Pow(ctx, new(big.Rat))
	}
	k = min(k, a.Len()+1)
	// The row starts at xᵏ, so the last terms of a, which are the longest, play no part.
	row, err := a.Truncate(a.Len()+1-k).Pow(ctx, big.NewRat(int64(k), 1))
	return row.Shift(k), err
}

// shifted returns the series of s[1,1], s[1,2], ...
func shifted[T series.Number](f series.Series[T], shift int) (series.Series[T], error) {
	if shift < 0 || shift > 2 {
		return series.Series[T]{}, fmt.Errorf("the shift is %d, and must be 0, 1 or 2", shift)
	}
	return f.Shift(-1 - shift), needTerms(f, shift+1)
}

func needTerms[T series.Number](f series.Series[T], n int) error {
	if f.Len() < n {
		return fmt.Errorf("the series has %d terms, and at least %d are needed", f.Len(), n)
	}
	return nil
}

// sum returns the sum over k of weight(k)·xᵏ·s[k,m], for 1 ≤ k ≤ m.
func (t *Table[T]) sum(arith field.Field[T], m int, x T, weight func(k int64) *big.Rat) T {
	total := arith.Int(0)
	for k := m; k >= 1; k-- {
		total = arith.Mul(arith.Add(total, arith.MulRat(t.At(k, m), weight(int64(k)))), x)
	}
	return total
}

// Compose returns the Taylor series of G(f(z)) by equation (1). Here outer is
// the Taylor series of G around f's constant term.
func Compose[T series.Number](ctx context.Context, outer, f series.Series[T]) (series.Series[T], error) {
	f = f.Truncate(outer.Len())
	if f.Len() == 0 {
		return f, nil
	}
	t, err := NewTable(ctx, f, 0)
	if err != nil {
		return series.Series[T]{}, err
	}
	total := t.rows[0].Scale(outer.Coeff(0))
	for k := 1; k <= t.Order(); k++ {
		if err := ctx.Err(); err != nil {
			return series.Series[T]{}, err
		}
		total = total.Add(t.rows[k].Scale(outer.Coeff(k)).Shift(k))
	}
	return total, nil
}
