package priority

import (
	"math/big"
	"testing"

	"github.com/deeptail/deeptail/internal/law"
	"github.com/deeptail/deeptail/precise"
	"github.com/deeptail/deeptail/series"
)

// A skewed integrand errs by nearly as much as the contract of an integrand allows.
type skewed struct{ integrand }

func (s skewed) numerator(x, a, slope precise.Complex, cutoff precise.Ball) precise.Complex {
	return s.integrand.numerator(x, a, slope, cutoff).Add(precise.Rect(s.bound(x.Abs(), cutoff).MulInt(7).QuoInt(8), precise.Ball{}))
}

// An offset integrand claims that its integral may miss the tail by 1.
type offset struct{ integrand }

func (offset) remainder(precise.Ball) precise.Ball { return precise.Int(1, 64) }

// Each contour is so coarse in one respect that its result misses the tail without the bound on that error.
func TestCoarseContoursEncloseTheTail(t *testing.T) {
	const n, prec = 60, 200
	ctx, m := t.Context(), newLow(NewSplit(law.Poisson(big.NewRat(3, 5)), big.NewRat(3, 10)))
	pole := must(m.totalPole(ctx, prec))
	for _, c := range []struct {
		name                         string
		cutoff, inner, radius, outer float64 // logarithms of their ratios to the pole
		nodes                        int64
		skew                         bool
	}{
		{"all nodes left out", -0.1, -0.2, -0.1, -0.05, 2000, false},
		{"the pole just outside the ring", 0.4, -0.3, -0.01, -0.005, 400, false},
		{"the pole just inside the ring's hole", 0.8, 0.001, 0.002, 0.2, 400, false},
		{"the pole alone", 0.4, 0, 0, 0.05, 0, false},
		{"a residue that is off", 0.001, 0, 0, 0.3, 0, true},
	} {
		for _, of := range []Variable{System, Queue, Delay} {
			k := &contour{
				f: m.integrand(of, n), total: m.joint.Total(), pole: pole, cutoff: scaled(must(m.Dominant(of)(ctx, prec)), c.cutoff/2),
				inner: scaled(pole, c.inner), radius: scaled(pole, c.radius), nodes: c.nodes,
			}
			if c.skew {
				k.f = skewed{k.f}
			}
			if !k.setOuter(ctx, scaled(pole, c.outer)) {
				t.Fatalf("%s, variable %d: no bounds", c.name, of)
			}
			want := must(m.Tail(ctx, of, n, 100))
			if got := must(k.tail(ctx)); !got.IsFinite() || !got.Contains(want) {
				t.Errorf("%s, variable %d: %v, want %v", c.name, of, got, want)
			}
			if k.f = (offset{k.f}); !must(k.tail(ctx)).Contains(want.AddInt(1)) {
				t.Errorf("%s, variable %d: the remainder is not in the radius", c.name, of)
			}
		}
	}
}

// At a small n, cutting Ψ makes a large difference. The twin expands Ψ in z and cuts it.
func TestCutOfTheContentsIsWithinItsBounds(t *testing.T) {
	const n, prec = 2, 200
	ctx, split := t.Context(), NewSplit(law.Poisson(big.NewRat(3, 5)), big.NewRat(7, 10))
	m, one := newLow(split), precise.Int(1, prec)
	f, share, rest := m.integrand(Queue, n), precise.Rat(split.share, prec), precise.Rat(split.rest, prec)
	twin := func(x precise.Ball) (numerator precise.Ball) {
		a, slope := split.total.PGF(x)
		low := split.total.Taylor(share, n+1)
		for k := range low {
			low[k] = low[k].Mul(rest.PowInt(int64(k)))
		}
		gap := series.Polynomial([]precise.Ball{share.Sub(x), rest}, n+1)
		psi := must(gap.Quo(ctx, gap.Sub(series.New(low).AddConst(a.Neg()).Scale(share))))
		for j, c := range psi.Coeffs() {
			numerator = numerator.Add(c.Mul(x.Sub(a.Mul(share)).Quo(rest).PowInt(int64(j - n - 1))))
		}
		return numerator.Mul(one.Sub(slope.Mul(share))).MulRat(m.idle)
	}
	for _, cutoff := range []precise.Ball{precise.Float(1.5, prec), precise.Int(3, prec)} {
		if missed := one.Sub(twin(one).Quo(precise.Rat(m.idle, prec))); !missed.Positive() || !missed.Less(f.remainder(cutoff)) {
			t.Errorf("cutoff %v: the residue at 1 misses %v, the bound is %v", cutoff, missed, f.remainder(cutoff))
		}
		for _, x := range []precise.Ball{precise.Float(1.1, prec), precise.Int(2, prec)} {
			z := precise.Rect(x, precise.Ball{})
			a, slope := split.total.ComplexPGF(z)
			if got := f.numerator(z, a, slope, cutoff).Real().Widen(f.bound(x, cutoff)); !got.IsFinite() || !got.Contains(twin(x)) {
				t.Errorf("cutoff %v at %v: %v, want %v", cutoff, x, got, twin(x))
			}
		}
	}
}
