package markovian

import (
	"context"
	"math"
	"slices"

	"github.com/deeptail/deeptail/precise"
	"github.com/deeptail/deeptail/queue/internal/cost"
	"github.com/deeptail/deeptail/queue/internal/expm"
)

// counts returns [batches.masses]. The count, held at the cut, is a Markov chain together
// with the phase, so the masses are the exponential of its generator. Its series has a term for
// each event. So if the phase moves fast, it is summed for a short time, which is then doubled.
func (p *Process) counts(ctx context.Context, cut int, prec uint) ([][]precise.Ball, error) {
	halvings := 0
	for p.countWork(cut, halvings+1, prec).Steps < p.countWork(cut, halvings, prec).Steps {
		halvings++
	}
	if err := p.countWork(cut, halvings, prec).Check("arrivals"); err != nil {
		return nil, err
	}
	// Each doubling doubles the relative error.
	masses, err := p.countsWithin(ctx, cut, halvings, prec+uint(halvings))
	for ; halvings > 0 && err == nil; halvings-- {
		masses, err = doubledCounts(ctx, masses, cut)
	}
	return masses, err
}

// seriesTerms estimates the terms for a time of 2^−halvings. An arrival may take several events.
func (p *Process) seriesTerms(cut, halvings int, prec uint) float64 {
	events := precise.Rat(p.pace, 64).Ldexp(-int64(halvings)).Float64()
	return 2*events + float64(cut)*math.Sqrt(float64(p.Phases())) + float64(prec)
}

func (p *Process) countWork(cut, halvings int, prec uint) cost.Work {
	m, blocks := float64(p.Phases()), float64(cut+1)
	each := p.seriesTerms(cut, halvings, prec)*(2*m+10) + float64(halvings)*(m*blocks/2+10)
	return cost.Products(each*m*m*blocks, prec+uint(halvings)).Plus(cost.Balls(3*m*m*blocks, prec+uint(halvings)))
}

// countsWithin returns the masses for a time of 2^−halvings.
func (p *Process) countsWithin(ctx context.Context, cut, halvings int, prec uint) (masses [][]precise.Ball, err error) {
	m, wide := p.Phases(), prec+uint(math.Log2(p.seriesTerms(cut, halvings, prec)))+4
	columns := func(rates ...[][]precise.Ball) [][]precise.Ball {
		columns := expm.Transposed(slices.Concat(rates...))
		for _, column := range columns {
			for i, rate := range column {
				column[i] = rate.Ldexp(-int64(halvings))
			}
		}
		return columns
	}
	// Block k of a product is v(k−1)·D1 + v(k)·(D0 + pace·I). The last block keeps its own arrivals too.
	counting := columns(p.arriving(wide), p.quiet(wide))
	held := columns(p.arriving(wide), p.ratesAt(precise.Int(1, wide)))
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
	masses = make([][]precise.Ball, m)
	for i := 0; i < m && err == nil; i++ {
		start := make([]precise.Ball, (cut+1)*m)
		start[i] = precise.Rat(p.pace, wide).Ldexp(-int64(halvings)).Neg().Exp()
		masses[i], err = expm.Apply(ctx, start, times, prec)
	}
	return masses, err
}

// doubledCounts returns the masses for twice the time. If the first half brings a arrivals, a
// count k below the cut needs k − a in the second, and the cut needs cut − a or more.
func doubledCounts(ctx context.Context, masses [][]precise.Ball, cut int) ([][]precise.Ball, error) {
	m := len(masses)
	doubled := make([][]precise.Ball, m)
	for i := range doubled {
		doubled[i] = make([]precise.Ball, (cut+1)*m)
	}
	// Entry a·m + i of these is the chance, from phase i, of phase j after exactly or at least cut − a arrivals.
	exactly, atLeast := make([]precise.Ball, (cut+1)*m), make([]precise.Ball, (cut+1)*m)
	for j := range m {
		for at := range exactly {
			exactly[at] = masses[at%m][(cut-at/m)*m+j]
			if atLeast[at] = exactly[at]; at >= m {
				atLeast[at] = exactly[at].Add(atLeast[at-m])
			}
		}
		for i, first := range masses {
			for k := 0; k < cut && ctx.Err() == nil; k++ {
				doubled[i][k*m+j] = precise.Dot(first, exactly[(cut-k)*m:])
			}
			doubled[i][cut*m+j] = precise.Dot(first, atLeast)
		}
	}
	return doubled, ctx.Err()
}
