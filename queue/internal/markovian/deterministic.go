package markovian

import (
	"context"
	"math"
	"math/big"

	"github.com/deeptail/deeptail/internal/memo"
	"github.com/deeptail/deeptail/precise"
	"github.com/deeptail/deeptail/queue/internal/levels"
)

// A Deterministic is the MAP/D/c queue with an infinite buffer, below load 1.
type Deterministic struct {
	process *Process
	servers int
	poles   memo.Cache[uint, precise.Ball]
}

// Deterministic returns the queue with deterministic service on the given servers.
func (p *Process) Deterministic(servers int) *Deterministic {
	return &Deterministic{process: p, servers: servers}
}

// Pole returns the z above 1 at which D(z) has the spectral radius z^c.
func (d *Deterministic) Pole(ctx context.Context, prec uint) (precise.Ball, error) {
	return d.poles.Get(ctx, prec, func() (precise.Ball, error) { return d.pole(ctx, prec) })
}

// pole uses that the spectral radius of D(z) is e^δ, for the greatest eigenvalue δ of D0 + z·D1.
// So the condition is δ = c·log z, and the matrix below then has the spectral radius 1.
func (d *Deterministic) pole(ctx context.Context, prec uint) (precise.Ball, error) {
	return levels.Pole(ctx, func(z precise.Ball) [][]precise.Ball {
		m, radius := d.process.ratesAt(z), z.Log().MulInt(int64(d.servers)).Add(precise.Rat(d.process.pace, z.Prec()))
		return tabulate(len(m), func(i, j int) precise.Ball { return m[i][j].Quo(radius) })
	}, prec)
}

// Chain returns the walk of the cells that wait at whole times, whose step is a batch less c.
func (d *Deterministic) Chain(ctx context.Context, prec uint) (*levels.Chain, error) {
	// Near load 1 a small change in the drift moves the contents by much.
	idle := new(big.Rat).Sub(big.NewRat(int64(d.servers), 1), d.process.rate)
	cut, y, err := d.chooseCut(ctx, float64(prec)+max(0, -precise.Rat(idle, 64).Log2()))
	if err != nil {
		return nil, err
	}
	return d.chain(ctx, cut, y, prec)
}

// chain returns the walk with the batches from a cut b > c up as far moves, described with
// the help of any y > 1.
//
// Let T be the chance of a ≥ b with a move from phase i to j. Chernoff's bound on that of
// a ≥ b + s + t is D(y)[i][j]·y^−(b+s+t). Given a ≥ b, the chance is thus at most y^−t, once
// the slack s makes y^(b+s) ≥ D(y)[i][j]/T.
func (d *Deterministic) chain(ctx context.Context, cut int, y precise.Ball, prec uint) (*levels.Chain, error) {
	b, err := d.process.batches(ctx, cut, "arrivals", prec)
	if err != nil {
		return nil, err
	}
	generating, err := d.process.generating(ctx, y)
	if err != nil {
		return nil, err
	}
	m := d.process.Phases()
	chain := &levels.Chain{Phases: m, Ratios: make([]levels.Ratio, m)}
	for i, masses := range b.masses {
		chain.Moves = append(chain.Moves, batchMoves(i, m, masses[:cut*m], -d.servers)...)
		chain.Far = append(chain.Far, batchMoves(i, m, masses[cut*m:], cut-d.servers)...)
		for j, tail := range masses[cut*m:] {
			power := generating[i][j].Quo(tail).Log().Quo(y.Log())
			if !power.IsFinite() {
				return nil, precise.ErrNotCertified
			}
			// The float64 nearest to a bound is less than 1 from it.
			slack := int(power.Upper().Float64()) + 1 - cut
			chain.Ratios[j] = levels.Ratio{High: y.Inv(), Slack: max(slack, chain.Ratios[j].Slack)}
		}
	}
	return chain, nil
}

// chooseCut returns a cut and a y that make the enclosure about 2^−bits wide. Any would be valid.
//
// What counts far out is D(ζ) at the pole ζ. The batches from b up add at most D(y)·(ζ/y)^b to it.
func (d *Deterministic) chooseCut(ctx context.Context, bits float64) (cut int, y precise.Ball, err error) {
	pole, err := precise.Real(d.Pole).Refine(ctx, 5, func(z precise.Ball) bool { return z.Accuracy() > 16 })
	if err != nil {
		return 0, y, err
	}
	pole = pole.WithPrec(16).Upper().WithPrec(128)
	atPole, err := d.process.generating(ctx, pole)
	least := math.Inf(1)
	for doublings := int64(1); err == nil; doublings++ {
		var beyond [][]precise.Ball
		if beyond, err = d.process.generating(ctx, pole.Ldexp(doublings)); err != nil {
			break
		}
		var growth float64
		for i, row := range beyond {
			for j, entry := range row {
				growth = max(growth, entry.Log2()-atPole[i][j].Log2())
			}
		}
		needed := (growth + pole.Log2() + bits) / float64(doublings)
		if !(needed < least) {
			break
		}
		least, y = needed, pole.Ldexp(doublings)
	}
	return max(int(min(least, math.MaxInt32/2)), d.servers) + 1, y, err
}
