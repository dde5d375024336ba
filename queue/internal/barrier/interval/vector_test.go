package interval

import (
	"fmt"
	"math/big"
	"math/bits"
	"math/rand/v2"
	"testing"

	"github.com/deeptail/deeptail/internal/trials"
	"github.com/deeptail/deeptail/precise"
)

func (z bound) rat() *big.Rat {
	r := new(big.Rat).SetInt(z.integer())
	if z.isZero() {
		if r.Sign() != 0 {
			panic("the last digit is 0 and the number is not")
		}
		return r
	}
	scale := new(big.Rat).SetInt(new(big.Int).Lsh(big.NewInt(1), uint(max(*z.exp, -*z.exp)*bits.UintSize)))
	if *z.exp < 0 {
		return r.Quo(r, scale)
	}
	return r.Mul(r, scale)
}

// randomVector returns exact numbers, whose digits favour long carries.
func randomVector(random *rand.Rand, n int, prec uint) Vector {
	z := Zeros(n, prec)
	for i := range n {
		b := z.bound(2 * i)
		for j := range b.digits {
			b.digits[j] = []big.Word{0, 1, ^big.Word(0), ^big.Word(0), big.Word(random.Uint())}[random.IntN(5)]
		}
		if b.isZero() {
			clear(b.digits)
		}
		*b.exp = int64(random.IntN(3*z.size) - 2*z.size - 1)
		copy(z.bound(2*i+1).digits, b.digits)
		z.exps[2*i+1] = *b.exp
	}
	return z
}

func exact(z Vector, i int) *big.Rat { return z.bound(2 * i).rat() }

// checkEncloses checks that the number z holds want, and is no wider than 2^−accuracy of it.
func checkEncloses(t *testing.T, what string, z Vector, want *big.Rat, accuracy uint) {
	t.Helper()
	lower, upper := z.bound(0).rat(), z.bound(1).rat()
	width := new(big.Rat).Sub(upper, lower)
	width.Mul(width, new(big.Rat).SetInt(new(big.Int).Lsh(big.NewInt(1), accuracy)))
	if lower.Cmp(want) > 0 || upper.Cmp(want) < 0 || width.Cmp(want) > 0 {
		t.Fatalf("%s = %x, want %v", what, z, precise.Rat(want, accuracy))
	}
	if ball := z.Ball(); !ball.Contains(precise.Rat(lower, 1<<14)) || !ball.Contains(precise.Rat(upper, 1<<14)) || ball.IsZero() != (want.Sign() == 0) {
		t.Fatalf("%s: the ball of %x is %v", what, z, ball)
	}
}

func TestAgainstFractions(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 64))
	for range trials.Count(t, 1500) {
		const n = 3
		prec := uint(64 * (1 + random.IntN(6)))
		x, y, weight := randomVector(random, n, prec), randomVector(random, n, prec), randomVector(random, 1, prec)
		z, dot, sum := y.Clone(), weight.Clone(), weight.Clone()
		z.AddMul(weight, x)
		dot.AddDot(x, y)
		sum.AddSum(x)
		wantDot, wantSum := exact(weight, 0), exact(weight, 0)
		for i := range n {
			want := new(big.Rat).Mul(exact(weight, 0), exact(x, i))
			checkEncloses(t, "y + weight·x", z.At(i), want.Add(want, exact(y, i)), prec-3)
			wantDot.Add(wantDot, want.Mul(exact(x, i), exact(y, i)))
			wantSum.Add(wantSum, exact(x, i))
		}
		checkEncloses(t, "dot product", dot, wantDot, prec-5)
		checkEncloses(t, "sum", sum, wantSum, prec-5)

		gap := new(big.Rat).Sub(big.NewRat(1, 1), exact(weight, 0))
		if ok := sum.SetGeometricSum(weight); ok != (gap.Sign() > 0) {
			t.Fatalf("the geometric sum of %x reports %v", weight, ok)
		} else if ok {
			checkEncloses(t, "geometric sum", sum, gap.Inv(gap), prec-3)
		}
	}
}

func TestFromBalls(t *testing.T) {
	random := rand.New(rand.NewPCG(2, 64))
	for range trials.Count(t, 500) {
		want := big.NewRat(random.Int64N(1000), 1+random.Int64N(1000))
		ball := precise.Rat(want, uint(70+random.IntN(400)))
		z, ok := FromBalls([]precise.Ball{ball}, 128)
		if !ok {
			t.Fatalf("%v is refused", ball)
		}
		checkEncloses(t, ball.String(), z, want, 64)
	}
	z, _ := FromBalls([]precise.Ball{precise.Int(1, 64).Widen(precise.Int(2, 64))}, 64)
	if !z.bound(0).isZero() || z.bound(1).rat().Cmp(big.NewRat(3, 1)) < 0 {
		t.Errorf("1 ± 2 gives %x", z)
	}
	if _, ok := FromBalls([]precise.Ball{precise.Unknown()}, 64); ok {
		t.Error("an unknown ball is accepted")
	}
}

func TestExponentsDoNotOverflow(t *testing.T) {
	x, _ := FromBalls([]precise.Ball{precise.Float(0.5, 64)}, 64)
	for range 100 {
		x.SetMul(x.Clone(), x.Clone())
	}
	if !x.bound(0).isZero() || x.bound(1).isZero() || x.exps[1] > 0 || !x.Ball().ContainsZero() {
		t.Errorf("2^−2^100 is %x", x)
	}
}

func BenchmarkAddMul(b *testing.B) {
	for _, prec := range []uint{128, 192, 256, 320, 4096} {
		b.Run(fmt.Sprint(prec), func(b *testing.B) {
			const n = 1000
			balls := make([]precise.Ball, n)
			for i := range balls {
				balls[i] = precise.Rat(big.NewRat(1, int64(3*i+3)), prec)
			}
			x, _ := FromBalls(balls, prec)
			z := x.Clone()
			for b.Loop() {
				z.AddMul(x.At(5), x)
			}
		})
	}
}
