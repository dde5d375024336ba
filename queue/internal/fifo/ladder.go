package fifo

import (
	"context"
	"math"

	"github.com/deeptail/deeptail/precise"
	"github.com/deeptail/deeptail/queue/internal/zeros"
)

// inside returns the zeros inside the unit circle. If prec does not tell them
// apart it returns one unknown zero, which spreads to every result.
func (w *walk) inside(ctx context.Context, prec uint) ([]zeros.Zero, error) {
	if err := affordable("servers", 2*float64(w.c-1)*pgfCost(w.b, prec+w.guard), prec); err != nil {
		return nil, err
	}
	inside, ok, err := w.zeros.At(ctx, prec+w.guard)
	if !ok && err == nil {
		return []zeros.Zero{{At: inPlane(precise.Unknown()), Real: true, Multiplicity: 1}}, nil
	}
	return inside, err
}

// A factor is a real factor of Π (z − z_j), by falling powers: z − x, or z² + p·z + q.
type factor []precise.Ball

// factors returns the real factors of Π (z − z_j) by rising angle.
func (w *walk) factors(ctx context.Context, prec uint) ([]factor, error) {
	inside, err := w.inside(ctx, prec)
	one := precise.Int(1, prec)
	var factors []factor
	for _, z := range inside {
		re, im := z.At.Real(), z.At.Imag()
		f := factor{one, re.Neg()}
		if !z.Real {
			f = factor{one, re.MulInt(-2), re.Sqr().Add(im.Sqr())}
		}
		for range z.Multiplicity {
			factors = append(factors, f)
		}
	}
	return factors, err
}

// product returns Π (z − z_j).
func product[T number[T]](factors []factor, z T, lift func(precise.Ball) T) T {
	p := z.PowInt(0)
	for _, f := range factors {
		value := z.Add(lift(f[1]))
		if len(f) == 3 {
			value = value.Mul(z).Add(lift(f[2]))
		}
		p = p.Mul(value)
	}
	return p
}

// descent returns Γ_j for j < c: the probability that the walk, when it first
// goes below its start, goes more than j below. By the Wiener–Hopf factorisation
// Π (z − z_j) = Σ Γ_j·z^(c−1−j), so the coefficients of R are not negative.
func (w *walk) descent(ctx context.Context, prec uint) ([]precise.Ball, error) {
	return w.descents.Get(ctx, prec, func() ([]precise.Ball, error) {
		if err := affordable("servers", float64(w.c*w.c)/2*weight(prec), prec); err != nil {
			return nil, err
		}
		factors, err := w.factors(ctx, prec)
		if err != nil {
			return nil, err
		}
		if len(factors) == 0 {
			return []precise.Ball{precise.Int(1, prec+w.guard)}, nil
		}
		descent, err := expand(ctx, factors, 0, 1)
		for int64(len(descent)) < w.c { // the zeros were unknown
			descent = append(descent, precise.Unknown())
		}
		return descent, err
	})
}

// expand multiplies out every stride-th factor from the first. Zeros that are
// spread around the circle have a product with small coefficients, where
// neighbours would have binomial ones and lose c bits.
func expand(ctx context.Context, factors []factor, first, stride int) ([]precise.Ball, error) {
	if first+stride >= len(factors) {
		return factors[first], nil
	}
	a, err := expand(ctx, factors, first, 2*stride)
	if err != nil {
		return nil, err
	}
	b, err := expand(ctx, factors, first+stride, 2*stride)
	if err != nil {
		return nil, err
	}
	return multiply(ctx, a, b)
}

// A ladder describes the first rise of the walk above its start, whose height is
// k with probability h_k. Then Q(z) = (1 − H(1))/(1 − H(z)), with H(z) = Σ h_k·z^k.
type ladder struct {
	height []precise.Ball // h_1, h_2, ..., without zeros at the end
	over   []precise.Ball // Σ h_k over k > n, from n = 0
	never  precise.Ball   // 1 − H(1)
}

// ladder returns at least n terms of the ladder.
//
// With γ_j = Γ_(j−1) − Γ_j, the factorisation gives u_k = P[b = c+k] + Σ γ_j·u_(k+j)
// for a multiple u of h. So u_k sums the masses from c+k on, each weighted by the
// probability of a renewal, which is at most 1. Hence the u_k for k > top are each at
// most P[b > c+top], and together at most E[max(b − c − top, 0)].
func (w *walk) ladder(ctx context.Context, n int, prec uint) (ladder, error) {
	descent, err := w.descent(ctx, prec)
	if err != nil {
		return ladder{}, err
	}
	c, highest := int(w.c), w.b.Support().Greatest-w.c
	last := int(min(int64(n), highest))
	top := last
	b, err := w.table(ctx, w.s, c+top+1, prec)
	for err == nil && b.Excess[c+top].Log2() > b.Tail[c+last-1].Log2()-float64(prec) {
		if top++; c+top == len(b.Mass) {
			b, err = w.table(ctx, w.s, c+top+1, prec)
		}
	}
	if err != nil {
		return ladder{}, err
	}
	steps := make([]precise.Ball, c)
	for j := range steps {
		if steps[j] = descent[j]; j+1 < c {
			steps[j] = descent[j].Sub(descent[j+1])
		}
	}
	u := make([]precise.Ball, top+c) // u[k−1] is u_k
	for k := top; k < len(u); k++ {
		u[k] = u[k].Widen(b.Tail[c+top])
	}
	over := make([]precise.Ball, max(top, n)+1)
	over[top] = over[top].Widen(b.Excess[c+top])
	for k := top; k > 0; k-- {
		if err := ctx.Err(); err != nil {
			return ladder{}, err
		}
		u[k-1] = b.Mass[c+k].Add(precise.Dot(steps, u[k:]))
		over[k-1] = over[k].Add(u[k-1])
	}
	never, scale := w.normalise(descent, over[0])
	l := ladder{u[:last], over[:n], never}
	for _, terms := range [][]precise.Ball{l.height, l.over} {
		for k := range terms {
			terms[k] = terms[k].Mul(scale)
		}
	}
	return l, nil
}

// normalise returns 1 − H(1) and h_k/u_k, given Σ u_k. The slope of the
// factorisation at 1 shows that 1 − H(1) is (c − E[b])/Σ Γ_j on the scale of u.
func (w *walk) normalise(descent []precise.Ball, rises precise.Ball) (never, scale precise.Ball) {
	never = precise.Sum(descent).Inv().MulRat(w.slack)
	scale = never.Add(rises).Inv()
	return never.Mul(scale), scale
}

// ladderReach estimates how far beyond n the ladder must start.
func (w *walk) ladderReach(prec uint) float64 {
	nats := float64(prec) * math.Ln2
	mean := precise.Rat(w.rate, 64).Float64() * float64(w.s)
	variance, burst := mean, 0.0
	if n := w.stages(); n > 0 {
		burst = mean / float64(n)
		variance *= 1 + burst
	}
	return math.Sqrt(2*nats*variance) + nats*(burst+0.2)
}
