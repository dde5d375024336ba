package shared

import (
	"context"
	"math"
	"math/bits"
	"slices"

	"github.com/deeptail/deeptail/precise"
	"github.com/deeptail/deeptail/queue/internal/plain"
)

// A survey estimates, at a low precision, how long and how precise the links'
// polynomials must be. It only steers: a wrong estimate gives a wider ball.
type survey struct {
	groups      []Group
	rates       []float64 // for each group, the bits that one more term gains; nil if one is too slow
	lostBits    float64   // to cancellation among the terms of E, at z = w
	spareBits   uint      // for rounding, and for the cancellation in ζ − 1
	bitsPerCell float64   // log₂ w
}

// A probe is what some terms of one link's E tell.
type probe struct{ accuracy, lostBits float64 }

const (
	// A probe takes firstProbe terms and doubles them, up to lastProbe, until it has probeBits.
	firstProbe = 16
	lastProbe  = 1 << 14
	probeBits  = 40
	// roundingBits covers the rounding in sums and recurrences of up to 2¹⁷ terms.
	roundingBits = 32
)

// survey probes every group with at most size terms.
func (s *Sum) survey(ctx context.Context, size int) (survey, error) {
	v := survey{groups: s.groups}
	for _, g := range s.groups {
		v.spareBits = max(v.spareBits, roundingBits+uint(-2*precise.Rat(plain.Idle(g.Law), boundBits).Log2()))
	}
	prec := 3*probeBits + v.spareBits
	w, err := Pole(s.groups)(ctx, prec)
	if err != nil {
		return v, err
	}
	v.bitsPerCell = w.Log().Float64() / math.Ln2
	for i, g := range s.groups {
		for m := firstProbe; len(v.rates) == i; m *= 2 {
			if m > min(size, lastProbe) {
				return survey{}, nil
			}
			p, err := s.probes.Get(ctx, [2]int{i, m}, func() (probe, error) {
				e, err := s.deflateLink(ctx, g, w, m, prec)
				var value precise.Ball
				for _, c := range slices.Backward(e.coefficients) {
					value = value.Mul(w).Add(c)
				}
				return probe{e.norm.Log2() - e.err.Log2(), e.norm.Log2() - value.Log2()}, err
			})
			if err != nil {
				return v, err
			}
			if p.accuracy >= probeBits+p.lostBits {
				v.rates = append(v.rates, p.accuracy/float64(m))
				v.lostBits += float64(g.Count) * max(0, p.lostBits)
			}
		}
	}
	return v, nil
}

// targetBits returns the relative accuracy, in the norm, that leaves a result prec bits.
func (v survey) targetBits(prec uint) uint { return prec + uint(v.lostBits) }

func (v survey) workPrec(prec uint) uint { return v.targetBits(prec) + v.spareBits }

// length returns the number of terms for group i.
func (v survey) length(i int, prec uint) int { return 2 + int(float64(v.targetBits(prec))/v.rates[i]) }

func (v survey) longest(prec uint) (m int) {
	for i := range v.rates {
		m = max(m, v.length(i, prec))
	}
	return m
}

// products estimates the work of finding the polynomials and multiplying them.
func (v survey) products(prec uint) (total float64) {
	for i, g := range v.groups {
		total += float64(v.length(i, prec)) * float64(v.longest(prec)) * float64(2*bits.Len(uint(g.Count)))
	}
	return total
}

// pays reports whether the polynomials are shorter than the tables that they replace.
func (v survey) pays(size int, prec uint) bool { return v.rates != nil && 2*v.longest(prec) < size }
