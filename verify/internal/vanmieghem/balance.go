package vanmieghem

import (
	"github.com/deeptail/deeptail/precise"
	"github.com/deeptail/deeptail/verify/internal/claim"
	"github.com/deeptail/deeptail/verify/internal/model"
)

// The balance equations in balls give a proven route that shares nothing with the library.

// services returns queues for the exact loss formulas. Geometric arrivals in a slot
// are also Poisson arrivals during an exponential service.
func services() []model.FIFO {
	var all []model.FIFO
	for _, load := range []string{"0.5", "0.95", "0.8"} {
		all = append(all, single(model.Geometric, load), md1(load))
	}
	return all
}

// arrivalMasses returns the masses of 0 to n−1 arrivals, the Taylor coefficients of U.
func arrivalMasses(e claim.Env, m model.FIFO, n int) []precise.Ball {
	return list(n, func(k int) precise.Ball {
		return m.Law.Derivative(int64(k), e.Rat(m.Rate), e.Int(0)).Quo(e.Rat(factorial(k)))
	})
}

// emptyMass solves the balance equations of v′ = min((v−1)⁺ + a, top) for P[v = 0].
// This chain is both the slotted queue and M/G/1 seen at departures. It is the
// slow, obvious route: it subtracts, and the precision loop pays for that.
func emptyMass(e claim.Env, s model.FIFO, top int) precise.Ball {
	a := arrivalMasses(e, s, top+1)
	weights := []precise.Ball{e.Int(1)}
	for j := range top {
		// w[j] = w[0]·a[j] + Σ w[i]·a[j+1−i] over 1 ≤ i ≤ j+1, solved for w[j+1].
		known := a[j].Add(precise.Convolve(weights[1:], a[1:j+1]))
		weights = append(weights, weights[j].Sub(known).Quo(a[0]))
	}
	return precise.Sum(weights).Inv()
}

// balancedLoss returns the loss of the slotted queue with room for k cells, by (52).
func balancedLoss(s model.FIFO, k int) precise.Real {
	return claim.Remember(claim.Formula(func(e claim.Env) precise.Ball {
		return emptyMass(e, s, k).AddInt(-1).Quo(e.Rat(s.Load)).AddInt(1)
	}))
}

// blocking returns the loss of M/G/1 with k waiting places, 1 − 1/(P[v = 0] + ρ).
func blocking(s model.FIFO, k int) precise.Real {
	return claim.Formula(func(e claim.Env) precise.Ball {
		return emptyMass(e, s, k).Add(e.Rat(s.Load)).Inv().Neg().AddInt(1)
	})
}
