package finite

import (
	"fmt"
	"math"
	"math/big"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/deeptail/deeptail/internal/law"
	"github.com/deeptail/deeptail/internal/law/lawtest"
	"github.com/deeptail/deeptail/internal/trials"
	"github.com/deeptail/deeptail/precise"
	"github.com/deeptail/deeptail/queue/internal/fifo"
)

// truePrec is the precision of state reduction as the twin of every other route.
const truePrec = 200

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

func newQueue(l law.Law, servers int) *Queue {
	if l.Mean().Cmp(big.NewRat(int64(servers), 1)) < 0 {
		return New(l, servers, fifo.New(l, servers, 1))
	}
	return New(l, servers, nil)
}

// randomQueue has one of the loads, given in thousandths, or a listed law whose load is on the same side of 1.
func randomQueue(random *rand.Rand, loads ...int64) *Queue {
	for {
		c, load := 1+random.Int64N(4), loads[random.IntN(len(loads))]
		mean, weights := big.NewRat(c*load, 1000), make([]int64, c+2+random.Int64N(8))
		for k := range weights {
			weights[k] = random.Int64N(3) * random.Int64N(40) / int64(k*k+1)
		}
		weights[random.Int64N(c)]++
		weights[len(weights)-1]++
		l := []law.Law{law.Poisson(mean), law.Binomial(3*c+random.Int64N(5), mean), lawtest.Listed(weights...),
			law.Polya(big.NewRat(1+random.Int64N(6), 2), mean)}[random.IntN(4)]
		if random.IntN(3) == 0 {
			l = lawtest.Opaque(l)
		}
		if q := newQueue(l, int(c)); q.drift.Sign() == big.NewInt(load-1000).Sign() {
			return q
		}
	}
}

// questions returns the moments, and the masses and tails at every point.
func (b *Buffer) questions() (all []Question) {
	for _, v := range []fifo.Variable{fifo.Waiting, fifo.Present, fifo.Wait} {
		all = append(all, Question{Mean, v, 0}, Question{Variance, v, 0})
		for n := range b.last(v) + 1 {
			all = append(all, Question{Mass, v, n}, Question{Tail, v, n})
		}
	}
	return all
}

func (b *Buffer) check(t *testing.T, route string, ask Question, got precise.Ball) {
	t.Helper()
	if want := must(b.answerFrom(t.Context(), nil, ask, truePrec)); !got.Overlaps(want) {
		t.Fatalf("%s, %d servers, %d places, %+v: %s gives %v, want %v", b.arrivals.Key(), b.servers, b.places, ask, route, got, want)
	}
}

func (b *Buffer) checkLost(t *testing.T, route string, got precise.Ball) {
	t.Helper()
	if want := must(b.solver.Lost(t.Context(), int(b.places), truePrec)); !got.Overlaps(want) {
		t.Fatalf("%s, %d servers, %d places: %s loses %v, want %v", b.arrivals.Key(), b.servers, b.places, route, got, want)
	}
}

// A buffer far too small to be geometric in the middle leaves the residual's bound as the only radius.
func TestStretchEnclosesTheTruth(t *testing.T) {
	random, finite := rand.New(rand.NewPCG(1, 1)), 0
	// The first walk hardly ever moves, so that a small residual stands for a large error.
	queues := []*Queue{newQueue(lawtest.Listed(3, 1, 1e9, 1, 0, 2), 2)}
	for range trials.Count(t, 40) {
		queues = append(queues, randomQueue(random, 300, 900, 999, 1000, 1001, 1300))
	}
	for _, q := range queues {
		if q.factor > 1 {
			continue
		}
		size := 2*q.servers + 2 + random.Int64N(60)
		b := q.WithPlaces(q.servers + size + random.Int64N(40))
		s, err := q.newStretch(t.Context(), size, b.places, 60)
		if err != nil {
			t.Fatal(err)
		}
		idle := s.idleServers(b.waiting())
		if idle.Accuracy() > 2 {
			finite++
		}
		b.checkLost(t, "the stretch", idle.Add(precise.Rat(q.drift, truePrec)))
		for _, ask := range b.questions() {
			b.check(t, "the stretch", ask, must(b.answerFrom(t.Context(), s, ask, 60)))
		}
	}
	if finite < 10 {
		t.Errorf("only %d stretches said anything", finite)
	}
}

