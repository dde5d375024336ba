package fifo

import (
	"context"
	"math"

	"github.com/deeptail/deeptail/precise"
	"github.com/deeptail/deeptail/queue/internal/cost"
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
		lower := z.PowInt(w.c - 1)
		slope := LogSlopeAtPole(w.b, w.c, z).Mul(z).AddInt(-w.c).Mul(lower) // of B(z) − z^c
		top := product(factors, z).Quo(product(factors, precise.Int(1, z.Prec()))).MulRat(w.slack)
		return residue{z, z.Inv(), powerFraction(z, w.c, w.s), top.Quo(slope), top.Quo(lower)}, nil
	})
}

// A dominant is the route of the residue at ζ.
//
// P[q + x > m] is the integral of Q(z)·X(z)/((z − 1)·z^(m+1)) around a circle between 1
// and ζ, over 2πi. Moving the circle out to the ring passes only the pole at ζ. On
// the ring, of radius r, |R(z)| ≤ R(r) ≤ R(ζ)·(r/ζ)^(c−1), as R has degree c−1 and no
// negative coefficient. So what is left is at most numerator·X(r)/(floor·r^(m+1)).
type dominant struct {
	inverse, radius precise.Ball // 1/ζ and r
	share, rest     precise.Ball // the factors of ζ^−(m+1) and of r^−(m+1)
}

type dominantKey struct {
	x    extra
	size int // of the ring
	prec uint
}

// dominant returns the route of the residue, if the rest is negligible at m > c. It does
// not look for a ring at a cost above the budget.
func (w *walk) dominant(ctx context.Context, x extra, m int64, prec uint, budget float64) (*dominant, bool, error) {
	// If the thinnest ring that would serve holds other poles, so does every other.
	const spare = 64 // bits for the floor, which is small on a thin ring
	bits := float64(prec + w.guard/2)
	size := ringSize((bits + spare) * math.Ln2 / float64(m-w.c))
	ring, err := w.ring(ctx, size, budget)
	if err != nil || ring.radius.IsZero() {
		return nil, false, err
	}
	d, err := w.dominants.Get(ctx, dominantKey{x, size, prec}, func() (*dominant, float64, error) {
		d, err := w.newDominant(ctx, x, ring, prec)
		return d, cost.Balls(8, 0).Bytes + float64(prec)/4, err
	})
	if err != nil {
		return nil, false, err
	}
	return d, d.rest.Log2()-float64(m)*ringWidth(size)/math.Ln2 < d.share.Log2()-bits, nil
}

func (w *walk) newDominant(ctx context.Context, x extra, ring ring, prec uint) (*dominant, error) {
	r, err := w.residue(ctx, prec)
	if err != nil {
		return nil, err
	}
	bound, _ := w.realPGFs(x, ring.radius)
	share := r.weight.Mul(extraPGF(x, r.pole, r.slot, precise.Rat(w.rate, r.pole.Prec())))
	return &dominant{r.inverse, ring.radius, share, r.numerator.WithPrec(roughBits).Mul(bound).Quo(ring.floor)}, nil
}

// parts returns the share of ζ in the tail at m, and a bound on the rest.
func (d *dominant) parts(m int64) (share, rest precise.Ball) {
	return d.share.Mul(d.inverse.PowInt(m + 1)), d.rest.Quo(d.radius.PowInt(m + 1))
}

func (d *dominant) tail(_ context.Context, _ extra, m int64) (precise.Ball, error) {
	share, rest := d.parts(m)
	return share.Widen(rest), nil
}
