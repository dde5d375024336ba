package queue

import (
	"context"

	"github.com/deeptail/deeptail/precise"
	"github.com/deeptail/deeptail/queue/internal/priority"
	"github.com/deeptail/deeptail/queue/internal/tie"
)

// Distribution returns the law of a variable for one class. A class's [Queue] is its
// cells that are present and not in service.
//
// Masses and tails have the method [Asymptotic]: (26) and (30) for the low class, and
// their sums in the manner of (31). Tails also have [Chernoff]. The high class is a plain
// [FIFO] and has all its methods. Its Asymptotic is its [Pole], which is (23) and (27).
func (p *Priority) Distribution(class Class, of Variable) (*Distribution, error) {
	q, err := p.alone(class)
	if err != nil {
		return nil, err
	}
	if q != nil {
		d, err := q.Distribution(of)
		if err != nil {
			return nil, err
		}
		return &Distribution{poleAsAsymptotic(d.pmf), poleAsAsymptotic(d.tail), d.mean, d.variance}, nil
	}
	v, err := lowVariable(of)
	if err != nil {
		return nil, err
	}
	d := withMoments(p.low.Moments(v))
	d.pmf = func(n int64) (Quantity, error) {
		// The forms with a power of n have no value at 0.
		return p.lowQuantity(v, n, p.low.PMF, p.low.AsymptoticPMF, n > 0 || of == Wait)
	}
	d.tail = func(n int64) (Quantity, error) {
		q, err := p.lowQuantity(v, n, p.low.Tail, p.low.AsymptoticTail, true)
		if err != nil {
			return q, err
		}
		q.Real = tie.Recognise(q.Real, func(ctx context.Context, prec uint) (float64, error) { return p.low.TailBits(ctx, v, int(n), prec) })
		if p.low.Waits() {
			q = q.with(Chernoff, lowFormula(p.low.Chernoff).at(v, n))
		}
		return q, nil
	}
	return d, nil
}

func poleAsAsymptotic(f func(n int64) (Quantity, error)) func(n int64) (Quantity, error) {
	return func(n int64) (Quantity, error) {
		q, err := f(n)
		if pole := q.find(Pole); pole != nil {
			q = q.withTerms(Asymptotic, pole.value)
		}
		return q, err
	}
}

func lowVariable(of Variable) (priority.Variable, error) {
	switch of {
	case System:
		return priority.System, nil
	case Queue:
		return priority.Queue, nil
	case Delay:
		return priority.Delay, nil
	case Wait:
		return priority.Wait, nil
	}
	return 0, invalid("of", "%q is not a variable: give system, queue, delay or wait", string(of))
}

type lowFormula func(ctx context.Context, of priority.Variable, n int, prec uint) (precise.Ball, error)

func (f lowFormula) at(of priority.Variable, n int64) precise.Real {
	return limited(func(ctx context.Context, prec uint) (precise.Ball, error) { return f(ctx, of, int(n), prec) }, "at")
}

func (p *Priority) lowQuantity(of priority.Variable, n int64, exact, asymptotic lowFormula, defined bool) (Quantity, error) {
	if limit := p.low.Limit(of); n > limit {
		return Quantity{}, invalid("at", "%d is past the limit of %d for the low class: give less", n, limit)
	}
	q := exactly(exact.at(of, n))
	if defined && p.low.Waits() {
		q = q.with(Asymptotic, asymptotic.at(of, n))
	}
	return q, nil
}

// A Regime names the singularity of a generating function that is nearest to the
// origin, at a distance R. It sets the shape of the far tail.
type Regime string

// The regimes.
const (
	PoleRegime        Regime = "pole"                  // masses fall as R⁻ⁿ
	TransitionRegime  Regime = "pole and branch point" // both at once: R⁻ⁿ/√n
	BranchPointRegime Regime = "branch point"          // R⁻ⁿ/(n·√n)
)

// Singularities are the two points at which a class's generating function can be singular.
type Singularities struct {
	Regime Regime
	// Dominant is the radius of convergence: BranchPoint in its regime, and otherwise Pole.
	Dominant precise.Real
	// Pole is never above BranchPoint. In BranchPointRegime it lies on the other
	// branch of the square root, and so the generating function is regular there.
	Pole precise.Real
	// BranchPoint is nil for the high class, and if high cells come one at a time or not at all.
	BranchPoint precise.Real
}

// Singularities returns the singularities of a variable for one class. The regime is
// proven, also when the two coincide.
func (p *Priority) Singularities(ctx context.Context, class Class, of Variable) (Singularities, error) {
	q, err := p.alone(class)
	if err != nil {
		return Singularities{}, err
	}
	v, err := lowVariable(of)
	if err != nil {
		return Singularities{}, err
	}
	if q != nil {
		pole, err := q.Pole()
		if err != nil {
			return Singularities{}, err
		}
		return Singularities{Regime: PoleRegime, Dominant: pole.Real, Pole: pole.Real}, nil
	}
	if _, err := p.total.Pole(); err != nil {
		return Singularities{}, err
	}
	regime, err := p.low.Regime(ctx, v)
	if err != nil {
		return Singularities{}, err
	}
	names := [...]Regime{priority.AtPole: PoleRegime, priority.AtBoth: TransitionRegime, priority.AtBranchPoint: BranchPointRegime}
	s := Singularities{Regime: names[regime], Dominant: p.low.Dominant(v), Pole: p.low.Pole(v)}
	if p.low.Branches() {
		s.BranchPoint = p.low.BranchPoint(v)
	}
	return s, nil
}
