package series

import (
	"fmt"
	"math/big"
	"math/rand/v2"
	"testing"

	"github.com/deeptail/deeptail/internal/field"
	"github.com/deeptail/deeptail/internal/modular"
	"github.com/deeptail/deeptail/internal/trials"
	"github.com/deeptail/deeptail/precise"
)

// A bound is tested directly, since whole primes leave a result so much room
// that a missing term of the bound would seldom show in it.
func meets(t *testing.T, what string, y Exact, b bound) {
	t.Helper()
	den := big.NewInt(1)
	for n, c := range y.Coeffs() {
		if den.Mul(den, b.steps[n]); !divides(c.Denom(), den) {
			t.Fatalf("%s: coefficient %d is %v, and the bound on its denominator is %v", what, n, c, den)
		}
		if precise.Int(1, 0).Ldexp(b.log2(int64(n))).Less(precise.Rat(c, 64).Abs()) {
			t.Fatalf("%s: coefficient %d is %v, above 2^%d", what, n, c, b.log2(int64(n)))
		}
	}
}

// tight returns a series without a constant term whose terms have one sign and
// similar sizes, so that nothing cancels and the bounds are nearly met.
func tight(rng *rand.Rand, n int) Exact {
	dens := []int64{1, 1, 1, 2, 3, 4, 15, 16, 27, 1000003, 1000003 * 1000033}
	coeffs, den, scale := ints(n).Coeffs(), dens[rng.IntN(len(dens))], int64(1)<<rng.IntN(12)
	for range 1 + rng.IntN(3)*rng.IntN(n) {
		if rng.IntN(8) == 0 {
			den = dens[rng.IntN(len(dens))]
		}
		coeffs[1+rng.IntN(1+rng.IntN(n-1))].SetFrac64(scale*den-rng.Int64N(2)*rng.Int64N(scale*den), den)
	}
	return New(coeffs).Scale(big.NewRat(1, 1<<rng.IntN(2)<<(rng.IntN(2)*9)))
}

func TestResultsMeetTheirBounds(t *testing.T) {
	rng, slow, one := rand.New(rand.NewPCG(13, 14)), recurrences[*big.Rat]{}, big.NewRat(1, 1)
	for range trials.Count(t, 250) {
		n := 2 + rng.IntN(16)
		f, u := tight(rng, n).AddConst(big.NewRat(rng.Int64N(2)<<rng.IntN(40), 1+rng.Int64N(6))), tight(rng, n)
		name, a, b, g := fmt.Sprint(f, " and ", u), lowest(f.v), lowest(u.v), u.Neg().AddConst(one)
		meets(t, "product of "+name, slowMul(f, u), must(productBound(ctx, a, b)))
		meets(t, "quotient of "+name, must(slow.quo(ctx, f, g, one)), must(quotientBound(ctx, a, b)))
		dwork := func(prime *big.Int) bool { return passesDwork(b, prime) }
		meets(t, "exponential of "+name, must(slow.exp(ctx, u, one)), must(exponentialBound(ctx, b, dwork)))
		r := big.NewRat(-1-rng.Int64N(1<<rng.IntN(12)), []int64{1, 2, 9, 10, 1000003}[rng.IntN(5)])
		meets(t, fmt.Sprint("power ", r, " of ", name), must(slow.pow(ctx, g, r, one, one)), must(powerBound(ctx, b, r)))
		meets(t, "reversion of "+name, must(lagrange(ctx, g)).Shift(-1), must(reversionBound(ctx, lowest(g.v))))
	}
}

// Each term of this square is n + 1 times nearly 2², the most that the lengths of 63/32 allow.
func TestProductBoundIsNearlyMet(t *testing.T) {
	f := taylor(16, func(int64) *big.Rat { return big.NewRat(1, 1) }).Scale(big.NewRat(63, 32))
	meets(t, "square", slowMul(f, f), must(productBound(ctx, lowest(f.v), lowest(f.v))))
}

func TestHalfExponentIsProven(t *testing.T) {
	rng := rand.New(rand.NewPCG(15, 16))
	for range trials.Count(t, 100) {
		u := tight(rng, 2+rng.IntN(16))
		radius := precise.Int(1, 0).Ldexp(-newMajorant(lowest(u.Neg().v)).halfExponent()).Rat()
		s := new(big.Rat)
		for j := u.Len() - 1; j >= 1; j-- {
			s.Mul(s.Add(s, u.Coeff(j)), radius)
		}
		if s.Cmp(big.NewRat(1, 2)) > 0 {
			t.Fatalf("%v sums to %v at %v", u, s, radius)
		}
	}
}

