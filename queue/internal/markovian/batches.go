package markovian

import (
	"context"
	"math"
	"slices"

	"github.com/deeptail/deeptail/precise"
	"github.com/deeptail/deeptail/queue/internal/cost"
	"github.com/deeptail/deeptail/queue/internal/expm"
)

// batches is the law of the number a of arrivals in one unit of time, up to a cut b.
type batches struct {
	// masses[i][k·phases + j] is the chance of a = k and then phase j, from phase i.
	// At k = b it is the chance of a ≥ b.
	masses [][]precise.Ball
	// excess[i] is E[max(a − b, 0)] from phase i.
	excess []precise.Ball
}

// batches returns the law for a cut of at least 1. It names the given parameter if it
// refuses the work.
//
// The count, held at b, is a Markov chain together with the phase, so the masses are the
// exponential of its generator. The excess by phase follows the same rates, and gains the
// arrivals that the count b ignores. So it is one more block of the same linear system.
func (p *Process) batches(ctx context.Context, cut int, parameter string, prec uint) (batches, error) {
	m := p.Phases()
	// The series has a term for each event, and may need one in each phase for every arrival.
	terms := 2*precise.Rat(p.pace, 64).Float64() + float64(cut)*math.Sqrt(float64(m)) + float64(prec)
	entries := float64(m) * float64(m) * float64(cut+2)
	if err := cost.Products(terms*entries*float64(2*m+10), prec).Plus(cost.Balls(2*entries, prec)).Check(parameter); err != nil {
		return batches{}, err
	}
	wide := prec + uint(math.Log2(terms)) + 4
	// Row k of the product is v(k−1)·D1 + v(k)·(D0 + pace·I).
	quiet, arriving := p.quiet(wide), p.arriving(wide)
	either := tabulate(m, func(i, j int) precise.Ball { return quiet[i][j].Add(arriving[i][j]) })
	counting, held := expm.Transposed(slices.Concat(arriving, quiet)), expm.Transposed(slices.Concat(arriving, either))
	times := func(v []precise.Ball) []precise.Ball {
		product := make([]precise.Ball, len(v))
		for at := range product {
			switch k, j := at/m, at%m; {
			case k == 0:
				product[at] = precise.Dot(v[:m], counting[j][m:])
			case k < cut:
				product[at] = precise.Dot(v[(k-1)*m:], counting[j])
			default:
				product[at] = precise.Dot(v[(k-1)*m:], held[j])
			}
		}
		return product
	}
	var b batches
	for i := range m {
		start := make([]precise.Ball, (cut+2)*m)
		start[i] = precise.Rat(p.pace, wide).Neg().Exp()
		row, err := expm.Apply(ctx, start, times, prec)
		if err != nil {
			return batches{}, err
		}
		b.masses, b.excess = append(b.masses, row[:(cut+1)*m]), append(b.excess, precise.Sum(row[(cut+1)*m:]))
	}
	return b, nil
}

// generating returns D(z) = exp(D0 + z·D1) for z > 0, at the precision of z.
func (p *Process) generating(ctx context.Context, z precise.Ball) ([][]precise.Ball, error) {
	prec := z.Prec()
	// The exponential multiplies relative errors by the size of the rates.
	z = z.WithPrec(prec + uint(max(0, precise.Rat(p.pace, 64).Log2())))
	return expm.Shifted(ctx, p.ratesAt(z), precise.Rat(p.pace, z.Prec()), precise.Int(1, prec), prec)
}
