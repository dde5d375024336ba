package fifo

import (
	"context"
	"math"
	"math/big"
	"math/bits"

	"github.com/deeptail/deeptail/internal/law"
	"github.com/deeptail/deeptail/internal/memo"
	"github.com/deeptail/deeptail/precise"
	"github.com/deeptail/deeptail/queue/internal/zeros"
)

// A walk has steps b − c with a negative mean and no common factor, and P[b = 0] > 0.
type walk struct {
	a, b  law.Law
	c, s  int64
	rate  *big.Rat // E[a]
	slack *big.Rat // c − E[b]
	rises bool     // whether a step can be positive: if not, q is 0 and there is no pole
	guard uint     // bits that cancel near load 1
	zeros *zeros.Finder

	seed     memo.Cache[struct{}, precise.Ball]
	ring     memo.Cache[struct{}, ring]
	grid     memo.Cache[struct{}, []radius]
	poles    memo.Cache[uint, precise.Ball]
	residues memo.Cache[uint, residue]
	descents memo.Cache[uint, []precise.Ball]
	renewals memo.Cache[uint, *renewal]
	squares  memo.Cache[squareKey, matrix]
	tables   recent[tableKey, law.Table]
	contours recent[contourKey, *contour]
}

func newWalk(a law.Law, c, s int64) *walk {
	w := &walk{a: a, b: a.Sum(s), c: c, s: s, rate: a.Mean()}
	w.slack = new(big.Rat).Sub(big.NewRat(c, 1), w.b.Mean())
	w.rises = w.b.Support().Greatest > c
	w.guard = uint(2*max(0, -precise.Rat(w.slack, 64).QuoInt(c).Log2())) + uint(bits.Len64(uint64(c)))
	var pole precise.Real
	if w.rises {
		pole = func(ctx context.Context, _ uint) (precise.Ball, error) { return w.roughPole(ctx) }
	}
	w.zeros = zeros.New(w.b, int(c), pole)
	return w
}

// stages returns the number of geometric variables that b is the sum of, or 0.
func (w *walk) stages() int64 {
	if p, ok := w.b.(law.Panjer); ok && p.Order() < 0 {
		return -p.Order()
	}
	return 0
}

// An extra is a variable that is added to q: the arrivals in some slots and,
// if ahead is set, those before a random cell in its own slot. X generates it.
type extra struct {
	slots int64
	ahead bool
}

// number is what real balls and complex discs have in common.
type number[T any] interface {
	Add(T) T
	Sub(T) T
	Mul(T) T
	Quo(T) T
	AddInt(int64) T
	PowInt(int64) T
	Prec() uint
}

func onLine(x precise.Ball) precise.Ball     { return x }
func inPlane(x precise.Ball) precise.Complex { return precise.Rect(x, precise.Ball{}) }

// extraPGF returns X(z) for z ≠ 1, given A(z) and E[a]: Gao et al. (17).
func extraPGF[T number[T]](x extra, z, a, rate T) T {
	value := a.PowInt(x.slots)
	if x.ahead {
		value = value.Mul(a.AddInt(-1)).Quo(z.AddInt(-1).Mul(rate))
	}
	return value
}

// realPGFs returns X(z) and φ(z).
func (w *walk) realPGFs(x extra, z precise.Ball) (extra, phi precise.Ball) {
	if z.AddInt(-1).IsZero() {
		return z, z
	}
	a, _ := w.a.PGF(z)
	return extraPGF(x, z, a, precise.Rat(w.rate, z.Prec())), a.PowInt(w.s).Quo(z.PowInt(w.c))
}

// tail returns P[q + x > m].
func (w *walk) tail(ctx context.Context, x extra, m int64, prec uint) (precise.Ball, error) {
	if m < 0 {
		return precise.Int(1, prec), nil
	}
	r, err := w.route(ctx, x, m, prec)
	if err != nil {
		return precise.Unknown(), err
	}
	return r.tail(ctx, x, m)
}

// mass returns P[q + x = m], for m ≥ 0 and an x without the cells ahead.
func (w *walk) mass(ctx context.Context, x extra, m int64, prec uint) (precise.Ball, error) {
	r, err := w.route(ctx, x, m, prec)
	if err != nil {
		return precise.Unknown(), err
	}
	if direct, ok := r.(massRoute); ok {
		return direct.mass(ctx, x, m)
	}
	before, err := r.tail(ctx, x, m-1)
	if err != nil {
		return before, err
	}
	after, err := r.tail(ctx, x, m)
	return before.Sub(after), err
}

// turn returns e^(2πi·k/n), exactly if it lies on an axis.
func turn(k, n int64, prec uint) precise.Complex {
	if k %= n; 4*k%n == 0 {
		return precise.Complex128([]complex128{1, 1i, -1, -1i}[(4*k/n+4)%4], prec)
	}
	sin, cos := precise.Pi(prec).MulInt(2 * k).QuoInt(n).SinCos()
	return precise.Rect(cos, sin)
}

// ln estimates the natural logarithm of a positive ball, also near 1.
func ln(x precise.Ball) float64 {
	if !x.Positive() {
		return math.NaN()
	}
	if log2 := x.Log2(); math.Abs(log2) > 0.5 {
		return log2 * math.Ln2
	}
	return math.Log1p(x.AddInt(-1).Float64())
}
