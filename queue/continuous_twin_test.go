package queue

import (
	"context"
	"fmt"
	"math/big"
	"math/rand/v2"
	"strconv"
	"strings"
	"testing"

	"github.com/deeptail/deeptail/internal/trials"
	"github.com/deeptail/deeptail/precise"
)

// A denseQueue is MAP/E_r/c/K written out state by state, with r = 1 or c = 1.
type denseQueue struct {
	d0, d1             [][]*big.Rat
	servers, r, places int
}

// A denseState has the cells present, the phase of the arrivals, and the stages of service done.
type denseState struct{ cells, phase, done int }

// steadyState solves the balance equations exactly, by removing the states from the last down.
func (q denseQueue) steadyState() map[denseState]*big.Rat {
	var states []denseState
	for n := range q.places + 1 {
		for i := range q.d0 {
			for done := range min(q.r, 1+n*q.r) {
				states = append(states, denseState{n, i, done})
			}
		}
	}
	rates := make([][]big.Rat, len(states))
	for a, from := range states {
		rates[a] = make([]big.Rat, len(states))
		for b, to := range states {
			rate := &rates[a][b]
			if to.cells == from.cells && to.done == from.done && a != b {
				rate.Add(rate, q.d0[from.phase][to.phase])
			}
			if to.cells == min(from.cells+1, q.places) && to.done == from.done {
				rate.Add(rate, q.d1[from.phase][to.phase])
			}
			if to == (denseState{from.cells - (from.done+1)/q.r, from.phase, (from.done + 1) % q.r}) {
				rate.Add(rate, big.NewRat(int64(q.r*min(from.cells, q.servers)), 1))
			}
		}
	}
	for k := len(states) - 1; k > 0; k-- {
		exit := new(big.Rat)
		for j := range k {
			exit.Add(exit, &rates[k][j])
		}
		for i := range k {
			for j := 0; j < k && rates[i][k].Sign() != 0; j++ {
				via := new(big.Rat).Mul(&rates[i][k], &rates[k][j])
				rates[i][j].Add(&rates[i][j], via.Quo(via, exit))
			}
			rates[i][k].Quo(&rates[i][k], exit)
		}
	}
	weights := map[denseState]*big.Rat{states[0]: big.NewRat(1, 1)}
	for k := 1; k < len(states); k++ {
		weights[states[k]] = new(big.Rat)
		for i := range k {
			weights[states[k]].Add(weights[states[k]], new(big.Rat).Mul(weights[states[i]], &rates[i][k]))
		}
	}
	return weights
}

// A weighted is a law on the whole numbers, in proportion to its entries.
type weighted map[int]*big.Rat

func (w weighted) add(n int, weight *big.Rat) {
	if w[n] == nil {
		w[n] = new(big.Rat)
	}
	w[n].Add(w[n], weight)
}

func (w weighted) mean(f func(n int) int) *big.Rat {
	sum, total := new(big.Rat), new(big.Rat)
	for n, weight := range w {
		sum.Add(sum, new(big.Rat).Mul(weight, big.NewRat(int64(f(n)), 1)))
		total.Add(total, weight)
	}
	return sum.Quo(sum, total)
}

func (w weighted) chance(event func(n int) bool) *big.Rat {
	return w.mean(func(n int) int { return map[bool]int{true: 1}[event(n)] })
}

func (w weighted) moments() (mean, variance *big.Rat) {
	mean, variance = w.mean(func(n int) int { return n }), w.mean(func(n int) int { return n * n })
	return mean, variance.Sub(variance, new(big.Rat).Mul(mean, mean))
}

// stageTail returns the chance that the stages, and own more, last longer than t. A service
// among several is instead a run of stages, each of which is its last with the chance 1/rate.
func (q denseQueue) stageTail(stages weighted, own int, t *big.Rat) precise.Real {
	const prec = 400
	rate := int64(q.r * q.servers)
	x := precise.Rat(t, prec).MulInt(rate)
	var sum, total precise.Ball
	for j, weight := range stages {
		term := x.Neg().Exp().MulRat(weight)
		for n := 0; n < j+own || own > 0 && q.servers > 1 && n < j+100+4*int(x.Float64()); n++ {
			sum, term = sum.Add(term), term.Mul(x).QuoInt(int64(n+1))
			if n >= j && q.servers > 1 {
				term = term.MulInt(rate - 1).QuoInt(rate)
			}
		}
		total = total.Add(precise.Rat(weight, prec))
	}
	return func(context.Context, uint) (precise.Ball, error) {
		return sum.Widen(sum.Ldexp(-120)).Quo(total), nil // the terms left out are far smaller
	}
}

