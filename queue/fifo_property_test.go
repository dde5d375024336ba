package queue

import (
	"fmt"
	"math"
	"math/big"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/deeptail/deeptail/internal/trials"
	"github.com/deeptail/deeptail/precise"
)

// randomFIFO returns the flags of a stable queue with one of the given loads, or, for a
// listed law, with at most the last. Listed laws often have gaps, a period or no mass at 0.
func randomFIFO(random *rand.Rand, maxServers, maxService int, loads ...string) fifoCase {
	servers, service := 1+random.IntN(maxServers), 1+random.IntN(maxService)
	size := fmt.Sprintf(" --servers %d --service %d", servers, service)
	if kind := random.IntN(7); kind < 4 {
		name := []string{"poisson", "geometric", fmt.Sprint("negbinomial:", 2+random.IntN(5)),
			fmt.Sprint("binomial:", (servers+service-1)/service+random.IntN(6))}[kind]
		return fifoCase("--arrivals " + name + " --load " + loads[random.IntN(len(loads))] + size)
	}
	heaviest, _ := precise.ParseRat(loads[len(loads)-1])
	least, span := random.IntN(2)*random.IntN((servers+service-1)/service), 1+random.IntN(3)
	weights := make([]int, least+span*(1+random.IntN(3+servers/service/span))+1)
	for k := least; k < len(weights); k += span {
		weights[k] = random.IntN(2) * random.IntN(9)
	}
	weights[len(weights)-1]++
	for weights[least]++; ; weights[least] *= 2 {
		total, masses := 0, make([]string, len(weights))
		for _, w := range weights {
			total += w
		}
		for k, w := range weights {
			masses[k] = fmt.Sprintf("%d/%d", w, total)
		}
		c := fifoCase("--arrivals pmf:" + strings.Join(masses, ",") + size)
		if q, _ := c.model(); q.Load().Cmp(heaviest) <= 0 {
			return c
		} else if total > 1e4 { // the cells that always arrive are too many
			return randomFIFO(random, maxServers, maxService, loads...)
		}
	}
}

// A fifoProbe reads the quantities of one queue, and ends the test at an error.
type fifoProbe struct {
	*testing.T
	q *FIFO
}

func probeFIFO(t *testing.T, c fifoCase, check func(p fifoProbe)) {
	t.Run(string(c), func(t *testing.T) {
		q, err := c.model()
		if err != nil {
			t.Fatal(err)
		}
		check(fifoProbe{t, q})
	})
}

func (p fifoProbe) of(v Variable) *Distribution {
	d, err := p.q.Distribution(v)
	if err != nil {
		p.Fatal(err)
	}
	return d
}

// ball returns the first enclosure that has the given number of digits.
func (p fifoProbe) ball(x precise.Real, digits int) precise.Ball {
	p.Helper()
	ball, err := x.Refine(p.Context(), digits, func(b precise.Ball) bool { return b.Accuracy() > digits*10/3 })
	if err != nil {
		p.Fatal(err)
	}
	return ball
}

func (p fifoProbe) at(f func(int64) (Quantity, error), n int64, digits int) precise.Ball {
	p.Helper()
	x, err := f(n)
	if err != nil {
		p.Fatal(err)
	}
	return p.ball(x.Real, digits)
}

var fifoVariables = []Variable{System, Queue, Delay, Wait}

func TestFIFOMassesAndTailEncloseOne(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 1))
	for range trials.Count(t, 25) {
		probeFIFO(t, randomFIFO(random, 12, 6, "1e-12", "0.05", "0.5", "0.9", "0.999999"), func(p fifoProbe) {
			for _, v := range fifoVariables {
				d, n := p.of(v), random.Int64N(30)
				sum := p.at(d.Tail, n, 20)
				for k := range n + 1 {
					sum = sum.Add(p.at(d.PMF, k, 20))
				}
				if !sum.Contains(precise.Int(1, 64)) {
					p.Errorf("%s: the masses to %d and the tail sum to %v", v, n, sum)
				}
				n = 1 + random.Int64N(1<<random.IntN(31))
				if sum, want := p.at(d.PMF, n, 20).Add(p.at(d.Tail, n, 20)), p.at(d.Tail, n-1, 20); !sum.Overlaps(want) {
					p.Errorf("%s: the mass and the tail at %d sum to %v, want %v", v, n, sum, want)
				}
			}
		})
	}
}

