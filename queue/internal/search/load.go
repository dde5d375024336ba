package search

import (
	"cmp"
	"context"
	"fmt"
	"math/big"
	"sync/atomic"

	"github.com/deeptail/deeptail/internal/memo"
	"github.com/deeptail/deeptail/precise"
)

const (
	// unusedBits is how far the width of an enclosure falls short of the precision asked for.
	// A caller asks for 40 bits more than it prints, and every bit costs evaluations here.
	unusedBits = 32
	// leastBits is the least relative accuracy of an enclosure.
	leastBits = 16
	// The search ends past these binary exponents of the load, or vanishingBits below the target.
	leastLoadExp, greatestLoadExp = -32768, 64
	vanishingBits                 = 128
	// probesPastRefusal is how many loads are still tried after a greater one was refused.
	probesPastRefusal = 6
)

// MaxLoad is the search for the least upper bound of the loads in (0, Limit) at which
// F(load) ≤ Target, for an F that does not decrease. A nil Limit stands for none.
type MaxLoad struct {
	F         func(load *big.Rat) (precise.Real, error)
	Target    precise.Real
	Limit     *big.Rat
	IsRefusal IsRefusal
}

// A NeverMetError reports that the target is missed even at the least load that is tried.
type NeverMetError struct {
	Load  precise.Decimal
	Value precise.Real
}

func (e *NeverMetError) Error() string {
	return fmt.Sprintf("the target is still missed at a load of about %s", e.Load)
}

// A StillMetError reports that the target is met at the greatest load that is tried.
type StillMetError struct {
	Load    precise.Decimal
	Refusal error // of a greater load, or nil if Load is at least 2^64
}

func (e *StillMetError) Error() string {
	return fmt.Sprintf("the target is still met at a load of about %s", e.Load)
}

// Real returns the answer. Each enclosure reaches from a load that is proven to meet the
// target to one that is proven to miss it, or to the limit. A finer enclosure resumes from
// the finest so far.
func (m MaxLoad) Real() precise.Real {
	var enclosures memo.Cache[uint, precise.Ball]
	var finest atomic.Pointer[loadBracket]
	return func(ctx context.Context, prec uint) (precise.Ball, error) {
		return enclosures.Get(ctx, prec, func() (precise.Ball, error) {
			b := newLoadBracket(finest.Load(), m.Limit, max(leastBits, int64(prec)-unusedBits))
			if err := m.narrow(ctx, b); err != nil || b.lo.IsZero() {
				return precise.Unknown(), err
			}
			finest.Store(b)
			return b.lo.WithPrec(b.prec).Union(b.hi), nil
		})
	}
}

// narrow probes until the bracket is as narrow as asked, or as F's accuracy allows.
func (m MaxLoad) narrow(ctx context.Context, b *loadBracket) error {
	var refusal error
	patience := probesPastRefusal
	for left := 8 * b.prec; left > 0 && b.bits > 0 && !b.isNarrow() && patience > 0; left-- {
		x := b.next()
		switch err := m.probe(ctx, b, x, b.nextPrec()); {
		case err == nil:
		case m.IsRefusal(err) && !b.lo.IsZero() && !b.missed:
			refusal, b.hi, b.strides = err, x, 0
		default:
			return err
		}
		if b.missed {
			refusal = nil
		} else if refusal != nil {
			patience--
		}
		if !b.hi.IsFinite() && b.lo.Log2() >= greatestLoadExp {
			break
		}
	}
	if refusal != nil || !b.hi.IsFinite() && b.lo.Log2() >= greatestLoadExp {
		load, _ := b.lo.Round(6, precise.Floor)
		return &StillMetError{load, refusal}
	}
	return nil
}

// probe compares F(x) with the target, and moves an end of the bracket to x if that is decided.
func (m MaxLoad) probe(ctx context.Context, b *loadBracket, x precise.Ball, prec uint) error {
	if err := ctx.Err(); err != nil {
		return err
	}
	f, err := m.F(x.Rat())
	if err != nil || f == nil {
		return cmp.Or(err, ErrNil)
	}
	var value, target precise.Ball
	for ; ; prec = max(b.prec, 2*prec) {
		if value, err = f(ctx, prec); err != nil {
			return err
		}
		if target, err = m.Target(ctx, prec); err != nil {
			return err
		}
		if gap := value.Sub(target); gap.IsZero() || !gap.ContainsZero() || prec > b.prec {
			break
		}
	}
	switch {
	case value.Less(target) || value.Sub(target).IsZero():
		b.lo = x
	case !target.Less(value):
		b.addUndecided(x, value)
		return nil
	case b.lo.IsZero() && x.Log2() < max(leastLoadExp, min(b.full.Log2(), target.Log2())-vanishingBits):
		load, _ := x.Round(2, precise.Nearest)
		return &NeverMetError{load, f}
	default:
		b.hi, b.missed = x, true
	}
	b.add(x, value, target)
	return nil
}
