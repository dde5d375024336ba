package shared

import (
	"context"

	"github.com/deeptail/deeptail/internal/parallel"
	"github.com/deeptail/deeptail/precise"
	"github.com/deeptail/deeptail/queue/internal/plain"
)

// A link's E(z) = (1 − z/ζ)·Q(z) is analytic beyond ζ, so in the norm
//
//	‖f‖ = Σ|fₖ|·wᵏ, with w the least ζ of all links,
//
// it is close to a short polynomial. The norm of a product is at most the product of
// the norms, which carries the errors through to the product of all the E. No
// other zero of z − A(z) has to be found, and no poles have to be told apart.

// A polynomial stands for a series that differs from it by a norm of at most err.
type polynomial struct {
	coefficients []precise.Ball
	norm, err    precise.Ball // upper bounds
}

// boundBits is the precision of norms and errors.
const boundBits = 64

// deflate returns the product of every link's E.
func (s *Sum) deflate(ctx context.Context, v survey, prec uint) (polynomial, error) {
	target, work := v.targetBits(prec), v.workPrec(prec)
	if err := plain.CheckWork(v.products(prec), work, 40*v.longest(prec)); err != nil {
		return polynomial{}, err
	}
	w, err := Pole(s.groups)(ctx, work)
	if err != nil {
		return polynomial{}, err
	}
	return productOver(s.groups, func(i int) (polynomial, error) {
		e, err := s.deflateLink(ctx, s.groups[i], w, v.length(i, prec), work)
		return trimmed(e.coefficients, e.err, w, target), err
	}, func(a, b polynomial) (polynomial, error) {
		product := make([]precise.Ball, len(a.coefficients)+len(b.coefficients)-1)
		err := parallel.For(ctx, len(product), func(k int) {
			first := max(0, k-len(b.coefficients)+1)
			product[k] = precise.Convolve(a.coefficients[first:], b.coefficients[:k-first+1])
		})
		return trimmed(product, a.norm.Add(a.err).Mul(b.err).Add(a.err.Mul(b.norm)), w, target), err
	})
}

// deflateLink returns about m terms of one link's E.
//
// G = 1/E = (1 − H)/((1 − λ)(1 − z/ζ)) has the positive coefficients
// gₖ = ζ⁻ᵏ·(1 − h₀ − h₁ζ − ... − hₖζᵏ)/(1 − λ), and G(ζ) = ζ·H′(ζ)/(1 − λ). Let u be the
// first m terms of E. Then r = G·u − 1 has no term below zᵐ, so
//
//	‖r‖ ≤ (w/ζ)ᵐ · Σ |uⱼ|ζʲ · (G(ζ) − g₀ − g₁ζ − ... − gₘ₋ⱼ₋₁ζᵐ⁻ʲ⁻¹).
//
// If that is below 1, E = u/(1 + r) is within ‖u‖·‖r‖/(1 − ‖r‖) of u.
func (s *Sum) deflateLink(ctx context.Context, g Group, w precise.Ball, m int, prec uint) (polynomial, error) {
	idle := precise.Rat(plain.Idle(g.Law), prec)
	if g.Pole == nil {
		e := []precise.Ball{precise.Int(1, prec)}
		if s.system {
			e = []precise.Ball{idle, precise.Rat(g.Law.Mean(), prec)}
		}
		return polynomial{coefficients: e, norm: precise.Sum(weighted(e, w))}, nil
	}
	zeta, err := g.Pole(ctx, prec)
	if err != nil {
		return polynomial{}, err
	}
	q, err := plain.NewQueue(ctx, g.Law, m, prec)
	if err != nil {
		return polynomial{}, err
	}
	u, err := q.Masses(ctx)
	if err != nil {
		return polynomial{}, err
	}
	inverse := zeta.Inv()
	for k := m - 1; k > 0; k-- {
		u[k] = u[k].Sub(u[k-1].Mul(inverse))
	}

	_, slope := g.Law.PGF(zeta)
	rest := zeta.Mul(slope.AddInt(-1)).Quo(zeta.AddInt(-1)) // (1 − λ)·G(ζ), from H = (A − 1)/(z − 1)
	rests, term, power := make([]precise.Ball, m), precise.Int(1, prec), precise.Int(1, prec)
	for k := range rests {
		term, power = term.Sub(q.Arrivals.Tail[k].Mul(power)), power.Mul(zeta)
		rest = rest.Sub(term)
		rests[k] = rest
	}
	residual := precise.Convolve(weighted(u, zeta), rests).Quo(idle).Mul(w.Quo(zeta).PowInt(int64(m)))
	e := polynomial{coefficients: u, norm: precise.Sum(weighted(u, w)), err: precise.Unknown()}
	if r := magnitude(residual); r.Less(precise.Int(1, boundBits)) {
		e.err = e.norm.Mul(r).Quo(r.Neg().AddInt(1))
	}
	if !s.system {
		return e, nil
	}
	// The system has z·Q + (1 − λ)(1 − z), since a busy link has one cell more than its queue.
	u = append([]precise.Ball{idle}, u...)
	u[1], u[2] = u[1].Sub(idle.Mul(inverse.AddInt(1))), u[2].Add(idle.Mul(inverse))
	return polynomial{u, precise.Sum(weighted(u, w)), e.err.Mul(w.WithPrec(boundBits))}, nil
}

// magnitude returns a short exact number that is at least |x|.
func magnitude(x precise.Ball) precise.Ball { return precise.Int(0, boundBits).Widen(x).Rad() }

// weighted returns upper bounds of the |fₖ|·wᵏ.
func weighted(f []precise.Ball, w precise.Ball) []precise.Ball {
	terms := make([]precise.Ball, len(f))
	w, power := w.WithPrec(boundBits), precise.Int(1, boundBits)
	for k, c := range f {
		terms[k], power = magnitude(c).Mul(power), power.Mul(w)
	}
	return terms
}

// trimmed moves the last terms of f into its error, up to 2^−target of its norm.
func trimmed(f []precise.Ball, err, w precise.Ball, target uint) polynomial {
	terms := weighted(f, w)
	norm := precise.Sum(terms)
	allowed, dropped := norm.Ldexp(-int64(target)), precise.Int(0, boundBits)
	for len(f) > 1 {
		more := dropped.Add(terms[len(f)-1])
		if !more.Less(allowed) {
			break
		}
		f, dropped = f[:len(f)-1], more
	}
	return polynomial{f, norm, err.Add(dropped)}
}