// answers returns the value of each of many questions.
func (q denseQueue) answers() map[string]precise.Real {
	system, waiting, found, stages := weighted{}, weighted{}, weighted{}, weighted{}
	for s, weight := range q.steadyState() {
		system.add(s.cells, weight)
		waiting.add(max(s.cells-q.servers, 0), weight)
		for _, rate := range q.d1[s.phase] {
			found.add(s.cells, new(big.Rat).Mul(weight, rate))
			if s.cells < q.places {
				stages.add(max(s.cells-q.servers+1, 0)*q.r-s.done, new(big.Rat).Mul(weight, rate))
			}
		}
	}
	answers := map[string]precise.Real{"clr": precise.Exactly(found.chance(func(n int) bool { return n == q.places }))}
	set := func(value *big.Rat, question string) { answers[question] = precise.Exactly(value) }
	for of, law := range map[string]weighted{" --of system": system, " --of queue": waiting} {
		mean, variance := law.moments()
		set(mean, "mean"+of)
		set(variance, "variance"+of)
		for at := range q.places + 2 {
			set(law.chance(func(n int) bool { return n == at }), "pmf"+of+" --at "+strconv.Itoa(at))
			set(law.chance(func(n int) bool { return n > at }), "tail"+of+" --at "+strconv.Itoa(at))
		}
	}
	if q.places == 0 {
		return answers
	}
	each := big.NewRat(1, int64(q.r*q.servers))
	mean, variance := stages.moments()
	set(variance.Add(variance, mean).Mul(variance, each).Mul(variance, each), "variance --of wait")
	set(variance.Add(variance, big.NewRat(1, int64(q.r))), "variance --of delay")
	set(mean.Mul(mean, each), "mean --of wait")
	set(mean.Add(mean, big.NewRat(1, 1)), "mean --of delay")
	set(stages.chance(func(n int) bool { return n == 0 }), "pmf --of wait --at 0")
	set(new(big.Rat), "pmf --of delay --at 0")
	for _, at := range []string{"0", "1e-20", "2/3", "25"} {
		answers["tail --of wait --at "+at] = q.stageTail(stages, 0, ratOf(at))
		answers["tail --of delay --at "+at] = q.stageTail(stages, q.r, ratOf(at))
	}
	return answers
}

// check compares the answers whose questions start with prefix with those of the queue with the given arrivals.
func (q denseQueue) check(t *testing.T, arrivals, prefix string) {
	t.Helper()
	model := fmt.Sprintf("%s --servers %d --buffer %d --service-law erlang:%d", arrivals, q.servers, q.places, q.r)
	c := orFail(continuousQueue(model))
	for question, want := range q.answers() {
		if strings.HasPrefix(question, prefix) {
			checkMeet(t, question+" "+model, orFail(askContinuous(c, question)).Real, want)
		}
	}
}

func checkPoissonTwin(t *testing.T, rate *big.Rat, servers, r, places int) {
	t.Helper()
	q := denseQueue{[][]*big.Rat{{new(big.Rat).Neg(rate)}}, [][]*big.Rat{{rate}}, servers, r, places}
	q.check(t, "--rate "+rate.String(), "")
}

func TestPoissonArrivalsAgainstTheDenseChain(t *testing.T) {
	random := rand.New(rand.NewPCG(14, 1))
	loads := []string{"1e-12", "1/2", "2/3", "0.9", nearlyOne, "1", "1.000000000000000000000000000001", "3/2", "1e6"}
	for range trials.Count(t, 40) {
		servers, r := 1+random.IntN(6), 1
		if random.IntN(3) == 0 {
			servers, r = 1, 2+random.IntN(3)
		}
		rate := ratOf(loads[random.IntN(len(loads))])
		checkPoissonTwin(t, rate.Mul(rate, big.NewRat(int64(servers), 1)), servers, r, random.IntN(servers+6))
	}
	// The closed form of the delay has special cases at one erlang below the servers, and at one server.
	checkPoissonTwin(t, ratOf("3"), 4, 1, 9)
	checkPoissonTwin(t, ratOf("1"), 1, 1, 4)
}
