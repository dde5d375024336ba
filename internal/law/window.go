package law

import (
	"context"
	"math"
	"math/big"

	"github.com/deeptail/deeptail/precise"
)

// Window returns the masses and tails at n ≥ 1 points that start above the mean.
// Its cost does not grow with from.
func (p Panjer) Window(ctx context.Context, from int64, n int, prec uint) (masses, tails []precise.Ball, err error) {
	masses, tails = make([]precise.Ball, n), make([]precise.Ball, n)
	if p.whole > 0 && from > p.whole {
		return masses, tails, nil
	}
	// The first mass is the exponential of a sum whose terms are below 2^70.
	wide := prec + 72
	w := p.walk(wide)
	log := LogFactorial(from, wide).Neg()
	if p.whole > 0 {
		log = log.Add(LogFactorial(p.whole, wide)).Sub(LogFactorial(p.whole-from, wide))
	} else if r := Shape(p); r != nil {
		log = log.Sub(logGamma(r, wide)).Add(logGamma(r.Add(r, big.NewRat(from, 1)), wide))
	}
	w.k, w.mass = from, w.mass.Mul(log.Exp()).Mul(w.factor.Abs().PowInt(from)).WithPrec(prec)
	w.factor = w.factor.WithPrec(prec)
	if err := w.fill(ctx, masses); err != nil {
		return nil, nil, err
	}
	tails[n-1], _, err = w.beyond(ctx, prec)
	for k := n - 2; k >= 0; k-- {
		tails[k] = tails[k+1].Add(masses[k+1])
	}
	return masses, tails, err
}

// LogFactorial returns log n! for n ≥ 0.
func LogFactorial(n int64, prec uint) precise.Ball { return logGamma(big.NewRat(n+1, 1), prec) }

// logGamma returns log Γ(r) for r > 0.
//
// It lies between any two successive partial sums of Stirling's series, so the first
// term left out bounds the error. Term k is B_2k/(2k·(2k − 1)·x^(2k−1)), where
// |B_2k| = 2k·T_k/(4^k·(4^k − 1)) for the tangent numbers T_k. The terms fall far
// enough once x is above prec, and Γ(x) = Γ(x + 1)/x leads there.
func logGamma(r *big.Rat, prec uint) precise.Ball {
	x, shifts := precise.Rat(r, prec), precise.Int(1, prec)
	if r.IsInt() && x.Float64() <= float64(prec) {
		return precise.BigInt(new(big.Int).MulRange(1, r.Num().Int64()-1), prec).Log()
	}
	for ; x.Float64() <= float64(prec); x = x.AddInt(1) {
		shifts = shifts.Mul(x)
	}
	terms := 1
	for size := 0.0; size > -float64(prec); terms++ {
		size += 2 * math.Log2(float64(terms)/(math.Pi*x.Float64()))
	}
	return stirling(x, terms).Sub(shifts.Log())
}

// stirling returns log Γ(x) from the terms of Stirling's series before the given one.
func stirling(x precise.Ball, terms int) precise.Ball {
	prec := x.Prec()
	sum := x.Log().AddInt(-1).Mul(x).Add(precise.Pi(prec).Quo(x).Ldexp(1).Log().Ldexp(-1))
	power, step := x.Inv(), x.Sqr().Inv().Neg()
	var term precise.Ball
	for i, tangent := range tangentNumbers(terms) {
		k := int64(i + 1)
		sum = sum.Add(term)
		term = precise.BigInt(tangent, prec).Mul(power).Ldexp(-2 * k).QuoInt(2*k - 1)
		term, power = term.Quo(precise.Int(1, prec).Ldexp(2*k).AddInt(-1)), power.Mul(step)
	}
	return sum.Widen(term)
}

// tangentNumbers returns T_1 to T_n, which are 1, 2, 16, 272, ....
func tangentNumbers(n int) []*big.Int {
	t := make([]*big.Int, n)
	for k := range t {
		t[k] = new(big.Int).MulRange(1, int64(k))
	}
	var part big.Int
	for k := 1; k < n; k++ {
		for j := k; j < n; j++ {
			part.Mul(t[j-1], big.NewInt(int64(j-k)))
			t[j].Mul(t[j], big.NewInt(int64(j-k+2))).Add(t[j], &part)
		}
	}
	return t
}
