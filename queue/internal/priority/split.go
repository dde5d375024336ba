package priority

import (
	"context"
	"math/big"

	"github.com/deeptail/deeptail/internal/law"
	"github.com/deeptail/deeptail/precise"
)

// A Split law makes each cell a high one with probability α, independently of the
// others: A(y, z) = A_T(αy + (1−α)z).
type Split struct {
	total, high law.Law
	share, rest *big.Rat // α and 1 − α
}

// NewSplit returns the law with the given total and 0 ≤ share ≤ 1.
func NewSplit(total law.Law, share *big.Rat) *Split {
	return &Split{total, total.Thin(share), new(big.Rat).Set(share), complement(share)}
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

func (s *Split) cost(prec uint) float64 { return 2 + s.total.Products(prec) }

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

// contentsMargin uses ∂A/∂y(z, z) = α·A_T′(z), and A_T(z_T) = z_T.
func (s *Split) contentsMargin() polynomial { return elasticityMargin(s.total, s.share) }

func (s *Split) leastAhead() int { return 0 }
