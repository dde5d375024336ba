package shared

import (
	"context"

	"github.com/deeptail/deeptail/precise"
	"github.com/deeptail/deeptail/queue/internal/oneserver"
)

// One link has z·Q′/Q = z·H′/(1 − H) = Σ γₖ·(z/ζ)ᵏ. Since H(ζ) = 1, the fₖ = hₖ·ζᵏ/(1 − h₀)
// for k ≥ 1 are the masses of a law, and
//
//	γₖ = k·fₖ + f₁·γₖ₋₁ + f₂·γₖ₋₂ + ...,  with γₖ = 0 for k ≤ 0.
//
// The γₖ tend to 1, and eₖ = γₖ − 1 obeys the same recurrence. Let the terms up to L be
// known. In a later eₖ, those after L have weights that add up to at most 1, so |eₖ|
// exceeds the greatest of them by at most k·fₖ + Σ fⱼ·|eₖ₋ⱼ| over j ≥ k − L. Adding that up
// over all k > L, with Fᵢ = fᵢ₊₁ + fᵢ₊₂ + ... and |eₖ| = 1 for k ≤ 0, every later |eₖ| is at most
//
//	F₀·|e_L| + F₁·|e_L₋₁| + ... + F_L₋₁·|e₁| + 2·Σ j·fⱼ over j > L.
//
// No other zero of z − A(z) has to be found.

// linkStep is the number of terms from one test of the bound to the next.
const linkStep = 8

// A link is one link's logarithmic derivative.
type link struct {
	zeta  precise.Ball
	gamma []precise.Ball // γ₁ to γ_L
	later precise.Ball   // contains every later γ
	empty precise.Ball   // Q(0)
}

// expand returns at most about limit terms: as many as leave the error of a later
// γₖ/ζᵏ below 2⁻ᵖʳᵉᶜ/wᵏ, where w is the least pole of all links.
func expand(ctx context.Context, g Group, w precise.Ball, limit int, prec uint) (l link, err error) {
	allowed := precise.Int(1, boundBits).Ldexp(-int64(prec))
	prec += roundingBits
	// A′(ζ) − 1 and ζ − 1 cancel near load 1, and near load 0 a pole of A may lie close to ζ.
	idle := precise.Rat(oneserver.Idle(g.Law), prec)
	fine := prec + uint(-2*idle.Log2()-precise.Rat(g.Law.Mean(), boundBits).Log2())
	zeta, err := g.Pole(ctx, fine)
	if err != nil {
		return l, err
	}
	_, slope := g.Law.PGF(zeta.WithPrec(fine))
	l.zeta = zeta.WithPrec(prec)
	moment := zeta.Mul(slope.AddInt(-1)).Quo(zeta.AddInt(-1)).WithPrec(prec) // ζ·H′(ζ), from H = (A − 1)/(z − 1)

	var f, beyond, deviations []precise.Ball // f₁, f₂, ...; F₀, F₁, ...; |e₁|, |e₂|, ...
	left, momentLeft := precise.Int(1, prec), precise.Ball{}
	gain := l.zeta.Quo(w).WithPrec(boundBits).PowInt(linkStep)
	for k := 1; ctx.Err() == nil; k++ {
		if k > len(f) {
			var none precise.Ball
			if f, none, err = tilted(ctx, g, l.zeta, 2*len(f)+4*linkStep, prec); err != nil {
				return l, err
			}
			if k == 1 {
				l.empty, momentLeft = idle.Quo(none), moment.Quo(none)
			}
		}
		source := f[k-1].MulInt(int64(k))
		gamma := source.Add(precise.Convolve(f[:min(int64(k), g.Law.Support().Greatest-1)], l.gamma))
		l.gamma, beyond = append(l.gamma, gamma), append(beyond, left.WithPrec(boundBits))
		deviations = append(deviations, gamma.AddInt(-1).Abs().WithPrec(boundBits))
		left, momentLeft = left.Sub(f[k-1]), momentLeft.Sub(source)
		if k%linkStep == 0 {
			bound := precise.Convolve(beyond, deviations).Add(momentLeft.Ldexp(1))
			// A bound that is lost in rounding ends the loop too: more terms would not help.
			if allowed = allowed.Mul(gain); k >= limit || !allowed.Less(bound) {
				l.later = precise.Int(1, prec).Widen(bound)
				break
			}
		}
	}
	return l, ctx.Err()
}

// tilted returns f₁ to fₙ, and 1 − h₀, the probability that no cell arrives.
func tilted(ctx context.Context, g Group, zeta precise.Ball, n int, prec uint) (f []precise.Ball, none precise.Ball, err error) {
	a, err := g.Law.Table(ctx, n+1, prec)
	if err != nil {
		return nil, none, err
	}
	power := a.Mass[0].Inv()
	for _, h := range a.Tail[1:] {
		power = power.Mul(zeta)
		f = append(f, h.Mul(power))
	}
	return f, a.Mass[0], nil
}
