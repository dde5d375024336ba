package charcoef

import (
	"context"
	"errors"
	"fmt"
	"math"
	"math/big"
	"math/rand/v2"
	"os"
	"strings"
	"testing"

	"github.com/deeptail/deeptail/internal/field"
	"github.com/deeptail/deeptail/internal/trials"
	"github.com/deeptail/deeptail/series"
)

var ctx = context.Background()

func must[T any](v T, err error) T {
	if err != nil {
		panic(err)
	}
	return v
}

func parse(text string) series.Exact {
	var coeffs []*big.Rat
	for word := range strings.FieldsSeq(text) {
		r, _ := new(big.Rat).SetString(word)
		coeffs = append(coeffs, r)
	}
	return series.New(coeffs)
}

// random returns n coefficients, none of them zero.
func random(rng *rand.Rand, n int) series.Exact {
	coeffs := make([]*big.Rat, n)
	for i := range coeffs {
		coeffs[i] = big.NewRat(2*rng.Int64N(10)-9, rng.Int64N(5)+1)
	}
	return series.New(coeffs)
}

func equal[T any](t *testing.T, what string, got, want T) {
	t.Helper()
	if fmt.Sprint(got) != fmt.Sprint(want) {
		t.Errorf("%s:\n got %v\nwant %v", what, got, want)
	}
}

// definition is equation (2), term by term.
func definition(a []*big.Rat, k, m int) *big.Rat {
	sum := new(big.Rat)
	if k == 0 && m == 0 {
		sum.SetInt64(1)
	}
	for j := 1; k > 0 && j <= m; j++ {
		sum.Add(sum, new(big.Rat).Mul(a[j], definition(a, k-1, m-j)))
	}
	return sum
}

func TestTableMatchesDefinition(t *testing.T) {
	f := random(rand.New(rand.NewPCG(1, 2)), 10)
	for shift := range 3 {
		table := must(NewTable(ctx, f, shift))
		equal(t, "order", table.Order(), 9-shift)
		for k := range 12 {
			row := must(Row(ctx, f, shift, k))
			for m := 0; m <= table.Order(); m++ {
				want := definition(f.Coeffs()[shift:], k, m)
				equal(t, fmt.Sprint("table ", shift, k, m), table.At(k, m), want)
				equal(t, fmt.Sprint("row ", shift, k, m), row.Coeff(m), want)
			}
		}
	}
}

// saddleFromTable is Saddle by the formula in (80),
//
//	tₘ = (−1/a₂)ᵐ Σₖ (−1/a₂)ᵏ s**[k,2m] Γ(k+m+½)/(√π·k!).
func saddleFromTable[T series.Number](ctx context.Context, f series.Series[T]) (series.Series[T], error) {
	x, err := negatedInverse(f, 2)
	if err != nil {
		return series.Series[T]{}, err
	}
	t, err := NewTable(ctx, f, 2)
	if err != nil {
		return series.Series[T]{}, err
	}
	arith := field.Of[T](f.Bits())
	power := arith.Int(1)
	terms := []T{power}
	for m := 1; 2*m <= t.Order(); m++ {
		if err := ctx.Err(); err != nil {
			return series.Series[T]{}, err
		}
		power = arith.Mul(power, x)
		terms = append(terms, arith.Mul(power, t.sum(arith, 2*m, x, func(k int64) *big.Rat {
			// Γ(n+½)/√π = (2n)!/(4ⁿ·n!).
			n, den := k+int64(m), new(big.Int).MulRange(1, k)
			return new(big.Rat).SetFrac(new(big.Int).MulRange(n+1, 2*n), den.Lsh(den, uint(2*n)))
		})))
	}
	return series.New(terms), nil
}

func TestRoutesAgree(t *testing.T) {
	rng := rand.New(rand.NewPCG(3, 4))
	for trial := range trials.Count(t, 15) {
		n := 3 + trial%15
		f, outer := random(rng, n), random(rng, n)
		balls := series.Enclose(f, 300)
		check := func(name string, want, twin series.Exact, enclosures ...series.Ball) {
			equal(t, name, twin, want)
			for _, got := range enclosures {
				equal(t, name+" length", got.Len(), want.Len())
				for i, c := range got.Sub(series.Enclose(want, 1000)).Coeffs() {
					if !c.ContainsZero() || c.Rad().Log2() > -100 {
						t.Errorf("%s: ball %d is off by %v", name, i, c)
					}
				}
			}
		}
		check("G", must(G(ctx, f)), must(gFromTable(ctx, f)), must(G(ctx, balls)), must(gFromTable(ctx, balls)))
		check("Saddle", must(Saddle(ctx, f)), must(saddleFromTable(ctx, f)), must(Saddle(ctx, balls)), must(saddleFromTable(ctx, balls)))
		check("Compose", must(outer.Compose(ctx, f.Shift(-1).Shift(1))), must(Compose(ctx, outer, f)), must(Compose(ctx, series.Enclose(outer, 300), balls)))
	}
}