// The flows of the stretched masses are summed here as they are defined, for cuts near both ends.
func TestResidualBoundsTheFlows(t *testing.T) {
	ctx, random := t.Context(), rand.New(rand.NewPCG(4, 4))
	queues := []*Queue{newQueue(law.Polya(big.NewRat(1, 8), big.NewRat(1, 1)), 1), newQueue(lawtest.Listed(3, 0, 0, 1, 0, 9), 4),
		newQueue(lawtest.Listed(slices.Concat([]int64{49}, make([]int64, 49), []int64{1})...), 1)}
	for range trials.Count(t, 60) {
		queues = append(queues, randomQueue(random, 700, 1000, 1300))
	}
	for _, q := range queues {
		const inserted = 60
		c, root := int(q.servers), must(q.root(ctx, truePrec))
		small := must(q.solver.Waiting(ctx, 2*c+2+random.IntN(8), truePrec))
		at := c + 1 + random.IntN(len(small)-2*c)
		middle := run{small[at], root.Inv(), inserted}
		all := (&masses{head: small[:at], run: middle, foot: scaled(small[at:], middle.ratio.PowInt(inserted))}).slice(0, int64(len(small)+inserted))
		table := must(q.arrivals.Table(ctx, c+len(all), truePrec))
		var sum precise.Ball
		for x := 1; x < len(all); x++ {
			var flow precise.Ball
			for y, mass := range all[:min(len(all), x+c)] {
				if reach := table.Tail[c+x-1-y]; y < x {
					flow = flow.Add(mass.Mul(reach))
				} else {
					flow = flow.Sub(mass.Mul(reach.Neg().AddInt(1)))
				}
			}
			sum = sum.Add(flow.Abs().Mul(root.PowInt(int64(x))))
		}
		if bound := must(q.newCut(ctx, small, at, root)).residual(); bound.Less(sum) {
			t.Errorf("%s, %d servers: the flows sum to %v, above the bound %v", q.arrivals.Key(), c, sum, bound)
		}
	}
}

// Equal masses at load 1 have no deviation, so all the flow comes from the states missing below 0.
// Steps of 49 have probability 1/50, and Σ (j − 5) over j from 6 to 49 is 990.
func TestResidualCountsStepsLongerThanTheBuffer(t *testing.T) {
	q, one := newQueue(lawtest.Listed(slices.Concat([]int64{49}, make([]int64, 49), []int64{1})...), 1), precise.Int(1, truePrec)
	cut := must(q.newCut(t.Context(), slices.Repeat([]precise.Ball{one}, 10), 5, one))
	if got := cut.upward(); !got.Overlaps(one.MulInt(990).QuoInt(50)) {
		t.Errorf("the flow is %v, want 19.8", got)
	}
}

// Buffers this small leave the bounds of the stand-ins as the only radius.
func TestStandInsEncloseTheTruth(t *testing.T) {
	ctx, random := t.Context(), rand.New(rand.NewPCG(2, 2))
	for range trials.Count(t, 40) {
		q := randomQueue(random, 50, 500, 800, 1300, 2500)
		b, root := q.WithPlaces(q.servers+4+random.Int64N(20)), must(q.root(ctx, roughBits))
		small := 1 + (b.waiting()-1)%q.servers + q.servers*random.Int64N(b.waiting()/q.servers)
		for _, ask := range b.questions() {
			if q.infinite == nil {
				b.check(t, "the shift", ask, must(b.shifted(ctx, small, root, ask, 100)))
				continue
			}
			b.check(t, "the infinite buffer", ask, must(b.nearInfinite(ctx, root, ask, 100)))
			if q.servers == 1 && !ask.isMoment() {
				b.check(t, "conditioning", ask, must(b.conditioned(ctx, ask, 100)))
			}
		}
		switch {
		case q.factor > 1:
			b.checkLost(t, "the coarse queue", must(b.lostByCoarse(ctx, 100)))
		case q.infinite == nil:
			lost, _ := b.lostInOverload(root, 100)
			b.checkLost(t, "the drift", lost)
		default:
			lost, ok, err := b.lostByInfinite(ctx, math.Inf(1), 100)
			if !ok {
				t.Fatal(err)
			}
			b.checkLost(t, "the infinite buffer", lost)
		}
	}
}

// At a few bits a route accepts an error that shows, and must carry it in its radius.
func TestLargeRoutesAtLowPrecision(t *testing.T) {
	ctx, random, answered := t.Context(), rand.New(rand.NewPCG(3, 3)), 0
	for range trials.Count(t, 12) {
		q := randomQueue(random, 700, 930, 1000, 1080, 1400)
		b := q.WithPlaces(q.servers + 256 + random.Int64N(9))
		if lost, ok, err := b.lostLarge(ctx, math.Inf(1), 20); ok && err == nil {
			b.checkLost(t, "a large route", lost)
		}
		for _, ask := range b.questions() {
			if !ask.isMoment() && random.IntN(40) > 0 || b.impossible(ask) {
				continue
			}
			if got, ok, err := b.answerLarge(ctx, ask, math.Inf(1), 20); ok && err == nil {
				b.check(t, "a large route", ask, got)
				answered++
			}
		}
	}
	if answered < 100 {
		t.Errorf("only %d questions were answered", answered)
	}
}

