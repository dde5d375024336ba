package fifo

import (
	"context"
	"math"
	"math/big"
	"slices"

	"github.com/deeptail/deeptail/internal/law"
	"github.com/deeptail/deeptail/precise"
	"github.com/deeptail/deeptail/queue/internal/cost"
)

// A ladder describes the first rise of the walk above its start, whose height is
// k with probability h_k. Then Q(z) = (1 − H(1))/(1 − H(z)), with H(z) = Σ h_k·z^k.
type ladder struct {
	height []precise.Ball // h_1, h_2, ..., without zeros at the end
	over   []precise.Ball // Σ h_k over k > n, from n = 0
	never  precise.Ball   // 1 − H(1)
}

// A recursion gives u_1 to u_last, and the sums of u_k over k > j for j < n. Here u is a
// multiple of h, and last is n unless the heights end sooner. With γ_j = Γ_(j−1) − Γ_j,
// the Wiener–Hopf factorisation says that for k ≥ 1
//
//	u_k = P[b = c+k] + Σ γ_j·u_(k+j).
type recursion func(ctx context.Context, gamma []precise.Ball, last, n int, prec uint) (u, over []precise.Ball, err error)

// ladder returns n terms of the ladder.
func (w *walk) ladder(ctx context.Context, n int, prec uint) (ladder, error) {
	if loss, ok := w.upwardLoss(n, prec); ok {
		return w.ladderBy(ctx, w.upward, n, prec+loss, prec)
	}
	return w.ladderBy(ctx, w.downward, n, prec, prec)
}

// ladderBy runs a recursion at work bits, and keeps prec of them.
func (w *walk) ladderBy(ctx context.Context, run recursion, n int, work, prec uint) (ladder, error) {
	descent, err := w.descent(ctx, work)
	if err != nil {
		return ladder{}, err
	}
	gamma := slices.Clone(descent)
	for j, next := range descent[1:] {
		gamma[j] = gamma[j].Sub(next)
	}
	u, over, err := run(ctx, gamma, int(min(int64(n), w.b.Support().Greatest-w.c)), n, work)
	if err != nil {
		return ladder{}, err
	}
	never, scale := w.normalise(descent, over[0])
	scaled := func(terms []precise.Ball) []precise.Ball {
		result := make([]precise.Ball, len(terms))
		for k := 0; k < len(terms) && ctx.Err() == nil; k++ {
			result[k] = terms[k].Mul(scale).WithPrec(prec + w.guard)
		}
		return result
	}
	return ladder{scaled(u), scaled(over), never.WithPrec(prec + w.guard)}, ctx.Err()
}

// downward is the [recursion] that starts far above n and has no subtraction.
func (w *walk) downward(ctx context.Context, gamma []precise.Ball, last, n int, prec uint) (u, over []precise.Ball, err error) {
	c, top := int(w.c), last
	b, err := w.table(ctx, w.s, c+top+1, prec)
	for err == nil && b.Excess[c+top].Log2() > b.Tail[c+last-1].Log2()-float64(prec) {
		if top++; c+top == len(b.Mass) {
			// Each table is computed afresh, so the next one goes as far as will probably be needed.
			reach := min(float64(last)+w.ladderReach(prec), float64(w.b.Support().Greatest), math.MaxInt32/2)
			b, err = w.table(ctx, w.s, c+max(top, int(reach))+1, prec)
		}
	}
	if err != nil {
		return nil, nil, err
	}
	u, over = downwardFrom(ctx, b, gamma, top, n)
	return u[:last], over[:n], ctx.Err()
}

// downwardFrom runs the recursion from k = top, given the table of b.
//
// Unrolled, u_k sums the masses from c+k on, each weighted by the probability of a
// renewal of the descents, which is at most 1. Hence the u_k for k > top are each at
// most P[b > c+top], and together at most E[max(b − c − top, 0)].
func downwardFrom(ctx context.Context, b law.Table, gamma []precise.Ball, top, n int) (u, over []precise.Ball) {
	c := len(gamma)
	u = make([]precise.Ball, top+c) // u[k−1] is u_k
	for k := top; k < len(u); k++ {
		u[k] = u[k].Widen(b.Tail[c+top])
	}
	over = make([]precise.Ball, max(top, n)+1)
	over[top] = over[top].Widen(b.Excess[c+top])
	for k := top; k > 0 && ctx.Err() == nil; k-- {
		u[k-1] = b.Mass[c+k].Add(precise.Dot(gamma, u[k:]))
		over[k-1] = over[k].Add(u[k-1])
	}
	return u, over
}

