package finite

import (
	"context"

	"github.com/deeptail/deeptail/internal/law"
	"github.com/deeptail/deeptail/precise"
	"github.com/deeptail/deeptail/queue/internal/cost"
)

// A cut divides the masses π of q in a small buffer at a point m, with at least c masses on each side.
type cut struct {
	*Queue
	at         int            // m
	root       precise.Ball   // ζ
	level      precise.Ball   // κ = π_m·ζ^m
	deviations []precise.Ball // bounds on e_y = |π_y·ζ^y − κ|, for y below m + c
	table      law.Table      // of the arrivals, up to c + m, or to the end if the law has no bound on its decay
}

func (q *Queue) newCut(ctx context.Context, masses []precise.Ball, at int, root precise.Ball) (*cut, error) {
	length := int(q.servers) + at + 1
	if q.arrivals.Decay(int64(length-1)) == nil {
		length = max(length, int(q.arrivals.Support().Greatest)+1)
	}
	if err := cost.Table(q.arrivals, length, roughBits).Check("arrivals"); err != nil {
		return nil, err
	}
	table, err := q.arrivals.Table(ctx, length, roughBits)
	level, deviations := masses[at].Mul(root.PowInt(int64(at))), make([]precise.Ball, at+int(q.servers))
	for y, power := 0, root.PowInt(0); y < len(deviations); y, power = y+1, power.Mul(root) {
		deviations[y] = masses[y].Mul(power).Sub(level).Abs().Upper().WithPrec(roughBits)
	}
	return &cut{q, at, root.WithPrec(roughBits), level.WithPrec(roughBits), deviations, table}, err
}

// residual bounds Σ |r(x)|·ζ^x over x from 1 to M, for the masses stretched to any M. Here r(x)
// is the net flow that one step of the walk carries upward between x−1 and x.
//
// A steady state has no net flow within its buffer, and the geometric numbers κ·ζ^−y on all
// the integers have none anywhere. Split the difference of the two at the cut, with π = 0 outside
// the buffer. The flows of the two parts cancel within the buffer, and each part's flow on the
// other side of the cut comes from the steps that cross it. Stretching only moves the parts
// apart. So the sum is at most twice the flow across the cut upward, and twice that downward.
func (k *cut) residual() precise.Ball { return k.upward().Add(k.downward()).Ldexp(1) }

// upward bounds Σ P[X ≥ j]·ζ^j·(e_(m−1) + ... + e_(m−j)) over j ≥ 1, where e_y = κ for y < 0.
func (k *cut) upward() precise.Ball {
	var flow, sum, weight precise.Ball
	c, power := int(k.servers), k.root
	for j := 1; c+j < len(k.table.Tail); j, power = j+1, power.Mul(k.root) {
		if j <= k.at {
			sum = sum.Add(k.deviations[k.at-j])
		} else {
			sum = sum.Add(k.level)
		}
		weight = k.table.Tail[c+j-1].Mul(power)
		flow = flow.Add(weight.Mul(sum))
	}
	decay := k.arrivals.Decay(int64(len(k.table.Tail) - 1))
	if decay == nil {
		return flow
	}
	// The term i places after the last has a weight of at most weight·θ^i, and i more deviations of κ.
	theta := k.root.MulRat(decay)
	gap := theta.Neg().AddInt(1)
	if !gap.Positive() {
		return precise.Unknown()
	}
	return flow.Add(weight.Mul(theta).Quo(gap).Mul(sum.Add(k.level.Quo(gap))))
}

// downward bounds Σ P[X ≤ −j]·ζ^(1−j)·(e_m + ... + e_(m+j−2)) over j ≥ 2.
func (k *cut) downward() precise.Ball {
	var flow, atMost, weights precise.Ball
	c := int(k.servers)
	for j := c; j >= 2; j-- { // e_(m+j−2) has the weights from j up
		atMost = atMost.Add(k.table.Mass[c-j])
		weights = weights.Add(atMost.Mul(k.root.PowInt(int64(1 - j))))
		flow = flow.Add(weights.Mul(k.deviations[k.at+j-2]))
	}
	return flow
}

// growth returns the factor that turns the residual into a bound on the error of the tails, in
// buffers of up to the given places. The sum of the stretched masses from x up differs from
// the true P[q ≥ x], on the same scale, by at most growth·residual·ζ^−x.
//
// That difference obeys D(x) = E[D(x − X)] + r(x), and is 0 outside 1 to M. So it is
// Σ G(x, y)·r(y), where G counts the visits to y of a walk from x with steps −X. As ζ^−x is a
// martingale of that walk, it reaches y with a chance of at most ζ^(y−x). It remains to bound
// G(y, y). Up to load 1 the walk steps above y with probability P[X < 0]. Its drift is not
// downward and its steps up are at most c, so it then leaves at the top before it returns with
// a chance of at least 1/(M + c). In overload the same holds for the steps tilted by ζ^X, whose
// returns to y are just as likely.
func (k *cut) growth(places int64) precise.Ball {
	var down precise.Ball
	for j, mass := range k.table.Mass[:k.servers] {
		if k.drift.Sign() > 0 {
			mass = mass.Mul(k.root.PowInt(int64(j) - k.servers))
		}
		down = down.Add(mass)
	}
	return precise.Int(places, roughBits).Quo(down)
}
