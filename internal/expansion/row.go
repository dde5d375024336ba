package expansion

import (
	"math/big"

	"github.com/deeptail/deeptail/internal/field"
	"github.com/deeptail/deeptail/internal/laurent"
)

// A row turns Σ a[j]·xʲ into the k-th power of Σ a[j+shift]·xʲ over j ≥ 1.
type row struct{ shift, k int }

// Row returns the program whose coefficient of xⁿ is the characteristic coefficient
// s[k,n] of p, with the given shift.
func (p *Program) Row(shift, k int) *Program {
	q := *p
	q.row = &row{shift, k}
	return &q
}

// of applies the row to a series in t, where x = t^root.
func (r *row) of(e *evaluator, f series, root int) series {
	if f.Len() > 0 && f.Order() < 0 {
		e.R.Fail("%w: it has a pole at x = 0; multiply it by x^%d", field.ErrUndefined, -f.Order()/root)
	}
	for f.Len() > 0 && f.Order() <= r.shift*root {
		f = f.Rest()
	}
	if f.Order() < r.shift*root {
		return laurent.O(f.Order() - r.shift*root) // it asks for more terms
	}
	return e.Pow(f.Shift(-r.shift*root), big.NewRat(int64(r.k), 1))
}
