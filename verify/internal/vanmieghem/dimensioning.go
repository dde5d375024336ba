package vanmieghem

import (
	"math"
	"math/big"
	"slices"
	"strconv"
	"strings"

	"github.com/deeptail/deeptail/precise"
	"github.com/deeptail/deeptail/queue"
	"github.com/deeptail/deeptail/verify/internal/claim"
	"github.com/deeptail/deeptail/verify/internal/second"
)

// dimensioningClaims covers the rules that the end of section 7.2 draws from (72).
func (g *lossGrid) dimensioningClaims() []claim.Claim {
	return []claim.Claim{{
		ID:        "twice",
		Statement: "At high loads, exponential service needs about twice the buffer of constant service.",
		Formula:   `K_{M/M/1} \approx 2 K_{M/D/1}`,
		Check:     g.checkTwice,
	}, {
		ID:        "75",
		Statement: "Inverting (72) gives a buffer K that meets a loss target.",
		Formula:   `K = \left\lfloor \frac{\log \mathrm{clr} - \log(1-\lambda)}{2\log\lambda} \right\rfloor + 1`,
		Command:   "buffer --load 0.8,0.85,0.9,0.95 --clr 1e-10 --compare",
		Check:     g.checkBufferRule,
	}, {
		ID:        "76",
		Statement: "An iteration on (72) gives the greatest load that meets a loss target w.",
		Formula:   `f_1 = w^{1/(2K)}, \quad f_n = \frac{w^{1/(2K)}}{(1-f_{n-1})^{1/(2K)}}`,
		Command:   "maxload --buffer 50 --clr 1e-10 --compare",
		Check:     checkLoadRule,
	}}
}

// highLoads are those for which the paper offers its rules.
var highLoads = []string{"0.8", "0.85", "0.9", "0.95"}

func (g *lossGrid) checkTwice(c *claim.Check) claim.Verdict {
	var run []claim.Point
	for _, load := range append(slices.Clip(highLoads), nearlyFull) {
		x := g.row(c, load)[0]
		needed := leastBuffer(c, func(k int) precise.Real { return markovLoss(x.Load, k) }, x.target)
		run = append(run, claim.Point{
			At:      claim.At("%s, target %s", x.FIFO, x.target),
			Printed: precise.Exactly(integer(2 * x.k)),
			Truth:   precise.Exactly(integer(needed)),
		})
	}
	return c.Asymptotic(run)
}

// ruleBuffer is (75), as the library evaluates it.
func ruleBuffer(c *claim.Check, x cell) int {
	k := int(math.Round(c.Float(queue.HeavyTrafficBuffer(x.Load, claim.Num(x.target)))))
	lambda := second.Rat(x.Load)
	quotient := second.Rat(claim.Rat(x.target)).Quo(second.Int(1).Sub(lambda)).Log().Quo(lambda.Log().Mul(second.Int(2)))
	r := claim.Must(quotient.Rat())
	if other := new(big.Int).Div(r.Num(), r.Denom()).Int64() + 1; other != int64(k) {
		c.Conflictf("Balls and bigfloat disagree on (75) at %s: %d against %d.", x.FIFO, k, other)
	}
	return k
}

func (g *lossGrid) checkBufferRule(c *claim.Check) claim.Verdict {
	c.Sampled()
	table := c.Grid("", "load", "target", "K by (75)", "its true loss", "K needed")
	var given, needed []string
	missed := 0
	for _, load := range highLoads {
		for i, x := range g.row(c, load) {
			k := ruleBuffer(c, x)
			loss := x.Loss(k)
			if c.Less(claim.Num(x.target), loss) {
				missed++
			}
			table.Row(load, x.target, strconv.Itoa(k), c.Show(loss, 3), strconv.Itoa(x.k))
			if i == 0 {
				given, needed = append(given, strconv.Itoa(k)), append(needed, strconv.Itoa(x.k))
			}
		}
	}
	c.Notef("For a loss of %s at loads %s it gives K = %s, where %s are needed.",
		gridTargets[0], strings.Join(highLoads, ", "), strings.Join(given, ", "), strings.Join(needed, ", "))
	c.Notef("It misses its target at %d of %d points.", missed, len(table.Rows))
	return claim.HoldsIf(missed == 0)
}

// secondLoadRule runs the iteration (76) in bigfloat.
func secondLoadRule(k int, target string) second.Number {
	// A step multiplies the error by f/(2K(1−f)), which is below 0.1 at our points.
	const steps = claim.Digits + 5
	w, exponent := second.Rat(claim.Rat(target)), second.Rat(big.NewRat(1, 2*int64(k)))
	f := w.Pow(exponent)
	for range steps {
		f = w.Quo(second.Int(1).Sub(f)).Pow(exponent)
	}
	return f
}

func checkLoadRule(c *claim.Check) claim.Verdict {
	var points []claim.Point
	tooHigh := 0
	// The load rises along the run, from 0.80 to 0.98.
	for _, x := range []struct {
		k      int
		target string
	}{{50, "1e-10"}, {100, "1e-20"}, {500, "1e-50"}, {1000, "1e-100"}, {1000, "1e-20"}} {
		k, target := x.k, claim.Num(x.target)
		lossAt := func(load *big.Rat) (precise.Real, error) {
			return claim.Catch(func() precise.Real { return md1(load.RatString()).Loss(k) })
		}
		p := claim.Point{
			At:      claim.At("K = %d, target %s", k, x.target),
			Printed: queue.HeavyTrafficLoad(int64(k), target),
			Truth:   claim.Remember(queue.MaxLoad(lossAt, integer(1), target)),
		}
		c.Confirm("(76) at "+p.At, p.Printed, secondLoadRule(k, x.target))
		if c.Less(p.Truth, p.Printed) {
			tooHigh++
		}
		points = append(points, p)
	}
	verdict := c.Asymptotic(points)
	c.Notef("At %d of them the load is too high to meet the target.", tooHigh)
	return verdict
}

// leastBuffer returns the least K whose loss is at most target.
func leastBuffer(c *claim.Check, loss func(k int) precise.Real, target string) int {
	at := func(k int64) (precise.Real, error) {
		return claim.Catch(func() precise.Real { return loss(int(k)) })
	}
	return int(claim.Must(queue.Least(c.Context(), at, 1, claim.Num(target))).N)
}
