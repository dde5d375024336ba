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
	"context"
	"math"
	"math/big"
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

	polish polisher // of a factor with a simple zero here
	angle  float64
}

// A polisher encloses the one zero of some function near a guess, or returns an unknown disc.
// The caller checks the context.
type polisher func(ctx context.Context, guess precise.Complex, prec uint) precise.Complex

// newton returns the polisher of a function that gives its value and its derivative.
func newton(f func(z precise.Complex) (value, slope precise.Complex)) polisher {
	return func(ctx context.Context, guess precise.Complex, prec uint) precise.Complex {
		z, _ := precise.PolishComplexRoot(ctx, f, guess, prec)
		return z
	}
}

// A factor stands for a function whose zeros are simple, and are zeros of f of one multiplicity.
type factor struct {
	polish       polisher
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
	prec     uint // of the last search
}

// New returns a finder for z^c − B(z). The pole is ζ, or nil if there is none.
func New(b law.Law, c int, pole precise.Real) *Finder {
	f := &Finder{b: b, c: c, pole: pole, busy: semaphore.NewWeighted(1)}
	if law.IsPoisson(b) {
		f.load = new(big.Rat).Quo(b.Mean(), big.NewRat(int64(c), 1))
	}
	return f
}

func (f *Finder) evaluate(z precise.Complex) (value, slope precise.Complex) {
	b, slope := f.b.ComplexPGF(z)
	lower := z.PowInt(int64(f.c - 1))
	return lower.Mul(z).Sub(b), lower.Scale(precise.Int(int64(f.c), z.Prec())).Sub(slope)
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
			if finer := z.polish(ctx, z.At, prec); z.At.Contains(finer) {
				z.At = finer
			}
		})
	})
	return zeros, zeros != nil, err
}

// searchBits is the precision at which a search starts, however many bits are wanted.
const searchBits = 400

// isolate returns the first complete set of zeros that was proven, and its precision.
// It searches at up to prec bits.
func (f *Finder) isolate(ctx context.Context, prec uint) ([]Zero, uint, error) {
	if err := f.busy.Acquire(ctx, 1); err != nil {
		return nil, 0, err
	}
	defer f.busy.Release(1)
	for f.isolated == nil && f.prec < prec {
		next := min(prec, max(searchBits, 2*f.prec))
		zeros, err := f.search(ctx, next)
		if err != nil {
			return nil, 0, err
		}
		f.isolated, f.prec = zeros, next
	}
	return f.isolated, f.prec, nil
}

// search tries ever dearer ways to find all the zeros at prec bits.
func (f *Finder) search(ctx context.Context, prec uint) (zeros []Zero, err error) {
	var pole precise.Ball // 0 for none
	if f.pole != nil {
		if pole, err = f.pole(ctx, prec); err != nil || !pole.IsFinite() {
			return nil, err
		}
	}
	for _, improve := range []func() error{
		func() error { return f.follow(ctx) },
		func() error { return f.aberth(ctx, pole, prec) },
		func() error { return f.findRepeated(ctx) },
	} {
		if err := improve(); err != nil {
			return nil, err
		}
		if zeros, err = f.prove(ctx, pole, prec); err != nil || zeros != nil {
			return zeros, err
		}
	}
	return nil, nil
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
