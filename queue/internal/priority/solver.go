package priority

import (
	"context"
	"slices"

	"github.com/deeptail/deeptail/precise"
)

const (
	// newtonSteps caps the steps at one precision.
	newtonSteps = 100
	// firstRung is the greatest precision at which a solution is sought from afar.
	firstRung = 128
	// evaluationsPerPoint is about the work of a solution and its use, in evaluations at full precision.
	evaluationsPerPoint = 4
)

// A solver encloses y(z), the solution of y = Φ(y, z), for |z| ≤ ρ.
//
// It rests on a number s with Φ(s, ρ) < s and κ = ∂Φ/∂y(s, ρ) < 1. No coefficient of
// Φ is negative, so for |z| ≤ ρ the map y ↦ Φ(y, z) takes the disc |y| ≤ s into itself
// and shrinks distances by the factor κ. Its one fixed point there is the limit of
// the iterates of 0, which is the power series y(z). Any point x of the disc is
// within δ = |Φ(x, z) − x|/(1 − κ) of it. Between the two, ∂Φ/∂y changes by at most
// δ·∂²Φ/∂y²(s, ρ), so a Newton step from x with the slope widened that much encloses y(z).
type solver struct {
	square precise.Ball // s²
	bend   precise.Ball // ∂²Φ/∂y²(s, ρ)/(1 − κ)
	rungs  []uint       // rising precisions
	kernel kernel
}

// newSolver returns a solver that works at the precision of rho. It looks for s
// on the way to y(outer), for an outer between rho and the singularity of y.
func newSolver(ctx context.Context, k kernel, rho, outer precise.Ball) (*solver, bool) {
	inner, steer := k.section(rho), k.section(outer)
	s := precise.Int(0, rho.Prec())
	for i := uint(0); i < rho.Prec() && s.IsFinite() && ctx.Err() == nil; i++ {
		// Φ is convex in y, so Newton's steps rise toward y(outer) and never pass it.
		value, slope := steer(s)
		s = s.Add(value.Sub(s).Quo(slope.Neg().AddInt(1))).Mid()
		value, slope = inner(s)
		if slack := slope.Neg().AddInt(1); s.Positive() && value.Less(s) && slack.Positive() {
			return &solver{s.Sqr(), k.partials(s, rho).yy.Quo(slack).WithPrec(64), ladder(rho.Prec()), k}, true
		}
	}
	return nil, false
}

// ladder returns precisions that about double up to prec.
func ladder(prec uint) []uint {
	rungs := []uint{prec}
	for len(rungs) == 1 || prec > firstRung {
		prec = prec/2 + 16
		rungs = append(rungs, prec)
	}
	slices.Reverse(rungs)
	return rungs
}

func (s *solver) inside(y precise.Complex) bool {
	parts := []precise.Ball{y.Real(), y.Imag()}
	return precise.Dot(parts, parts).Less(s.square)
}

// follow returns solve for points in even steps along a path. Its guess continues
// the last two solutions.
func (s *solver) follow(ctx context.Context) func(z precise.Complex) (precise.Complex, complexFunc) {
	var last, step precise.Complex
	started := false
	return func(z precise.Complex) (precise.Complex, complexFunc) {
		y, section := s.solve(ctx, z, last.Add(step))
		if started {
			step = y.Sub(last)
		}
		last, started = y, true
		return y, section
	}
}

// solve encloses y(z), starting from a guess. It also returns the kernel at z.
func (s *solver) solve(ctx context.Context, z, y precise.Complex) (precise.Complex, complexFunc) {
	if y = y.Mid(); !s.inside(y) {
		y = precise.Complex{}
	}
	last := len(s.rungs) - 1
	section := s.kernel.complexSection(z.WithPrec(s.rungs[last]))
	for _, prec := range s.rungs[:last] {
		y = s.improve(ctx, section, y.WithPrec(prec).Mid())
	}
	return s.enclose(section, y.WithPrec(s.rungs[last]).Mid()), section
}

// enclose takes the proven Newton step from x, however far that is from the solution.
func (s *solver) enclose(section complexFunc, x precise.Complex) precise.Complex {
	if !s.inside(x) {
		return x.Widen(precise.Unknown())
	}
	value, slope := section(x)
	residual := value.Sub(x)
	drift := residual.Real().Abs().Add(residual.Imag().Abs()).Mul(s.bend)
	return x.Sub(residual.Quo(slope.AddInt(-1).Widen(drift)))
}

// improve takes Newton's steps, or plain iterations where those would leave the
// disc, until the next step would be lost in y's rounding. It proves nothing.
func (s *solver) improve(ctx context.Context, section complexFunc, y precise.Complex) precise.Complex {
	small := (s.square.Log2() - float64(y.Prec())) / 2
	for i := 0; i < newtonSteps && ctx.Err() == nil; i++ {
		value, slope := section(y)
		step := value.Sub(y).Quo(slope.AddInt(-1))
		if !step.IsFinite() {
			break
		}
		if y = y.Sub(step).Mid(); !s.inside(y) {
			y = value.Mid()
		}
		if step.ContainsZero() || max(step.Real().Log2(), step.Imag().Log2()) < small {
			break
		}
	}
	return y
}
