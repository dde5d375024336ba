package queue

import (
	"context"
	"fmt"
	"math"
	"math/big"
	"math/rand/v2"
	"testing"

	"github.com/deeptail/deeptail/precise"
)

func waitIn(load string, servers int) *TimeDistribution {
	return orFail(orFail(NewContinuous(ratOf(load), servers)).Time(Wait))
}

// Erlang's sum for M/D/1 alternates, so it gets many more bits than it returns.
func erlangWaitTail(load, t *big.Rat) precise.Real {
	return func(_ context.Context, prec uint) (precise.Ball, error) {
		rho := precise.Rat(load, prec+2000)
		var sum precise.Ball
		factorial := precise.Int(1, rho.Prec())
		for k := int64(0); big.NewRat(k, 1).Cmp(t) <= 0; k++ {
			x := precise.Rat(t, rho.Prec()).AddInt(-k).Mul(rho)
			sum = sum.Add(x.Neg().PowInt(k).Mul(x.Exp()).Quo(factorial))
			factorial = factorial.MulInt(k + 1)
		}
		return sum.Mul(rho.AddInt(-1)).AddInt(1), nil
	}
}

func TestWaitAgainstErlangsSum(t *testing.T) {
	for _, load := range []string{"1e-12", "1/3", "0.9", nearlyOne} {
		d := waitIn(load, 1)
		for _, at := range []string{"0", "1e-9", "0.999", "1", "22/7", "60.5"} {
			checkMeet(t, load+" at "+at, orFail(d.Tail(ratOf(at))).Real, erlangWaitTail(ratOf(load), ratOf(at)))
		}
		// Pollaczek and Khinchine: the mean is m = ρ/(2(1−ρ)), and the variance m² + 2m/3.
		idle := new(big.Rat).Sub(big.NewRat(1, 1), ratOf(load))
		m := new(big.Rat).Quo(ratOf(load), new(big.Rat).Add(idle, idle))
		checkMeet(t, "mean", d.Mean().Real, precise.Exactly(m))
		checkMeet(t, "variance", d.Variance().Real, precise.Exactly(m.Mul(m, new(big.Rat).Add(m, big.NewRat(2, 3)))))
		checkMeet(t, "atom", orFail(d.PMF(ratOf("0"))).Real, precise.Exactly(idle))
		checkMeet(t, "no atom", orFail(d.PMF(ratOf("1"))).Real, precise.Exactly(new(big.Rat)))
	}
}

func TestDelayAgainstASimulation(t *testing.T) {
	const servers, rate, cells, at = 3, 2.1, 2_000_000, 1.6
	random := rand.New(rand.NewPCG(3, 7))
	var free [servers]float64
	var now, sum, squares, late, prompt float64
	for i := range cells {
		now += random.ExpFloat64() / rate
		delay := max(free[i%servers]-now, 0) + 1
		free[i%servers] = now + delay
		sum, squares = sum+delay, squares+delay*delay
		if delay > at {
			late++
		} else if delay == 1 {
			prompt++
		}
	}
	d := orFail(orFail(NewContinuous(ratOf("0.7"), servers)).Time(Delay))
	for i, c := range []struct {
		got  Quantity
		want float64
	}{
		{d.Mean(), sum / cells}, {d.Variance(), squares/cells - sum*sum/cells/cells},
		{orFail(d.Tail(ratOf("1.6"))), late / cells}, {orFail(d.PMF(ratOf("1"))), prompt / cells}, {orFail(d.Tail(ratOf("0.5"))), 1},
	} {
		if got := orFail(c.got.NearestFloat64(t.Context())); math.Abs(got/c.want-1) > 0.02 {
			t.Errorf("quantity %d is %v, and %v in the simulation", i, got, c.want)
		}
	}
}

func TestFarWaitFollowsThePole(t *testing.T) {
	for _, servers := range []int{1, 7} {
		for _, at := range []string{"100000000.25", "1e15"} {
			tail := orFail(waitIn("0.6", servers).Tail(ratOf(at)))
			checkClose(t, fmt.Sprint(servers, " servers at ", at), tail.Real, orFail(tail.By(Pole, 0)), 90)
		}
	}
}

