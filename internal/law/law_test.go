package law_test

import (
	"math/big"
	"testing"

	"github.com/deeptail/deeptail/internal/law"
	"github.com/deeptail/deeptail/internal/law/lawtest"
)

func TestEveryLaw(t *testing.T) {
	for name, l := range map[string]law.Law{
		"poisson":        law.Poisson(big.NewRat(4, 5)),
		"light poisson":  law.Poisson(big.NewRat(1, 1e12)),
		"heavy poisson":  law.Poisson(big.NewRat(60, 1)),
		"geometric":      law.NegBinomial(1, big.NewRat(3, 2)),
		"negbinomial":    law.NegBinomial(3, big.NewRat(7, 10)),
		"binomial":       law.Binomial(16, big.NewRat(16, 5)),
		"dense binomial": law.Binomial(5, big.NewRat(49, 10)),
		"huge binomial":  law.Binomial(1e9, big.NewRat(1, 2)),
		"certain":        law.Binomial(3, big.NewRat(3, 1)),
		"listed":         lawtest.Listed(8, 1, 0, 0, 0, 1),
		"lattice":        lawtest.Listed(0, 3, 0, 0, 2, 0, 0, 1),
		"listed sum":     lawtest.Listed(1, 0, 2, 5).Sum(7),
		"empty sum":      law.Poisson(big.NewRat(1, 2)).Sum(0),
		"shape 1/2":      law.Polya(big.NewRat(1, 2), big.NewRat(7, 10)),
		"shape 7/3":      law.Polya(big.NewRat(7, 3), big.NewRat(3, 1)),
		"tiny shape":     law.Polya(big.NewRat(1, 1e9), big.NewRat(1, 1e9)),
		"opaque":         lawtest.Opaque(law.Poisson(big.NewRat(2, 1))),
	} {
		t.Run(name, func(t *testing.T) { lawtest.Check(t, l) })
	}
}

func TestVarianceAndReduce(t *testing.T) {
	l := lawtest.Listed(0, 3, 0, 0, 2, 0, 0, 1)
	if got := law.Variance(l); got.Cmp(big.NewRat(5, 1)) != 0 {
		t.Errorf("variance %v, want 5", got)
	}
	if got := law.Variance(l.Reduce(3)); got.Cmp(big.NewRat(5, 9)) != 0 || l.Reduce(3).Support() != (law.Support{Greatest: 2, Span: 1}) {
		t.Errorf("the reduced law has variance %v and support %v", got, l.Reduce(3).Support())
	}
}
