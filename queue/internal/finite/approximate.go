package finite

import (
	"context"
	"math/big"

	"github.com/deeptail/deeptail/internal/law"
	"github.com/deeptail/deeptail/precise"
	"github.com/deeptail/deeptail/queue/internal/fifo"
)

// MaxFloat64Places is the greatest K for [Buffer.Float64Loss].
const MaxFloat64Places = 100_000

// Float64Loss returns the loss ratio as the textbook computation in float64 gives it.
func (b *Buffer) Float64Loss(ctx context.Context) (float64, error) {
	return b.solver.NaiveLossRatio(ctx, int(b.places))
}

// PoleLoss returns C²·(ζA′(ζ)/A(ζ) − c)·ζ^(c−K−1)/E[a], where P[q ≥ n] ≈ C·ζ^−n in the infinite
// buffer. Its ratio to the loss ratio tends to 1 as K grows. For one Poisson server it is Van Mieghem (71).
//
// With I idle servers and L cells lost in a slot, the steady state has
// E[1 − ζ^−I] = ζ^(K−c)·E[ζ^L − 1]. As K grows, I takes the law that it has in
// the infinite buffer, and E[z^L − 1] comes to vanish at the other zeros of
// z^c − A(z) outside the unit disc, which fixes the law of L up to its scale.
func (b *Buffer) PoleLoss(pole, scale precise.Ball) precise.Ball {
	drift := pole.Mul(fifo.LogSlopeAtPole(b.arrivals, b.servers, pole)).AddInt(-b.servers)
	return scale.Sqr().Mul(drift).Mul(pole.PowInt(-b.waiting() - 1)).Quo(precise.Rat(b.arrivals.Mean(), pole.Prec()))
}

// SingleServerPoleLoss returns (1−λ)²/(λ·(ζA′(ζ)/A(ζ) − 1))·ζ^−K, which is Van Mieghem (71) for any arrivals.
func (b *Buffer) SingleServerPoleLoss(pole precise.Ball) precise.Ball {
	return b.singleServerLoss(pole, fifo.LogSlopeAtPole(b.arrivals, 1, pole))
}

// SeriesPoleLoss is [Buffer.SingleServerPoleLoss] with an approximation in place of ζ. A
// diverging series may put that anywhere, so A′/A is continued where the law allows it.
func (b *Buffer) SeriesPoleLoss(x precise.Ball) precise.Ball {
	if p, ok := b.arrivals.(law.Panjer); ok {
		return b.singleServerLoss(x, p.LogSlope(x))
	}
	value, slope := b.arrivals.PGF(x)
	return b.singleServerLoss(x, slope.Quo(value))
}

func (b *Buffer) singleServerLoss(x, logSlope precise.Ball) precise.Ball {
	factor := new(big.Rat).Mul(b.drift, b.drift)
	return x.PowInt(-b.places).Quo(x.Mul(logSlope).AddInt(-1)).MulRat(factor.Quo(factor, b.arrivals.Mean()))
}

// HeavyLoss is Van Mieghem (72) for one server, (1−λ)·λ^2K.
func (b *Buffer) HeavyLoss(_ context.Context, prec uint) (precise.Ball, error) {
	return precise.Rat(b.arrivals.Mean(), prec).PowInt(2 * b.places).MulRat(b.drift).Neg(), nil
}

// RefinedHeavyLoss is Van Mieghem (74), which is (72) over 1 − λ^(2K+1).
func (b *Buffer) RefinedHeavyLoss(ctx context.Context, prec uint) (precise.Ball, error) {
	loss, err := b.HeavyLoss(ctx, prec)
	return loss.Quo(precise.Rat(b.arrivals.Mean(), prec).PowInt(2*b.places + 1).Neg().AddInt(1)), err
}
