package fifo

import (
	"cmp"
	"context"
	"math"
	"math/cmplx"
	"slices"

	"github.com/deeptail/deeptail/precise"
	"github.com/deeptail/deeptail/queue/internal/zeros"
)

// A Root is a zero of z^c − B(z) in the closed unit disc.
type Root struct {
	Real, Imag, Modulus precise.Real
	Multiplicity        int

	angle, size float64
}

// A source is a zero w of the walk's equation. The queue's are the step-th roots of w.
type source struct {
	at           func(ctx context.Context, prec uint) (precise.Complex, error)
	rough        precise.Complex
	quarters     int64 // the argument of w in right angles, or offAxis
	multiplicity int
}

const offAxis = -1

// Roots returns the distinct zeros in the closed unit disc by rising angle from 0,
// and at one angle from the outside in. The origin, if it is one, comes last.
func (q *Queue) Roots(ctx context.Context) ([]Root, error) {
	sources, err := q.walk.sources(ctx)
	if err != nil {
		return nil, err
	}
	var roots []Root
	for _, w := range sources {
		for k := range q.step {
			roots = append(roots, w.root(k, q.step))
		}
	}
	slices.SortStableFunc(roots, func(a, b Root) int { return cmp.Or(cmp.Compare(a.angle, b.angle), cmp.Compare(b.size, a.size)) })
	if q.least > 0 {
		zero := func(context.Context, uint) (precise.Ball, error) { return precise.Ball{}, nil }
		roots = append(roots, Root{Real: zero, Imag: zero, Modulus: zero, Multiplicity: int(q.service * q.least)})
	}
	return roots, nil
}

func (w *walk) sources(ctx context.Context) ([]source, error) {
	var inside []zeros.Zero
	_, err := precise.Real(func(ctx context.Context, prec uint) (z precise.Ball, err error) {
		if inside, err = w.inside(ctx, prec); len(inside) > 0 {
			z = inside[0].At.Real()
		}
		return z, err
	}).Refine(ctx, 20, precise.Ball.IsFinite)
	if err != nil {
		return nil, err
	}
	one := func(_ context.Context, prec uint) (precise.Complex, error) { return precise.Complex128(1, prec), nil }
	sources := []source{{one, precise.Complex128(1, 64), 0, 1}}
	for i, z := range inside {
		upper := source{rough: z.At, quarters: offAxis, multiplicity: z.Multiplicity}
		upper.at = func(ctx context.Context, prec uint) (precise.Complex, error) {
			finer, err := w.inside(ctx, prec)
			if err != nil || !finer[0].At.IsFinite() {
				return z.At, err
			}
			return finer[i].At, nil
		}
		lower := source{rough: z.At.Conj(), quarters: offAxis, multiplicity: z.Multiplicity}
		lower.at = func(ctx context.Context, prec uint) (precise.Complex, error) {
			z, err := upper.at(ctx, prec)
			return z.Conj(), err
		}
		switch imaginary, err := w.zeros.OnImaginaryAxis(ctx, z); {
		case err != nil:
			return nil, err
		case imaginary:
			upper.quarters, lower.quarters = 1, 3
		case z.Real: // and negative, as log φ(e^t) is convex and 0 only at 1 and ζ
			upper.quarters = 2
		}
		if sources = append(sources, upper); !z.Real {
			sources = append(sources, lower)
		}
	}
	return sources, nil
}

// root returns the k-th of the n-th roots of w.
func (w source) root(k, n int64) Root {
	angle := math.Mod(zeros.Angle(w.rough)+2*math.Pi, 2*math.Pi)
	if w.quarters != offAxis {
		angle = float64(w.quarters) * math.Pi / 2
	}
	part := func(pick func(modulus precise.Ball, direction precise.Complex) precise.Ball) precise.Real {
		return func(ctx context.Context, prec uint) (precise.Ball, error) {
			z, err := w.at(ctx, prec)
			if err != nil {
				return precise.Unknown(), err
			}
			size := z.Abs()
			direction := z.Scale(size.Inv())
			switch unit := direction; {
			case w.quarters != offAxis:
				direction = turn(w.quarters+4*k, 4*n, prec)
			case n > 1:
				direction, err = unitRoot(ctx, unit, n, (angle+2*math.Pi*float64(k))/float64(n), prec)
			}
			return pick(powerFraction(size, 1, n), direction), err
		}
	}
	return Root{
		Real:         part(func(r precise.Ball, u precise.Complex) precise.Ball { return r.Mul(u.Real()) }),
		Imag:         part(func(r precise.Ball, u precise.Complex) precise.Ball { return r.Mul(u.Imag()) }),
		Modulus:      part(func(r precise.Ball, _ precise.Complex) precise.Ball { return r }),
		Multiplicity: w.multiplicity,
		angle:        angle + 2*math.Pi*float64(k),
		size:         w.rough.Abs().Log2(),
	}
}

// unitRoot returns the n-th root of a number of modulus 1 that lies within 1/n of
// e^(i·angle), or an unknown disc. Such roots are at least 4/n apart. So an angle names
// the same root at every precision, and angles 2π/n apart name different ones.
func unitRoot(ctx context.Context, unit precise.Complex, n int64, angle float64, prec uint) (precise.Complex, error) {
	start := precise.Complex128(cmplx.Rect(1, angle), prec)
	root, err := precise.PolishComplexRoot(ctx, func(u precise.Complex) (value, slope precise.Complex) {
		lower := u.PowInt(n - 1)
		return lower.Mul(u).Sub(unit), lower.Scale(precise.Int(n, u.Prec()))
	}, start, prec)
	if !start.Widen(precise.Int(n, prec).Inv()).Contains(root) {
		root = inPlane(precise.Unknown())
	}
	return root, err
}
