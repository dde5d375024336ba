package zeros

import (
	"cmp"
	"context"
	"math"
	"math/cmplx"
	"slices"

	"github.com/deeptail/deeptail/internal/parallel"
	"github.com/deeptail/deeptail/precise"
)

// prove polishes the guesses, and returns the zeros if they are all there.
func (f *Finder) prove(ctx context.Context, pole precise.Ball, prec uint) ([]Zero, error) {
	each := 1 + len(f.factors)
	found := make([]Zero, each*len(f.guesses))
	err := parallel.For(ctx, len(f.guesses), func(i int) {
		z := f.guesses[i].Complex128()
		if imag(z) < -1e-6*cmplx.Abs(z) {
			return
		}
		for j, g := range append([]factor{f.simpleFactor(z)}, f.factors...) {
			found[each*i+j] = enclose(ctx, g, f.guesses[i], prec)
		}
	})
	if err != nil {
		return nil, err
	}
	found = slices.DeleteFunc(found, func(z Zero) bool {
		return z.Multiplicity == 0 || z.At.AddInt(-1).ContainsZero() || !pole.IsZero() && !within(z.At, pole)
	})
	found = disjoint(found)
	count := 0
	for _, z := range found {
		if count += z.Multiplicity; !z.Real {
			count += z.Multiplicity
		}
	}
	if count != f.c-1 {
		return nil, nil
	}
	slices.SortStableFunc(found, func(a, b Zero) int { return cmp.Compare(a.angle, b.angle) })
	return found, nil
}

// within reports whether |z| < bound is certain. Few bits nearly always settle it.
func within(z precise.Complex, bound precise.Ball) bool {
	return z.WithPrec(roughBits).Abs().Less(bound) || z.Abs().Less(bound)
}

// enclose returns a zero of g near the guess or its conjugate, or the zero Zero.
func enclose(ctx context.Context, g factor, guess precise.Complex, prec uint) Zero {
	z := g.polish(ctx, guess, prec)
	if z.IsFinite() && z.Imag().ContainsZero() && !z.Imag().Mid().IsZero() {
		z = g.polish(ctx, precise.Rect(z.Real(), precise.Ball{}), prec)
	}
	if z.Imag().Negative() {
		z = z.Conj()
	}
	// The only zero in a disc that is centred on the axis equals its conjugate.
	onAxis := z.Imag().Mid().IsZero()
	if !z.IsFinite() || !onAxis && !z.Imag().Positive() {
		return Zero{}
	}
	return Zero{z, onAxis, g.multiplicity, g.polish, Angle(z)}
}

// disjoint drops discs until no two may meet.
func disjoint(zeros []Zero) []Zero {
	slices.SortFunc(zeros, func(a, b Zero) int {
		x, y := a.At.Real().Mid(), b.At.Real().Mid()
		if x.Less(y) {
			return -1
		} else if y.Less(x) {
			return 1
		}
		return 0
	})
	var reach precise.Ball // the greatest radius
	for _, z := range zeros {
		if r := z.At.Rad(); reach.Less(r) {
			reach = r
		}
	}
	var kept []Zero
next:
	for _, z := range zeros {
		for _, other := range slices.Backward(kept) {
			if other.At.Real().Widen(reach).Less(z.At.Real()) {
				break // as do all the discs before it
			}
			if other.At.Overlaps(z.At) {
				continue next
			}
		}
		kept = append(kept, z)
	}
	return kept
}

// simpleFactor returns a factor for the simple zero near a point. That is f itself, but a
// Poisson law has the cheaper factors of [PolishPoisson], no two of which share a zero.
func (f *Finder) simpleFactor(near complex128) factor {
	general := newton(f.evaluate)
	if f.load == nil {
		return factor{general, 1}
	}
	load, _ := f.load.Float64()
	k := int64(math.Round((cmplx.Phase(near) - load*imag(near)) * float64(f.c) / (2 * math.Pi)))
	return factor{func(ctx context.Context, guess precise.Complex, prec uint) precise.Complex {
		// Only Newton's method on f proves a zero to be real.
		if 2*k%int64(f.c) != 0 {
			const float64Bits = 50
			bits := max(float64Bits, min(int(guess.Prec())-16, guess.Imag().Accuracy()))
			if z := PolishPoisson(ctx, f.load, k, int64(f.c), guess, bits, prec); !z.Imag().ContainsZero() {
				return z
			}
		}
		return general(ctx, guess, prec)
	}, 1}
}
