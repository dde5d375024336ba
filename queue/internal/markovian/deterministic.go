package markovian

import (
	"context"
	"math/bits"

	"github.com/deeptail/deeptail/internal/memo"
	"github.com/deeptail/deeptail/precise"
	"github.com/deeptail/deeptail/queue/internal/levels"
	"github.com/deeptail/deeptail/queue/internal/phases"
	"github.com/deeptail/deeptail/queue/internal/slotted"
)

// A Deterministic is the MAP/D/c queue. With an infinite buffer its load must be below 1.
type Deterministic struct {
	process *Process
	servers int
	poles   memo.Cache[uint, precise.Ball]
	cuts    memo.Cache[cutKey, cut]
	queues  memo.Cache[cut, *slotted.Queue]
	// departures holds the chains below and above that of one server with a finite buffer.
	departures memo.Cache[uint, [2]*levels.Solver]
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
// That is below z^c exactly if δ < c·log z, and then the matrix below has a spectral radius below 1.
func (d *Deterministic) pole(ctx context.Context, prec uint) (precise.Ball, error) {
	return levels.Pole(ctx, func(z precise.Ball) [][]precise.Ball {
		m, radius := d.process.ratesAt(z), z.Log().MulInt(int64(d.servers)).Add(precise.Rat(d.process.pace, z.Prec()))
		return phases.Tabulate(len(m), func(i, j int) precise.Ball { return m[i][j].Quo(radius) })
	}, prec)
}

// WholeTimes returns the slotted queue of the contents at whole times. Its results are
// enclosures at any precision. They are tight at the given one for the moments and for
// the masses and tails of up to n waiting cells.
func (d *Deterministic) WholeTimes(ctx context.Context, n int64, prec uint) (*slotted.Queue, error) {
	// With many phases even the choice of a cut is slow, so the least cut is checked first.
	if err := d.checkWork(d.servers+1, prec+levels.SpareBits); err != nil {
		return nil, err
	}
	// Questions whose n have as many bits share a cut.
	reach := int64(1) << max(4, bits.Len64(uint64(n)))
	c, err := d.cuts.Get(ctx, cutKey{reach, prec}, func() (cut, error) { return d.chooseCut(ctx, reach, prec) })
	if err != nil {
		return nil, err
	}
	return d.queues.Get(ctx, c, func() (*slotted.Queue, error) {
		return slotted.New(d.servers, func(ctx context.Context, prec uint) (*levels.Chain, error) { return d.chain(ctx, c, prec) }), nil
	})
}

// checkWork refuses a chain that would take too long to solve, before its batches are computed.
func (d *Deterministic) checkWork(cut int, prec uint) error {
	return levels.LadderWork(d.process.Phases(), cut-d.servers, d.servers, prec).Check("")
}

// chain returns the walk of the waiting cells, whose step is a batch less c. The batches
// from the cut up, which is above c, are far moves.
func (d *Deterministic) chain(ctx context.Context, c cut, prec uint) (*levels.Chain, error) {
	if err := d.checkWork(c.batch, prec); err != nil {
		return nil, err
	}
	b, err := d.process.batches(ctx, c, prec)
	if err != nil {
		return nil, err
	}
	m := d.process.Phases()
	chain := &levels.Chain{Phases: m, Ratios: b.ratios}
	for i, masses := range b.masses {
		chain.Moves = append(chain.Moves, batchMoves(i, m, masses[:b.cut*m], -d.servers)...)
		chain.Far = append(chain.Far, batchMoves(i, m, masses[b.cut*m:], b.cut-d.servers)...)
	}
	return chain, nil
}
