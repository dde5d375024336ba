package fifo

import (
	"context"
	"math/big"

	"github.com/deeptail/deeptail/internal/law"
	"github.com/deeptail/deeptail/internal/parallel"
	"github.com/deeptail/deeptail/precise"
	"github.com/deeptail/deeptail/queue/internal/cost"
)

// waitVariance returns the variance of the wait, which is that of the delay.
func (q *Queue) waitVariance(ctx context.Context, prec uint) (precise.Ball, error) {
	if !q.Queues() {
		return precise.Ball{}, nil
	}
	square, err := q.delaySquare(ctx, prec) // first, as it may refuse
	if err != nil {
		return square, err
	}
	mean, err := q.Mean(ctx, Wait, prec)
	variance := square.Sub(mean.AddInt(q.service).Sqr())
	if err != nil || !cancelled(variance, prec) {
		return variance, err
	}
	pole, err := q.Pole(ctx, roughBits)
	if err != nil {
		return pole, err
	}
	// Lundberg's inequality in waitEvent, with A(ζ)^s = ζ^c and F(ζ) < A(ζ)/(E[a]·(ζ − 1)).
	bound, ratio := pole.AddInt(-1).MulRat(q.arrivals.Mean()).Inv(), powerFraction(pole, -q.servers, q.service)
	tail := func(n int64) (precise.Ball, error) { return q.waitTail(ctx, n, prec) }
	if _, summed, ok, err := sumTails(tail, bound, ratio, maxTailTerms*q.service, prec); ok || err != nil {
		return summed, err
	}
	return variance, nil
}

// delaySquare returns E[d²] for the delay d. Gao et al. (21), at z = e^t, is
//
//	E[e^(ctd)] = (1 − ρ)/E[a] · Σ (1 − e^(ct))/(1 − 1/x) · (A(x) − 1)/(A(x) − e^(ct)) · R(x)
//
// summed over x = ω·e^(st) for the c-th roots of unity ω. The coefficient of t² is c²·E[d²]/2.
func (q *Queue) delaySquare(ctx context.Context, prec uint) (precise.Ball, error) {
	c, s := q.servers, q.service
	if err := cost.Products(2*float64(c*c), prec).Check("servers"); err != nil {
		return precise.Unknown(), err
	}
	descent, err := q.walk.descent(ctx, prec)
	if err != nil {
		return precise.Unknown(), err
	}
	prec += q.walk.guard
	// The coefficients of R(x) and of x·R′(x), with the zeros that the walk leaves out.
	r, slopes := make([]precise.Ball, c), make([]precise.Ball, c)
	scale := precise.Sum(descent).MulInt(q.step).Inv()
	var curve precise.Ball
	for j := range q.walk.c * q.step {
		i := c - 1 - j
		r[i] = descent[j/q.step].Mul(scale)
		slopes[i] = r[i].MulInt(i)
		curve = curve.Add(slopes[i].MulInt(i))
	}
	terms := make([]precise.Ball, c/2+1)
	terms[0] = q.termAtOne(precise.Sum(slopes), curve, prec)

	circle := make([]precise.Complex, c)
	if err := parallel.For(ctx, int(c), func(k int) { circle[k] = turn(int64(k), c, prec) }); err != nil {
		return precise.Unknown(), err
	}
	rate := precise.Rat(q.arrivals.Mean(), prec)
	idle := precise.Rat(q.walk.slack, prec).MulInt(q.step).QuoInt(c) // 1 − ρ
	support := q.arrivals.Support()
	err = parallel.For(ctx, len(terms)-1, func(k int) {
		j := int64(k + 1)
		cos, sin := make([]precise.Ball, c), make([]precise.Ball, c)
		for i := range c {
			cos[i], sin[i] = circle[i*j%c].Real(), circle[i*j%c].Imag()
		}
		// The term is (1 − e^(ct))·(g0 + g1·t + ...), with u = 1/(1 − 1/ω).
		u := circle[j].Conj().Neg().AddInt(1).Inv()
		g0 := precise.Rect(precise.Dot(r, cos), precise.Dot(r, sin)).Mul(u)
		g1 := precise.Rect(precise.Dot(slopes, cos), precise.Dot(slopes, sin)).Mul(u).Scale(precise.Int(s, prec))
		if j*law.GCD(support.Least, support.Span)%c == 0 {
			// A(ω) = 1 and R(ω) = 0. The middle factor tends to ρ/(ρ − 1).
			g0, g1 = precise.Complex{}, g1.Scale(idle.AddInt(-1).Quo(idle))
		} else {
			a, _ := q.arrivals.ComplexPGF(circle[j])
			g1 = g1.Add(g0.Mul(a.AddInt(-1).Inv().Scale(precise.Int(c, prec)).Sub(u.AddInt(-1).Scale(precise.Int(s, prec)))))
		}
		terms[j] = g0.Real().MulInt(c).Ldexp(-1).Add(g1.Real()).MulInt(-c).Mul(idle).Quo(rate)
		if 2*j != c {
			terms[j] = terms[j].Ldexp(1) // with the conjugate
		}
	})
	return precise.Sum(terms).MulInt(2).QuoInt(c * c), err
}

// termAtOne returns the coefficient of t² for ω = 1, given the first two moments of
// the coefficients of R. The term is a product of series that start at 1.
func (q *Queue) termAtOne(first, second precise.Ball, prec uint) precise.Ball {
	type series [2]precise.Ball // the coefficients of t and t²
	c, s := q.servers, q.service
	// A(e^(st)) and e^(ct) have these coefficients of t, t² and t³.
	u := q.arrivals.TaylorAtOne(4)
	var a, e, gap [3]*big.Rat
	a[0] = u[1]
	a[1] = new(big.Rat).Add(u[2], new(big.Rat).Mul(u[1], big.NewRat(1, 2)))
	a[2] = new(big.Rat).Add(u[3], new(big.Rat).Mul(u[1], big.NewRat(1, 6)))
	a[2].Add(a[2], u[2])
	e = [3]*big.Rat{big.NewRat(c, 1), big.NewRat(c*c, 2), big.NewRat(c*c*c, 6)}
	for k, power := range []int64{s, s * s, s * s * s} {
		a[k].Mul(a[k], big.NewRat(power, 1))
		gap[k] = new(big.Rat).Sub(a[k], e[k])
	}
	monic := func(p [3]*big.Rat) series {
		return series{precise.Rat(new(big.Rat).Quo(p[1], p[0]), prec), precise.Rat(new(big.Rat).Quo(p[2], p[0]), prec)}
	}
	divisor := monic(gap)
	product := series{divisor[0].Neg(), divisor[0].Sqr().Sub(divisor[1])}
	for _, f := range []series{
		monic(e),
		monic(a),
		{precise.Int(s, prec).QuoInt(2), precise.Int(s*s, prec).QuoInt(12)}, // st/(1 − e^(−st))
		{first.MulInt(s), second.MulInt(s * s).QuoInt(2)},
	} {
		product = series{product[0].Add(f[0]), product[1].Add(f[1]).Add(product[0].Mul(f[0]))}
	}
	return product[1]
}
