package wide

import (
	"context"
	"fmt"
	"math"
	"math/big"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/deeptail/deeptail/internal/trials"
	"github.com/deeptail/deeptail/precise"
)

// widths has one for each kernel.
var widths = []int{2, 3, 4, 7}

// randomBalls returns exact numbers, some of them 0, that spread over the given binary orders.
func randomBalls(random *rand.Rand, rows, cols, words, spread int) [][]precise.Ball {
	m := make([][]precise.Ball, rows)
	for i := range m {
		m[i] = make([]precise.Ball, cols)
		for j := range m[i] {
			z := big.NewInt(1)
			for range words {
				z.Lsh(z, 64).Add(z, new(big.Int).SetUint64([]uint64{0, math.MaxUint64, random.Uint64(), random.Uint64()}[random.IntN(4)]))
			}
			if random.IntN(4) > 0 {
				m[i][j] = precise.BigInt(z.Rsh(z, 1), uint(200*words)).Ldexp(int64(random.IntN(spread) - 64*words))
			}
		}
	}
	return m
}

func product(a, b [][]precise.Ball) [][]precise.Ball {
	z := make([][]precise.Ball, len(a))
	for i := range z {
		z[i] = make([]precise.Ball, len(b[0]))
		for j := range z[i] {
			for k := range b {
				z[i][j] = z[i][j].Add(a[i][k].Mul(b[k][j]))
			}
		}
	}
	return z
}

// checkEncloses requires that got contains want, has its zeros, and has lost few bits.
func checkEncloses(t *testing.T, what string, got Matrix, want [][]precise.Ball, lostBits int) {
	t.Helper()
	for i, r := range got.Balls() {
		for j, x := range r {
			if y := want[i][j]; !x.Contains(y) || x.IsZero() != y.IsZero() || x.Accuracy() < 64*got.words-lostBits {
				t.Fatalf("%s at %d words: entry (%d, %d) is %v, want %v", what, got.words, i, j, x, y)
			}
		}
	}
}

func TestProductsEncloseExactOnes(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for trial := range trials.Count(t, 120) {
		words, spread := widths[trial%len(widths)], []int{1, 8, 70, 600}[random.IntN(4)]
		n := 1 + random.IntN(60)
		a, b, c := randomBalls(random, 3, n, words, spread), randomBalls(random, n, 4, words, spread), randomBalls(random, 3, 4, words, spread)
		// These numbers fit a mantissa, so that all error is that of the product.
		x, y := FromBalls(a, words).AsExact(), FromBalls(b, words).AsExact()
		want := product(a, b)
		checkEncloses(t, "a·b", Mul(t.Context(), x, y), want, 12)
		for i := range want {
			for j := range want[i] {
				want[i][j] = want[i][j].Add(c[i][j])
			}
		}
		checkEncloses(t, "a·b + c", MulAdd(t.Context(), x, y, FromBalls(c, words)), want, 12)
		checkEncloses(t, "row sums", x.RowSums(), product(a, slices.Repeat([][]precise.Ball{{precise.Int(1, 64)}}, n)), 12)
	}
}

func TestRadiiArePassedOn(t *testing.T) {
	third := precise.Int(1, 400).QuoInt(3)
	blurred := FromBalls([][]precise.Ball{{third.Add(third.Ldexp(-90)).Widen(third.Ldexp(-89))}}, 2)
	checkEncloses(t, "square", Mul(t.Context(), blurred, blurred), [][]precise.Ball{{third.Sqr()}}, 45)
	checkEncloses(t, "inverse", blurred.Inverse(), [][]precise.Ball{{precise.Int(3, 400)}}, 45)
	if x := FromBalls([][]precise.Ball{{third.Widen(third)}}, 2).Balls()[0][0]; x.IsFinite() {
		t.Errorf("a ball that reaches 0 became %v", x)
	}
}

// solved returns the visits by Gauss–Jordan elimination of the Laplacian, with subtractions.
func solved(loop, exit [][]precise.Ball, prec uint) [][]precise.Ball {
	n := len(loop)
	a := make([][]precise.Ball, n)
	for i := range a {
		a[i] = make([]precise.Ball, 2*n)
		a[i][i], a[i][n+i] = exit[i][0].WithPrec(prec), precise.Int(1, prec)
		for j, x := range loop[i] {
			if j != i {
				a[i][j], a[i][i] = x.Neg(), a[i][i].Add(x)
			}
		}
	}
	for k := range a {
		inverse := a[k][k].Inv()
		for j := range a[k] {
			a[k][j] = a[k][j].Mul(inverse)
		}
		for i := range a {
			for j := 2*n - 1; i != k && j >= k; j-- {
				a[i][j] = a[i][j].Sub(a[i][k].Mul(a[k][j]))
			}
		}
	}
	for i := range a {
		a[i] = a[i][n:]
	}
	return a
}