func TestKnownExpansions(t *testing.T) {
	// Geometric arrivals have uₖ = λᵏ and ζ = 1/λ. At λ = 1/2, w/(4−2w) = 1−λ.
	equal(t, "geometric", must(G(ctx, parse("1 1/2 1/4 1/8 1/16 1/32"))), parse("1 4 -8 16 -32"))
	// Hankel's integral for 1/Γ has f = s − log s, and gives Stirling's series.
	equal(t, "Stirling", must(Saddle(ctx, parse("1 0 1/2 -1/3 1/4 -1/5 1/6 -1/7 1/8"))), parse("1 -1/12 1/288 139/51840"))
	// z² − 2 around 3/2.
	offset, _ := must(NearestZero(ctx, series.Polynomial(parse("1/4 3 1").Coeffs(), 20))).Float64()
	if math.Abs(1.5+offset-math.Sqrt2) > 1e-15 {
		t.Errorf("the nearest zero is %v", 1.5+offset)
	}
}

func TestPoissonCoefficients(t *testing.T) {
	type route func(context.Context, int) ([]*big.Rat, error)
	for name, routes := range map[string][2]route{"b": {B, BFromTable}, "c": {C, CFromTable}} {
		const order = 130
		fast := must(routes[0](ctx, order))
		equal(t, name+" by both routes", fast, must(routes[1](ctx, order)))
		for line := range strings.Lines(string(must(os.ReadFile("testdata/" + name + ".txt")))) {
			var n int
			var want string
			must(fmt.Sscan(line, &n, &want))
			equal(t, fmt.Sprint(name, n), fast[n].RatString(), want)
		}
		for _, n := range []int{0, 1, 2, 3, 31, 32} {
			for _, route := range routes {
				equal(t, fmt.Sprint(name, " to order ", n), must(route(ctx, n)), fast[:n+1])
			}
		}
	}
}

// A wrong bound on size or denominator would give fractions that fit the primes
// used and no others. Euler's transform ties together two such reconstructions.
func TestHighOrdersObeyEulersTransform(t *testing.T) {
	const n = 1000
	b, c := must(B(ctx, n+1)), must(C(ctx, n))
	sum := new(big.Rat)
	for k := int64(0); k <= n; k++ {
		weight := new(big.Rat).SetFrac(new(big.Int).Binomial(n, k), big.NewInt(2-4*(k%2)))
		sum.Add(sum, weight.Mul(weight, b[k+1]))
	}
	equal(t, "c", c[n], sum)
}

func TestRefusals(t *testing.T) {
	failure := func(_ any, err error) error { return err }
	f := parse("1 0 0 1")
	for i, err := range []error{
		failure(B(ctx, -1)), failure(B(ctx, MaxOrder+1)), failure(C(ctx, MaxOrder+1)),
		failure(BFromTable(ctx, maxTableOrder+1)), failure(NewTable(ctx, f, 3)),
		failure(NewTable(ctx, f.Shift(maxTableOrder), 0)), failure(Row(ctx, f, 0, -1)),
		failure(Row(ctx, f.Truncate(2), 2, 1)), failure(G(ctx, f)), failure(G(ctx, f.Truncate(2))),
		failure(G(ctx, series.Polynomial(parse("1 1 1").Coeffs(), MaxReversionOrder+3))),
		failure(G(ctx, series.Exact{})), failure(Saddle(ctx, series.Ball{})), failure(NewTable(ctx, series.Exact{}, 0)),
		failure(Saddle(ctx, f)), failure(NearestZero(ctx, f)),
	} {
		if err == nil {
			t.Errorf("case %d was not refused", i)
		}
	}
	cancelled, cancel := context.WithCancel(ctx)
	cancel()
	if _, err := B(cancelled, 100); !errors.Is(err, context.Canceled) {
		t.Errorf("after cancelling: %v", err)
	}
}

func BenchmarkB(b *testing.B) {
	for b.Loop() {
		must(B(ctx, 1000))
	}
}

func BenchmarkC(b *testing.B) {
	for b.Loop() {
		must(C(ctx, 999))
	}
}
