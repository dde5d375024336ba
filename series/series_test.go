package series

import (
	"context"
	"errors"
	"fmt"
	"math/big"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/deeptail/deeptail/internal/trials"
	"github.com/deeptail/deeptail/precise"
)

var ctx = context.Background()

func must[T any](v T, err error) T {
	if err != nil {
		panic(err)
	}
	return v
}

func ints(n int, coeffs ...int64) Exact {
	rats := make([]*big.Rat, len(coeffs))
	for i, c := range coeffs {
		rats[i] = big.NewRat(c, 1)
	}
	return Polynomial(rats, n)
}

// random returns n terms that begin with head. About a quarter of the rest are 0.
func random(rng *rand.Rand, n int, head ...int64) Exact {
	coeffs := ints(n, head...).Coeffs()
	for i := len(head); i < n; i++ {
		if rng.IntN(4) > 0 {
			coeffs[i].SetFrac64(rng.Int64N(19)-9, rng.Int64N(6)+1)
		}
	}
	return New(coeffs)
}

func equal(t *testing.T, what string, got, want Exact) {
	t.Helper()
	if got.String() != want.String() {
		t.Fatalf("%s:\n got %v\nwant %v", what, got, want)
	}
}

func slowMul(f, g Exact) Exact {
	a, b := f.Coeffs(), g.Coeffs()
	c := ints(min(len(a), len(b))).Coeffs()
	for n := range c {
		for i := 0; i <= n; i++ {
			c[n].Add(c[n], new(big.Rat).Mul(a[i], b[n-i]))
		}
	}
	return New(c)
}

func slowCompose(f, g Exact) Exact {
	sum := ints(min(f.Len(), g.Len()))
	for n := f.Len() - 1; n >= 0; n-- {
		sum = slowMul(sum, g).AddConst(f.Coeff(n))
	}
	return sum
}

// taylor returns the series with coefficients c₀ = 1, cₙ = cₙ₋₁·ratio(n).
func taylor(n int, ratio func(n int64) *big.Rat) Exact {
	c := ints(n, 1).Coeffs()
	for i := 1; i < n; i++ {
		c[i].Mul(c[i-1], ratio(int64(i)))
	}
	return New(c)
}

// TestAgainstDefinitions runs every operation through each of its algorithms.
func TestAgainstDefinitions(t *testing.T) {
	defer func(a, b, c int) { sparseTerms, modularLength, longDenominator = a, b, c }(sparseTerms, modularLength, longDenominator)
	rng := rand.New(rand.NewPCG(1, 2))
	for _, cutover := range []int{0, 4, 100} {
		sparseTerms, modularLength, longDenominator = cutover, cutover, cutover
		for trial := range trials.Count(t, 20) {
			n := trial % 20
			f, unit, z := random(rng, n+rng.IntN(3)), random(rng, n, -8), random(rng, n, 0)
			equal(t, "Mul", must(f.Mul(ctx, z)), slowMul(f, z))
			equal(t, "Quo", slowMul(must(f.Quo(ctx, unit)), unit), f.Truncate(n))
			equal(t, "Inv", slowMul(must(unit.Inv(ctx)), unit), ints(n, 1))
			equal(t, "Sub", f.Sub(z).Add(z), f.Truncate(n))
			equal(t, "Integral", f.Integral().Derivative(), f)
			equal(t, "Compose", must(f.Compose(ctx, z)), slowCompose(f, z))

			exp := taylor(n, func(n int64) *big.Rat { return big.NewRat(1, n) })
			equal(t, "Exp", must(z.Exp(ctx)), slowCompose(exp, z))
			equal(t, "Log", must(slowCompose(exp, z).Log(ctx)), z)
			sin, cos, err := z.SinCos(ctx)
			if err != nil {
				t.Fatal(err)
			}
			for phase, got := range []Exact{cos, sin} {
				signs := func(n int64) *big.Rat { return big.NewRat([]int64{1, 0, -1, 0}[(n+4-int64(phase))%4], 1) }
				equal(t, "SinCos", got, slowCompose(exp.weigh(signs), z))
			}

			for _, r := range []struct{ p, q, num, den int64 }{{0, 1, 1, 1}, {3, 1, -512, 1}, {-2, 1, 1, 64}, {2, 3, 4, 1}, {-1, 3, -1, 2}} {
				binomial := taylor(n, func(n int64) *big.Rat { return big.NewRat(r.p-(n-1)*r.q, n*r.q) })
				want := slowCompose(binomial, unit.Scale(big.NewRat(-1, 8)).withoutConstant())
				equal(t, fmt.Sprint("Pow", r), must(unit.Pow(ctx, big.NewRat(r.p, r.q))), want.Scale(big.NewRat(r.num, r.den)))
			}
			equal(t, "Pow without a constant", must(z.Pow(ctx, big.NewRat(3, 1))), slowMul(z, slowMul(z, z)))

			g := random(rng, n, 0, 3)
			equal(t, "Revert", slowCompose(g, must(g.Revert(ctx))), ints(n, 0, 1))
			q := big.NewRat(rng.Int64N(7)-3, 2)
			inner := taylor(n, func(int64) *big.Rat { return q }).Shift(1)
			equal(t, "Euler", must(f.Truncate(n).Euler(ctx, q)), slowCompose(f.Truncate(n), inner))
		}
	}
}