// For ψ = 1 the exponent is −MaxBits, and its product with the index passes 32 bits.
func TestReversionBoundDoesNotOverflow(t *testing.T) {
	b := must(reversionBound(ctx, lowest(ints(modular.MaxLength, 1).v)))
	if got := clamp(b.log2(modular.MaxLength - 1)); got != -1<<30 {
		t.Errorf("the last bound is 2^%d", got)
	}
}

// The logarithm of the generating function of the partitions is Σ xᵏᵐ/m.
func TestPartitionsTwoWays(t *testing.T) {
	const n = 1001
	log, pentagonal := ints(n).Coeffs(), ints(n, 1).Coeffs()
	for k := 1; k < n; k++ {
		for m := 1; k*m < n; m++ {
			log[k*m].Add(log[k*m], big.NewRat(1, int64(m)))
		}
		for _, j := range []int{k * (3*k - 1) / 2, k * (3*k + 1) / 2} {
			if j < n {
				pentagonal[j].SetInt64(int64(1 - k%2*2))
			}
		}
	}
	p := must(New(pentagonal).Inv(ctx))
	if got := p.Coeff(1000).RatString(); got != "24061467864032622473692149727991" {
		t.Errorf("p(1000) = %s", got)
	}
	equal(t, "Exp", must(New(log).Exp(ctx)), p)
	equal(t, "Inv", must(p.Inv(ctx)), New(pentagonal))
	for _, prime := range primesBelow(n) {
		if !passesDwork(lowest(New(log).v), big.NewInt(int64(prime))) {
			t.Errorf("the bound on the denominators has the factor %d", prime)
		}
	}
}

// These lengths reach the fast products of modular.Prime.Solve.
func TestIdentitiesOfLongSeries(t *testing.T) {
	rng := rand.New(rand.NewPCG(17, 18))
	for range trials.Count(t, 1) {
		n := 130 + rng.IntN(100)
		u, one := random(rng, n, 0), big.NewRat(1, 1)
		exp, root := must(u.Exp(ctx)), must(u.AddConst(one).Pow(ctx, big.NewRat(-1, 2)))
		sin, cos, err := u.SinCos(ctx)
		equal(t, "Log", must(exp.Log(ctx)), u)
		equal(t, "Exp", must(exp.forSums().Mul(ctx, u.Derivative())), exp.Derivative())
		equal(t, "Pow", must(must(root.Mul(ctx, root)).Inv(ctx)), u.AddConst(one))
		equal(t, "sin", must(sin, err).Derivative(), must(cos.Mul(ctx, u.Derivative())))
		equal(t, "cos", cos.Derivative().Neg(), must(sin.Mul(ctx, u.Derivative())))
	}
}

// A forecast extends the metered sizes from short expansions, so work that has no
// limit on its products must show none.
func TestOnlyLimitedProductsAreMetered(t *testing.T) {
	var meter field.Meter
	metered, u := field.WithMeter(ctx, &meter), random(rand.New(rand.NewPCG(21, 22)), 2*modularLength, 0)
	must(must(u.Exp(metered)).Mul(metered, u))
	if meter.Bits == 0 || meter.ProductBits != 0 {
		t.Errorf("an exponential and a product gave %+v", meter)
	}
	if must(u.Compose(metered, u)); meter.ProductBits == 0 {
		t.Error("a composition was not metered")
	}
}

func TestFunctionsOfOneTerm(t *testing.T) {
	slow, one, r := recurrences[*big.Rat]{}, big.NewRat(1, 1), big.NewRat(-7, 3)
	for degree := 1; degree <= 3; degree++ {
		u := ints(2*modularLength, -5).Shift(degree).Scale(big.NewRat(1, 6))
		sin, cos, err := u.SinCos(ctx)
		wantSin, wantCos, wantErr := slow.sinCos(ctx, u, new(big.Rat), one)
		equal(t, "sin", must(sin, err), must(wantSin, wantErr))
		equal(t, "cos", cos, wantCos)
		equal(t, "Exp", must(u.Exp(ctx)), must(slow.exp(ctx, u, one)))
		equal(t, "Pow", must(u.AddConst(one).Pow(ctx, r)), must(slow.pow(ctx, u.AddConst(one), r, one, one)))
	}
}

func TestBothExactFormsHaveTheSameBits(t *testing.T) {
	rng := rand.New(rand.NewPCG(19, 20))
	for range trials.Count(t, 200) {
		if f := tight(rng, 2+rng.IntN(16)); f.Bits() != f.forSums().Bits() {
			t.Fatalf("%v has %d bits, and %d over one denominator", f, f.Bits(), f.forSums().Bits())
		}
	}
}

func TestFactorialRateIsRoundedUp(t *testing.T) {
	for _, p := range primesBelow(100) {
		if tau := factorialRate(big.NewInt(int64(p)), 100); tau*rate(p-1) < 1<<rateBits {
			t.Errorf("the rate of %d is below 1/%d", p, p-1)
		}
	}
}
