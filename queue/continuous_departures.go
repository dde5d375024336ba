package queue

import (
	"math/big"
	"sync"

	"github.com/deeptail/deeptail/precise"
)

// A departureModel is a queue with Poisson arrivals whose contents follow from those of
// a slotted queue, fed in each slot by the arrivals of one service.
//
// With one server, the slotted contents are the cells that a departure leaves behind,
// which have the law of those that an accepted arrival finds. With deterministic
// service on several servers, they are the contents at whole times.
type departureModel struct {
	*continuousTraffic
	service ServiceLaw
	slotted *FIFO
	// stages is for Erlang service: see [departureModel.stageQueue].
	stages func() (*FIFO, error)
}

func newDepartureModel(t *continuousTraffic, service ServiceLaw) (*departureModel, error) {
	if t.servers > maxServers {
		return nil, invalid("servers", "%d is past the limit of %d for deterministic service: give fewer, or exponential service", t.servers, maxServers)
	}
	arrivals, err := Poisson(t.rate)
	if service.phases > 0 {
		arrivals, err = NegBinomial(service.phases, t.rate)
	}
	if err != nil {
		return nil, err
	}
	m := &departureModel{continuousTraffic: t, service: service}
	m.stages = sync.OnceValues(m.stageQueue)
	m.slotted, err = NewFIFO(arrivals, t.servers, 1)
	return m, err
}

func (m *departureModel) pole() (Quantity, error) { return m.slotted.Pole() }

func (m *departureModel) loss(places int64) (Quantity, error) {
	f, err := m.finite(places)
	if err != nil {
		return Quantity{}, err
	}
	return f.lossShare, nil
}

func (m *departureModel) withBuffer(places int64) (continuousSolver, error) {
	if places == unlimitedPlaces {
		return unlimitedDepartures{m}, nil
	}
	return m.finite(places)
}

// unlimitedDepartures is a [departureModel] with an infinite buffer.
type unlimitedDepartures struct{ *departureModel }

func (m unlimitedDepartures) contents(of Variable) (*Distribution, error) {
	return m.slotted.Distribution(of)
}

// time takes the moments from those of the queue q. By Little's law the mean wait is E[q]/λ,
// for arrivals at the rate λ. The queue that a cell leaves behind as it enters service is
// the arrivals during its wait, so the variance is (Var[q] − E[q])/λ².
func (m unlimitedDepartures) time(of Variable) (*TimeDistribution, error) {
	waiting, err := m.slotted.Distribution(Queue)
	if err != nil {
		return nil, err
	}
	gap := new(big.Rat).Inv(m.rate)
	d := &TimeDistribution{
		mean: mapped(waiting.Mean().Real, func(mean precise.Ball) precise.Ball { return mean.MulRat(gap) }),
		variance: combined(waiting.Variance().Real, waiting.Mean().Real, func(variance, mean precise.Ball) precise.Ball {
			return variance.Sub(mean).MulRat(gap).MulRat(gap)
		}),
	}
	if of == Delay {
		d.mean, d.variance = m.service.delayMoments(d.mean, d.variance)
	}
	if m.service == DeterministicService() {
		return d, m.setDeterministicLaw(d, of, waiting)
	}
	d.unsolved = m.setErlangLaw(d, of, unlimitedPlaces)
	return d, nil
}

// finiteDepartures is a [departureModel] with one server and K places.
//
// A departure leaves at most K − 1 cells, so the slotted queue has K − 1 places. If that
// loses ℓ cells for each departure, the share of arrivals that are lost is ℓ/(1 + ℓ), which
// below load 1 is Van Mieghem (67). Poisson arrivals see time averages, so the buffer is
// full for that share of the time, and for the rest it is as an accepted arrival finds it.
type finiteDepartures struct {
	*departureModel
	places    int64
	behind    *Finite
	lost      precise.Real // ℓ
	lossShare Quantity
}

func (m *departureModel) finite(places int64) (*finiteDepartures, error) {
	behind, err := m.slotted.WithBuffer(places - 1)
	if err != nil {
		return nil, err
	}
	ratio, err := behind.LossRatio()
	if err != nil {
		return nil, err
	}
	lost := func(ratio precise.Real) precise.Real {
		return mapped(ratio, func(ratio precise.Ball) precise.Ball { return ratio.MulRat(m.rate) })
	}
	share := func(lost precise.Ball) precise.Ball { return lost.Quo(lost.AddInt(1)) }
	f := &finiteDepartures{departureModel: m, places: places, behind: behind, lost: lost(ratio.Real)}
	f.lossShare = exactly(behind.recognised(mapped(f.lost, share)))
	for _, method := range ratio.Methods() {
		f.lossShare = f.lossShare.withTerms(method, func(terms int) (precise.Real, error) {
			value, err := ratio.By(method, terms)
			if err != nil || method == InfiniteTail {
				return value, err
			}
			return mapped(lost(value), share), nil
		})
	}
	return f, nil
}

// overTime returns the mean at a random instant of a function of the contents, given
// its mean for accepted arrivals and its value when the buffer is full.
func (f *finiteDepartures) overTime(accepted precise.Real, full int64) precise.Real {
	return combined(accepted, f.lost, func(accepted, lost precise.Ball) precise.Ball {
		return accepted.Add(lost.MulInt(full)).Quo(lost.AddInt(1))
	})
}

func (f *finiteDepartures) contents(of Variable) (*Distribution, error) {
	found, err := f.behind.Distribution(of)
	if err != nil {
		return nil, err
	}
	top := f.places
	if of == Queue {
		top--
	}
	chance := func(accepted Quantity, whenFull bool) Quantity {
		var full int64
		if whenFull {
			full = 1
		}
		return exactly(f.behind.recognised(f.overTime(accepted.Real, full)))
	}
	// The variance of a mixture is the mean of the variances plus the variance of the means.
	between := combined(found.Mean().Real, f.lost, func(mean, lost precise.Ball) precise.Ball {
		return mean.AddInt(-top).Quo(lost.AddInt(1)).Sqr().Mul(lost)
	})
	return &Distribution{
		pmf: func(n int64) (Quantity, error) {
			mass, err := found.PMF(n)
			return chance(mass, n == top), err
		},
		tail: func(n int64) (Quantity, error) {
			tail, err := found.Tail(n)
			return chance(tail, n < top), err
		},
		mean:     exactly(f.overTime(found.Mean().Real, top)),
		variance: exactly(combined(f.overTime(found.Variance().Real, 0), between, precise.Ball.Add)),
	}, nil
}

// time has the mean wait from Little's law, where cells are accepted at the rate λ/(1 + ℓ).
func (f *finiteDepartures) time(of Variable) (*TimeDistribution, error) {
	waiting, err := f.contents(Queue)
	if err != nil {
		return nil, err
	}
	gap := new(big.Rat).Inv(f.rate)
	mean := combined(waiting.Mean().Real, f.lost, func(mean, lost precise.Ball) precise.Ball { return mean.Mul(lost.AddInt(1)).MulRat(gap) })
	if f.service == DeterministicService() {
		return meanOnly(of, mean, "deterministic service with a finite buffer"), nil
	}
	d := &TimeDistribution{mean: mean}
	if counts, err := f.stageCounts(f.places); err != nil {
		d.variance = refusing(err)
	} else {
		d.variance = varianceOfStages(counts.Mean().Real, counts.Variance().Real, int64(f.service.phases))
	}
	if of == Delay {
		d.mean, d.variance = f.service.delayMoments(d.mean, d.variance)
	}
	d.unsolved = f.setErlangLaw(d, of, f.places)
	return d, nil
}
