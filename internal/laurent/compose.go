package laurent

import (
	"context"
	"math"
	"math/big"
	"slices"

	"github.com/deeptail/deeptail/internal/field"
	"github.com/deeptail/deeptail/internal/ring"
	"github.com/deeptail/deeptail/precise"
	"github.com/deeptail/deeptail/series"
)

// babyGiantCost is the time of composition and reversion, in products.
func babyGiantCost(n int) float64 { return 10 + 2*math.Sqrt(float64(n)) }

// Compose returns f(g), where g has the constant term 0.
func (k Calc) Compose(f, g Series) Series {
	switch {
	case g.shift < 1 && g.Len() == 0, g.IsZero() && f.known < 1:
		k.R.Keep(ErrNoTerm)
	case g.shift < 1:
		k.R.Fail("%w: this part is known only as a series around 0, and its inner series is not 0 at x = 0; give it one that is", field.ErrUndefined)
	}
	if _, constant := f.Number(); constant || k.R.Err != nil {
		return f
	}
	lead := k.Pow(g, big.NewRat(int64(f.shift), 1))
	if f.Len() == 0 {
		return lead.Truncate(lead.shift)
	}
	// What remains is a series u in gˢᵗᵉᵖ. Its unknown terms first affect this power.
	known := Exact
	if f.known != Exact && !g.IsZero() {
		known = int(min(int64(f.known-f.shift)*int64(g.shift), far))
	}
	inner := Zero()
	if f.step > 0 {
		inner = k.Pow(g, big.NewRat(int64(f.step), 1))
	}
	return k.Mul(lead, k.substitute(f.coeffs, inner, known))
}

// substitute returns Σ u[i]·gⁱ + O(x^known), where g has the constant term 0.
func (k Calc) substitute(u []*ring.Number, g Series, known int) Series {
	if g.IsZero() {
		return Constant(u[0]).Truncate(known)
	}
	known = min(known, g.known, k.Width)
	u = u[:min(len(u), count(known, g.shift))]
	if g.Len() <= 1 {
		power := ring.Int(1)
		return build(0, g.shift, known, tabulate(len(u), func(i int) *ring.Number {
			if i > 0 {
				power = k.R.Mul(power, g.coeffs[0])
			}
			return k.R.Mul(u[i], power)
		}))
	}
	inner, join := Calc{k.R, known}.taylor(g)
	outer := slices.Concat(u, make([]*ring.Number, len(inner)-len(u)))
	switch both := slices.Concat(outer, inner); {
	case len(inner) <= shortLength || slices.ContainsFunc(both, (*ring.Number).HasParameters):
		sum := Zero()
		for i, c := range slices.Backward(u) { // the sum is later multiplied by gⁱ
			narrow := Calc{k.R, known - i*g.shift}
			sum = narrow.Add(Constant(c), narrow.Mul(sum.Truncate(narrow.Width-g.shift), g))
		}
		return sum.Truncate(known)
	case slices.ContainsFunc(both, irrational):
		return join(k.inBalls(outer, func(f series.Ball, ctx context.Context) (series.Ball, error) { return f.Compose(ctx, k.enclose(inner)) }))
	}
	return join(k.exactly(babyGiantCost(len(u)), outer, func(f series.Exact, ctx context.Context) (series.Exact, error) {
		return f.Compose(ctx, series.New(rats(inner)))
	}))
}

// horner returns Σ u[i]·gⁱ for any g.
func (k Calc) horner(u []*ring.Number, g Series) Series {
	sum := Zero()
	for _, c := range slices.Backward(u) {
		sum = k.Add(Constant(c), k.Mul(sum, g))
	}
	return sum
}

func (k Calc) enclose(list []*ring.Number) series.Ball {
	balls := make([]precise.Ball, len(list))
	for i, c := range list {
		balls[i] = k.R.Enclose(c)
	}
	return series.New(balls)
}

// inBalls applies the composition or the reversion of package series.
func (k Calc) inBalls(f []*ring.Number, op func(series.Ball, context.Context) (series.Ball, error)) []*ring.Number {
	n := float64(len(f))
	if !k.R.Spend(babyGiantCost(len(f)) * n * n * float64(k.R.Prec+128) / 256) {
		return nil
	}
	g, err := op(k.enclose(f), k.R.Ctx)
	k.R.Keep(err)
	return tabulate(g.Len(), func(i int) *ring.Number { return ring.Ball(g.Coeff(i)) })
}

// Euler returns Euler's transform f(x/(1−qx)).
func (k Calc) Euler(f Series, q *ring.Number) Series {
	k.split(f)
	if k.R.Err != nil {
		return Series{}
	}
	if irrational(q) || f.Has(irrational) {
		return k.Compose(f, k.Quo(Monomial(ring.Int(1), 1), k.Sub(one(), Monomial(q, 1))))
	}
	known := min(f.known, k.Width)
	return New(k.exactly(quotientCost, f.spread(0, 1, known), func(f series.Exact, ctx context.Context) (series.Exact, error) {
		return f.Euler(ctx, q.Rat())
	}), 0, known)
}
