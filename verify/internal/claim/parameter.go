package claim

import (
	"math/big"
	"sort"
	"strconv"
)

// Float gives the float64 nearest to r.
func Float(r *big.Rat) float64 {
	f, _ := r.Float64()
	return f
}

// Label writes a parameter to at most six digits.
func Label(r *big.Rat) string { return strconv.FormatFloat(Float(r), 'g', 6, 64) }

// Pow gives xⁿ.
func Pow(x *big.Rat, n int) *big.Rat {
	if n < 0 {
		return new(big.Rat).Inv(Pow(x, -n))
	}
	exponent := big.NewInt(int64(n))
	return new(big.Rat).SetFrac(new(big.Int).Exp(x.Num(), exponent, nil), new(big.Int).Exp(x.Denom(), exponent, nil))
}

// Range gives first, first + step, ... up to last.
func Range(first, last, step string) []*big.Rat {
	var values []*big.Rat
	end, increment := Rat(last), Rat(step)
	for r := Rat(first); r.Cmp(end) <= 0; r = new(big.Rat).Add(r, increment) {
		values = append(values, r)
	}
	return values
}

// Threshold finds where a condition on the load starts to hold. It returns two
// neighbouring multiples of 1/steps: below, where it was false, and above,
// where it was true. It does not try the loads 0 and 1.
func Threshold(steps int64, holds func(load *big.Rat) bool) (below, above *big.Rat) {
	k := int64(sort.Search(int(steps)-1, func(k int) bool { return holds(big.NewRat(int64(k)+1, steps)) }))
	return big.NewRat(k, steps), big.NewRat(k+1, steps)
}
