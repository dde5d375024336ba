package charcoef

// The general formulas, as polynomials in the Taylor coefficients.

import (
	"context"
	"fmt"
	"math/big"
	"strconv"

	"github.com/deeptail/deeptail/internal/poly"
	"github.com/deeptail/deeptail/internal/ring"
	"github.com/deeptail/deeptail/series"
	"github.com/deeptail/deeptail/series/expr"
)

// MaxSymbolicOrder limits the index n of [SymbolicG], whose result has a term for
// each partition of n − 1.
const MaxSymbolicOrder = 42

// SymbolicS returns s[k,m] (shift 0), s* (shift 1) or s** (shift 2) as a polynomial in
// a1, a2, …. It has a term for each partition of m into k parts, and is limited to
// 50,000 terms and to m ≤ [expr.MaxPower].
func SymbolicS(ctx context.Context, shift, k, m int) (expr.Polynomial, error) {
	if shift < 0 || shift > 2 || k < 0 || m < 0 || m > expr.MaxPower {
		return expr.Polynomial{}, fmt.Errorf("s[%d,%d] with the shift %d is out of range: the shift must be 0, 1 or 2, and the indices lie between 0 and the limit of %d", k, m, shift, expr.MaxPower)
	}
	s, err := characteristic(ctx, "a", shift, k, m)
	return expr.Polynomial(s), err
}

// SymbolicG returns the coefficient gₙ of [G] as a polynomial in 1/u2 and u3, u4, …,
// the Taylor coefficients around 1 of the arrivals' generating function. Van Mieghem
// lists the first ones in (31). For n ≥ 1, Lagrange's formula gives
//
//	gₙ = Σₖ (−1)ᵏ C(n+k−1, k) s**[k,n−1] / (n·u₂ⁿ⁺ᵏ).
func SymbolicG(ctx context.Context, n int) (expr.Polynomial, error) {
	if err := checkOrder(n, MaxSymbolicOrder); err != nil {
		return expr.Polynomial{}, err
	}
	if n == 0 {
		return expr.Polynomial(poly.Int(1)), nil
	}
	parts := make([]poly.Poly, n)
	for k := range parts {
		s, err := characteristic(ctx, "u", 2, k, n-1)
		if err != nil {
			return expr.Polynomial{}, err
		}
		weight := new(big.Rat).SetFrac(new(big.Int).Binomial(int64(n+k-1), int64(k)), big.NewInt(int64(n*(1-k%2*2))))
		parts[k] = s.Mul(poly.Term{Coeff: weight, Factors: []poly.Factor{{Name: "u2", Power: -n - k}}}.Poly())
	}
	return expr.Polynomial(poly.Sum(parts...)), nil
}

// characteristic returns s[k,m] in the parameters letter + index. The term of a
// partition has the number of its orderings as its coefficient.
func characteristic(ctx context.Context, letter string, shift, k, m int) (poly.Poly, error) {
	count := 0
	if !partitions(m, k, m, nil, func([]part) bool { count++; return count <= ring.MaxMonomials }) {
		return poly.Poly{}, fmt.Errorf("%w: s[%d,%d] passes the limit of %d monomials; ask for a smaller one, or give a series", series.ErrTooLarge, k, m, ring.MaxMonomials)
	}
	var terms []poly.Poly
	partitions(m, k, m, nil, func(parts []part) bool {
		orderings, placed := big.NewInt(1), 0
		factors := make([]poly.Factor, len(parts))
		for i, p := range parts {
			placed += p.times
			orderings.Mul(orderings, new(big.Int).Binomial(int64(placed), int64(p.times)))
			factors[i] = poly.Factor{Name: letter + strconv.Itoa(p.size+shift), Power: p.times}
		}
		terms = append(terms, poly.Term{Coeff: new(big.Rat).SetInt(orderings), Factors: factors}.Poly())
		return ctx.Err() == nil
	})
	return poly.Sum(terms...), ctx.Err()
}

// A part of a partition occurs so many times.
type part struct{ size, times int }

// partitions calls visit with each partition of m into k parts of at most largest,
// appended to the parts chosen so far. It stops and returns false when visit does.
func partitions(m, k, largest int, chosen []part, visit func([]part) bool) bool {
	if k == 0 || m < k {
		return k != 0 || m != 0 || visit(chosen)
	}
	// The other parts are at least 1 and less than size, which bounds size and times.
	for size := min(largest, m-k+1); size*k >= m; size-- {
		for times := max(1, m-k*(size-1)); times <= k && times*(size-1) <= m-k; times++ {
			if !partitions(m-times*size, k-times, size-1, append(chosen, part{size, times}), visit) {
				return false
			}
		}
	}
	return true
}
