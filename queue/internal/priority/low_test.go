package priority

import (
	"context"
	"fmt"
	"math"
	"math/big"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/deeptail/deeptail/internal/law"
	"github.com/deeptail/deeptail/internal/law/lawtest"
	"github.com/deeptail/deeptail/internal/trials"
	"github.com/deeptail/deeptail/precise"
	"github.com/deeptail/deeptail/queue/internal/fifo"
	"github.com/deeptail/deeptail/queue/internal/tie"
	"github.com/deeptail/deeptail/series"
)

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

func newLow(j Joint) *Low { return NewLow(j, fifo.New(j.Total(), 1, 1).Pole) }

func randomLaw(random *rand.Rand) law.Law {
	load, order := big.NewRat(1+random.Int64N(99), 100), 1+random.Int64N(9)
	return []law.Law{law.Poisson(load), law.Binomial(order+1, load), law.NegBinomial(order, load), law.Polya(big.NewRat(1, order+1), load)}[random.IntN(4)]
}

// randomMasses returns a sparse joint pmf in which low cells arrive and may have to wait.
func randomMasses(random *rand.Rand) [][]*big.Rat {
	masses, width, load := make([][]*big.Rat, 2+random.IntN(3)), 2+random.IntN(3), new(big.Rat)
	for i := range masses {
		for j := range width {
			weight := random.Int64N(2) << random.IntN(12)
			if i == len(masses)-1 && j == width-1 {
				weight++
			}
			masses[i] = append(masses[i], big.NewRat(weight, 1))
			load.Add(load, big.NewRat(weight*int64(i+j), 1))
		}
	}
	masses[0][0].SetInt64(0)
	scale := quo(big.NewRat(1+random.Int64N(99), 100), load)
	for _, mass := range slices.Concat(masses...) {
		mass.Mul(mass, scale)
	}
	masses[0][0] = complement(sum(slices.Concat(masses...)...))
	return masses
}

// seriesTwin expands (6) or (12) as printed, by Newton's iteration on series at a lavish precision.
func seriesTwin(ctx context.Context, masses [][]*big.Rat, of Variable, n int) series.Ball {
	const prec = 1200
	constant := func(r *big.Rat) series.Ball { return series.Enclose(series.Polynomial([]*big.Rat{r}, n), prec) }
	times := func(f, g series.Ball) series.Ball { return must(f.Mul(ctx, g)) }
	zero, one := constant(new(big.Rat)), constant(big.NewRat(1, 1))
	z := one.Shift(1).Truncate(n)
	a := func(y, z series.Ball) (value, slope series.Ball) {
		value, slope = zero, zero
		for _, row := range slices.Backward(masses) {
			inner := zero
			for _, mass := range slices.Backward(row) {
				inner = times(inner, z).Add(constant(mass))
			}
			value, slope = times(value, y).Add(inner), times(slope, y).Add(value)
		}
		return value, slope
	}
	y := zero
	for range 20 {
		value, slope := a(y, z)
		if of == Delay {
			value, slope = a(y, one)
			value, slope = times(z, value), times(z, slope)
		}
		next := y.Add(must(value.Sub(y).Quo(ctx, one.Sub(slope)))).Coeffs()
		for k := range next {
			next[k] = next[k].Mid()
		}
		y = series.New(next)
	}
	m := NewLow(NewTable(masses), nil)
	if of == Delay {
		total, _ := a(y, y)
		high, _ := a(y, one)
		return must(times(z, total.Sub(high)).Quo(ctx, y.Sub(total))).Scale(precise.Rat(quo(m.idle, m.mean), prec))
	}
	low, _ := a(one, z)
	return must(times(times(low, z.Sub(one)), one.Sub(y)).Quo(ctx, times(z.Sub(y), one.Sub(low)))).Scale(precise.Rat(m.idle, prec))
}

