package priority

import (
	"context"
	"math/big"
	"slices"

	"github.com/deeptail/deeptail/internal/law"
	"github.com/deeptail/deeptail/precise"
	"github.com/deeptail/deeptail/queue/internal/pgf"
)

// A Split law makes each cell a high one with probability α, independently of the
// others: A(y, z) = A_T(αy + (1−α)z).
type Split struct {
	total, high law.Law
	share, rest *big.Rat // α and 1 − α
}

// NewSplit returns the law with the given total and 0 ≤ share ≤ 1.
func NewSplit(total law.Law, share *big.Rat) *Split {
	return &Split{total, thin(total, share), new(big.Rat).Set(share), complement(share)}
}

// thin returns the law of the cells that are left when each is kept with probability share.
func thin(l law.Law, share *big.Rat) law.Law {
	if share.Sign() == 0 {
		return l.Sum(0)
	}
	if p, ok := l.(law.Panjer); ok {
		switch mean := new(big.Rat).Mul(p.Mean(), share); {
		case p.Order() > 0:
			return law.Binomial(p.Order(), mean)
		case p.Order() < 0:
			return law.NegBinomial(-p.Order(), mean)
		default:
			return law.Poisson(mean)
		}
	}
	// Horner's rule in (drop + keep·y)/denominator, with every denominator cleared.
	masses := listedMasses(l)
	keep, drop := share.Num(), new(big.Int).Sub(share.Denom(), share.Num())
	scale := commonDenominator(masses)
	weights := make([]big.Int, len(masses))
	var part big.Int
	for k, mass := range slices.Backward(masses) {
		for i := len(masses) - 1 - k; i > 0; i-- {
			weights[i].Mul(&weights[i], drop).Add(&weights[i], part.Mul(&weights[i-1], keep))
		}
		part.Quo(scale, mass.Denom())
		weights[0].Mul(&weights[0], drop).Add(&weights[0], part.Mul(&part, mass.Num()))
		scale.Mul(scale, share.Denom())
	}
	return fromWeights(weights)
}

// listedMasses returns the masses of a listed law that is not a sum of copies.
func listedMasses(l law.Law) []*big.Rat {
	masses, _ := l.(law.Listed).Masses()
	return masses
}

func fromWeights(weights []big.Int) law.Law {
	masses := make([]*big.Rat, len(weights))
	for k := range weights {
		masses[k] = new(big.Rat).SetInt(&weights[k])
	}
	return law.FromMasses(masses)
}

func commonDenominator(rs []*big.Rat) *big.Int {
	denominator, common := big.NewInt(1), new(big.Int)
	for _, r := range rs {
		common.GCD(nil, nil, denominator, r.Denom())
		denominator.Mul(denominator, common.Quo(r.Denom(), common))
	}
	return denominator
}

// Total implements [Joint].
func (s *Split) Total() law.Law { return s.total }

// High implements [Joint].
func (s *Split) High() law.Law { return s.high }

func (s *Split) section(z precise.Ball) func(precise.Ball) (value, slope precise.Ball) {
	low := z.MulRat(s.rest)
	return func(y precise.Ball) (value, slope precise.Ball) {
		value, slope = s.total.PGF(y.MulRat(s.share).Add(low))
		return value, slope.MulRat(s.share)
	}
}

func (s *Split) complexSection(z precise.Complex) complexFunc {
	fine, low := precise.Rat(s.share, z.Prec()), z.Scale(precise.Rat(s.rest, z.Prec()))
	return func(y precise.Complex) (value, slope precise.Complex) {
		share := fine.WithPrec(y.Prec())
		value, slope = s.total.ComplexPGF(y.Scale(share).Add(low.WithPrec(y.Prec())))
		return value, slope.Scale(share)
	}
}

// branchPoint solves α·A_T′(x) = 1 for x = αy + (1−α)z.
func (s *Split) branchPoint(ctx context.Context, prec uint) (y, z precise.Ball, err error) {
	x, err := risingRoot(ctx, func(x precise.Ball) (value, slope precise.Ball) {
		a := s.total.Taylor(x, 3)
		return a[1].MulRat(s.share).AddInt(-1), a[2].MulRat(s.share).Ldexp(1)
	}, 1, s.total.Radius(), prec)
	y, _ = s.total.PGF(x)
	return y, x.Sub(y.MulRat(s.share)).MulRat(new(big.Rat).Inv(s.rest)), err
}

func (s *Split) cost(prec uint) float64 { return 2 + pgf.PGFCost(s.total, prec) }

func (s *Split) partials(y, z precise.Ball) partials {
	a := s.total.Taylor(y.MulRat(s.share).Add(z.MulRat(s.rest)), 3)
	high, low := a[2].Ldexp(1).MulRat(s.share), a[2].Ldexp(1).MulRat(s.rest)
	return partials{a[1].MulRat(s.share), a[1].MulRat(s.rest), high.MulRat(s.share), high.MulRat(s.rest), low.MulRat(s.rest)}
}

func (s *Split) taylorAtOne(i, j int) *big.Rat {
	c := s.total.TaylorAtOne(i + j + 1)[i+j]
	for range i {
		c.Mul(c, s.share)
	}
	for range j {
		c.Mul(c, s.rest)
	}
	return c.Mul(c, binomial(i+j, i))
}

func binomial(n, k int) *big.Rat {
	return new(big.Rat).SetInt(new(big.Int).Binomial(int64(n), int64(k)))
}

func (s *Split) diagonalSlope() []*big.Rat {
	masses := listedMasses(s.total)
	for k, mass := range masses {
		mass.Mul(mass, big.NewRat(int64(k), 1)).Mul(mass, s.share)
	}
	return masses[1:]
}

func (s *Split) leastAhead() int { return 0 }
