package stages

import (
	"context"
	"math/big"

	"github.com/deeptail/deeptail/precise"
	"github.com/deeptail/deeptail/queue/internal/cost"
	"github.com/deeptail/deeptail/queue/internal/expm"
)

// Erlang returns the wait, or with its own service the delay, of a Poisson arrival that finds
// the given stages of work at one server, whose service is r stages of the rate r.
func Erlang(found Count, load *big.Rat, r int, delay bool) Time {
	s := Time{Count: found, Rate: int64(r)}
	if delay {
		s.Count.Tail = func(ctx context.Context, j int64, prec uint) (precise.Ball, error) {
			if j < int64(r) {
				return precise.Int(1, prec), nil
			}
			return found.Tail(ctx, j-int64(r), prec)
		}
	}
	switch {
	case found.Most == Unbounded:
		s.far = func(x *big.Rat, prec uint) (cost.Work, func(context.Context) (precise.Ball, error)) {
			wide := prec + wholeBits(x) + 32 // each squaring doubles the relative error
			work := cost.Products(float64(r)*(float64(r)+50)*float64(wholeBits(x)+30), wide)
			return work, func(ctx context.Context) (precise.Ball, error) {
				return recurrence{r, precise.Rat(load, wide).QuoInt(int64(r))}.tail(ctx, x, delay)
			}
		}
	case delay:
		s.Most += int64(r)
	}
	return s
}

// A recurrence describes the stages J in M/E_r/1. The flow across each count balances if
//
//	P[J > j] = share·Σ P[J > j − i] over i from 1 to r,   share = load/r,
//
// where the tails below 0 are 1. So P[J + r > j] is the sum of the coefficients of y^j, once
// that is reduced by the rule y^r = share·(1 + y + ... + y^(r−1)).
type recurrence struct {
	r     int
	share precise.Ball
}

// tail returns the sum of the coefficients of e^(x·(y − 1)), which is the tail of the delay.
// For the wait that is first multiplied by y^r.
func (c recurrence) tail(ctx context.Context, x *big.Rat, delay bool) (precise.Ball, error) {
	prec, halvings := c.share.Prec(), wholeBits(x)
	step := precise.Rat(x, prec).Ldexp(-int64(halvings))
	start := make([]precise.Ball, c.r)
	start[0] = step.Neg().Exp()
	power, err := expm.Apply(ctx, start, func(p []precise.Ball) []precise.Ball {
		p = c.reduced(append(make([]precise.Ball, 1), p...))
		for i := range p {
			p[i] = p[i].Mul(step)
		}
		return p
	}, prec)
	for ; halvings > 0 && err == nil; halvings-- {
		square := make([]precise.Ball, 2*c.r-1)
		for k := 0; k < len(square) && err == nil; k++ {
			overlap := power[max(0, k+1-c.r):min(k+1, c.r)]
			square[k], err = precise.Convolve(overlap, overlap), ctx.Err()
		}
		power = c.reduced(square)
	}
	if err != nil {
		return precise.Unknown(), err
	}
	if !delay {
		power = c.reduced(append(make([]precise.Ball, c.r), power...))
	}
	return precise.Sum(power), nil
}

// reduced applies the rule to a polynomial with r to 2r coefficients, which it overwrites.
// Each coefficient from r up passes its share to the r below it.
func (c recurrence) reduced(p []precise.Ball) []precise.Ball {
	var above precise.Ball
	for k := len(p) - 1; k >= c.r; k-- {
		p[k] = p[k].Add(above).Mul(c.share)
		above = above.Add(p[k])
	}
	var reaching precise.Ball
	for i := range c.r {
		if i+c.r < len(p) {
			reaching = reaching.Add(p[i+c.r])
		}
		p[i] = p[i].Add(reaching)
	}
	return p[:c.r]
}
