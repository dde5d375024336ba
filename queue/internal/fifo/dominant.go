package fifo

import (
	"context"
	"math"

	"github.com/deeptail/deeptail/precise"
)

// powerBits pays for raising ζ to the greatest power that a query can need.
const powerBits = 56

// A residue holds the dominant pole's share of q: P[q > m] ≈ weight·ζ^−(m+1).
type residue struct {
	pole, inverse precise.Ball
	slot          precise.Ball // A(ζ)
	weight        precise.Ball
	numerator     precise.Ball // (c − E[b])·R(ζ)/ζ^(c−1)
}

func (w *walk) residue(ctx context.Context, prec uint) (residue, error) {
	return w.residues.Get(ctx, prec, func() (residue, error) {
		factors, err := w.factors(ctx, prec)
		if err != nil {
			return residue{}, err
		}
		z, err := w.pole(ctx, prec+powerBits)
		if err != nil {
			return residue{}, err
		}
		var slope precise.Ball // B′(ζ)
		if n := w.stages(); n > 0 {
			slope = powerFraction(z, w.c*(n+1), n).MulRat(w.b.Mean())
		} else {
			_, slope = w.b.PGF(z)
		}
		lower := z.PowInt(w.c - 1)
		top := product(factors, z).Quo(product(factors, precise.Int(1, z.Prec()))).MulRat(w.slack)
		return residue{z, z.Inv(), powerFraction(z, w.c, w.s), top.Quo(slope.Sub(lower.MulInt(w.c))), top.Quo(lower)}, nil
	})
}

// A dominant is the route of the residue at ζ.
//
// P[q + x > m] is the integral of Q(z)·X(z)/((z − 1)·z^(m+1)) around a circle between 1
// and ζ, over 2πi. Moving the circle out to the ring passes only the pole at ζ. On
// the ring, of radius r, |R(z)| ≤ R(r) ≤ R(ζ)·(r/ζ)^(c−1), as R has degree c−1 and no
// negative coefficient. So what is left is at most numerator·X(r)/(floor·r^(m+1)).
type dominant struct {
	residue
	ring
	share, rest precise.Ball // the factors of ζ^−(m+1) and of r^−(m+1)
}

// dominant returns the route of the residue, if the rest is negligible at m > c. It does
// not look for a ring at a cost above the budget.
func (w *walk) dominant(ctx context.Context, x extra, m int64, prec uint, budget float64) (route, bool, error) {
	// If the thinnest ring that would serve holds other poles, so does every other.
	const spare = 64 // bits for the floor, which is small on a thin ring
	bits := float64(prec + w.guard/2)
	ring, err := w.ring(ctx, (bits+spare)*math.Ln2/float64(m-w.c), budget)
	if err != nil || ring.radius.IsZero() {
		return nil, false, err
	}
	d := dominant{ring: ring}
	if d.residue, err = w.residue(ctx, prec); err != nil {
		return nil, false, err
	}
	d.share, d.rest = d.weight, d.numerator.WithPrec(roughBits).Quo(ring.floor)
	if x != (extra{}) {
		bound, _ := w.realPGFs(x, ring.radius)
		d.share = d.share.Mul(extraPGF(x, d.pole, d.slot, precise.Rat(w.rate, d.pole.Prec())))
		d.rest = d.rest.Mul(bound)
	}
	decay := float64(m) * ln(ring.radius.Quo(d.pole)) / math.Ln2
	return d, d.rest.Log2()-decay < d.share.Log2()-bits, nil
}

func (d dominant) tail(_ context.Context, _ extra, m int64) (precise.Ball, error) {
	return d.share.Mul(d.inverse.PowInt(m + 1)).Widen(d.rest.Quo(d.radius.PowInt(m + 1))), nil
}
