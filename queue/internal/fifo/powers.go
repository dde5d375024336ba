package fifo

import (
	"context"
	"math"
	"math/bits"

	"github.com/deeptail/deeptail/internal/law"
	"github.com/deeptail/deeptail/precise"
	"github.com/deeptail/deeptail/queue/internal/cost"
)

// powers is the route for ladder heights of at most L. Beyond the greatest b, the
// masses and tails of q + x all obey u(n) = Σ h_k·u(n−k). So u(n+e) = Σ r_i·u(n+i),
// where r(y) is y^e modulo y^L − Σ h_k·y^(L−k). Squaring finds r with no subtraction,
// however nearly periodic the heights are.
type powers struct{ *renewal }

func (w *walk) powersCost(m int64, prec uint) cost.Work {
	greatest := w.b.Support().Greatest
	if greatest == law.Unbounded || m <= greatest {
		return cost.Work{Steps: math.Inf(1)}
	}
	highest := float64(greatest - w.c)
	squarings := 2 * highest * (highest + 50) * float64(bits.Len64(uint64(m)))
	return cost.Products(squarings+highest*float64(greatest), prec+powerBits).Plus(w.renewalCost(2*greatest-w.c, prec+powerBits))
}

func (p powers) tail(ctx context.Context, x extra, m int64) (precise.Ball, error) {
	return p.jump(ctx, x, m, p.renewal.tail)
}

func (p powers) mass(ctx context.Context, x extra, m int64) (precise.Ball, error) {
	return p.jump(ctx, x, m, p.renewal.mass)
}

func (p powers) jump(ctx context.Context, x extra, m int64, near func(context.Context, extra, int64) (precise.Ball, error)) (precise.Ball, error) {
	from := p.w.c + 1 // the first L values end at the greatest b
	first := make([]precise.Ball, p.w.b.Support().Greatest-p.w.c)
	for i := len(first) - 1; i >= 0; i-- {
		var err error
		if first[i], err = near(ctx, x, from+int64(i)); err != nil {
			return precise.Unknown(), err
		}
	}
	if err := p.busy.Acquire(ctx, 1); err != nil {
		return precise.Unknown(), err
	}
	height := p.ladder.height
	p.busy.Release(1)

	r, err := PowerModulo(ctx, height, m-from, p.prec)
	if err != nil {
		return precise.Unknown(), err
	}
	return precise.Dot(r, first), nil
}

// PowerModulo returns y^e modulo y^L − Σ h_k·y^(L−k), from the constant term up, given the
// heights h_1 to h_L. It only adds and multiplies.
func PowerModulo(ctx context.Context, height []precise.Ball, e int64, prec uint) ([]precise.Ball, error) {
	r := []precise.Ball{precise.Int(1, prec)}
	for bit := bits.Len64(uint64(e)) - 1; bit >= 0; bit-- {
		square, err := law.LongProduct(ctx, r, r, math.MaxInt)
		if err != nil {
			return nil, err
		}
		r = append(make([]precise.Ball, e>>bit&1), square...)
		// From the top down, each power of L or more passes its coefficient to lower ones.
		for i := len(r) - 2; i >= 0 && len(r) > len(height) && ctx.Err() == nil; i-- {
			above := max(i+1, len(height))
			r[i] = r[i].Add(precise.Dot(height[above-i-1:], r[above:]))
		}
		r = r[:min(len(r), len(height))]
	}
	return r, ctx.Err()
}
