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
	return z.WithPrec(64).Abs().Less(bound) || z.Abs().Less(bound)
}

// enclose returns a zero of g near the guess or its conjugate, or the zero Zero.
func enclose(ctx context.Context, g factor, guess precise.Complex, prec uint) Zero {
	z, _ := precise.PolishComplexRoot(ctx, g.function, guess, prec) // the caller checks ctx
	if z.IsFinite() && z.Imag().ContainsZero() && !z.Imag().Mid().IsZero() {
		z, _ = precise.PolishComplexRoot(ctx, g.function, precise.Rect(z.Real(), precise.Ball{}), prec)
	}
	if z.Imag().Negative() {
		z = z.Conj()
	}
	// The only zero in a disc that is centred on the axis equals its conjugate.
	onAxis := z.Imag().Mid().IsZero()
	if !z.IsFinite() || !onAxis && !z.Imag().Positive() {
		return Zero{}
	}
	return Zero{z, onAxis, g.multiplicity, g.function, Angle(z)}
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

// simpleFactor returns a factor for the simple zero near z. That is f itself, except
// that for a Poisson law f is the product of z − e^(ρ(z − 1) + 2πik/c) over k, with
// ρ = E[b]/c. These factors are cheaper than f, and no two of them share a zero.
func (f *Finder) simpleFactor(near complex128) factor {
	if f.load == nil {
		return factor{f.evaluate, 1}
	}
	load, _ := f.load.Float64()
	k := int64(math.Round((cmplx.Phase(near) - load*imag(near)) * float64(f.c) / (2 * math.Pi)))
	if 2*k%int64(f.c) == 0 {
		return factor{f.evaluate, 1} // which is exactly real on the axis
	}
	return factor{func(z precise.Complex) (value, slope precise.Complex) {
		load := precise.Rat(f.load, z.Prec())
		angle := precise.Pi(z.Prec()).MulInt(2 * k).QuoInt(int64(f.c))
		e := z.AddInt(-1).Scale(load).Add(precise.Rect(precise.Ball{}, angle)).Exp()
		return z.Sub(e), e.Scale(load).Neg().AddInt(1)
	}, 1}
}
