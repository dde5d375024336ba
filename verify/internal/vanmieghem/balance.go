package vanmieghem

import (
	"math/big"

	"github.com/deeptail/deeptail/precise"
	"github.com/deeptail/deeptail/verify/internal/claim"
)

// A service is a queue with the law of its arrivals during one service, from
// which the balance equations give a route that shares nothing with the library.
type service struct {
	model
	masses func(e claim.Env, n int) []precise.Ball // of 0 to n−1 arrivals
}

func poissonService(load string) service {
	m := md1(load)
	return service{m, func(e claim.Env, n int) []precise.Ball {
		none := e.Rat(m.load).Neg().Exp()
		return list(n, func(k int) precise.Ball { return none.MulRat(quo(pow(m.load, k), factorial(k))) })
	}}
}

// geometricService is also Poisson arrivals during an exponential service.
func geometricService(load string) service {
	m := geometricModel(load)
	return service{m, func(e claim.Env, n int) []precise.Ball {
		return list(n, func(k int) precise.Ball { return e.Rat(quo(pow(m.load, k), pow(add(m.load, integer(1)), k+1))) })
	}}
}

func binomialService(sources int) func(load string) service {
	return func(load string) service {
		m := binomialModel(sources, load)
		return service{m, func(e claim.Env, n int) []precise.Ball {
			exact := binomialMasses(sources, m.load)
			for len(exact) < n {
				exact = append(exact, new(big.Rat))
			}
			return list(n, func(k int) precise.Ball { return e.Rat(exact[k]) })
		}}
	}
}

func services() []service {
	var all []service
	for _, load := range []string{"0.5", "0.95", "0.8"} {
		all = append(all, geometricService(load), poissonService(load))
	}
	return all
}

// idle solves the balance equations of v′ = min((v−1)⁺ + a, top) for P[v = 0].
// This chain is both the slotted queue and M/G/1 seen at departures. It is the
// slow, obvious route: it subtracts, and the precision loop pays for that.
func (s service) idle(e claim.Env, top int) precise.Ball {
	a := s.masses(e, top+1)
	weights := []precise.Ball{e.Int(1)}
	for j := range top {
		// w[j] = w[0]·a[j] + Σ w[i]·a[j+1−i] over 1 ≤ i ≤ j+1, solved for w[j+1].
		known := a[j].Add(precise.Convolve(weights[1:], a[1:j+1]))
		weights = append(weights, weights[j].Sub(known).Quo(a[0]))
	}
	return precise.Sum(weights).Inv()
}

// balancedLoss returns the loss of the slotted queue with room for k cells, by (52).
func (s service) balancedLoss(k int) precise.Real {
	return claim.Remember(claim.Formula(func(e claim.Env) precise.Ball {
		return s.idle(e, k).AddInt(-1).Quo(e.Rat(s.load)).AddInt(1)
	}))
}

// blocking returns the loss of M/G/1 with k waiting places, 1 − 1/(P[v = 0] + ρ).
func (s service) blocking(k int) precise.Real {
	return claim.Formula(func(e claim.Env) precise.Ball {
		return s.idle(e, k).Add(e.Rat(s.load)).Inv().Neg().AddInt(1)
	})
}
