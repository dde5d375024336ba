package audit

// Rough comparisons, which only propose a convention.

import (
	"cmp"
	"context"
	"hash/fnv"
	"math"
	"math/big"
	"slices"

	"github.com/deeptail/deeptail/cmd/deeptail/internal/param"
	"github.com/deeptail/deeptail/cmd/deeptail/internal/quantity"
	"github.com/deeptail/deeptail/internal/expansion"
	"github.com/deeptail/deeptail/internal/formula"
	"github.com/deeptail/deeptail/precise"
)

const (
	roughPrec = 106  // bits; the precision at which 20 digits are first tried, so models have it cached
	roughly   = 0.06 // the relative error of a decimal of two digits
)

// propose returns the conventions under which the entries are roughly right, the simplest first.
func (s *search) propose(ctx context.Context) (proposals []convention) {
	conventions := s.conventions(s.first, s.last, s.indexed)
	if s.Index == param.N { // plan first, so that the series is expanded once
		for _, c := range conventions {
			for _, e := range s.sample.Entries {
				_, _ = s.solver(ctx, c, e.Parameters) // a refusal recurs below
			}
		}
	}
	missed := map[convention]int{}
	for _, c := range conventions {
		ratios := s.ratios(ctx, c)
		if ratios == nil {
			continue
		}
		for _, c.period = range []int64{0, 1, 2} {
			signed := slices.Clone(ratios)
			for i, e := range s.sample.Entries {
				n, _ := s.indexOf(e.Parameters)
				signed[i] *= float64(c.sign(n))
			}
			factor, spread, misses := commonRatio(signed)
			for _, c.factor = range slices.Compact([]string{factorNear(factor, roughly, 1), factorNear(factor, spread, maxHeight)}) {
				if c.factor != unknownFactor && s.explains(c, misses) {
					proposals, missed[c] = append(proposals, c), misses
				}
			}
		}
	}
	slices.SortStableFunc(proposals, func(c, d convention) int {
		return cmp.Or(cmp.Compare(missed[c], missed[d]), cmp.Compare(len(s.describe(c)), len(s.describe(d))))
	})
	return proposals
}

// ratios returns each entry over its value under a convention: NaN where both are
// 0, and nil if some value cannot be had.
func (s *search) ratios(ctx context.Context, c convention) []float64 {
	ratios := make([]float64, len(s.rough))
	for i, e := range s.sample.Entries {
		value, err := s.value(ctx, c, e.Parameters)
		if err != nil {
			return nil
		}
		switch x := rough(ctx, value); {
		case x.ContainsZero() && s.rough[i].IsZero():
			ratios[i] = math.NaN()
		case !x.ContainsZero():
			ratios[i] = s.rough[i].Quo(x).Float64()
		}
	}
	return ratios
}

// commonRatio returns the median of the ratios, the median of their relative
// distances from it, and how many are not roughly equal to it.
func commonRatio(ratios []float64) (median, spread float64, misses int) {
	ratios = slices.DeleteFunc(ratios, math.IsNaN)
	if len(ratios) == 0 {
		return 0, 0, 0
	}
	slices.Sort(ratios)
	median = ratios[len(ratios)/2]
	for i, r := range ratios {
		if ratios[i] = math.Abs(r/median - 1); !(ratios[i] <= roughly) {
			misses++
		}
	}
	slices.Sort(ratios)
	return median, 4*ratios[len(ratios)/2] + 1e-13, misses
}

// solver plans an entry under a convention.
func (s *search) solver(ctx context.Context, c convention, cells []string) (quantity.Solver, error) {
	point, err := s.at(ctx, c, cells)
	if err != nil {
		return nil, err
	}
	_, solve, err := s.planPoint(ctx, point)
	return solve, err
}

// value returns the value of an entry under a convention, before its sign and factor.
func (s *search) value(ctx context.Context, c convention, cells []string) (quantity.Number, error) {
	solve, err := s.solver(ctx, c, cells)
	if err != nil {
		return quantity.Number{}, err
	}
	result, err := solve(ctx)
	return result.Number, err
}

// evaluate returns the value of a formula, or the zero Number if it has none.
func evaluate(ctx context.Context, text string) quantity.Number {
	tree, err := formula.Parse(text)
	if err != nil {
		return quantity.Number{}
	}
	v, err := expansion.Constant(ctx, tree)
	if err != nil {
		return quantity.Number{}
	}
	return quantity.Number(v)
}

func roughEntry(ctx context.Context, text string) precise.Ball {
	if d, err := precise.ParseDecimal(text); err == nil { // its exponent may be too large to write out
		return d.Ball(roughPrec)
	}
	return rough(ctx, evaluate(ctx, text))
}

// rough encloses a number, or a polynomial at an arbitrary point that its names decide.
func rough(ctx context.Context, x quantity.Number) precise.Ball {
	if !x.Polynomial.IsZero() {
		point := map[string]*big.Rat{}
		for _, name := range x.Polynomial.Names() {
			hash := fnv.New32()
			_, _ = hash.Write([]byte(name)) // it never fails
			point[name] = big.NewRat(int64(hash.Sum32()%997+500), 1009)
		}
		return precise.Rat(x.Polynomial.At(point), roughPrec)
	}
	if x.Real != nil {
		if ball, err := x.Real(ctx, roughPrec); err == nil {
			return ball
		}
	}
	return precise.Unknown()
}

// scaled returns sign·factor·x, or the zero Number for an irrational multiple of a polynomial.
func scaled(x quantity.Number, sign int64, factor quantity.Number) (product quantity.Number) {
	if factor.Exact != nil {
		r := new(big.Rat).Mul(factor.Exact, big.NewRat(sign, 1))
		if product.Polynomial = x.Polynomial.Scale(r); x.Exact != nil {
			product.Exact = r.Mul(r, x.Exact)
		}
	}
	if x.Real != nil {
		product.Real = func(ctx context.Context, prec uint) (precise.Ball, error) {
			a, err := x.Real(ctx, prec)
			if err != nil {
				return a, err
			}
			b, err := factor.Real(ctx, prec)
			return a.Mul(b).MulInt(sign), err
		}
	}
	return product
}
