package law

import (
	"context"
	"math"
	"math/big"
	"math/bits"

	"github.com/deeptail/deeptail/precise"
)

// A walker steps through the masses of a Panjer law.
type walker struct {
	law    Panjer
	rises  bool         // whether the ratio of successive masses rises
	factor precise.Ball // the constant in the ratio of successive masses
	k      int64
	mass   precise.Ball // P[a = k]
}

func (p Panjer) walk(prec uint) walker {
	// The first mass is an exponential or a power, which loses the bits of its exponent.
	prec += uint(bits.Len64(uint64(p.mean64)) + bits.Len64(uint64(math.Abs(p.order64))))
	w := walker{law: p, rises: p.ratiosRise(), factor: precise.Rat(p.mean, prec)}
	if w.mass, _ = p.PGF(precise.Int(0, prec)); p.order.Sign() != 0 {
		w.factor = precise.Rat(p.step, prec).Quo(precise.Rat(p.rest, prec))
	}
	return w
}

// ratio returns P[a = k+1]/P[a = k].
func (w *walker) ratio() precise.Ball {
	switch p := w.law; {
	case p.order.Sign() == 0:
		return w.factor.QuoInt(w.k + 1)
	case p.whole != 0:
		return w.factor.MulInt(p.whole - w.k).QuoInt(w.k + 1)
	default:
		return w.factor.Mul(precise.Rat(p.order, w.factor.Prec()).AddInt(-w.k)).QuoInt(w.k + 1)
	}
}

// decay bounds the ratios from k on, as [Panjer.Decay] does.
func (w *walker) decay() precise.Ball {
	if w.rises {
		return w.factor.Neg()
	}
	return w.ratio()
}

// fill stores the masses from k on, and stops at the last that it stores.
func (w *walker) fill(ctx context.Context, masses []precise.Ball) error {
	for i := range masses {
		if i > 0 {
			w.mass, w.k = w.mass.Mul(w.ratio()), w.k+1
		}
		if masses[i] = w.mass; i%256 == 0 && ctx.Err() != nil {
			return ctx.Err()
		}
	}
	return nil
}

// beyond returns the tail and the excess at k by summing the masses after it, until the
// rest is 2^−prec of the tail. The ratios from k on must stay below 1.
func (w *walker) beyond(ctx context.Context, prec uint) (tail, excess precise.Ball, err error) {
	for distance := int64(0); ctx.Err() == nil; distance++ {
		next := w.mass.Mul(w.ratio())
		if next.IsZero() {
			return tail, excess, nil
		}
		// A mass that has underflowed, or is unknown, is no longer positive. Summing on would gain nothing.
		gap := w.decay().Neg().AddInt(1)
		if !next.Positive() || gap.Positive() && next.Log2()-2*gap.Log2() < tail.Log2()-float64(prec) {
			if !gap.Positive() {
				gap = precise.Unknown()
			}
			// The masses left are at most next·decay^j, at distance+1+j, for j ≥ 0.
			rest := next.Quo(gap)
			return tail.Widen(rest), excess.Widen(rest.Mul(gap.Inv().AddInt(distance))), nil
		}
		w.mass, w.k = next, w.k+1
		tail, excess = tail.Add(next), excess.Add(next.MulInt(distance+1))
	}
	return tail, excess, ctx.Err()
}

// TableOverhead implements [Law].
func (p Panjer) TableOverhead(int) (products, bytes float64) { return 0, 0 }

// Table implements [Law].
func (p Panjer) Table(ctx context.Context, n int, prec uint) (Table, error) {
	t := newTable(n)
	if p.whole > 0 {
		n = int(min(int64(n), p.whole+1))
	}
	if n == 0 {
		return t, nil
	}
	prec += uint(bits.Len(uint(n))) // for the rounding of n steps
	w := p.walk(prec)
	if err := w.fill(ctx, t.Mass[:n]); err != nil {
		return Table{}, err
	}
	// The last tail is 1 less the masses so far, unless that would cancel more than prec
	// bits. Then the later masses are summed, provided that they fall quickly. With a tiny
	// shape they do not, although they are all small.
	last, lost := n-1, 0.0
	if big.NewRat(int64(n), 1).Cmp(p.mean) > 0 {
		lost = max(0, -w.mass.Mul(w.ratio()).Log2())
	}
	var err error
	if lost > float64(prec) && (1-w.decay().Float64())*float64(n) > 0.5 {
		t.Tail[last], t.Excess[last], err = w.beyond(ctx, prec)
	} else {
		t.Tail[last], t.Excess[last], err = p.complement(ctx, n, prec+uint(lost))
	}
	if err != nil {
		return Table{}, err
	}
	t.Tail[last], t.Excess[last] = t.Tail[last].WithPrec(prec), t.Excess[last].WithPrec(prec)
	for k := last - 1; k >= 0; k-- {
		t.Tail[k] = t.Tail[k+1].Add(t.Mass[k+1])
		t.Excess[k] = t.Excess[k+1].Add(t.Tail[k])
	}
	return t, nil
}

// complement returns the tail and the excess at n−1 from the masses up to there.
func (p Panjer) complement(ctx context.Context, n int, prec uint) (tail, excess precise.Ball, err error) {
	masses := make([]precise.Ball, n)
	w := p.walk(prec + uint(bits.Len(uint(n))))
	if err := w.fill(ctx, masses); err != nil {
		return tail, excess, err
	}
	tail, excess = precise.Int(1, prec), precise.Rat(p.mean, w.mass.Prec())
	for _, mass := range masses {
		excess = excess.Sub(tail)
		tail = tail.Sub(mass)
	}
	return tail, excess.AddInt(1), nil // the first step took away P[a > −1]
}
