package queue

import (
	"context"
	"math"
	"math/big"
	"slices"

	"github.com/deeptail/deeptail/precise"
)

// A Sum is a sum of independent exponential variables. Get one from [Erlang] or [Exponentials].
type Sum struct {
	stages []stage // with distinct rates, the least first
}

// A stage is count exponential variables of one rate.
type stage struct {
	rate  *big.Rat
	count int64
}

const (
	maxPhases = 100_000
	maxRates  = 256
)

// Erlang returns the sum of n exponential variables of rate 1.
func Erlang(n int) (*Sum, error) {
	if n < 1 || n > maxPhases {
		return nil, invalid("law", "%d phases is outside the limit: give 1 to %d", n, maxPhases)
	}
	return &Sum{[]stage{{big.NewRat(1, 1), int64(n)}}}, nil
}

// Exponentials returns the sum of exponential variables with the given rates,
// which may repeat.
func Exponentials(rates []*big.Rat) (*Sum, error) {
	if len(rates) < 1 || len(rates) > maxRates {
		return nil, invalid("law", "%d rates is outside the limit: give 1 to %d", len(rates), maxRates)
	}
	if slices.ContainsFunc(rates, func(r *big.Rat) bool { return r == nil || r.Sign() <= 0 }) {
		return nil, invalid("law", "a rate is not positive: give rates above 0")
	}
	var stages []stage
	for _, r := range slices.SortedFunc(slices.Values(rates), (*big.Rat).Cmp) {
		if len(stages) == 0 || stages[len(stages)-1].rate.Cmp(r) != 0 {
			stages = append(stages, stage{rate: new(big.Rat).Set(r)})
		}
		stages[len(stages)-1].count++
	}
	return &Sum{stages}, nil
}

// Mean returns the sum of the reciprocal rates.
func (x *Sum) Mean() Quantity { return exactly(precise.Exactly(x.powerSum(1))) }

// Variance returns the sum of the squared reciprocal rates.
func (x *Sum) Variance() Quantity { return exactly(precise.Exactly(x.powerSum(2))) }

func (x *Sum) powerSum(power int) *big.Rat {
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

// CGF returns the cumulant generating function, −Σ log(1 − s/rate).
func (x *Sum) CGF() CGF {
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

// Tail returns P[X > at]. Its approximations are Chernoff, Saddle and, above the
// mean, Rate. By default Saddle stops before the term that [CGF.SmallestTerm] finds.
func (x *Sum) Tail(at *big.Rat) (Quantity, error) {
	if err := x.CGF().check(at); err != nil {
		return Quantity{}, err
	}
	if at.Sign() < 0 {
		return Quantity{}, invalid("at", "%s is negative: give 0 or more", at.RatString())
	}
	const mostDecay = 1e15 // keeps exp(−rate·at) within the range of a ball
	if decay, _ := new(big.Rat).Mul(at, x.stages[0].rate).Float64(); decay > mostDecay {
		return Quantity{}, invalid("at", "the point times the least rate is past the limit of %g: give a smaller point", mostDecay)
	}
	at, k := new(big.Rat).Set(at), x.CGF()
	q := exactly(func(ctx context.Context, prec uint) (precise.Ball, error) { return x.tail(ctx, at, prec) })
	if at.Cmp(x.powerSum(1)) > 0 {
		q = q.with(Chernoff, k.Chernoff(at)).with(Rate, k.Rate(at))
	} else {
		q = q.with(Chernoff, precise.Exactly(big.NewRat(1, 1)))
	}
	if at.Sign() == 0 {
		return q, nil
	}
	return q.withTerms(Saddle, func(terms int) (precise.Real, error) {
		if terms > 0 {
			return k.Saddle(at, terms), nil
		}
		return func(ctx context.Context, prec uint) (precise.Ball, error) {
			terms, _, err := k.SmallestTerm(ctx, at)
			if err != nil {
				return precise.Unknown(), err
			}
			return k.Saddle(at, terms)(ctx, prec)
		}, nil
	}), nil
}

// tail sums the residues of E[e^(sX)]·e^(−s·at)/s at the rates. Nothing is cut
// off. Nearly equal rates cancel, which the precision loop pays for.
func (x *Sum) tail(ctx context.Context, at *big.Rat, prec uint) (precise.Ball, error) {
	if at.Sign() == 0 {
		return precise.Int(1, prec), nil
	}
	prec += 2 * uint(math.Log2(maxPhases))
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
func (x *Sum) residue(ctx context.Context, i int, at *big.Rat, prec uint) (precise.Ball, error) {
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