func TestWaitQuantileInvertsTheTail(t *testing.T) {
	for _, c := range []struct {
		load    string
		servers int
		at      string
	}{{"0.9", 1, "30"}, {"0.6", 2, "5/2"}, {"0.6", 4, "1e-6"}, {"1e-12", 1, "1/3"}, {"0.5", 2, "12345.678"}, {nearlyOne, 2, "3e29"}} {
		d := waitIn(c.load, c.servers)
		quantile := d.Quantile(orFail(d.Tail(ratOf(c.at))).Real)
		checkMeet(t, fmt.Sprint(c), quantile.Real, precise.Exactly(ratOf(c.at)))
		if ratOf(c.at).Cmp(big.NewRat(30, 1)) >= 0 {
			checkClose(t, fmt.Sprint(c), orFail(quantile.By(Pole, 0)), quantile.Real, 60)
		}
	}
	// Next to the atom the tail is flat, and P[wait ≤ t] = (1 − load)·e^(load·t).
	for _, gap := range []string{"1e-17", "1e-26", "1e-60"} {
		prob := new(big.Rat).Sub(ratOf("0.8"), ratOf(gap))
		got, err := waitIn("0.8", 1).Quantile(precise.Exactly(prob)).Decimal(t.Context(), 20)
		want, _ := precise.Rat(ratOf(gap), 400).MulInt(5).AddInt(1).Log().MulRat(ratOf("5/4")).Round(20, precise.Nearest)
		if err != nil || got != want {
			t.Errorf("%s from the atom: got %s, %v; want %s", gap, got, err, want)
		}
	}
	// With one server the chance of waiting is the load, so the last of these is a tie.
	d := orFail(orFail(NewContinuous(ratOf("0.5"), 1)).Time(Delay))
	for _, prob := range []string{"0.9", "0.51", "0.5"} {
		checkMeet(t, "within the atom", d.Quantile(precise.Exactly(ratOf(prob))).Real, precise.Exactly(ratOf("1")))
	}
	checkMeet(t, "at the edge of the atom", waitIn("0.3", 1).Quantile(precise.Exactly(ratOf("0.3"))).Real, precise.Exactly(new(big.Rat)))
}

// erlangLoss solves M/E_r/1/K on the number of phases left, which falls one at a
// time: the flow down across each cut equals the arrivals that jump over it.
func erlangLoss(load *big.Rat, r, k int) *big.Rat {
	weights, total, full := []*big.Rat{big.NewRat(1, 1)}, big.NewRat(1, 1), new(big.Rat)
	for n := 1; n <= r*k; n++ {
		weight := new(big.Rat)
		for from := max(0, n-r); from < n && from <= r*(k-1); from++ {
			weight.Add(weight, weights[from])
		}
		weights = append(weights, weight.Mul(weight, load).Quo(weight, big.NewRat(int64(r), 1)))
		if total.Add(total, weight); n > r*(k-1) {
			full.Add(full, weight)
		}
	}
	return full.Quo(full, total)
}

func TestLossAgainstThePhaseChain(t *testing.T) {
	for _, load := range []string{"1e-12", "2/3", nearlyOne, "1", "40"} {
		c := orFail(NewContinuous(ratOf(load), 1))
		for r, service := range map[int]ServiceLaw{1: ExponentialService(), 3: orFail(ErlangService(3))} {
			for _, k := range []int{1, 2, 3, 20} {
				loss := orFail(c.LossRatio(int64(k), service))
				checkMeet(t, fmt.Sprint(load, r, k), loss.Real, precise.Exactly(erlangLoss(ratOf(load), r, k)))
			}
		}
	}
}

func TestContinuousLossApproximations(t *testing.T) {
	c := orFail(NewContinuous(ratOf("1/2"), 1))
	for _, k := range []int64{1, 70} {
		tail := orFail(orFail(c.LossRatio(k, ExponentialService())).By(InfiniteTail, 0))
		checkMeet(t, "tail", tail, precise.Exactly(new(big.Rat).SetFloat64(math.Ldexp(1, -int(k)))))
	}
	loss := orFail(c.LossRatio(70, DeterministicService()))
	checkClose(t, "pole", orFail(loss.By(Pole, 0)), loss.Real, 60)
}
