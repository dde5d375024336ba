package markovian

import (
	"context"

	"github.com/deeptail/deeptail/precise"
	"github.com/deeptail/deeptail/queue/internal/expm"
	"github.com/deeptail/deeptail/queue/internal/levels"
)

// batches is the law of the number a of arrivals in one unit of time, up to a cut b.
type batches struct {
	cut int
	// masses[i][k·phases + j] is the chance of a = k and then phase j, from phase i.
	// At k = b it is the chance of a ≥ b.
	masses [][]precise.Ball
	// ratios[j] bounds the law of a − b, given a ≥ b and then phase j, from any phase.
	ratios []levels.Ratio
}

// batches returns the law for a cut of at least 1.
//
// Let T be the chance of a ≥ b with a move from phase i to j. For any y > 1, Chernoff's bound on
// that of a ≥ b + s + t is D(y)[i][j]·y^−(b+s+t). Given a ≥ b, the chance is thus at most y^−t,
// once the slack s makes y^(b+s) ≥ D(y)[i][j]/T.
func (p *Process) batches(ctx context.Context, c cut, prec uint) (batches, error) {
	masses, err := p.counts(ctx, c.batch, prec)
	if err != nil {
		return batches{}, err
	}
	y := precise.Int(1, 128).Ldexp(c.doublings)
	generating, err := p.generating(ctx, y)
	if err != nil {
		return batches{}, err
	}
	b := batches{c.batch, masses, make([]levels.Ratio, p.Phases())}
	for i, row := range masses {
		for j, tail := range row[c.batch*p.Phases():] {
			power := generating[i][j].Quo(tail).Log().Quo(y.Log())
			if !power.IsFinite() {
				return batches{}, precise.ErrNotCertified
			}
			// Rounding to a float64 passes no whole number, so the next one is above the power.
			slack := int(power.Upper().Float64()) + 1 - c.batch
			b.ratios[j] = levels.Ratio{High: y.Inv(), Slack: max(slack, b.ratios[j].Slack)}
		}
	}
	return b, nil
}

// batchMoves returns the moves of part of a row of [batches.masses], whose first block has the given step.
func batchMoves(from, phases int, masses []precise.Ball, step int) (moves []levels.Move) {
	for at, mass := range masses {
		if !mass.IsZero() {
			moves = append(moves, levels.Move{From: from, To: at % phases, Step: step + at/phases, Rate: mass})
		}
	}
	return moves
}

// generating returns D(z) = exp(D0 + z·D1) for z > 0, at the precision of z.
func (p *Process) generating(ctx context.Context, z precise.Ball) ([][]precise.Ball, error) {
	prec := z.Prec()
	// The exponential multiplies relative errors by the size of the rates.
	z = z.WithPrec(prec + uint(max(0, precise.Rat(p.pace, 64).Log2())))
	return expm.Shifted(ctx, p.ratesAt(z), precise.Rat(p.pace, z.Prec()), precise.Int(1, prec), prec)
}