func TestCommonFactorOfTheSteps(t *testing.T) {
	for _, weights := range [][]int64{{0, 5, 0, 0, 2, 0, 0, 1}, {0, 1, 0, 0, 2, 0, 0, 1}, {0, 1, 0, 0, 0, 0, 0, 0, 0, 0, 3}} {
		q := newQueue(lawtest.Listed(weights...), 4)
		for k := int64(5); k < 15; k++ {
			b := q.WithPlaces(k)
			b.checkLost(t, "the coarse queue", must(b.lostByCoarse(t.Context(), 100)))
			for _, ask := range b.questions() {
				b.check(t, "the answer", ask, must(b.Answer(t.Context(), ask, 100)))
				b.check(t, "the levels", ask, must(b.answerByLevels(t.Context(), ask, 100)))
			}
		}
	}
}

// Steps of ±2 with equal chances keep q uniform on the even numbers. Rare steps of ±1 keep it symmetric.
func TestPeriodicStepsInABillionPlaces(t *testing.T) {
	const m = MaxPlaces - 2
	for _, l := range []law.Law{lawtest.Listed(1, 0, 0, 0, 1), lawtest.Listed(1e12, 1, 0, 1, 1e12)} {
		b := newQueue(l, 2).WithPlaces(MaxPlaces)
		mean, lost := must(b.Answer(t.Context(), Question{Mean, fifo.Waiting, 0}, 100)), must(b.lost(t.Context(), 100))
		if !mean.Overlaps(precise.Int(m/2, 100)) || min(mean.Accuracy(), lost.Accuracy()) < 50 || math.Abs(lost.Float64()*m/2-1) > 1e-6 {
			t.Errorf("%s: mean %v and loss %v", l.Key(), mean, lost)
		}
	}
}

// With steps of −1 and +1 the masses of q are geometric, so a billion places have a closed form.
func TestABillionPlaces(t *testing.T) {
	const m, prec = MaxPlaces - 2, 100
	for _, up := range []int64{1e9, 1e10 - 3, 1e10, 1e10 + 7, 3e10} {
		b := newQueue(lawtest.Listed(0, 1e10, 0, up), 2).WithPlaces(MaxPlaces)
		ratio := precise.Rat(big.NewRat(up, 1e10), 400)
		below := func(n int64) precise.Ball { // Σ ratio^x over x < n
			if up == 1e10 {
				return precise.Int(n, 400)
			}
			return ratio.PowInt(n).AddInt(-1).Quo(ratio.AddInt(-1))
		}
		total := below(m + 1)
		mean := precise.Int(m, 400).Ldexp(-1)
		if up != 1e10 {
			mean = ratio.PowInt(m + 1).MulInt(m).Quo(total).Sub(below(m).Mul(ratio).Quo(total)).Quo(ratio.AddInt(-1))
		}
		for name, c := range map[string][2]precise.Ball{
			"loss": {must(b.lost(t.Context(), prec)), ratio.PowInt(m).Quo(total).MulRat(big.NewRat(up, 1e10+up))},
			"mass": {must(b.Answer(t.Context(), Question{Mass, fifo.Waiting, 4e8}, prec)), ratio.PowInt(4e8).Quo(total)},
			"tail": {must(b.Answer(t.Context(), Question{Tail, fifo.Waiting, m - 5}, prec)), ratio.PowInt(m - 4).Mul(below(5)).Quo(total)},
			"mean": {must(b.Answer(t.Context(), Question{Mean, fifo.Waiting, 0}, prec)), mean},
		} {
			if !c[0].Overlaps(c[1]) || c[0].Accuracy() < prec-40 {
				t.Errorf("odds %d to 10^10: the %s is %v, want %v", up, name, c[0], c[1])
			}
		}
	}
}

// BenchmarkRoutes compares state reduction with the other routes around cheapSteps.
func BenchmarkRoutes(b *testing.B) {
	for _, load := range []int64{8, 10, 12} {
		for _, k := range []int64{1000, 3000, 10_000} {
			buffer := func() *Buffer { return newQueue(law.Poisson(big.NewRat(4*load, 10)), 4).WithPlaces(k) }
			b.Run(fmt.Sprintf("load %d tenths, %d places, reduction", load, k), func(b *testing.B) {
				for b.Loop() {
					must(buffer().solver.Lost(b.Context(), int(k), 106))
				}
			})
			b.Run(fmt.Sprintf("load %d tenths, %d places, large", load, k), func(b *testing.B) {
				for b.Loop() {
					if _, ok, err := buffer().lostLarge(b.Context(), math.Inf(1), 106); !ok {
						b.Skip("no other route serves", err)
					}
				}
			})
		}
	}
}
