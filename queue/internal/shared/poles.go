package shared

import (
	"context"
	"slices"

	"github.com/deeptail/deeptail/precise"
)

const (
	// blockSize is the number of masses that one state of a poleSum yields.
	blockSize = 32
	// tailChunk is the number of tails by which their table grows at least.
	tailChunk = 1024
)

// A poleSum holds the coefficients pₙ of 1/P(z) = Π (1 − xz)^−m, where a group of m links
// has x = 1/ζ. Up to a factor they are the masses of a sum of geometric variables.
//
// The logarithmic derivative of 1/P gives n·pₙ = Σ m·sₙ over the groups, each with its
// sₙ = x·pₙ₋₁ + x²·pₙ₋₂ + ... + xⁿ·p₀. All terms are positive, so poles that are equal or
// close cost nothing extra, as they would in partial fractions. The s are updated once
// a block, which turns nearly all the work into dot products.
type poleSum struct {
	total   precise.Ball // 1/P(1)
	forward bool         // whether tails are complements
	prec    uint

	powers    [][]precise.Ball // for each group, x to x^blockSize
	weights   [][]precise.Ball // for each b ≤ blockSize, the groups' m·xᵇ
	powerSums []precise.Ball   // the sums of weights[1], weights[2], ...

	turn          chan struct{} // held while the fields below are used
	state         []precise.Ball
	masses, tails []precise.Ball
}

func newPoleSum(ctx context.Context, groups []Group, forward bool, prec uint) (*poleSum, error) {
	p := &poleSum{total: precise.Int(1, prec), forward: forward, prec: prec, turn: make(chan struct{}, 1)}
	p.weights = make([][]precise.Ball, blockSize+1)
	for _, g := range withPoles(groups) {
		zeta, err := g.Pole(ctx, prec)
		if err != nil {
			return nil, err
		}
		p.total = p.total.Mul(zeta.Quo(zeta.AddInt(-1)).PowInt(int64(g.Count)))
		x, powers := zeta.Inv(), []precise.Ball{precise.Int(1, prec)}
		for b := range p.weights {
			p.weights[b] = append(p.weights[b], powers[b].MulInt(int64(g.Count)))
			powers = append(powers, powers[b].Mul(x))
		}
		p.powers = append(p.powers, powers[1:blockSize+1])
	}
	for _, w := range p.weights[1:] {
		p.powerSums = append(p.powerSums, precise.Sum(w))
	}
	p.state = make([]precise.Ball, len(p.powers))
	return p, nil
}

// upTo returns the masses, or their tails, at 0 to n.
func (p *poleSum) upTo(ctx context.Context, n int, tail bool) ([]precise.Ball, error) {
	select {
	case p.turn <- struct{}{}:
		defer func() { <-p.turn }()
	case <-ctx.Done():
		return nil, ctx.Err()
	}
	if !tail {
		if err := p.extend(ctx, n); err != nil {
			return nil, err
		}
		return p.masses[:n+1], nil
	}
	if known := len(p.tails); n >= known {
		last := n + min(n, tailChunk)
		t, err := p.tailAt(ctx, last)
		if err != nil {
			return nil, err
		}
		p.tails = slices.Grow(p.tails, last+1-known)[:last+1]
		for k := last; k >= known; k-- {
			p.tails[k], t = t, t.Add(p.masses[k])
		}
	}
	return p.tails[:n+1], nil
}

// extend computes the masses up to n at least.
func (p *poleSum) extend(ctx context.Context, n int) error {
	for len(p.masses) <= n {
		if err := ctx.Err(); err != nil {
			return err
		}
		start := len(p.masses)
		for b := range blockSize {
			mass := precise.Int(1, p.prec)
			if start+b > 0 {
				mass = precise.Dot(p.weights[b], p.state).Add(precise.Convolve(p.powerSums, p.masses[start:])).QuoInt(int64(start + b))
			}
			p.masses = append(p.masses, mass)
		}
		for g, powers := range p.powers {
			p.state[g] = p.state[g].Mul(powers[blockSize-1]).Add(precise.Convolve(powers, p.masses[start:]))
		}
	}
	return nil
}

// tailAt returns the sum of the masses after n.
//
// A convolution of geometric sequences is log-concave, so the ratio r of one mass
// to the one before never rises. Once r < 1, a mass and all after it add up to at
// most that mass over 1 − r.
func (p *poleSum) tailAt(ctx context.Context, n int) (precise.Ball, error) {
	for end := n + blockSize; ; end += blockSize {
		if err := p.extend(ctx, end); err != nil {
			return precise.Unknown(), err
		}
		if p.forward {
			return p.total.Sub(precise.Sum(p.masses[:n+1])), nil
		}
		gap := p.masses[end].Quo(p.masses[end-1]).Neg().AddInt(1)
		if !gap.IsFinite() {
			return gap, nil
		}
		if rest := p.masses[end].Quo(gap); gap.Positive() && rest.Log2() < p.masses[n+1].Log2()-float64(p.prec) {
			return precise.Sum(p.masses[n+1 : end]).Widen(rest), nil
		}
	}
}
