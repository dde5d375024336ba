package queue_test

import (
	"fmt"
	"math"
	"math/big"
	"math/rand/v2"
	"testing"

	"github.com/deeptail/deeptail/internal/trials"
	"github.com/deeptail/deeptail/queue"
)

// A classChain is the Markov chain of the high and low cells present, in float64.
// It uses no generating function.
type classChain struct {
	arrivals [][]float64
	state    [chainSide][chainSide]float64
}

const chainSide = 64

// served returns what is left of the cells present after one service.
func served(high, low int) (int, int) {
	if high > 0 {
		return high - 1, low
	}
	return 0, max(0, low-1)
}

func settledChain(arrivals [][]float64) *classChain {
	c := &classChain{arrivals: arrivals}
	c.state[0][0] = 1
	for change := 1.0; change > 1e-15; {
		var next [chainSide][chainSide]float64
		c.each(func(high, low int, p float64) {
			high, low = served(high, low)
			for i, row := range arrivals {
				for j, mass := range row {
					next[min(high+i, chainSide-1)][min(low+j, chainSide-1)] += p * mass
				}
			}
		})
		change = 0
		c.each(func(high, low int, p float64) { change += math.Abs(next[high][low] - p) })
		c.state = next
	}
	return c
}

func (c *classChain) each(visit func(high, low int, p float64)) {
	for high := range chainSide {
		for low, p := range c.state[high] {
			if p > 1e-25 {
				visit(high, low, p)
			}
		}
	}
}

// masses returns the law of a variable. For times it follows one cell to the server.
func (c *classChain) masses(class queue.Class, of queue.Variable) []float64 {
	masses, ahead, cells := make([]float64, 8*chainSide), make([]float64, 8*chainSide), 0.0
	c.each(func(high, low int, p float64) {
		if of != queue.System {
			high, low = served(high, low)
		}
		masses[map[queue.Class]int{queue.High: high, queue.Low: low}[class]] += p
		for i, row := range c.arrivals {
			for j, mass := range row {
				first, count := high, i
				if class == queue.Low {
					first, count = high+low+i, j
				}
				for place := range count {
					ahead[first+place] += p * mass
					cells += p * mass
				}
			}
		}
	})
	if of == queue.System || of == queue.Queue {
		return masses
	}
	masses = make([]float64, len(masses))
	for wait := range masses {
		masses[wait] = ahead[0] / cells
		next := make([]float64, len(ahead))
		for k, p := range ahead[1:] {
			for i := 0; i < len(c.arrivals) && p > 1e-25; i++ {
				for _, mass := range c.arrivals[i] {
					if class == queue.High {
						next[k] += p * mass
					} else {
						next[min(k+i, len(next)-1)] += p * mass
					}
				}
			}
		}
		ahead = next
	}
	if of == queue.Delay {
		return append([]float64{0}, masses...)
	}
	return masses
}

func chainMoments(masses []float64) (mean, variance float64) {
	for n, p := range masses {
		mean, variance = mean+float64(n)*p, variance+float64(n*n)*p
	}
	return mean, variance - mean*mean
}

func compareWithChain(t *testing.T, p *queue.Priority, arrivals [][]float64) {
	c := settledChain(arrivals)
	check := func(what string, q queue.Quantity, want float64) {
		t.Helper()
		if got := nearestFloat(t, q.Real); !(math.Abs(got-want) < 1e-9*math.Abs(want)+1e-11) {
			t.Errorf("%s = %g, and the chain has %g", what, got, want)
		}
	}
	for _, class := range []queue.Class{queue.High, queue.Low} {
		for _, of := range []queue.Variable{queue.System, queue.Queue, queue.Delay, queue.Wait} {
			d, masses, tail := granted(p.Distribution(class, of)), c.masses(class, of), 1.0
			for n, mass := range masses[:12] {
				tail -= mass
				check(fmt.Sprintf("P[%s %s = %d]", class, of, n), granted(d.PMF(int64(n))), mass)
				check(fmt.Sprintf("P[%s %s > %d]", class, of, n), granted(d.Tail(int64(n))), tail)
			}
			mean, variance := chainMoments(masses)
			check(fmt.Sprintf("mean %s %s", class, of), d.Mean(), mean)
			check(fmt.Sprintf("variance of %s %s", class, of), d.Variance(), variance)
		}
	}
	highMean, highVariance := chainMoments(c.masses(queue.High, queue.System))
	lowMean, lowVariance := chainMoments(c.masses(queue.Low, queue.System))
	covariance := -highMean * lowMean
	c.each(func(high, low int, p float64) { covariance += float64(high*low) * p })
	check("correlation", granted(p.Correlation()), covariance/math.Sqrt(highVariance*lowVariance))
}