func TestModularReversionMatchesLagrange(t *testing.T) {
	rng := rand.New(rand.NewPCG(9, 10))
	for trial := range trials.Count(t, 40) {
		n := modularLength + rng.IntN(40)
		coeffs := random(rng, n, []int64{1, -1, 6, 1000003}[trial%4]).Coeffs()
		switch j := 1 + rng.IntN(n-1); trial % 5 {
		case 0: // one term sets both bounds
			coeffs[j].SetFrac64(1e18, 7*7*7*7*7*7*7*11*65521)
		case 1: // no cancellation, so the size bound is nearly met
			for i := 1; i < n; i++ {
				coeffs[i].Quo(coeffs[0], big.NewRat(-3, 1))
			}
		case 2: // coefficients that shrink
			for i := range coeffs {
				coeffs[i].Mul(coeffs[i], new(big.Rat).SetFrac(big.NewInt(1), new(big.Int).Lsh(big.NewInt(1), uint(9*i))))
			}
		case 3:
			coeffs = coeffs[:1+trial%3]
		case 4: // large factors that the denominators share in part
			for range 6 {
				for _, factor := range []int64{2, 6, 1000003, 1000003 * 1000033, 1<<61 - 1} {
					c := coeffs[1+rng.IntN(n-1)]
					c.Quo(c, big.NewRat(factor, 1))
				}
			}
		}
		phi := Polynomial(coeffs, n)
		equal(t, fmt.Sprint("trial ", trial), must(phi.Shift(1).Revert(ctx)), must(lagrange(ctx, phi)))
	}
}

// Coefficients of all ones fill the slots, so that every borrow is exercised.
// The last size is past the threshold of the fast transform.
func TestKroneckerAtWordBoundaries(t *testing.T) {
	rng := rand.New(rand.NewPCG(3, 4))
	sizes := []uint{1, 28, 29, 30, 31, 32, 33, 60, 61, 62, 63, 64, 65, 9000}
	for _, size := range sizes {
		for trial := range 12 {
			top := new(big.Int).Lsh(big.NewInt(1), size)
			top.Sub(top, big.NewInt(1))
			var ab [2][]*big.Int
			for i := range 30 {
				sign := []int64{1, -1, int64(i%2*2 - 1), rng.Int64N(3) - 1}[min(trial, 3)]
				ab[i%2] = append(ab[i%2], new(big.Int).Mul(top, big.NewInt(sign)))
			}
			want := mulSparse(ab[0], ab[1])
			for i, got := range mulKronecker(ab[0], ab[1]) {
				if got.Cmp(want[i]) != 0 {
					t.Fatalf("%d bits, trial %d: coefficient %d is wrong", size, trial, i)
				}
			}
		}
	}
}

// operations applies every operation to series that start 1+…, 0+… and 0+2x+….
func operations[T Number](one, zero, linear Series[T]) map[string]Series[T] {
	sin, cos, err := zero.SinCos(ctx)
	return map[string]Series[T]{
		"Sub": one.Sub(zero), "Mul": must(linear.Mul(ctx, zero)), "square": must(zero.Mul(ctx, zero)),
		"Quo": must(zero.Quo(ctx, one)), "Inv": must(one.Inv(ctx)), "Exp": must(zero.Exp(ctx)),
		"Log": must(one.Log(ctx)), "sin": must(sin, err), "cos": cos,
		"Pow 5": must(one.Pow(ctx, big.NewRat(5, 1))), "Pow -2": must(one.Pow(ctx, big.NewRat(-2, 1))),
		"Pow 1/3": must(one.Neg().Pow(ctx, big.NewRat(1, 3))), "Compose": must(one.Compose(ctx, zero)),
		"Revert": must(linear.Revert(ctx)), "Euler": must(one.Euler(ctx, big.NewRat(-2, 3))),
		"Derivative": one.Derivative(), "Integral": one.Integral(),
	}
}

