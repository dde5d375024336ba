package levels

import (
	"context"
	"math/bits"

	"github.com/deeptail/deeptail/precise"
	"github.com/deeptail/deeptail/queue/internal/wide"
)

// An endless piece holds all inner levels of a chain with no top. A sum takes a block that
// is long enough, and bounds what lies above it.
type endless struct {
	*engine
	passage *segment
	entry   wide.Matrix
	least   int // the result of [engine.rarelyPassed], or 0 until that is needed
	blocks  map[int]*repeated
}

// A repeated block is the first of an endless row.
type repeated struct {
	*block
	// beyond bounds, for each mark, the sum over the later blocks of mass × mark × (i+2)²,
	// where i counts them from 0.
	beyond []precise.Ball
}

func (e *engine) newEndless(passage *segment, entry wide.Matrix, least int) *endless {
	return &endless{engine: e, passage: passage, entry: entry, least: least, blocks: map[int]*repeated{}}
}

func (p *endless) length() int64 { return Unbounded }

func (p *endless) sum(ctx context.Context, from, to int64, w weights) (_ tally, err error) {
	if p.least == 0 {
		if p.least, err = p.rarelyPassed(ctx); err != nil {
			return nil, err
		}
	}
	far := to
	if to == Unbounded {
		far = from
	}
	r, err := p.first(ctx, 1+max(p.least, bits.Len64(uint64(far))))
	if err != nil {
		return nil, err
	}
	part, err := r.sum(ctx, from, min(to, r.length()), w)
	if err != nil || to != Unbounded {
		return part, err
	}
	t := newTally(len(part), w)
	for k := range t {
		for i := range t[k] {
			bound := r.beyond[k]
			if !w.residues {
				bound = bound.Ldexp(int64(i * r.order)) // a distance in block i is below (i+2)·2^order
			}
			t[k][i] = part[k][i].Widen(bound)
		}
	}
	return t, nil
}

// first returns the first block of the given order.
//
// A flow of 1 through every port bounds what any flow of total 1 does in a block: it earns
// at most r, and sends at most θ into the next. For θ ≤ 1/4, Σ θⁱ·(i+2)² is below 8.
func (p *endless) first(ctx context.Context, order int) (*repeated, error) {
	if r := p.blocks[order]; r != nil {
		return r, nil
	}
	if err := p.doublingWork(order).Check(""); err != nil {
		return nil, err
	}
	s, err := p.doubled(ctx, order)
	if err != nil {
		return nil, err
	}
	j, err := join(ctx, s, p.passage)
	if err != nil {
		return nil, err
	}
	into, onward := j.split(ctx, p.intoCap(p.entry.Widen(j.whole.slack)))
	probe, passed := j.split(ctx, p.intoCap(wide.Ones(len(p.up), p.words).Widen(j.whole.slack)))
	scale := totalOf(onward.below).Ldexp(3)
	if !totalOf(passed.below).Less(precise.Float(0.25, p.prec())) {
		scale = precise.Unknown()
	}
	r := &repeated{block: &block{engine: p.engine, order: order, into: into}}
	for _, earned := range p.tallyOf(probe.earns(ctx, s.rewards), plain) {
		r.beyond = append(r.beyond, earned[0].Mul(scale))
	}
	if err := ctx.Err(); err != nil {
		return nil, err
	}
	p.blocks[order] = r
	return r, nil
}