func compareJointWithChain(t *testing.T, masses [][]*big.Rat) {
	arrivals := make([][]float64, len(masses))
	for i, row := range masses {
		for _, mass := range row {
			f, _ := mass.Float64()
			arrivals[i] = append(arrivals[i], f)
		}
	}
	t.Run(fmt.Sprint(masses), func(t *testing.T) { compareWithChain(t, granted(queue.NewJointPriority(masses)), arrivals) })
}

func TestJointPriorityAgreesWithChain(t *testing.T) {
	for _, masses := range []string{
		"0.5,0.2;0.3,0",                 // nobody waits
		"0.8,0;0,0.2",                   // a low cell never comes alone, and there is no branch point
		"0.85,0,0.05;0,0,0;0.1,0,0",     // pairs
		"0.85,0,0;0.1,0,0;0,0.05,0",     // two high cells ahead of every low one
		"0.7,0.1,0.05;0.15,0,0;0,0,0",   // single high cells, and an empty row
		"0.8,0.1;0,0;0.05,0;0.05,0;0,0", // single low cells
	} {
		compareJointWithChain(t, fractionRows(masses))
	}
	random := rand.New(rand.NewPCG(1, 2))
	for range trials.Count(t, 8) {
		weights, cells := make([][]int64, 2+random.IntN(2)), int64(0)
		width := 2 + random.IntN(2)
		for i := range weights {
			for j := range width {
				w := random.Int64N(9) * random.Int64N(2)
				if i == len(weights)-1 && j == width-1 {
					w++
				}
				weights[i], cells = append(weights[i], w), cells+w*int64(i+j)
			}
		}
		sum := cells*3 + random.Int64N(4*cells) // a load from 1/7 to 1/3
		masses, rest := make([][]*big.Rat, len(weights)), big.NewRat(1, 1)
		weights[0][0] = 0
		for i, row := range weights {
			for j, w := range row {
				masses[i] = append(masses[i], big.NewRat(w, sum))
				rest.Sub(rest, masses[i][j])
			}
		}
		masses[0][0] = rest
		compareJointWithChain(t, masses)
	}
}

func TestSplitPriorityAgreesWithChain(t *testing.T) {
	const share, most = 0.7, 22
	for name, total := range map[string]func(k float64) float64{
		"poisson":            func(k float64) float64 { return math.Exp(-0.4) * math.Pow(0.4, k) / math.Gamma(k+1) },
		"negbinomial:2":      func(k float64) float64 { return (k + 1) * 25 / 36 * math.Pow(6, -k) },
		"binomial:2":         func(k float64) float64 { return map[float64]float64{0: 0.64, 1: 0.32, 2: 0.04}[k] },
		"binomial:1":         func(k float64) float64 { return map[float64]float64{0: 0.6, 1: 0.4}[k] },
		"pmf:0.8,0.1,0,1/10": func(k float64) float64 { return map[float64]float64{0: 0.8, 1: 0.1, 3: 0.1}[k] },
	} {
		arrivals := make([][]float64, most)
		for i := range arrivals {
			for j := range most - i {
				h, l := float64(i), float64(j)
				ways := math.Gamma(h+l+1) / math.Gamma(h+1) / math.Gamma(l+1)
				arrivals[i] = append(arrivals[i], total(h+l)*ways*math.Pow(share, h)*math.Pow(1-share, l))
			}
		}
		t.Run(name, func(t *testing.T) { compareWithChain(t, splitQueue(name, "0.4", "0.7"), arrivals) })
	}
}