func contains(b precise.Ball, r *big.Rat) bool {
	return !b.IsFinite() || new(big.Rat).Abs(new(big.Rat).Sub(b.Rat(), r)).Cmp(b.Rad().Rat()) <= 0
}

func TestBallsContainExactResults(t *testing.T) {
	rng := rand.New(rand.NewPCG(5, 6))
	for _, n := range slices.Repeat([]int{0, 1, 2, 3, 7, 12, 25, parallelLength + 3}, trials.Count(t, 1)) {
		a, b, c := random(rng, n, 1), random(rng, n, 0), random(rng, n, 0, 2)
		exact := operations(a, b, c)
		for _, prec := range []uint{4, 30, 600} {
			for name, got := range operations(Enclose(a, prec), Enclose(b, prec), Enclose(c, prec)) {
				if got.Len() != exact[name].Len() {
					t.Fatalf("%s: %d terms, want %d", name, got.Len(), exact[name].Len())
				}
				for i, want := range exact[name].Coeffs() {
					ball := got.Coeff(i)
					loose := prec == 600 && !ball.Rad().Less(precise.Int(1, prec).Ldexp(-200))
					if !contains(ball, want) || loose {
						t.Fatalf("%s at %d bits: coefficient %d is %v, want %v", name, prec, i, ball, want)
					}
				}
			}
		}
	}
}

func TestBallsTakeAnyConstantTerm(t *testing.T) {
	f := Enclose(ints(10, 2, 1, -1), 128)
	sin, cos, err := f.SinCos(ctx)
	root := must(f.Pow(ctx, big.NewRat(1, 2)))
	for name, zero := range map[string]Ball{
		"log exp": must(must(f.Exp(ctx)).Log(ctx)).Sub(f),
		"root":    must(root.Mul(ctx, root)).Sub(f),
		"circle":  must(sin.Mul(ctx, must(sin, err))).Add(must(cos.Mul(ctx, cos))).AddConst(precise.Int(-1, 128)),
	} {
		for i, c := range zero.Coeffs() {
			if !c.ContainsZero() || c.Rad().Log2() > -100 {
				t.Errorf("%s: coefficient %d is %v", name, i, c)
			}
		}
	}
	vague := New([]precise.Ball{precise.Int(0, 64).Widen(precise.Int(1, 64)), precise.Int(1, 64)})
	if must(vague.Inv(ctx)).Coeff(1).IsFinite() || must(vague.Log(ctx)).Coeff(0).IsFinite() {
		t.Error("a constant term that may be 0 gave a finite ball")
	}
	if root := must(Enclose(ints(3, 0, 1), 64).Pow(ctx, big.NewRat(1, 2))); root.Coeff(1).IsFinite() {
		t.Errorf("the root of x is %v", root)
	}
}

func TestPositiveRecurrencesStayTight(t *testing.T) {
	h := must(Enclose(ints(400, -2, 1), 80).Exp(ctx)).withoutConstant()
	q := must(h.Neg().AddConst(precise.Int(1, 80)).Pow(ctx, big.NewRat(-16, 1)))
	if bits := q.Coeff(399).Accuracy(); bits < 60 {
		t.Errorf("%d of 80 bits are left", bits)
	}
}

func TestRootsOfLargeConstants(t *testing.T) {
	for _, q := range []int64{2, 3, 7, 100} {
		for _, k := range []int64{1, 41, 500} {
			y := new(big.Int).Exp(big.NewInt(3), big.NewInt(k), nil)
			f := New([]*big.Rat{new(big.Rat).SetInt(new(big.Int).Exp(y, big.NewInt(q), nil))})
			if got := must(f.Pow(ctx, big.NewRat(1, q))).Coeff(0); got.Num().Cmp(y) != 0 {
				t.Errorf("root %d of 3^%d is %v", q, k*q, got)
			}
			if _, err := f.AddConst(big.NewRat(1, 1)).Pow(ctx, big.NewRat(1, q)); k > 1 && !errors.Is(err, ErrIrrational) {
				t.Errorf("root %d of 3^%d+1: %v", q, k*q, err)
			}
		}
	}
}

