package fifo

import (
	"context"
	"math"

	"github.com/deeptail/deeptail/internal/law"
	"github.com/deeptail/deeptail/precise"
	"github.com/deeptail/deeptail/queue/internal/cost"
	"github.com/deeptail/deeptail/queue/internal/zeros"
)

// inside returns the zeros inside the unit circle. If prec does not tell them
// apart it returns one unknown zero, which spreads to every result.
func (w *walk) inside(ctx context.Context, prec uint) ([]zeros.Zero, error) {
	if err := (cost.Work{Steps: 2 * float64(w.c-1) * pgfSteps(w.b, prec+w.guard)}).Check("servers"); err != nil {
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

// product returns Π (x − z_j).
func product(factors []factor, x precise.Ball) precise.Ball {
	p := x.PowInt(0)
	for _, f := range factors {
		value := x.Add(f[1])
		if len(f) == 3 {
			value = value.Mul(x).Add(f[2])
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
		if err := cost.Products(float64(w.c*w.c)/2, prec).Check("servers"); err != nil {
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

// leadingDescents estimates how many terms give Σ Γ_j/t^j to some bits. The Γ_j fall.
func (w *walk) leadingDescents(t precise.Ball, bits uint) int {
	return int(min(float64(w.c), 1+float64(bits+w.guard)/max(0, t.Log2())))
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
	return law.LongProduct(ctx, a, b, math.MaxInt)
}

// numerator returns (c − E[b])·R(z).
func (w *walk) numerator(ctx context.Context, prec uint) (law.Polynomial, error) {
	return w.numerators.Get(ctx, prec, func() (law.Polynomial, error) {
		descent, err := w.descent(ctx, prec)
		scale := precise.Sum(descent).Inv().MulRat(w.slack)
		p := make(law.Polynomial, len(descent))
		for k := range p {
			p[k] = law.Monomial{Power: int64(k), Coefficient: descent[len(p)-1-k].Mul(scale)}
		}
		return p, err
	})
}
