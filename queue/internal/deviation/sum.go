package deviation

import (
	"context"
	"math/big"
	"slices"

	"github.com/deeptail/deeptail/precise"
)

// A Sum is a sum of independent exponential variables.
type Sum struct {
	stages []stage // with distinct rates, the least first
}

// A stage is count exponential variables of one rate.
type stage struct {
	rate  *big.Rat
	count int64
}

// roundingBits makes up for the rounding errors of a recurrence with 100,000 steps.
const roundingBits = 32

// Erlang returns the sum of n ≥ 1 variables of rate 1.
func Erlang(n int) Sum { return Sum{[]stage{{big.NewRat(1, 1), int64(n)}}} }

// Exponentials returns the sum of one or more variables with the given positive rates.
func Exponentials(rates []*big.Rat) Sum {
	var stages []stage
	for _, r := range slices.SortedFunc(slices.Values(rates), (*big.Rat).Cmp) {
		if len(stages) == 0 || stages[len(stages)-1].rate.Cmp(r) != 0 {
			stages = append(stages, stage{rate: new(big.Rat).Set(r)})
		}
		stages[len(stages)-1].count++
	}
	return Sum{stages}
}

// Mean returns the sum of the reciprocal rates.
func (x Sum) Mean() *big.Rat { return x.powerSum(1) }

// Variance returns the sum of the squared reciprocal rates.
func (x Sum) Variance() *big.Rat { return x.powerSum(2) }

func (x Sum) powerSum(power int) *big.Rat {
	sum := new(big.Rat)
	for _, st := range x.stages {
		term := big.NewRat(st.count, 1)
		for range power {
			term.Quo(term, st.rate)
		}
		sum.Add(sum, term)
	}
	return sum
}

// CGF returns the cumulant generating function, −Σ log(1 − s/rate). Its limit is the least rate.
func (x Sum) CGF() CGF {
	if len(x.stages) == 0 {
		return CGF{}
	}
	return CGF{Limit: new(big.Rat).Set(x.stages[0].rate), Taylor: func(s precise.Ball, n int) []precise.Ball {
		f, product := make([]precise.Ball, max(n, 1)), precise.Int(1, s.Prec())
		for _, st := range x.stages {
			rate := precise.Rat(st.rate, s.Prec())
			ratio := rate.Sub(s).Inv()
			if !ratio.Positive() {
				ratio = precise.Unknown()
			}
			product = product.Mul(rate.Mul(ratio).PowInt(st.count))
			for j, power := 1, ratio.MulInt(st.count); j < n; j, power = j+1, power.Mul(ratio) {
				f[j] = f[j].Add(power.QuoInt(int64(j)))
			}
		}
		f[0] = product.Log()
		return f[:max(n, 0)]
	}}
}

// Tail returns P[X > at] for at ≥ 0, as the sum of the residues of E[e^(sX)]·e^(−s·at)/s
// at the rates. The residues of nearly equal rates cancel, which widens the ball until the
// caller raises the precision.
func (x Sum) Tail(ctx context.Context, at *big.Rat, prec uint) (precise.Ball, error) {
	if at.Sign() == 0 {
		return precise.Int(1, prec), nil
	}
	prec += roundingBits
	residues := make([]precise.Ball, len(x.stages))
	for i := range x.stages {
		var err error
		if residues[i], err = x.residue(ctx, i, at, prec); err != nil {
			return precise.Unknown(), err
		}
	}
	return precise.Sum(residues), nil
}

// residue returns the share of stage i, of rate r and count m, in the tail. With
// s = r − u it is the coefficient of u^(m−1) in
//
//	F(u) = r^m · e^((u−r)·at) / (r − u) · Π_{j≠i} (r_j/(r_j − r + u))^(m_j).
//
// F′ = at·F − Σ m_j·w_j with w_j = F/(d_j + u), where d_j = r_j − r, and where the
// factor 1/(r − u) takes place i with d = −r and a count of 1.
func (x Sum) residue(ctx context.Context, i int, at *big.Rat, prec uint) (precise.Ball, error) {
	own := x.stages[i]
	inverseGaps := make([]*big.Rat, len(x.stages))
	counts, w := make([]precise.Ball, len(x.stages)), make([]precise.Ball, len(x.stages))
	decay := precise.Rat(new(big.Rat).Mul(own.rate, at), prec+64).Neg().Exp().WithPrec(prec)
	f := precise.Rat(own.rate, prec).PowInt(own.count - 1).Mul(decay)
	for j, st := range x.stages {
		gap := new(big.Rat).Neg(own.rate)
		if counts[j] = precise.Int(1, prec); j != i {
			gap.Add(gap, st.rate)
			counts[j] = precise.Int(st.count, prec)
			for range st.count {
				f = f.MulRat(new(big.Rat).Quo(st.rate, gap))
			}
		}
		inverseGaps[j] = gap.Inv(gap)
	}
	for k := int64(1); k < own.count && ctx.Err() == nil; k++ {
		for j := range w {
			w[j] = f.Sub(w[j]).MulRat(inverseGaps[j])
		}
		f = f.MulRat(at).Sub(precise.Dot(counts, w)).QuoInt(k)
	}
	return f, ctx.Err()
}
