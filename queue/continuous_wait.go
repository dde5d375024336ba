package queue

import (
	"context"
	"math/big"

	"github.com/deeptail/deeptail/precise"
	"github.com/deeptail/deeptail/queue/internal/fifo"
	"github.com/deeptail/deeptail/queue/internal/mdc"
	"github.com/deeptail/deeptail/queue/internal/stages"
)

// setDeterministicLaw gives d the atom and the tails of the M/D/c queue.
func (m *departureModel) setDeterministicLaw(d *TimeDistribution, of Variable, waiting *Distribution) error {
	pole, err := m.pole()
	if err != nil {
		return err
	}
	wait := &mdc.Wait{Rate: m.rate, Servers: int64(m.servers), Pole: pole.Real, QueueTail: waiting.tailAt, MaxPoint: fifo.MaxPoint}
	if of == Delay {
		d.least = 1
	}
	d.decay = wait.DecayRate
	d.scale, _ = m.slotted.poleScale(pole.Real)
	d.beyond = func(t *big.Rat) Quantity {
		at := func(f func(context.Context, *big.Rat, uint) (precise.Ball, error)) precise.Real {
			return withinRange(func(ctx context.Context, prec uint) (precise.Ball, error) { return f(ctx, t, prec) }, d.decay, t)
		}
		tail := exactly(at(wait.Tail))
		if t.Sign() == 0 && m.servers == 1 {
			// The server is busy with this chance. A quantile at the edge of the atom needs it exactly.
			tail = exactly(precise.Exactly(m.rate))
		}
		if d.scale != nil {
			tail = tail.with(Pole, combined(at(wait.Decay), d.scale, precise.Ball.Mul))
		}
		return tail
	}
	d.atom = mapped(d.beyond(new(big.Rat)).Real, func(tail precise.Ball) precise.Ball { return tail.Neg().AddInt(1) })
	return nil
}

// tailAt encloses P[X > n].
func (d *Distribution) tailAt(ctx context.Context, n int64, prec uint) (precise.Ball, error) {
	tail, err := d.Tail(n)
	if err != nil {
		return precise.Unknown(), err
	}
	return tail.Real(ctx, prec)
}

// stageQueue returns a slotted queue whose waiting cells move as the stages of work in
// the M/E_r/1 queue. A slot stands for an event: a stage ends at the rate r, and an arrival
// adds r stages at the rate λ. The slotted server removes one in every slot.
func (m *departureModel) stageQueue() (*FIFO, error) {
	r := m.service.phases
	if most := maxListedMasses - 2; r > most {
		return nil, invalid("service-law", "%d phases are past the limit of %d for the law of a time: give fewer, or deterministic service", r, most)
	}
	masses := make([]*big.Rat, r+2)
	for k := range masses {
		masses[k] = new(big.Rat)
	}
	events := new(big.Rat).Add(m.rate, big.NewRat(int64(r), 1))
	masses[0].Quo(big.NewRat(int64(r), 1), events)
	masses[r+1].Quo(m.rate, events)
	arrivals, err := Listed(masses)
	if err != nil {
		return nil, err
	}
	return NewFIFO(arrivals, 1, 1)
}

// stageCounts returns the law of the stages of work that an accepted arrival finds.
//
// With K places it finds at most r·(K − 1). Stages end one at a time, so the balance of the
// flow across each count up to there is that of the slotted queue held to as many.
func (m *departureModel) stageCounts(places int64) (*Distribution, error) {
	queue, err := m.stages()
	if err != nil {
		return nil, err
	}
	if places == unlimitedPlaces {
		return queue.Distribution(Queue)
	}
	if most := 1 + (maxContinuousBuffer-1)/int64(m.service.phases); places > most {
		return nil, invalid("buffer", "%d is past the limit of %d for the law of a time with %d phases: give a smaller buffer", places, most, m.service.phases)
	}
	held, err := queue.WithBuffer(m.mostStages(places) + 1)
	if err != nil {
		return nil, err
	}
	return held.Distribution(Queue)
}

func (m *departureModel) mostStages(places int64) int64 {
	return int64(m.service.phases) * (places - 1)
}

// setErlangLaw gives d the atom and the tails of the M/E_r/1 queue, or says which limit they are past.
func (m *departureModel) setErlangLaw(d *TimeDistribution, of Variable, places int64) error {
	counts, err := m.stageCounts(places)
	if err != nil {
		return err
	}
	prompt, err := counts.PMF(0)
	if err != nil {
		return err
	}
	found := stages.Count{Tail: counts.tailAt, Most: stages.Unbounded}
	late := exactly(precise.Exactly(m.rate)) // the chance that the server is busy
	if places == unlimitedPlaces {
		// The queue is the arrivals during a wait, so the poles of their transforms agree.
		var pole Quantity
		pole, err = m.pole()
		d.decay = mapped(pole.Real, func(zeta precise.Ball) precise.Ball { return zeta.AddInt(-1).MulRat(m.rate) })
	} else {
		found.Most = m.mostStages(places)
		late, err = counts.Tail(0)
	}
	setStageLaw(d, of, stages.Erlang(found, m.rate, m.service.phases, of == Delay), prompt.Real, late.Real)
	return err
}

// setStageLaw gives d the law of a time that is made of exponential stages. The
// last two parameters are the chances that a cell does not wait, and that it does.
func setStageLaw(d *TimeDistribution, of Variable, time stages.Time, prompt, late precise.Real) {
	if of == Delay {
		prompt, late = wholeNumber(0), wholeNumber(1)
	}
	decay := d.decay
	if decay == nil {
		decay = wholeNumber(time.Rate)
	}
	d.atom = prompt
	d.beyond = func(t *big.Rat) Quantity {
		if t.Sign() == 0 {
			return exactly(late)
		}
		tail := func(ctx context.Context, prec uint) (precise.Ball, error) { return time.Tail(ctx, t, prec) }
		return exactly(withinRange(limited(tail, "at"), decay, t))
	}
}

// varianceOfStages returns the variance of a sum of J exponential times of the given
// rate, from the mean and the variance of J.
func varianceOfStages(mean, variance precise.Real, rate int64) precise.Real {
	return combined(mean, variance, func(mean, variance precise.Ball) precise.Ball { return mean.Add(variance).QuoInt(rate).QuoInt(rate) })
}