// At a few bits the unwanted terms of the transform are large, so a wrong bound on them would show.
func TestTailsEncloseTheSeriesTwin(t *testing.T) {
	const n = 16
	random := rand.New(rand.NewPCG(3, 4))
	for range trials.Count(t, 12) {
		masses := randomMasses(random)
		for _, of := range []Variable{System, Delay} {
			twin := seriesTwin(t.Context(), masses, of, n).Coeffs()
			for _, cutOver := range []int{0, lagrangeBelow} {
				m := newLow(NewTable(masses))
				m.lagrangeBelow = cutOver
				for _, prec := range []uint{4, 20, 150} {
					for k := range n {
						got, want := must(m.Tail(t.Context(), of, k, prec)), precise.Sum(twin[:k+1]).Neg().AddInt(1)
						if !got.Widen(precise.Int(1, 64).Ldexp(-800)).Contains(want) || prec == 150 && got.Accuracy() < 110 {
							t.Fatalf("%v, variable %d at %d, %d bits: %v, want %v", masses, of, k, prec, got, want.WithPrec(200))
						}
					}
				}
			}
		}
	}
}

func TestDelayRoutesAgree(t *testing.T) {
	random := rand.New(rand.NewPCG(5, 6))
	for range trials.Count(t, 12) {
		total, share := randomLaw(random), big.NewRat(1+random.Int64N(99), 100)
		short, long := newLow(NewSplit(total, share)), newLow(NewSplit(total, share))
		opaque := newLow(NewSplit(lawtest.Opaque(total), share))
		long.lagrangeBelow = 0
		for _, n := range []int{1, 17, 64, 127} {
			a, b := must(short.Tail(t.Context(), Delay, n, 128)), must(long.Tail(t.Context(), Delay, n, 128))
			c := must(opaque.Tail(t.Context(), Delay, n, 128))
			if !a.Overlaps(b) || !b.Overlaps(c) || min(a.Accuracy(), b.Accuracy(), c.Accuracy()) < 100 {
				t.Fatalf("%v with share %v at %d: %v, %v and %v", total, share, n, a, b, c)
			}
		}
	}
}

// The fraction is read off a ball far narrower than the bound needs, so a bound that is too low shows.
func TestDenominatorsAreWithinTheirBound(t *testing.T) {
	const prec = 1500
	rat := big.NewRat
	geometric := NewSplit(law.NegBinomial(1, rat(3, 4)), rat(1, 2)) // Y(0) = 2/3
	single := NewTable([][]*big.Rat{{rat(4, 7), rat(1, 7), rat(1, 21)}, {rat(1, 7), rat(2, 21), rat(0, 1)}})
	for i, joint := range []Joint{geometric, single} {
		m := newLow(joint)
		for _, of := range []Variable{System, Queue, Delay, Wait} {
			for _, n := range []int{0, 1, 7} {
				bits, value := must(m.TailBits(t.Context(), of, n, prec)), tie.Candidate(must(m.Tail(t.Context(), of, n, prec)))
				if bits > prec/3 || tie.Bits(value.Denom()) > bits {
					t.Errorf("model %d, variable %d at %d: %v has at most %v bits", i, of, n, value, bits)
				}
			}
		}
	}
	irrational := newLow(NewSplit(law.NegBinomial(1, rat(1, 2)), rat(1, 2)))
	if bits := must(irrational.TailBits(t.Context(), System, 0, prec)); !math.IsInf(bits, 1) {
		t.Errorf("an irrational tail has a denominator of %v bits", bits)
	}
}

func TestFarTailsLoseFewBits(t *testing.T) {
	m := newLow(NewSplit(law.Binomial(16, big.NewRat(1, 20)), big.NewRat(4, 5)))
	for _, of := range []Variable{System, Queue, Delay} {
		if got := must(m.PMF(t.Context(), of, 2000, 100)); got.Accuracy() < 80 {
			t.Errorf("variable %d: %v", of, got)
		}
	}
}

// BenchmarkDelayRoutes sets lagrangeBelow: up to it one tail is far quicker by Lagrange's
// formula, and a sweep is not much slower.
func BenchmarkDelayRoutes(b *testing.B) {
	joint := NewSplit(law.Binomial(16, big.NewRat(4, 5)), big.NewRat(1, 2))
	for _, n := range []int{127, 255, 511} {
		for _, from := range []int{n, 1} {
			for _, cutOver := range []int{0, n + 1} {
				b.Run(fmt.Sprintf("%d:%d/lagrange=%t", from, n, cutOver > 0), func(b *testing.B) {
					for b.Loop() {
						m := newLow(joint)
						m.lagrangeBelow = cutOver
						for k := from; k <= n; k++ {
							must(m.Tail(b.Context(), Delay, k, 106))
						}
					}
				})
			}
		}
	}
}
