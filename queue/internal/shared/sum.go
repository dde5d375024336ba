// Package shared solves a buffer that holds the cells of several independent links,
// each a queue with one server. Equation numbers are Van Mieghem's.
//
// The generating function (42) is the product of the links' Q(z) = (1 − λ)/(1 − H(z)),
// where H has the coefficients P[a > k]. Short values come from multiplying that out
// (direct.go). Far ones come from dividing each link's dominant pole out, which
// leaves a short polynomial (deflate.go) over the poles alone (poles.go).
package shared

import (
	"context"
	"math/big"

	"github.com/deeptail/deeptail/internal/law"
	"github.com/deeptail/deeptail/internal/memo"
	"github.com/deeptail/deeptail/precise"
	"github.com/deeptail/deeptail/queue/internal/plain"
)

// A Group is some links with the same law of arrivals, whose mean is below 1.
type Group struct {
	Law   law.Law
	Count int
	// Pole is the zero ζ of z − A(z) above 1. It is nil if cells arrive one at a
	// time, so that none ever waits.
	Pole precise.Real
}

// directBelow is the n up to which no other route is tried.
const directBelow = 64

// A Sum is the number of cells of all links. It is safe for concurrent use.
type Sum struct {
	groups []Group
	system bool // whether the cells in service count

	directs  memo.Cache[sized, table]
	surveys  memo.Cache[int, survey]
	probes   memo.Cache[[2]int, probe]
	deflated memo.Cache[uint, polynomial]
	poleSums memo.Cache[poleSumKey, *poleSum]
	residues memo.Cache[uint, []residue]
}

type sized struct {
	size int
	prec uint
}

type poleSumKey struct {
	prec    uint
	forward bool
}

// NewSum returns the cells that wait, or with system all that are present.
func NewSum(groups []Group, system bool) *Sum { return &Sum{groups: groups, system: system} }

// Moments returns the mean and the variance.
func (s *Sum) Moments() plain.Moments {
	total := plain.Moments{Mean: new(big.Rat), Variance: new(big.Rat)}
	for _, g := range s.groups {
		m, count := plain.QueueMoments(g.Law), big.NewRat(int64(g.Count), 1)
		if s.system {
			m = plain.SystemMoments(g.Law)
		}
		m.Mean.Mul(m.Mean, count)
		m.Variance.Mul(m.Variance, count)
		total = total.Plus(m)
	}
	return total
}

// Pole returns the least of the links' poles, and nil if there is none.
func Pole(groups []Group) precise.Real {
	if groups = withPoles(groups); len(groups) == 0 {
		return nil
	}
	return func(ctx context.Context, prec uint) (precise.Ball, error) {
		least, err := groups[0].Pole(ctx, prec)
		for i := 1; i < len(groups) && err == nil; i++ {
			var pole precise.Ball
			if pole, err = groups[i].Pole(ctx, prec); pole.Less(least) {
				least = pole
			} else if !least.Less(pole) {
				least = least.Union(pole)
			}
		}
		return least, err
	}
}

func withPoles(groups []Group) (kept []Group) {
	for _, g := range groups {
		if g.Pole != nil {
			kept = append(kept, g)
		}
	}
	return kept
}

func countLinks(groups []Group) (n int) {
	for _, g := range groups {
		n += g.Count
	}
	return n
}

// Exact returns P[X = n], or with tail P[X > n].
func (s *Sum) Exact(ctx context.Context, n int, tail bool, prec uint) (precise.Ball, error) {
	queues := len(withPoles(s.groups)) > 0
	if !queues && n > countLinks(s.groups) {
		return precise.Int(0, prec), nil
	}
	size := sizeAbove(n)
	if queues && n >= directBelow {
		v, err := s.surveys.Get(ctx, size, func() (survey, error) { return s.survey(ctx, size) })
		if err != nil {
			return precise.Unknown(), err
		}
		if v.pays(size, prec) {
			return s.far(ctx, v, n, tail, prec)
		}
	}
	t, err := s.directs.Get(ctx, sized{size, prec}, func() (table, error) { return s.direct(ctx, size, prec) })
	switch {
	case err != nil:
		return precise.Unknown(), err
	case tail:
		return t.tails[n], nil
	}
	return t.masses[n], nil
}

// sizeAbove returns the first of 8, 12, 16, 24, 32, ... above n. Rounding sizes up
// lets a sweep share its work.
func sizeAbove(n int) int {
	for size := 8; ; size *= 2 {
		if size > n {
			return size
		}
		if size+size/2 > n {
			return size + size/2
		}
	}
}

// far returns a mass or a tail from Q = E/P, where P is the product of the 1 − z/ζ.
//
// Let w be the least ζ, and x the masses or the tails of 1/P, extended to negative
// indices. The value is Σ eⱼ·xₙ₋ⱼ. Since 1/P is 1/(1 − z/w) times a series without
// negative coefficients, xₙ₋ⱼ ≤ wʲ·xₙ. So an error δ in E costs at most Σ|δⱼ|wʲ·xₙ.
func (s *Sum) far(ctx context.Context, v survey, n int, tail bool, prec uint) (precise.Ball, error) {
	work := v.workPrec(prec)
	key, sumPrec := poleSumKey{work, false}, work
	if tail && float64(n)*v.bitsPerCell < float64(work) {
		// The tail is too large to be summed quickly, and so it is cheap as a complement.
		key.forward, sumPrec = true, 2*work
	}
	if err := plain.CheckWork(float64(n*(2*len(s.groups)+blockSize)), sumPrec, 2*n); err != nil {
		return precise.Unknown(), err
	}
	e, err := s.deflated.Get(ctx, work, func() (polynomial, error) { return s.deflate(ctx, v, prec) })
	if err != nil || !e.err.IsFinite() {
		return precise.Unknown(), err
	}
	poles, err := s.poleSums.Get(ctx, key, func() (*poleSum, error) { return newPoleSum(ctx, s.groups, key.forward, sumPrec) })
	if err != nil {
		return precise.Unknown(), err
	}
	x, err := poles.upTo(ctx, n, tail)
	if err != nil {
		return precise.Unknown(), err
	}
	value := precise.Convolve(e.coefficients, x)
	if tail && len(e.coefficients) > len(x) {
		value = value.Add(precise.Sum(e.coefficients[len(x):]).Mul(poles.total))
	}
	return value.Widen(e.err.Mul(x[n])), nil
}
