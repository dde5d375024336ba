package series

import (
	"fmt"
	"maps"
	"math/big"
	"math/rand/v2"
	"slices"
	"sync"
	"testing"

	"github.com/deeptail/deeptail/internal/field"
	"github.com/deeptail/deeptail/internal/modular"
	"github.com/deeptail/deeptail/internal/trials"
)

// awkwardFactors returns the first moduli themselves, primes on both sides of
// the lengths tried, and numbers that share only some of their factors.
func awkwardFactors() []*big.Int {
	var factors []*big.Int
	for _, x := range []int64{1, 2, 3, 23, 29, 31, 29 * 31, 29 * 29 * 37, 6 * 1000003, 1 << 62, 1<<61 - 1} {
		factors = append(factors, big.NewInt(x))
	}
	var mu sync.Mutex
	moduli := map[modular.Prime]bool{}
	must(modular.Reconstruct(ctx, modular.Bounds{Steps: factors[:1], Log2: func(int) int { return 0 }}, func(p modular.Prime) []uint64 {
		mu.Lock()
		defer mu.Unlock()
		moduli[p] = true
		return []uint64{0}
	}))
	for _, p := range slices.Sorted(maps.Keys(moduli)) {
		factors = append(factors, new(big.Int).SetUint64(uint64(p)))
	}
	return factors
}

func TestResiduesMatchRecurrencesOnAwkwardSeries(t *testing.T) {
	defer func(usual int) { sparseTerms = usual }(sparseTerms)
	sparseTerms = 0 // or the recurrences would be compared with themselves
	rng, factors := rand.New(rand.NewPCG(23, 24)), awkwardFactors()
	number := func() *big.Rat {
		r := new(big.Rat).SetFrac(factors[rng.IntN(len(factors))], factors[rng.IntN(len(factors))])
		return r.Mul(r, big.NewRat(1-2*rng.Int64N(2), 1))
	}
	// The terms start at any index, and may be confined to the multiples of a stride.
	awkward := func(n int) Exact {
		coeffs, stride := ints(n).Coeffs(), 1+rng.IntN(2)*rng.IntN(5)
		last := (n - 1) / stride
		first := 1 + rng.IntN(2)*rng.IntN(last)
		coeffs[first*stride] = number()
		for range 1 + rng.IntN(2)*rng.IntN(8) {
			coeffs[(first+rng.IntN(last-first+1))*stride] = number()
		}
		return New(coeffs)
	}
	slow, zero, one := recurrences[*big.Rat]{}, new(big.Rat), big.NewRat(1, 1)
	for range trials.Count(t, 12) {
		n, lead, r := modularLength+rng.IntN(8), number(), number()
		f, u := awkward(n), awkward(n)
		if rng.IntN(2) == 0 {
			f = f.AddConst(number())
		}
		name, g, unit := fmt.Sprint(" of ", f, " and ", u, " with ", lead, " and ", r), u.AddConst(lead), u.AddConst(one)
		equal(t, "product"+name, must(mulByResidues(ctx, lowest(f.v), lowest(g.v))), slowMul(f, g))
		equal(t, "quotient"+name, must(f.Quo(ctx, g)), must(slow.quo(ctx, f, g, new(big.Rat).Inv(lead))))
		equal(t, "exponential"+name, must(u.Exp(ctx)), must(slow.exp(ctx, u, one)))
		equal(t, "power"+name, must(byResidues{}.pow(ctx, unit, r, one, one)), must(slow.pow(ctx, unit, r, one, one)))
		equal(t, "reversion"+name, must(g.Shift(1).Revert(ctx)), must(lagrange(ctx, g)))
		sin, cos, err := u.SinCos(ctx)
		wantSin, wantCos, wantErr := slow.sinCos(ctx, u, zero, one)
		equal(t, "sine"+name, must(sin, err), must(wantSin, wantErr))
		equal(t, "cosine"+name, cos, wantCos)
	}
}

// The bounds of these results pass the limits on size, and the results are short.
func TestCancellationIsNotRefused(t *testing.T) {
	const n = 700
	long := new(big.Rat).SetInt(new(big.Int).Exp(big.NewInt(10), big.NewInt(150), nil))
	for _, c := range []*big.Rat{long, new(big.Rat).Inv(long)} {
		var meter field.Meter
		metered, f := field.WithMeter(ctx, &meter), Polynomial([]*big.Rat{big.NewRat(3, 1), c}, n)
		equal(t, "root", must(must(f.Mul(ctx, f)).Pow(metered, big.NewRat(1, 2))), f)
		rest := Polynomial([]*big.Rat{big.NewRat(1, 1), big.NewRat(-1, 2)}, n)
		equal(t, "quotient", must(f.Quo(metered, must(f.Mul(ctx, rest)))), must(rest.Inv(ctx)))
		if meter.Bits > 2000 {
			t.Errorf("a forecast would start from %d bits", meter.Bits)
		}
	}
}

func TestGrowingResultsLeaveTheRecurrences(t *testing.T) {
	u := lowest(ints(1000, 0, -2, -3).v)
	if _, done, err := powCancelling(ctx, u, big.NewRat(1, 2)); done || err != nil {
		t.Errorf("the Motzkin numbers stayed with the recurrence: %v", err)
	}
}
