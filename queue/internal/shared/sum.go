// Package shared solves a buffer that holds the cells of several independent links,
// each a queue with one server. Equation numbers are Van Mieghem's.
//
// The generating function (42) is the product of the links' Q(z) = (1 − λ)/(1 − H(z)),
// where H has the coefficients P[a > k]. The cells present are those that wait and one
// slot's arrivals. Masses and tails come from the cheapest of three routes:
//
//   - a recurrence over the logarithmic derivative (recurrence.go), in which each link
//     is soon its dominant pole alone (link.go), and then the arrivals (arrivals.go);
//   - values on a circle (circle.go), where other poles lie close to the dominant one;
//   - for a single far value, the residues at the least poles and a bound on the rest (far.go).
//
// The first two fill a table of all values up to some n, and apply to every model. They do not tell
// poles apart, so loads that are equal or close cost nothing extra. The time of the third does
// not grow with n.
package shared

import (
	"context"
	"math/big"
	"slices"
	"sync"

	"github.com/deeptail/deeptail/internal/law"
	"github.com/deeptail/deeptail/internal/memo"
	"github.com/deeptail/deeptail/precise"
	"github.com/deeptail/deeptail/queue/internal/oneserver"
	"github.com/deeptail/deeptail/queue/internal/pgf"
	"github.com/deeptail/deeptail/queue/internal/tie"
)

// MaxPoint is the greatest n at which masses and tails can be asked.
const MaxPoint = 1_000_000_000

const (
	// longestTable is a size of table that takes a few seconds.
	longestTable = 1 << 17
	// boundBits is the precision of error bounds.
	boundBits = 64
	// roundingBits covers the growth of relative errors along such a table.
	roundingBits = 20
)

// A Group is some links with the same law of arrivals, whose mean is below 1.
type Group struct {
	Law   law.Law
	Count int
	// Pole is the zero ζ of z − A(z) above 1. It is nil if cells arrive one at a
	// time, so that none ever waits.
	Pole precise.Real
}

// load returns the mean arrivals on all links of the group.
func (g Group) load() *big.Rat { return g.Law.Sum(int64(g.Count)).Mean() }

// A Sum is the number of cells of all links. It is safe for concurrent use.
type Sum struct {
	groups []Group         // by rising mean
	system bool            // whether the cells in service count
	load   func() *big.Rat // of all groups
	// Moments returns the mean and the variance, which the caller must not change.
	Moments func() oneserver.Moments

	tables   memo.Cache[request, []precise.Ball]
	saddles  memo.Cache[int, saddle]
	probes   memo.Cache[int, []int]
	residues memo.Cache[residueKey, residue]

	knownResidues sync.Map // the keys of residues, for estimates of work
	ledger        pgf.Ledger[request]
	loadSteps     func() []*big.Rat
	cancelledBits func() uint
}

// A request is for the masses, or the tails, below size.
type request struct {
	size int
	tail bool
	prec uint
}

// NewSum returns the cells that wait, or with system all that are present.
func NewSum(groups []Group, system bool) *Sum {
	groups = slices.SortedStableFunc(slices.Values(groups), func(a, b Group) int { return a.Law.Mean().Cmp(b.Law.Mean()) })
	return &Sum{
		groups:        groups,
		loadSteps:     sync.OnceValue(func() []*big.Rat { return loadSteps(groups) }),
		cancelledBits: sync.OnceValue(func() uint { return cancelledBits(groups) }),
		system:        system,
		Moments:       sync.OnceValue(func() oneserver.Moments { return moments(groups, system) }),
		load: sync.OnceValue(func() *big.Rat {
			sum := new(big.Rat)
			for _, g := range groups {
				sum.Add(sum, g.load())
			}
			return sum
		}),
	}
}

// moments adds halves, so that few sums have the long denominator of all groups.
func moments(groups []Group, system bool) oneserver.Moments {
	if half := len(groups) / 2; half > 0 {
		return moments(groups[:half], system).Plus(moments(groups[half:], system))
	}
	of, count := oneserver.QueueMoments, big.NewRat(int64(groups[0].Count), 1)
	if system {
		of = oneserver.SystemMoments
	}
	m := of(groups[0].Law)
	return oneserver.Moments{Mean: m.Mean.Mul(m.Mean, count), Variance: m.Variance.Mul(m.Variance, count)}
}

// AllPoisson reports whether every link has Poisson arrivals.
func (s *Sum) AllPoisson() bool {
	return !slices.ContainsFunc(s.groups, func(g Group) bool { return !law.IsPoisson(g.Law) })
}

// TailBits returns a b such that P[X > n] is a fraction whose denominator is at most 2^b,
// or +Inf if it is not known to be one. See package tie for its use.
func (s *Sum) TailBits(n int) (bits float64) {
	for _, g := range s.groups {
		if s.system && n == 0 { // whatever its law, a link is empty with probability 1 − λ
			bits += float64(g.Count) * tie.Bits(g.Law.Mean().Denom())
		} else {
			bits += oneserver.DenominatorBits(g.Law, g.Count, int64(n))
		}
	}
	return bits
}

// idle returns the product of the links' 1 − λ, the constant factor of (42).
func (s *Sum) idle(prec uint) precise.Ball {
	product := precise.Int(1, prec)
	for _, g := range s.groups {
		product = product.Mul(precise.Rat(oneserver.Idle(g.Law), prec).PowInt(int64(g.Count)))
	}
	return product
}

// Pole returns the least of the links' poles, and nil if there is none.
func Pole(groups []Group) precise.Real {
	if groups = withPoles(groups); len(groups) == 0 {
		return nil
	}
	return func(ctx context.Context, prec uint) (precise.Ball, error) {
		least, err := groups[0].Pole(ctx, prec)
		for i := 1; i < len(groups) && err == nil; i++ {
			var pole precise.Ball
			if pole, err = groups[i].Pole(ctx, prec); pole.Less(least) {
				least = pole
			} else if !least.Less(pole) {
				least = least.Union(pole)
			}
		}
		return least, err
	}
}

func withPoles(groups []Group) (kept []Group) {
	for _, g := range groups {
		if g.Pole != nil {
			kept = append(kept, g)
		}
	}
	return kept
}

func countLinks(groups []Group) (n int) {
	for _, g := range groups {
		n += g.Count
	}
	return n
}