func TestVisitsEncloseTheInverse(t *testing.T) {
	random := rand.New(rand.NewPCG(3, 4))
	for trial := range trials.Count(t, 32) {
		words, n := widths[trial%len(widths)], 1+random.IntN(12)
		loop, exit := randomBalls(random, n, n, words, 1+random.IntN(100)), randomBalls(random, n, 1, words, 1)
		want := solved(loop, exit, 3000)
		got, leaves := Visits(t.Context(), FromBalls(loop, words).AsExact(), FromBalls(exit, words).AsExact())
		if leaves != want[n-1][n-1].IsFinite() {
			t.Fatalf("the chain leaves: %v, but the inverse is %v", leaves, want)
		}
		if !leaves {
			continue
		}
		checkEncloses(t, "visits", got, want, 20)

		// A birth and death chain feels an error in every one of its rows.
		for i := range loop {
			loop[i], exit[i][0] = make([]precise.Ball, n), precise.Ball{}
			if i > 0 {
				loop[i][i-1], loop[i-1][i] = precise.Int(1, 400), precise.Int(1000, 400)
			}
		}
		exit[0][0] = precise.Int(1, 400)
		want = solved(loop, exit, 3000)
		for i := 1; i < n; i++ {
			off := precise.Int(1, 400).Ldexp(-60)
			loop[i][i-1], loop[i-1][i] = off.Neg().AddInt(1), off.AddInt(1).MulInt(1000)
		}
		got, _ = Visits(t.Context(), FromBalls(loop, words).Widen(math.Ldexp(1, 64*words-64)), FromBalls(exit, words))
		checkEncloses(t, "visits of inexact rates", got, want, 64*words-50)
	}
}

func TestVisitsMarkTheExitsOfAChainThatCannotAlwaysLeave(t *testing.T) {
	// State 1 moves to 0, 2 and 4. Only 4 has an exit, and 2 and 3 form a closed class.
	loop := Routing(5, 5, 2, func(i int) int { return []int{-1, -1, 3, 2, 1}[i] })
	loop.rows[1] = Ones(3, 2).Gather(5, func(j int) int { return 2 * j }).rows[0]
	exit := Routing(5, 1, 2, func(i int) int { return choose(i == 4, 0, -1) })
	visits, leaves := Visits(t.Context(), loop, exit)
	want := Routing(5, 1, 2, func(i int) int { return choose(i == 1 || i == 4, 0, -1) })
	if got := Mul(t.Context(), visits, exit); leaves || !SamePattern(got, want) {
		t.Errorf("the chain leaves: %v, with the chances %v", leaves, got.Balls())
	}
}

func TestNormaliseIsNearAStochasticMatrix(t *testing.T) {
	random := rand.New(rand.NewPCG(5, 6))
	for _, words := range widths {
		a, b := Normalise(FromBalls(randomBalls(random, 20, 9, words, 9), words), FromBalls(randomBalls(random, 20, 9, words, 9), words))
		// A small drift is left in place, and must be counted.
		drift := precise.Int(30, 1000).Ldexp(int64(4 - 64*words)).AddInt(1)
		scale := Zeros(20, 20, words)
		for i := range scale.rows {
			scale.rows[i] = row{[]int32{int32(i)}, FromBalls([][]precise.Ball{{drift}}, words).rows[0].data}
		}
		a, b = Normalise(Mul(t.Context(), scale, a), Mul(t.Context(), scale, b))
		left, right := a.Balls(), b.Balls()
		for i := range left {
			if sum := precise.Sum(append(left[i], right[i]...)); !sum.Contains(precise.Int(1, 64)) || sum.Accuracy() < 64*words-12 {
				t.Errorf("%d words: row %d sums to %v", words, i, sum)
			}
		}
	}
}

func TestDistanceBoundsTheRatio(t *testing.T) {
	one := precise.Int(1, 400)
	at := func(x precise.Ball) Matrix { return FromBalls([][]precise.Ball{{one, x}}, 2) }
	for bits := int64(10); bits < 120; bits += 7 {
		// The two lie on either side of a power of two, and are 2^(125−bits) units apart.
		got := Log2Distance(at(one.Sub(one.Ldexp(-bits))), at(one.Add(one.Ldexp(-bits))))
		if want := float64(125 - bits); got < want || got > want+2 {
			t.Errorf("numbers 2^−%d from 1 are 2^%v units apart, want 2^%v", bits, got, want)
		}
	}
	if got := Log2Distance(at(one), at(precise.Ball{})); !math.IsInf(got, 1) {
		t.Errorf("different patterns are 2^%v units apart", got)
	}
}

func TestNothingIsClaimedAfterOverflowOrCancellation(t *testing.T) {
	x := FromBalls([][]precise.Ball{{precise.Int(1, 64).Ldexp(-1000)}}, 2)
	for range 60 {
		if x = Mul(t.Context(), x, x); !math.IsInf(x.err, 1) {
			x = x.AsExact()
		}
	}
	if x.Balls()[0][0].IsFinite() {
		t.Error("an exponent past the range went unnoticed")
	}
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	large := FromBalls(randomBalls(rand.New(rand.NewPCG(7, 8)), 100, 100, 2, 4), 2)
	if got := Mul(ctx, large, large).Balls()[0][0]; got.IsFinite() {
		t.Errorf("a cancelled product has the entry %v", got)
	}
}

func BenchmarkMul(b *testing.B) {
	for _, words := range []int{2, 3, 4, 5, 8, 53} {
		const n = 24
		m := FromBalls(randomBalls(rand.New(rand.NewPCG(9, 10)), n, n, words, 30), words)
		b.Run(fmt.Sprint(words, " words"), func(b *testing.B) {
			for b.Loop() {
				Mul(b.Context(), m, m)
			}
			b.ReportMetric(float64(b.Elapsed())*n/float64(b.N*m.Entries()*m.Entries()), "ns/term")
		})
	}
}