// TestFIFOLittlesLaw sums the tails of each variable. They share no formula with the moments.
func TestFIFOLittlesLaw(t *testing.T) {
	random := rand.New(rand.NewPCG(2, 2))
	for range trials.Count(t, 15) {
		probeFIFO(t, randomFIFO(random, 12, 4, "1e-12", "0.05", "0.4", "0.7"), func(p fifoProbe) {
			summed := map[Variable]precise.Ball{}
			for _, v := range fifoVariables {
				var mean, square precise.Ball
				least := map[Variable]int64{Delay: int64(p.q.service)}[v] // taken out, lest the variance cancel
				for n := int64(0); ; n++ {
					tail := p.at(p.of(v).Tail, least+n, 20)
					mean, square = mean.Add(tail), square.Add(tail.MulInt(2*n+1))
					if tail.IsZero() || tail.Log2() < mean.Log2()-70 {
						break
					}
				}
				summed[v] = mean.AddInt(least)
				p.near(string(v)+" mean", summed[v], p.ball(p.of(v).Mean().Real, 20))
				p.near(string(v)+" variance", square.Sub(mean.Sqr()), p.ball(p.of(v).Variance().Real, 20))
			}
			p.near("the contents by Little's law", summed[Delay].MulRat(p.q.arrivals.Mean()), summed[System])
			p.near("the queue by Little's law", summed[Wait].MulRat(p.q.arrivals.Mean()), summed[Queue])
		})
	}
}

// near checks twelve digits.
func (p fifoProbe) near(what string, got, want precise.Ball) {
	p.Helper()
	if !got.Overlaps(want.Widen(want.Ldexp(-40))) {
		p.Errorf("%s: got %v, want %v", what, got, want)
	}
}

func TestFIFOMoreDigitsLieInsideFewer(t *testing.T) {
	random := rand.New(rand.NewPCG(3, 3))
	for range trials.Count(t, 60) {
		c := fifoCase(fmt.Sprintf("%s --of %s --at %d --method %s ",
			[]string{"pmf", "tail", "tail", "mean", "variance"}[random.IntN(5)], fifoVariables[random.IntN(4)],
			random.Int64N(1<<random.IntN(31)), []Method{Exact, Exact, Pole, Chernoff}[random.IntN(4)]))
		c += randomFIFO(random, 40, 20, "1e-12", "0.01", "0.3", "0.8", "0.99", "0."+strings.Repeat("9", 30))
		probeFIFO(t, c, func(p fifoProbe) {
			enclose := func(digits int) precise.Ball { // in a new queue, which shares no work
				quantity, err := c.quantity()
				if err != nil {
					p.Fatal(err)
				}
				x, err := quantity.By(Method(c.flag("method", "")), 0)
				if err != nil {
					x = quantity.Real
				}
				return p.ball(x, digits)
			}
			// The value may lie at the very edge of the rough ball, as 1 + 1e-60 does in
			// 1 ± 1e-60. So the fine ball may stick out by its own width, and no more.
			if rough, fine := enclose(10), enclose(50); !rough.Widen(fine.Rad().Ldexp(1)).Contains(fine) {
				p.Errorf("%v is not inside %v", fine, rough)
			}
		})
	}
}

// TestFIFORootsGiveTheEquation multiplies the roots out. What remains of z^c − B(z) is
// a multiple of 1/Q(z), where Q generates the queue.
func TestFIFORootsGiveTheEquation(t *testing.T) {
	random := rand.New(rand.NewPCG(4, 4))
	for range trials.Count(t, 40) {
		probeFIFO(t, randomFIFO(random, 24, 4, "1e-12", "0.3", "0.8", "0.999999"), func(p fifoProbe) {
			roots, err := p.q.Roots(p.Context())
			if err != nil {
				p.Fatal(err)
			}
			// At z = 1/16, 30 masses give 120 bits of Q.
			z, one := precise.Int(1, 200).Ldexp(-4), precise.Complex128(1, 200)
			var got precise.Ball
			for n := range int64(30) {
				got = got.Add(p.at(p.of(Queue).PMF, n, 30).Mul(z.PowInt(n)))
			}
			count, r := 1, one
			for _, root := range roots[1:] {
				re, im := p.ball(root.Real, 30), p.ball(root.Imag, 30)
				at := precise.Rect(re, im)
				p.near("a modulus", p.ball(root.Modulus, 30), at.Abs())
				r = r.Mul(one.Scale(z).Sub(at).Quo(one.Sub(at)).PowInt(int64(root.Multiplicity)))
				count += root.Multiplicity
			}
			b, _ := p.q.arrivals.law.Sum(int64(p.q.service)).PGF(z)
			idle := new(big.Rat).Sub(big.NewRat(1, 1), p.q.Load())
			want := r.Real().Mul(z.AddInt(-1)).MulRat(idle).MulInt(int64(count)).Quo(z.PowInt(int64(count)).Sub(b))
			if p.near("Q(1/16)", got, want); count != p.q.servers || want.Accuracy() < 40 {
				p.Errorf("%d roots give %v", count, want)
			}
		})
	}
}

