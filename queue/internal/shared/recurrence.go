package shared

import (
	"cmp"
	"context"

	"github.com/deeptail/deeptail/internal/law"
	"github.com/deeptail/deeptail/internal/parallel"
	"github.com/deeptail/deeptail/precise"
)

// blockSize is the number of masses that one state of a recurrence yields.
const blockSize = 64

// A recurrence gives the masses pₙ of the cells that wait by
//
//	n·pₙ = c₁·pₙ₋₁ + c₂·pₙ₋₂ + ... + cₙ·p₀,
//
// where z·Q′/Q = Σ cₖ·zᵏ is the sum of the links' own. No term is negative, so relative
// errors grow no faster than n.
//
// Past the first L terms, a group of m links adds to cₖ a number in m·later/ζᵏ. So the
// masses more than L places back enter only through one sum Σ pᵢ/ζⁿ⁻ⁱ for each group.
// These sums are updated once a block, which turns nearly all the work into dot products.
type recurrence struct {
	first  precise.Ball   // p₀
	length int            // L
	near   []precise.Ball // c₁, c₂, ..., for a block past L

	powers  [][]precise.Ball // for each group, ζ⁻¹ to ζ^−blockSize
	weights [][]precise.Ball // for each b < blockSize, the groups' m·later/ζᴸ⁺ᵇ
}

// masses returns the first n masses of the sum.
func (s *Sum) masses(ctx context.Context, n int, prec uint) ([]precise.Ball, error) {
	groups := withPoles(s.groups)
	w, err := Pole(groups)(ctx, prec)
	if err != nil {
		return nil, err
	}
	links, err := inParallel(ctx, groups, func(g Group) (link, error) { return expand(ctx, g, w, n, prec) })
	if err != nil {
		return nil, err
	}
	r, err := newRecurrence(ctx, groups, links, n, prec)
	if err != nil {
		return nil, err
	}
	for _, g := range groups {
		if s.system && law.IsPoisson(g.Law) { // a faster route: the factor e^(λ·(z − 1)) only adds λ to c₁
			mean := precise.Rat(g.load(), prec)
			r.first, r.near[0] = r.first.Quo(mean.Exp()), r.near[0].Add(mean)
		}
	}
	masses, err := r.run(ctx, n)
	if err != nil {
		return nil, err
	}
	return addArrivals(ctx, masses, s.arriving(), w, prec)
}

// inParallel returns f of every item.
func inParallel[S, T any](ctx context.Context, items []S, f func(S) (T, error)) ([]T, error) {
	results, errs := make([]T, len(items)), make([]error, len(items))
	stopped := parallel.For(ctx, len(items), func(i int) { results[i], errs[i] = f(items[i]) })
	return results, cmp.Or(append(errs, stopped)...)
}

// newRecurrence returns the recurrence for the first n masses.
func newRecurrence(ctx context.Context, groups []Group, links []link, n int, prec uint) (*recurrence, error) {
	r := &recurrence{first: precise.Int(1, 0)}
	for _, l := range links {
		r.length = max(r.length, len(l.gamma))
	}
	r.near, r.weights = make([]precise.Ball, n), make([][]precise.Ball, blockSize)
	if n > r.length+1 { // some masses will be far enough back
		r.near = make([]precise.Ball, r.length+blockSize)
	}
	for i, l := range links {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		count, x := int64(groups[i].Count), l.zeta.Inv()
		r.first = r.first.Mul(l.empty.PowInt(count)).WithPrec(prec)
		gamma, later, power := l.gamma, l.later.MulInt(count), x
		var powers []precise.Ball
		for k := 1; k <= len(r.near); k, power = k+1, power.Mul(x) {
			if k <= blockSize {
				powers = append(powers, power.WithPrec(prec))
			}
			term := later.Mul(power)
			if b := k - r.length; 0 <= b && b < blockSize {
				r.weights[b] = append(r.weights[b], term.WithPrec(prec))
			}
			if k <= len(gamma) {
				term = gamma[k-1].MulInt(count).Mul(power)
			}
			r.near[k-1] = r.near[k-1].Add(term).WithPrec(prec)
		}
		r.powers = append(r.powers, powers)
	}
	return r, nil
}

// run returns the first n masses.
func (r *recurrence) run(ctx context.Context, n int) ([]precise.Ball, error) {
	p := make([]precise.Ball, n)
	p[0] = r.first
	// Before a block at start, state[g] is Σ pᵢ·ζ^(i − old) over i < old = start − L.
	state := make([]precise.Ball, len(r.powers))
	for start := 1; start < n; start += blockSize {
		end, old := min(n, start+blockSize), max(0, start-r.length)
		if leaving := p[max(0, old-blockSize):old]; old > 0 {
			_ = parallel.For(ctx, len(state), func(g int) { // the next loop reports ctx
				state[g] = state[g].Mul(r.powers[g][blockSize-1]).Add(precise.Convolve(r.powers[g], leaving))
			})
		}
		err := parallel.For(ctx, end-start, func(b int) {
			p[start+b] = precise.Convolve(r.near[b:], p[old:start]).Add(precise.Dot(r.weights[b], state))
		})
		if err != nil {
			return nil, err
		}
		for i := start; i < end && ctx.Err() == nil; i++ {
			p[i] = p[i].Add(precise.Convolve(r.near, p[start:i])).QuoInt(int64(i))
		}
	}
	return p, ctx.Err()
}
