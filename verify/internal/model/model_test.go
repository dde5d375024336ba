package model_test

import (
	"math/big"
	"testing"

	"github.com/deeptail/deeptail/precise"
	"github.com/deeptail/deeptail/verify/internal/claim"
	"github.com/deeptail/deeptail/verify/internal/claim/claimtest"
	"github.com/deeptail/deeptail/verify/internal/model"
)

func TestDerivativesOfTheLaws(t *testing.T) {
	mean, one := claim.Rat("0.7"), big.NewRat(1, 1)
	claimtest.Inside(t, func(c *claim.Check) {
		for _, law := range []model.Law{model.Geometric, model.Poisson, 5} {
			for order := 1; order <= 2; order++ {
				c.Agree(law.String(),
					claim.Derivative(order, one, claim.Num("1"), func(e claim.Env, z precise.Ball) precise.Ball { return law.PGF(e.Rat(mean), z) }),
					claim.Formula(func(e claim.Env) precise.Ball { return law.Derivative(int64(order), e.Rat(mean), e.Int(1)) }))
			}
		}
	})
}