func TestFIFOApproximationsOfFarTails(t *testing.T) {
	random := rand.New(rand.NewPCG(5, 5))
	for range trials.Count(t, 15) {
		probeFIFO(t, randomFIFO(random, 6, 4, "0.5", "0.8", "0.95"), func(p fifoProbe) {
			for _, v := range fifoVariables {
				for _, n := range []int64{random.Int64N(20), 1e9} {
					tail, err := p.of(v).Tail(n)
					if err != nil || !p.q.core.Queues() {
						continue
					}
					exact := p.ball(tail.Real, 20)
					if bound, _ := tail.By(Chernoff, 0); p.ball(bound, 20).Less(exact) {
						p.Errorf("%s at %d: Chernoff's bound is below %v", v, n, exact)
					}
					// With a period, other poles are as near as the real one.
					if pole, _ := tail.By(Pole, 0); n == 1e9 && p.q.arrivals.law.Support().Span == 1 {
						p.near(string(v)+" by the pole", p.ball(pole, 20), exact)
					}
				}
			}
		})
	}
}

// TestFIFOTailsAsFractions holds the fractions that decide ties against a ball of fewer bits.
func TestFIFOTailsAsFractions(t *testing.T) {
	random := rand.New(rand.NewPCG(7, 7))
	for range trials.Count(t, 30) {
		probeFIFO(t, randomFIFO(random, 1, 3, "0.1", "3/7", "0.95"), func(p fifoProbe) {
			for _, v := range fifoVariables {
				tail, _ := p.of(v).Tail(random.Int64N(6))
				if rough, fine := p.ball(tail.Real, 200), p.ball(tail.Real, 400); !rough.Overlaps(fine) {
					p.Errorf("%s: %v is not in %v", v, fine, rough)
				}
			}
		})
	}
	for c, value := range map[fifoCase]string{
		"tail --of system --at 0 --load 0.3 --service 7":           "0.3",
		"tail --of system --at 99 --load 0.1 --arrivals geometric": "1e-100",
		"tail --of delay --at 6 --load 0.1 --arrivals geometric":   "1e-6",
		"tail --of queue --at 2 --arrivals pmf:0.5,0.4,0.1":        "0.008",
		"tail --of queue --at 1 --arrivals binomial:2 --load 2/3":  "1/16",
	} {
		tail, err := c.quantity()
		if err != nil {
			t.Fatal(err)
		}
		want, _ := precise.ParseRat(value)
		if order, err := tail.Cmp(t.Context(), precise.Exactly(want)); order != 0 || err != nil {
			t.Errorf("%s against %s: %d, %v", c, value, order, err)
		}
	}
}

// TestFIFOChernoffIsTheMinimum searches Σ P[v = k]·x^(k−n−1) over x in float64.
func TestFIFOChernoffIsTheMinimum(t *testing.T) {
	random := rand.New(rand.NewPCG(8, 8))
	for range trials.Count(t, 10) {
		probeFIFO(t, randomFIFO(random, 8, 3, "0.3", "0.6"), func(p fifoProbe) {
			pole, err := p.q.Pole()
			if err != nil {
				p.Skip("no cell waits")
			}
			d, n := p.of(fifoVariables[random.IntN(2)]), random.Int64N(6)
			logs := make([]float64, 600)
			for k := range logs {
				logs[k] = p.at(d.PMF, int64(k), 20).Log2()
			}
			ratio := func(logX float64) (sum float64) {
				for k, log := range logs {
					sum += math.Exp2(log + logX*float64(int64(k)-n-1))
				}
				return sum
			}
			end := p.ball(pole.Real, 20).Log2()
			lo, hi := 0.0, end
			for range 60 {
				if a, b := (2*lo+hi)/3, (lo+2*hi)/3; ratio(a) < ratio(b) {
					hi = b
				} else {
					lo = a
				}
			}
			if (end-hi)*float64(len(logs)) < 50 {
				p.Skip("the sum converges too slowly at the minimum")
			}
			tail, _ := d.Tail(n)
			bound, _ := tail.By(Chernoff, 0)
			if got := p.ball(bound, 20).Float64(); math.Abs(got/ratio(lo)-1) > 1e-8 {
				p.Errorf("at %d: got %v, want %v", n, got, ratio(lo))
			}
		})
	}
}
