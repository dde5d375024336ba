package markovian

import (
	"context"
	"math"
	"math/big"

	"github.com/deeptail/deeptail/precise"
)

// Nothing in this file is part of a proof. Any cut gives an enclosure, and the estimates
// here only make it narrow.

// cutGuardBits pay for the error of the cut adding up over 10^9 levels.
const cutGuardBits = 32

// A cut is the least batch that is a far move, and the y = 2^doublings of the bound on those.
type cut struct {
	batch     int
	doublings int64
}

type cutKey struct {
	reach int64
	prec  uint
}

// chooseCut returns a cut for the given precision and up to reach waiting cells. Either of two
// conditions suffices, with Chernoff's estimate D(y)·y^−b for the chance of b arrivals or more.
//
// Far out, what counts is D(ζ) at the pole ζ, to which those batches add about D(y)·(ζ/y)^b.
// Making that small serves every question. But at a light load ζ is large, and then it is much
// cheaper to make them rare next to a batch of c + reach, which alone leaves that many waiting.
func (d *Deterministic) chooseCut(ctx context.Context, reach int64, prec uint) (cut, error) {
	bits, pole := float64(prec)+cutGuardBits, precise.Int(1, 0) // from load 1 up no tail falls
	if idle := new(big.Rat).Sub(big.NewRat(int64(d.servers), 1), d.process.rate); idle.Sign() > 0 {
		// Near load 1 a small change in the drift moves the contents by much.
		bits += max(0, -precise.Rat(idle, 64).Log2())
		var err error
		if pole, err = precise.Real(d.Pole).Refine(ctx, 5, func(z precise.Ball) bool { return z.Accuracy() > 16 }); err != nil {
			return cut{}, err
		}
	}
	atPole, err := d.log2Generating(ctx, pole.Mid())
	if err != nil {
		return cut{}, err
	}
	servers, log2Pole := float64(d.servers), pole.Log2()
	sizes := []float64{0} // entry k is log₂ D(2^k)
	var filling float64   // log₂ of the chance of a batch of c + reach
	for {
		k := len(sizes)
		size, err := d.log2Generating(ctx, precise.Int(1, 0).Ldexp(int64(k)))
		if err != nil {
			return cut{}, err
		}
		sizes, filling = append(sizes, size), min(filling, size-(servers+float64(reach))*float64(k))
		best := leastCut(sizes, bits+log2Pole-atPole, log2Pole)
		// The cut that serves every question is shared by all, so it is kept unless it is twice as long.
		if near := leastCut(sizes, bits-filling, 0); 2*(near.batch-d.servers) < best.batch-d.servers {
			best = near
		}
		// A greater y helps only batches above the slope of the sizes.
		if !(size-sizes[k-1] < float64(best.batch)) {
			return cut{max(best.batch, d.servers+1), best.doublings}, nil
		}
	}
}

// leastCut returns the least b for which D(y)·(z/y)^b is below 2^−bits at some y = 2^k above z.
func leastCut(sizes []float64, bits, log2z float64) cut {
	best := cut{math.MaxInt32 / 4, 1}
	for k, size := range sizes {
		if b := math.Ceil((size + bits) / (float64(k) - log2z)); float64(k) > log2z && b < float64(best.batch) {
			best = cut{int(b), int64(k)}
		}
	}
	return best
}

// log2Generating returns log₂ of the greatest entry of D(z).
func (d *Deterministic) log2Generating(ctx context.Context, z precise.Ball) (float64, error) {
	generating, err := d.process.generating(ctx, z.WithPrec(64+uint(z.Log2())))
	greatest := math.Inf(-1)
	for _, row := range generating {
		for _, entry := range row {
			greatest = max(greatest, entry.Log2())
		}
	}
	return greatest, err
}
