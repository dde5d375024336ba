// Package zeros encloses the zeros of f(z) = z^c − B(z) inside the unit circle.
//
// B generates a law with B(0) > 0, a mean below c, and a span prime to c. By
// Rouché's theorem f then has c−1 zeros inside the circle, counted with
// multiplicity, and a simple zero at 1. It has no others nearer to the origin than
// ζ, its real zero above 1, since |B(z)| ≤ B(|z|) < |z|^c between the two.
//
// So c−1 zeros in disjoint discs, away from 1 and within ζ, are all of them,
// however they were found. Following paths in float64 finds them in ordinary cases.
// Aberth's iteration on balls resolves clusters, and exact algebra repeated zeros.
package zeros

import (
	"cmp"
	"context"
	"math"
	"math/big"
	"math/cmplx"
	"slices"

	"golang.org/x/sync/semaphore"

	"github.com/deeptail/deeptail/internal/law"
	"github.com/deeptail/deeptail/internal/memo"
	"github.com/deeptail/deeptail/internal/parallel"
	"github.com/deeptail/deeptail/precise"
)

// A Zero is a real zero, or the upper of a conjugate pair.
type Zero struct {
	At           precise.Complex
	Real         bool
	Multiplicity int

	simple function // has a simple zero here
	angle  float64
}

// A function returns a value and a derivative.
type function = func(z precise.Complex) (value, slope precise.Complex)

// A factor is a function whose zeros are simple, and are zeros of f of one multiplicity.
type factor struct {
	function
	multiplicity int
}

// A Finder finds the zeros of one equation. It is safe for concurrent use.
type Finder struct {
	b       law.Law
	c       int
	load    *big.Rat // E[b]/c for a Poisson law, or nil
	pole    precise.Real
	refined memo.Cache[uint, []Zero]

	busy     *semaphore.Weighted // guards the rest
	guesses  []precise.Complex
	factors  []factor
	effort   float64 // spent on Aberth's iteration
	isolated []Zero
	prec     uint // at which isolated was proven
}

// New returns a finder for z^c − B(z). The pole is ζ, or nil if there is none.
func New(b law.Law, c int, pole precise.Real) *Finder {
	f := &Finder{b: b, c: c, pole: pole, busy: semaphore.NewWeighted(1)}
	if p, ok := b.(law.Panjer); ok && p.Order() == 0 {
		f.load = new(big.Rat).Quo(p.Mean(), big.NewRat(int64(c), 1))
	}
	return f
}

func (f *Finder) evaluate(z precise.Complex) (value, slope precise.Complex) {
	b, slope := f.b.ComplexPGF(z)
	lower := z.PowInt(int64(f.c - 1))
	return lower.Mul(z).Sub(b), lower.Scale(precise.Int(int64(f.c), z.Prec())).Sub(slope)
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

// At returns the zeros by rising angle, in the same order at every precision.
// It reports false if prec bits do not tell them apart.
func (f *Finder) At(ctx context.Context, prec uint) (zeros []Zero, ok bool, err error) {
	if f.c == 1 {
		return nil, true, nil
	}
	zeros, err = f.refined.Get(ctx, prec, func() ([]Zero, error) {
		isolated, at, err := f.isolate(ctx, prec)
		if err != nil || at >= prec {
			return isolated, err
		}
		zeros := slices.Clone(isolated)
		return zeros, parallel.For(ctx, len(zeros), func(i int) {
			z := &zeros[i]
			if finer, _ := precise.PolishComplexRoot(ctx, z.simple, z.At, prec); z.At.Contains(finer) {
				z.At = finer
			}
		})
	})
	return zeros, zeros != nil, err
}

// isolate returns the first complete set of zeros that was proven, and its precision.
func (f *Finder) isolate(ctx context.Context, prec uint) ([]Zero, uint, error) {
	if err := f.busy.Acquire(ctx, 1); err != nil {
		return nil, 0, err
	}
	defer f.busy.Release(1)
	if f.isolated != nil {
		return f.isolated, f.prec, nil
	}
	var pole precise.Ball // 0 for none
	var err error
	if f.pole != nil {
		if pole, err = f.pole(ctx, prec); err != nil || !pole.IsFinite() {
			return nil, 0, err
		}
	}
	for _, improve := range []func() error{
		func() error { return f.follow(ctx) },
		func() error { return f.aberth(ctx, pole, prec) },
		func() error { return f.findRepeated(ctx) },
	} {
		if err := improve(); err != nil {
			return nil, 0, err
		}
		if f.isolated, err = f.prove(ctx, pole, prec); err != nil || f.isolated != nil {
			f.prec = prec
			return f.isolated, prec, err
		}
	}
	return nil, 0, nil
}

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

// Angle estimates the argument of the centre of z, from −π to π, at any size.
func Angle(z precise.Complex) float64 {
	re, im := z.Real().Mid(), z.Imag().Mid()
	size := max(re.Log2(), im.Log2())
	if math.IsInf(size, 0) {
		return 0
	}
	return math.Atan2(im.Ldexp(-int64(size)).Float64(), re.Ldexp(-int64(size)).Float64())
}