// upward is the [recursion] that needs nothing above n, which suits many digits.
//
// The relation extends to k ≥ −c, with u_k = 0 for k < 0 and with u_0 + 1 on the left
// for k = 0. Solving it for u_(k+c) cuts nothing off,
// but every step cancels some bits.
func (w *walk) upward(ctx context.Context, gamma []precise.Ball, last, n int, prec uint) (u, over []precise.Ball, err error) {
	b, err := w.table(ctx, w.s, last+1, prec)
	if err != nil {
		return nil, nil, err
	}
	c := len(gamma)
	u = make([]precise.Ball, c+last+1) // u[c+k] is u_k
	scale := gamma[c-1].Inv()
	for k := 0; k <= last && ctx.Err() == nil; k++ {
		rest := u[k].Sub(b.Mass[k]).Sub(precise.Dot(gamma[:c-1], u[k+1:]))
		if k == c {
			rest = rest.AddInt(1)
		}
		u[c+k] = rest.Mul(scale)
	}
	// All the u_k sum to −(c − E[b])/Σ j·γ_j, as in [walk.normalise].
	var sum precise.Ball
	for j, g := range gamma {
		sum = sum.Add(g.MulInt(int64(j + 1)))
	}
	sum = sum.Inv().MulRat(w.slack).Neg()
	over = make([]precise.Ball, n)
	for k := range last {
		sum = sum.Sub(u[c+k])
		over[k] = sum
	}
	return u[c+1:], over, ctx.Err()
}

// upwardLoss estimates the bits that [walk.upward] cancels in n steps, and reports
// whether that is the cheaper recursion.
func (w *walk) upwardLoss(n int, prec uint) (bits uint, ok bool) {
	steps := float64(n) + float64(w.c)
	load := precise.Rat(w.rate, 64).MulInt(w.s).QuoInt(w.c)
	loss := steps * (2*math.Log2(steps) + 2 - load.Log2())
	// A law whose masses fall very slowly makes the downward recursion start very far out.
	loss = min(loss, 1<<30)
	work := prec + uint(loss)
	upward := cost.Products(steps*float64(w.c+productsPerEntry), work).Steps + 2*float64(w.c)*pgfSteps(w.b, work)
	downward := cost.Products(min(w.ladderReach(prec), float64(w.b.Support().Greatest))*float64(w.c+productsPerEntry), prec).Steps
	return uint(loss), (loss < float64(prec) || upward < downward) && float64(w.b.Support().Greatest) > 4*steps
}

// normalise returns 1 − H(1) and h_k/u_k, given Σ u_k. The slope of the
// factorisation at 1 shows that 1 − H(1) is (c − E[b])/Σ Γ_j on the scale of u.
func (w *walk) normalise(descent []precise.Ball, rises precise.Ball) (never, scale precise.Ball) {
	never = precise.Sum(descent).Inv().MulRat(w.slack)
	scale = never.Add(rises).Inv()
	return never.Mul(scale), scale
}

// ladderReach estimates how far beyond n [walk.downward] must start.
func (w *walk) ladderReach(prec uint) float64 {
	nats := float64(prec) * math.Ln2
	// The masses fall like a normal density at first, and by the factor 1/radius in the end.
	variance, burst := precise.Rat(w.rate, 64).Float64()*float64(w.s), 0.0
	if radius := w.b.Radius(); radius != nil {
		burst = 1 / precise.Rat(radius.Sub(radius, big.NewRat(1, 1)), 64).Float64()
		variance *= 1 + burst
	}
	return math.Sqrt(2*nats*variance) + nats*(burst+0.2)
}
