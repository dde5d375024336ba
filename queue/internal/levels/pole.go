package levels

import (
	"context"
	"math"
	"slices"

	"github.com/deeptail/deeptail/precise"
)

// The transform of a chain is the matrix M(z) whose entry (i, j) is the sum of
// probability × z^step over the moves from phase i to phase j. The logarithm of its
// spectral radius χ(z) is convex in log z (Kingman), and χ(1) = 1. So for a chain that drifts
// down but can rise without bound, χ is below 1 from z = 1 up to one number ζ, and above 1
// beyond it. That number is the dominant pole of the generating function of the level.
//
// For M ≥ 0, χ < 1 holds exactly if Gaussian elimination of I − M meets only positive
// pivots, and a first pivot that is not positive but negative shows χ > 1. With balls this
// proves on which side of ζ a point lies.

// poleGuardBits are added to the precision of the elimination.
const poleGuardBits = 64

// factors is the Gaussian elimination of I − M, as far as its pivots are positive.
type factors struct {
	order []int // the phases, as they are removed
	// lower[i] and upper[i] hold the entries of row and column i, negated, at the phases removed before i.
	lower, upper [][]precise.Ball
	pivots       []precise.Ball
}

// eliminate removes the phase with the greatest pivot first. That leaves a phase that is
// often visited to the last, and so the pivots before it stay clear of 0.
func eliminate(ctx context.Context, m [][]precise.Ball) factors {
	n := len(m)
	f := factors{order: make([]int, n), lower: make([][]precise.Ball, n), upper: make([][]precise.Ball, n)}
	diagonal := make([]precise.Ball, n)
	for i := range n {
		f.order[i], diagonal[i] = i, m[i][i].Neg().AddInt(1)
	}
	for step := 0; step < n && ctx.Err() == nil; step++ {
		for other := step + 1; other < n; other++ {
			if diagonal[f.order[step]].Less(diagonal[f.order[other]]) {
				f.order[step], f.order[other] = f.order[other], f.order[step]
			}
		}
		k := f.order[step]
		if f.pivots = append(f.pivots, diagonal[k]); !diagonal[k].Positive() {
			break
		}
		inverse := diagonal[k].Inv()
		for _, i := range f.order[step+1:] {
			upper := m[k][i].Add(precise.Dot(f.lower[k], f.upper[i]))
			lower := m[i][k].Add(precise.Dot(f.lower[i], f.upper[k])).Mul(inverse)
			f.upper[i], f.lower[i], diagonal[i] = append(f.upper[i], upper), append(f.lower[i], lower), diagonal[i].Sub(lower.Mul(upper))
		}
	}
	return f
}

// Eigenvectors returns left and right eigenvectors of an irreducible matrix M ≥ 0 whose
// spectral radius is 1.
func Eigenvectors(ctx context.Context, m [][]precise.Ball) (left, right []precise.Ball) {
	n, f := len(m), eliminate(ctx, m)
	left, right = make([]precise.Ball, n), make([]precise.Ball, n)
	for step, k := range slices.Backward(f.order) {
		switch {
		case len(f.pivots) < n:
			left[k], right[k] = precise.Unknown(), precise.Unknown()
		case step == n-1:
			left[k] = precise.Int(1, f.pivots[step].Prec())
			right[k] = left[k]
		default:
			for _, i := range f.order[step+1:] {
				left[k], right[k] = left[k].Add(left[i].Mul(f.lower[i][step])), right[k].Add(f.upper[i][step].Mul(right[i]))
			}
			right[k] = right[k].Quo(f.pivots[step])
		}
	}
	return left, right
}

// A probe is what the elimination shows at z = 1 + u.
type probe struct {
	u            precise.Ball
	below, above bool // whether z is proven to lie below or above ζ
	// value is det(I − M(z))/u, which is smooth and has a simple zero at ζ. It is
	// unknown if the elimination has stopped early.
	value precise.Ball
}

// open reports whether z is too near ζ to tell.
func (p probe) open() bool { return !p.below && !p.above && p.value.IsFinite() }

// Pole returns ζ, given the transform at any exact z > 1, to the precision of z. The phases
// must be irreducible, and the chain must drift down and be able to rise without bound.
func Pole(ctx context.Context, transform func(z precise.Ball) [][]precise.Ball, prec uint) (precise.Ball, error) {
	one := precise.Int(1, prec+poleGuardBits)
	look := func(u precise.Ball) probe {
		z := u.Add(one).Mid()
		m := transform(z)
		p := probe{u: z.Sub(one), value: precise.Unknown()}
		if pivots := eliminate(ctx, m).pivots; len(pivots) > 0 {
			last := pivots[len(pivots)-1]
			p.below, p.above = len(pivots) == len(m) && last.Positive(), last.Negative()
			if len(pivots) == len(m) {
				p.value = p.u.Inv()
				for _, pivot := range pivots {
					p.value = p.value.Mul(pivot)
				}
			}
		}
		return p
	}
	u := searchPole(ctx, look, one, prec)
	for gap := int64(prec); gap > 0 && u.IsFinite() && ctx.Err() == nil; gap = min(gap-1, gap*7/8) {
		if low, high := look(u.Sub(u.Ldexp(-gap))), look(u.Add(u.Ldexp(-gap))); low.below && high.above {
			return low.u.Union(high.u).Add(one), ctx.Err()
		}
	}
	return precise.Unknown(), ctx.Err()
}

// searchPole estimates ζ − 1. It brackets it between powers of two, and then takes secant
// steps, or bisects where those leave the bracket or fail to shrink, as in Brent's method.
func searchPole(ctx context.Context, look func(u precise.Ball) probe, one precise.Ball, prec uint) precise.Ball {
	previous, latest := probe{}, look(one)
	for exp, rising := int64(1), latest.below; latest.below == rising && !latest.open(); exp *= 2 {
		switch previous = latest; {
		case ctx.Err() != nil || exp > 1<<40 || !rising && exp > 2*int64(prec):
			return precise.Unknown()
		case rising:
			latest = look(one.Ldexp(exp))
		default:
			latest = look(one.Ldexp(-min(exp, int64(prec)/2)))
		}
	}
	low, high := previous.u, latest.u
	if latest.below {
		low, high = high, low
	}
	steps := [2]float64{math.Inf(1), math.Inf(1)} // the logarithms of the last two
	for !latest.open() && steps[1] > latest.u.Log2()-float64(prec)-8 && ctx.Err() == nil {
		a, b := previous.value.Mid(), latest.value.Mid()
		next := latest.u.Sub(b.Mul(latest.u.Sub(previous.u)).Quo(b.Sub(a))).Mid()
		near := high.Log2()-low.Log2() <= 1
		if !near || !low.Less(next) || !next.Less(high) || next.Sub(latest.u).Log2() > steps[0]-1 {
			next = low.Mul(high).Sqrt().Mid()
		}
		steps = [2]float64{steps[1], next.Sub(latest.u).Mid().Log2()}
		previous, latest = latest, look(next)
		if latest.below {
			low = latest.u
		} else {
			high = latest.u
		}
		if latest.u.Sub(previous.u).ContainsZero() {
			break
		}
	}
	return latest.u.Mid()
}
