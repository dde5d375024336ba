package law

import (
	"context"
	"math/big"
	"math/bits"

	"github.com/deeptail/deeptail/precise"
)

// A walker steps through the masses of a Panjer law. The ratio of one mass to
// the one before never grows, which bounds every remainder by a geometric series.
type walker struct {
	order  int64
	factor precise.Ball
	k      int64
	mass   precise.Ball // P[a = k]
}

func (p Panjer) walk(prec uint) walker {
	// The first mass is an exponential or a power, which loses the bits of its exponent.
	prec += uint(bits.Len64(uint64(p.mean64)) + bits.Len64(uint64(max(p.order, -p.order))))
	zero := precise.Int(0, prec)
	w := walker{order: p.order, factor: precise.Rat(p.mean, prec)}
	if w.mass, _ = p.PGF(zero); p.order != 0 {
		w.factor = w.factor.Quo(p.base(zero)).QuoInt(p.order)
	}
	return w
}

// ratio returns P[a = k+1]/P[a = k].
func (w *walker) ratio() precise.Ball {
	if w.order == 0 {
		return w.factor.QuoInt(w.k + 1)
	}
	return w.factor.MulInt(w.order - w.k).QuoInt(w.k + 1)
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

// beyond returns the tail and the excess at k by summing the masses after it.
func (w *walker) beyond(ctx context.Context, prec uint) (tail, excess precise.Ball, err error) {
	for distance := int64(0); ctx.Err() == nil; distance++ {
		r := w.ratio()
		next := w.mass.Mul(r)
		if next.IsZero() {
			return tail, excess, nil
		}
		if gap := r.Neg().AddInt(1); gap.Positive() && next.Log2()-2*gap.Log2() < tail.Log2()-float64(prec) {
			// The masses left are at most next·r^j, at distance+1+j, for j ≥ 0.
			rest := next.Quo(gap)
			return tail.Widen(rest), excess.Widen(rest.Mul(gap.Inv().AddInt(distance))), nil
		}
		w.mass, w.k = next, w.k+1
		tail, excess = tail.Add(next), excess.Add(next.MulInt(distance+1))
	}
	return tail, excess, ctx.Err()
}

// Table implements [Law].
func (p Panjer) Table(ctx context.Context, n int, prec uint) (Table, error) {
	t := newTable(n)
	if p.order > 0 {
		n = int(min(int64(n), p.order+1))
	}
	if n == 0 {
		return t, nil
	}
	prec += uint(bits.Len(uint(n))) // for the rounding of n steps
	w := p.walk(prec)
	if err := w.fill(ctx, t.Mass[:n]); err != nil {
		return Table{}, err
	}
	// The last tail is a complement where that costs at most prec more bits, and
	// a sum otherwise: then the masses have already fallen far, and the sum is short.
	last, lost := n-1, 0.0
	if big.NewRat(int64(n), 1).Cmp(p.mean) > 0 {
		lost = max(0, -w.mass.Mul(w.ratio()).Log2())
	}
	var err error
	if lost > float64(prec) {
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
