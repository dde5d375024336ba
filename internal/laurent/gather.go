package laurent

// Sums and products of many series, at a cost that follows their stored terms.

import (
	"maps"
	"slices"

	"github.com/deeptail/deeptail/internal/ring"
)

// A Sum adds series up. Use [Calc.NewSum].
type Sum struct {
	k      Calc
	coeffs map[int]*ring.Number // by power
	known  int
	size   Size // of the first number that came to each power
}

// NewSum returns the empty sum.
func (k Calc) NewSum() *Sum { return &Sum{k: k, coeffs: map[int]*ring.Number{}, known: Exact} }

// Include adds f.
func (s *Sum) Include(f Series) {
	s.known = min(s.known, f.known)
	for power, c := range f.Terms {
		if power >= s.known {
			break
		}
		if s.coeffs[power] == nil {
			s.size.add(c)
		}
		s.coeffs[power] = s.k.R.Add(s.coeffs[power], c)
	}
	s.k.R.Keep(s.size.Check("pass"))
}

// Result returns the sum so far.
func (s *Sum) Result() Series {
	maps.DeleteFunc(s.coeffs, func(power int, c *ring.Number) bool { return c == nil || power >= s.known })
	powers := slices.Sorted(maps.Keys(s.coeffs))
	if len(powers) == 0 {
		return O(s.known)
	}
	low, step := powers[0], 0
	for _, power := range powers {
		step = gcd(step, power-low)
	}
	known, n := s.k.cut(low, step, powers[len(powers)-1]-low, s.known)
	return build(low, step, known, tabulate(n, func(i int) *ring.Number { return s.coeffs[low+i*step] }))
}

// A Product multiplies series. Use [Calc.NewProduct].
//
// Multiplying by a factor such as 1/(1−xᵏ) costs as much for a large k as for a
// small one. Its logarithmic derivative is as sparse as the factor, though, and
// these add up. So the rational factors with a long step are kept as that sum, and
// turned into their product once.
type Product struct {
	k            Calc
	dense        Series   // the other factors, and the first terms of the sparse ones
	above, below []Series // the sparse factors and divisors, which start with 1
}

// fewFactors is the number of sparse factors up to which they are just multiplied.
const fewFactors = 8

// NewProduct returns the empty product.
func (k Calc) NewProduct() *Product { return &Product{k: k, dense: one()} }

// Include multiplies by f.
func (p *Product) Include(f Series) { p.dense = p.k.Mul(p.dense, p.setAside(f, &p.above)) }

// Divide divides by f. That is quicker than including 1/f, which is seldom short.
func (p *Product) Divide(f Series) { p.dense = p.k.Quo(p.dense, p.setAside(f, &p.below)) }

// setAside adds f to the list if it is sparse, and returns the factor that remains.
func (p *Product) setAside(f Series, list *[]Series) Series {
	if f.step <= 1 || f.Has(irrational) {
		return f
	}
	lead := Monomial(f.coeffs[0], f.shift)
	*list = append(*list, p.k.Quo(f, lead))
	return lead
}

// Result returns the product so far.
func (p *Product) Result() Series {
	k := p.k
	if len(p.above)+len(p.below) > fewFactors {
		slopes := k.NewSum()
		for i, f := range slices.Concat(p.above, p.below) {
			slope := k.Derivative(f).Shift(1)
			if i >= len(p.above) {
				slope = k.Neg(slope)
			}
			slopes.Include(Calc{k.R, max(1, k.Width-f.step)}.Quo(slope, f))
		}
		p.above, p.below = []Series{k.fromSlope(slopes.Result())}, nil
	}
	for _, f := range p.above {
		p.dense = k.Mul(p.dense, f)
	}
	for _, f := range p.below {
		p.dense = k.Quo(p.dense, f)
	}
	p.above, p.below = nil, nil
	return p.dense
}

// fromSlope returns the y with y(0) = 1 and x·y′ = g·y, where g(0) = 0.
//
// That is exp(∫g/x), but the integral has long denominators even where y is whole.
// So it solves n·yₙ = Σ gⱼ·yₙ₋ⱼ by halves: once the first half of a range is known,
// one product gives its share in all the sums of the second half.
func (k Calc) fromSlope(g Series) Series {
	list, join := k.taylor(g)
	step, y := int64(gcd(g.shift, g.step)), make([]*ring.Number, len(list))
	y[0] = ring.Int(1)
	var solve func(low, high int)
	solve = func(low, high int) {
		if high-low == 1 || k.R.Err != nil {
			if low > 0 {
				y[low] = k.R.Quo(y[low], ring.Int(int64(low)*step))
			}
			return
		}
		middle := (low + high) / 2
		solve(low, middle)
		share := k.mul(slices.Concat(y[low:middle], make([]*ring.Number, high-middle)), list[:high-low])
		for n := middle; n < high; n++ {
			y[n] = k.R.Add(y[n], share[n-low])
		}
		solve(middle, high)
	}
	solve(0, len(y))
	return join(y)
}
