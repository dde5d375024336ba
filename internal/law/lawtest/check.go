package lawtest

import (
	"context"
	"errors"
	"math/big"
	"testing"

	"github.com/deeptail/deeptail/internal/law"
	"github.com/deeptail/deeptail/precise"
)

const (
	testPrec = 100
	// testLength masses leave out less than 2^−150 of a law that can be checked.
	testLength = 400
)

func table(t *testing.T, l law.Law, n int, prec uint) law.Table {
	t.Helper()
	tab, err := l.Table(t.Context(), n, prec)
	if err != nil {
		t.Fatal(err)
	}
	return tab
}

// agree checks that got is tight and meets want, which may be off by 2^−150 of itself.
func agree(t *testing.T, what string, k int, got, want precise.Ball) {
	t.Helper()
	if !got.Overlaps(want.Widen(want.Ldexp(-150))) || got.Accuracy() < testPrec-40 {
		t.Errorf("%s %d = %v, want %v", what, k, got, want)
	}
}

// Check holds every method of a law against its table of masses. The law must converge at 9/8,
// and the masses beyond the first 400 must be negligible there.
func Check(t *testing.T, l law.Law) {
	masses := table(t, l, testLength, 3*testPrec).Mass
	agree(t, "total", 0, precise.Sum(masses), precise.Int(1, testPrec))
	for _, check := range []func(*testing.T, law.Law, []precise.Ball){
		checkSupport, checkTables, checkDerived, checkDecay, checkRational, checkTaylor, checkComplex, checkCircles,
	} {
		check(t, l, masses)
	}
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if _, err := l.Table(ctx, 10, testPrec); !errors.Is(err, context.Canceled) {
		t.Errorf("a cancelled table gives %v", err)
	}
}

func checkSupport(t *testing.T, l law.Law, masses []precise.Ball) {
	want := law.Support{Least: -1}
	for k, m := range masses {
		if !m.IsZero() {
			if want.Least < 0 {
				want.Least = int64(k)
			}
			want.Greatest, want.Span = int64(k), law.GCD(want.Span, int64(k)-want.Least)
		}
	}
	got := l.Support()
	if got.Greatest = min(got.Greatest, testLength-1); got != want {
		t.Errorf("support %v, want %v", got, want)
	}
}

func checkTables(t *testing.T, l law.Law, masses []precise.Ball) {
	for _, n := range []int{0, 1, 2, 6, 17, 61, 190} {
		tab := table(t, l, n, testPrec)
		for k := 0; k < n; k += 1 + k/4 {
			var excess precise.Ball
			for j, m := range masses[k:] {
				excess = excess.Add(m.MulInt(int64(j)))
			}
			agree(t, "mass", k, tab.Mass[k], masses[k])
			agree(t, "tail", k, tab.Tail[k], precise.Sum(masses[k+1:]))
			agree(t, "excess", k, tab.Excess[k], excess)
		}
	}
}

// checkDerived checks Sum, Thin, Reduce and Key.
func checkDerived(t *testing.T, l law.Law, masses []precise.Ball) {
	twice := table(t, l.Sum(2), 30, testPrec).Mass
	for k, want := range law.Product(masses, masses, 30) {
		agree(t, "mass of the sum", k, twice[k], want)
	}
	// Keeping a quarter of the cells gives A(3/4 + z/4).
	thin := l.Thin(big.NewRat(1, 4))
	thinned := table(t, thin, 6, testPrec).Mass
	for k, want := range l.Taylor(precise.Float(0.75, 2*testPrec), 6) {
		agree(t, "thinned mass", k, thinned[k], want.Ldexp(-2*int64(k)))
	}
	if none := l.Thin(new(big.Rat)).Support(); none.Greatest != 0 {
		t.Errorf("with no cells kept the support is %v", none)
	}
	support := l.Support()
	step := max(support.Span, 1)
	for k, got := range table(t, l.Reduce(step), 6, testPrec).Mass {
		agree(t, "reduced mass", k, got, masses[support.Least+int64(k)*step])
	}
	if support.Greatest > 0 && (l.Key() == thin.Key() || l.Key() == l.Sum(2).Key()) {
		t.Errorf("another law has the key %q", l.Key())
	}
}

func checkDecay(t *testing.T, l law.Law, masses []precise.Ball) {
	for _, k := range []int{0, 1, 4, 70} {
		decay := l.Decay(int64(k))
		if decay == nil && l.Support().Greatest == law.Unbounded {
			t.Errorf("an unbounded law has no bound on its decay at %d", k)
		}
		for j := k; decay != nil && j+1 < len(masses); j++ {
			if masses[j].MulRat(decay).Less(masses[j+1]) {
				t.Fatalf("mass %d is more than %v times the one before", j+1, decay)
			}
		}
	}
}

func checkRational(t *testing.T, l law.Law, masses []precise.Ball) {
	const n, mostPower = 8, 100
	r, ok := l.Rational()
	if ok && shareZero(r.Num, r.Den) {
		t.Errorf("the numerator %v and the denominator %v have a common zero", r.Num, r.Den)
	}
	if !ok || r.Power > mostPower {
		return
	}
	common := big.NewRat(1, 1)
	for k, exact := range ExactMasses(l, n) {
		agree(t, "exact mass", k, precise.Rat(exact, testPrec), masses[k])
		common.Mul(common, new(big.Rat).SetInt(exact.Mul(exact, common).Denom()))
		if bits := law.MassBits(l, int64(k)); precise.Rat(common, testPrec).Log2() > bits {
			t.Errorf("the masses up to %d have the denominator %v, above 2^%v", k, common, bits)
		}
	}
}

// shareZero reports whether two polynomials have a common zero, by Euclid's algorithm. Each
// lists its coefficients from the constant up, and ends with one that is not 0.
func shareZero(a, b []*big.Int) bool {
	if len(a) < len(b) {
		a, b = b, a
	}
	if len(b) <= 1 {
		return len(b) == 0 && len(a) > 1
	}
	// Cancel the highest term of a against a multiple of b.
	rest, shift := make([]*big.Int, len(a)), len(a)-len(b)
	for k := range rest {
		if rest[k] = new(big.Int).Mul(a[k], b[len(b)-1]); k >= shift {
			rest[k].Sub(rest[k], new(big.Int).Mul(b[k-shift], a[len(a)-1]))
		}
	}
	for len(rest) > 0 && rest[len(rest)-1].Sign() == 0 {
		rest = rest[:len(rest)-1]
	}
	return shareZero(rest, b)
}