func TestErrors(t *testing.T) {
	failure := func(_ Exact, err error) error { return err }
	cancelled, cancel := context.WithCancel(ctx)
	cancel()
	dense, half := random(rand.New(rand.NewPCG(7, 8)), 30, 0, 1), big.NewRat(1, 2)
	for i, c := range []struct{ got, want error }{
		{failure(ints(3, 0, 1).Inv(ctx)), ErrUndefined},
		{failure(ints(3, 1, 1).Exp(ctx)), ErrIrrational},
		{failure(ints(3, 2, 1).Log(ctx)), ErrIrrational},
		{failure(ints(3, -1, 1).Log(ctx)), ErrUndefined},
		{failure(ints(3, 2, 1).Pow(ctx, half)), ErrIrrational},
		{failure(ints(3, -4, 1).Pow(ctx, half)), ErrUndefined},
		{failure(ints(3, 0, 1).Pow(ctx, half)), ErrUndefined},
		{failure(ints(3, 1, 1).Revert(ctx)), ErrUndefined},
		{failure(ints(3, 0, 0, 1).Revert(ctx)), ErrUndefined},
		{failure(dense.Compose(ctx, ints(3, 1, 1))), ErrUndefined},
		{failure(ints(3, 2, 1).Pow(ctx, big.NewRat(1e12, 1))), ErrTooLarge},
		{failure(ints(100000, 1, 1e18).Inv(ctx)), ErrTooLarge},
		{failure(ints(10000, 0, 1, 1e18).Revert(ctx)), ErrTooLarge},
		{failure(ints(20000, 0, 1).Revert(ctx)), ErrTooLarge},
		{failure(dense.Pow(ctx, nil)), errNil},
		{failure(dense.Euler(ctx, nil)), errNil},
		{failure(dense.Revert(cancelled)), context.Canceled},
		{failure(dense.Exp(cancelled)), context.Canceled},
		{failure(ints(9, 0, 1).Exp(cancelled)), context.Canceled},
		{failure(dense.Compose(cancelled, dense)), context.Canceled},
	} {
		if !errors.Is(c.got, c.want) {
			t.Errorf("case %d: got %v, want %v", i, c.got, c.want)
		}
	}
}

func TestNilIsZero(t *testing.T) {
	f := New([]*big.Rat{nil, big.NewRat(2, 1)})
	equal(t, "New", f.AddConst(nil), ints(2, 0, 2))
	equal(t, "Scale", f.Scale(nil), ints(2))
	equal(t, "a negative length", Polynomial(f.Coeffs(), -1), Exact{})
}

func TestEveryNumberIsAProductOfTheCoprimeBases(t *testing.T) {
	rng := rand.New(rand.NewPCG(11, 12))
	for range trials.Count(t, 200) {
		var numbers, bases []*big.Int
		for range 1 + rng.IntN(8) {
			x := big.NewInt(1)
			for range rng.IntN(4) {
				x.Mul(x, new(big.Int).Exp(big.NewInt(1+rng.Int64N(36)), big.NewInt(rng.Int64N(1+rng.Int64N(300))), nil))
			}
			numbers, bases = append(numbers, x), withFactorsOf(bases, x)
		}
		for _, x := range numbers {
			product := big.NewInt(1)
			for _, base := range bases {
				_, times := divideOut(x, base)
				product.Mul(product, new(big.Int).Exp(base, big.NewInt(times), nil))
			}
			if product.Cmp(x) != 0 {
				t.Fatalf("%v in the bases %v is %v", x, bases, product)
			}
		}
	}
}

func TestSeriesAreImmutable(t *testing.T) {
	c := big.NewRat(3, 1)
	f := New([]*big.Rat{c})
	c.SetInt64(4)
	f.Coeff(0).SetInt64(5)
	equal(t, "after changing input and output", f, ints(1, 3))
}

func BenchmarkRevert(b *testing.B) {
	f := must(ints(402, 0, 1).Exp(ctx)).Shift(-1).withoutConstant()
	for b.Loop() {
		must(f.Revert(ctx))
	}
}

func BenchmarkElementary(b *testing.B) {
	for _, n := range []int{16, 32, 2001} {
		x := ints(n+1, 0, 1)
		e := must(x.Exp(ctx)).withoutConstant()
		sin, cos, _ := x.SinCos(ctx)
		for name, f := range map[string]func() (Exact, error){
			"tangent":   func() (Exact, error) { return sin.Quo(ctx, cos) },
			"Bell":      func() (Exact, error) { return e.Exp(ctx) },
			"Bernoulli": func() (Exact, error) { return e.Shift(-1).Inv(ctx) },
			"root":      func() (Exact, error) { return e.Shift(-1).Pow(ctx, big.NewRat(1, 2)) },
			"product":   func() (Exact, error) { return e.Mul(ctx, sin) },
		} {
			b.Run(fmt.Sprint(name, "/", n), func(b *testing.B) {
				for b.Loop() {
					must(f())
				}
			})
		}
	}
}
