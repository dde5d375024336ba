package queue

import (
	"fmt"
	"math/big"

	"github.com/deeptail/deeptail/queue/internal/markovian"
	"github.com/deeptail/deeptail/queue/internal/phases"
)

const (
	maxMAPPhases  = 128
	maxMAPServers = 100
)

// A MAP is a Markovian arrival process. It has a phase, which moves from i to j at the
// rate D0[i][j] with no arrival, and at the rate D1[i][j] with one. Rates are in
// units of one mean service. The zero value is no process: use [NewMAP].
type MAP struct{ process *markovian.Process }

// NewMAP returns the process with the given square matrices, of up to 128 phases. No rate is
// negative, but for the diagonal of D0, which makes each row of D0 + D1 sum to exactly 0.
// Phases that the process leaves for good are allowed, and all others must lead to each other.
func NewMAP(d0, d1 [][]*big.Rat) (*MAP, error) {
	switch n := len(d0); {
	case n == 0:
		return nil, invalid("arrivals", "D0 has no row: give a row for each phase")
	case n != len(d1):
		return nil, invalid("arrivals", "D0 has %d rows and D1 has %d: give two square matrices of one size", n, len(d1))
	case n > maxMAPPhases:
		return nil, invalid("arrivals", "%d phases are past the limit of %d: give a process with fewer", n, maxMAPPhases)
	}
	for i := range d0 {
		if err := checkRates(i, len(d0), d0[i], d1[i]); err != nil {
			return nil, err
		}
	}
	classes := phases.Closed(markovian.Generator(d0, d1))
	if len(classes) > 1 {
		return nil, invalid("arrivals", "the phases form %d closed classes, so the steady state depends on the start: rows %d and %d never lead to each other. Add a rate between the classes, or give one of them alone",
			len(classes), classes[0][0]+1, classes[1][0]+1)
	}
	process := markovian.New(d0, d1, classes[0])
	switch rate := process.Rate(); {
	case rate.Sign() == 0:
		return nil, invalid("arrivals", "in the long run no cells would arrive: give D1 a positive rate in row %d, or in one that it leads to", classes[0][0]+1)
	case rate.Cmp(big.NewRat(maxMeanArrivals, 1)) > 0:
		return nil, invalid("arrivals", "%s cells in a unit of time is past the limit of %d: lower the rates", briefRat(rate), maxMeanArrivals)
	}
	return &MAP{process}, nil
}

// checkRates checks row i of D0 and of D1, in a process of n phases.
func checkRates(i, n int, d0, d1 []*big.Rat) error {
	sum := new(big.Rat)
	for k, row := range [][]*big.Rat{d0, d1} {
		where := fmt.Sprintf("row %d of D%d", i+1, k)
		if len(row) != n {
			return invalid("arrivals", "%s has %d entries, and there are %d rows: give two square matrices of one size", where, len(row), n)
		}
		for j, rate := range row {
			switch {
			case rate == nil:
				return invalid("arrivals", "%s has no entry in column %d: give a rate, or 0", where, j+1)
			case rate.Sign() < 0 && (k == 1 || j != i):
				return invalid("arrivals", "%s has the negative rate %s in column %d: give D0 and then D1, negative only on the diagonal of D0", where, briefRat(rate), j+1)
			}
			sum.Add(sum, rate)
		}
	}
	if sum.Sign() != 0 {
		return invalid("arrivals", "row %d of D0 + D1 sums to %s, not to 0: give rates, with minus the sum of the others on the diagonal of D0, which here is %s",
			i+1, briefRat(sum), exactText(new(big.Rat).Sub(d0[i], sum)))
	}
	return nil
}

// exactText writes r in full, as a decimal if it is one.
func exactText(r *big.Rat) string {
	if places, exact := r.FloatPrec(); exact {
		return r.FloatString(places)
	}
	return r.String()
}

// Rate returns the mean arrivals in a unit of time.
func (m *MAP) Rate() *big.Rat {
	if m == nil || m.process == nil {
		return new(big.Rat)
	}
	return m.process.Rate()
}

// NewContinuousMAP returns the MAP/D/c queue with the given arrivals and up to 100 servers.
// It accepts any load, since a finite buffer does.
func NewContinuousMAP(arrivals *MAP, servers int) (*Continuous, error) {
	switch {
	case arrivals.Rate().Sign() == 0:
		return nil, invalid("arrivals", "there is no process: make one with NewMAP")
	case servers < 1 || servers > maxMAPServers:
		return nil, invalid("servers", "%d is out of range: give 1 to the limit of %d for a Markovian arrival process", servers, maxMAPServers)
	}
	t := &continuousTraffic{rate: arrivals.Rate(), servers: servers}
	t.solve = func(service ServiceLaw) (continuousModel, error) {
		switch service {
		case ExponentialService():
			return &mapExponential{t, arrivals.process.Phases(), arrivals.process.Exponential(servers)}, nil
		case DeterministicService():
			return &mapDeterministic{t, arrivals.process.Deterministic(servers)}, nil
		}
		return newMAPErlang(arrivals.process, service.phases)
	}
	return t.queue(DeterministicService(), unlimitedPlaces), nil
}
