package finite

import (
	"math/bits"
	"slices"
	"sync"

	"github.com/deeptail/deeptail/precise"
)

// masses is a distribution on 0, 1, 2, ...: a list, then a geometric run, then another list.
// The run and the last list may be empty. No method subtracts one mass from another.
type masses struct {
	head []precise.Ball
	run  run
	foot []precise.Ball

	once                 sync.Once
	headTails, footTails []precise.Ball // the sums from each entry to the end of the distribution
}

// A run is the numbers first·ratio^i for i from 0 to count−1.
type run struct {
	first, ratio precise.Ball
	count        int64
}

// from returns the run without its first n numbers.
func (r run) from(n int64) run { return run{r.first.Mul(r.ratio.PowInt(n)), r.ratio, r.count - n} }

// sum returns the sum of the run.
func (r run) sum() precise.Ball { return r.first.Mul(r.powerSums(1)[0]) }

// powerSums returns Σ i^k·ratio^i over the run, for the first few k up to 2. It doubles the
// range bit by bit, which unlike the closed forms loses nothing when the ratio is near 1.
func (r run) powerSums(few int) (sums [3]precise.Ball) {
	n, power := int64(0), r.ratio.PowInt(0) // the length so far, and ratio^n
	for bit := bits.Len64(uint64(r.count)) - 1; bit >= 0; bit-- {
		if few > 1 {
			sums[2] = sums[2].Add(sums[2].Add(sums[1].MulInt(2 * n)).Add(sums[0].MulInt(n * n)).Mul(power))
			sums[1] = sums[1].Add(sums[1].Add(sums[0].MulInt(n)).Mul(power))
		}
		sums[0] = sums[0].Add(sums[0].Mul(power))
		if n, power = 2*n, power.Sqr(); r.count>>bit&1 == 1 {
			for k, term := 0, power; k < few; k, term = k+1, term.MulInt(n) {
				sums[k] = sums[k].Add(term)
			}
			n, power = n+1, power.Mul(r.ratio)
		}
	}
	return sums
}

// bounds returns where the run and the foot start.
func (m *masses) bounds() (runStart, footStart int64) {
	return int64(len(m.head)), int64(len(m.head)) + m.run.count
}

// mass returns the mass at n ≥ 0.
func (m *masses) mass(n int64) precise.Ball { return m.slice(n, n+1)[0] }

// slice returns the masses from start up to but not including end.
func (m *masses) slice(start, end int64) []precise.Ball {
	runStart, footStart := m.bounds()
	list := make([]precise.Ball, end-start)
	for i := range list {
		switch n := start + int64(i); {
		case n < runStart:
			list[i] = m.head[n]
		case n < footStart && (i == 0 || n == runStart):
			list[i] = m.run.from(n - runStart).first
		case n < footStart:
			list[i] = list[i-1].Mul(m.run.ratio)
		case n-footStart < int64(len(m.foot)):
			list[i] = m.foot[n-footStart]
		}
	}
	return list
}

// tail returns the sum of the masses above n ≥ 0.
func (m *masses) tail(n int64) precise.Ball {
	m.once.Do(func() {
		m.footTails = sumsToEnd(m.foot, precise.Ball{})
		m.headTails = sumsToEnd(m.head, m.run.sum().Add(m.footTails[0]))
	})
	switch runStart, footStart := m.bounds(); {
	case n < runStart:
		return m.headTails[n+1]
	case n < footStart:
		return m.run.from(n + 1 - runStart).sum().Add(m.footTails[0])
	default:
		return m.footTails[min(n+1-footStart, int64(len(m.foot)))]
	}
}

// sumsToEnd returns rest plus the sum of list[i:], for i from 0 to len(list).
func sumsToEnd(list []precise.Ball, rest precise.Ball) []precise.Ball {
	sums := append(make([]precise.Ball, len(list)), rest)
	for i, x := range slices.Backward(list) {
		sums[i] = sums[i+1].Add(x)
	}
	return sums
}

// mode returns a point with about the greatest mass. A run has its greatest next to a list.
func (m *masses) mode() int64 {
	_, footStart := m.bounds()
	mode, greatest := int64(0), m.head[0].Log2()
	m.eachListed(footStart, func(n int64, mass precise.Ball) {
		if size := mass.Log2(); size > greatest {
			mode, greatest = n, size
		}
	})
	return mode
}

func (m *masses) eachListed(footStart int64, visit func(n int64, mass precise.Ball)) {
	for i, mass := range m.head {
		visit(int64(i), mass)
	}
	for i, mass := range m.foot {
		visit(footStart+int64(i), mass)
	}
}

// moments returns the first two moments about a centre.
func (m *masses) moments(centre int64) (first, second precise.Ball) {
	runStart, footStart := m.bounds()
	sums, offset := m.run.powerSums(3), runStart-centre
	first = sums[1].Add(sums[0].MulInt(offset)).Mul(m.run.first)
	second = sums[2].Add(sums[1].MulInt(2 * offset)).Add(sums[0].MulInt(offset * offset)).Mul(m.run.first)
	m.eachListed(footStart, func(n int64, mass precise.Ball) {
		term := mass.MulInt(n - centre)
		first, second = first.Add(term), second.Add(term.MulInt(n-centre))
	})
	return first, second
}

// normalised returns the masses divided by their sum.
func (m *masses) normalised() *masses {
	scale := precise.Sum(m.head).Add(m.run.sum()).Add(precise.Sum(m.foot)).Inv()
	return &masses{head: scaled(m.head, scale), run: run{m.run.first.Mul(scale), m.run.ratio, m.run.count}, foot: scaled(m.foot, scale)}
}

func scaled(list []precise.Ball, scale precise.Ball) []precise.Ball {
	result := make([]precise.Ball, len(list))
	for i, x := range list {
		result[i] = x.Mul(scale)
	}
	return result
}

// waiting returns the law of the cells not in service, given that m is the law of the contents.
func (m *masses) waiting(servers int64) *masses {
	served := min(int(servers)+1, len(m.head))
	return &masses{head: append([]precise.Ball{precise.Sum(m.head[:served])}, m.head[served:]...), run: m.run, foot: m.foot}
}

// waits returns the law of the wait, given that m is the law of the contents. By Vinck and
// Bruneel (17), the mass of a wait of k slots is proportional to a weighted sum of the 2c−1
// masses around c·(k+1), with weights that rise from 1 to c and fall again. The sums that lie
// wholly within the run form a run too.
func (m *masses) waits(c int64) *masses {
	weights := triangle(c)
	sums := func(start, end int64) []precise.Ball {
		contents, list := m.slice(c*start+1, c*(end+1)), make([]precise.Ball, end-start)
		for k := range list {
			list[k] = precise.Dot(weights, contents[int(c)*k:])
		}
		return list
	}
	runStart, footStart := m.bounds()
	end := (footStart+int64(len(m.foot))-2)/c + 1
	first, after := (runStart+c-2)/c, footStart/c-1
	if first >= after {
		return (&masses{head: sums(0, end)}).normalised()
	}
	middle := run{sums(first, first+1)[0], m.run.ratio.PowInt(c), after - first}
	return (&masses{head: sums(0, first), run: middle, foot: sums(after, end)}).normalised()
}

// triangle returns the weights 1, 2, ..., c, ..., 2, 1.
func triangle(c int64) []precise.Ball {
	weights := make([]precise.Ball, 2*c-1)
	for i := range weights {
		weights[i] = precise.Int(min(int64(i+1), 2*c-1-int64(i)), 0)
	}
	return weights
}
