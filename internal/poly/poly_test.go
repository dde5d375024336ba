package poly

import (
	"fmt"
	"math/big"
	"math/rand/v2"
	"testing"
)

func of(num, den int64, factors ...Factor) Poly { return Term{big.NewRat(num, den), factors}.Poly() }

func TestString(t *testing.T) {
	a, b := Parameter("a"), Parameter("b")
	for want, p := range map[string]Poly{
		"0":                     a.Sub(a),
		"-3/2":                  of(-3, 2),
		"a^2 - b^2":             a.Add(b).Mul(a.Sub(b)),
		"-a*b + a + 1 + 1/a":    Int(1).Add(of(1, 1, Factor{"a", -1})).Add(a).Sub(b.Mul(a)),
		"a2/2 + a10":            Parameter("a10").Add(of(1, 2, Factor{"a2", 1})),
		"3*b/(2*a)":             of(3, 2, Factor{"a", -1}, Factor{"b", 1}),
		"2*u3^2/u2^5 - u4/u2^4": of(-1, 1, Factor{"u4", 1}, Factor{"u2", -4}).Add(of(2, 1, Factor{"u3", 2}, Factor{"u2", -5})),
	} {
		if p.String() != want {
			t.Errorf("got %v, want %s", p, want)
		}
	}
}

func TestArithmeticCommutesWithEvaluation(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 1))
	names := []string{"a", "a1", "a10", "b"}
	random := func() (p Poly) {
		for range rng.IntN(6) {
			p = p.Add(of(rng.Int64N(9)-4, 1+rng.Int64N(6), Factor{names[rng.IntN(4)], rng.IntN(5) - 2}, Factor{names[rng.IntN(4)], rng.IntN(3)}))
		}
		return p
	}
	at := map[string]*big.Rat{"a": big.NewRat(2, 3), "a1": big.NewRat(-5, 7), "a10": big.NewRat(11, 1), "b": big.NewRat(13, 17)}
	for range 300 {
		p, q, r, s := random(), random(), random(), random()
		want := new(big.Rat).Mul(p.At(at), s.At(at))
		want.Sub(want, new(big.Rat).Mul(q.At(at), r.At(at)))
		if got := Convolve([]Poly{p, q.Neg()}, []Poly{r, s}, nil); got.At(at).Cmp(want) != 0 {
			t.Fatalf("(%v)(%v) - (%v)(%v) is not %v", p, s, q, r, got)
		}
	}
}

func TestDifferences(t *testing.T) {
	a, b := Parameter("a"), Parameter("b")
	got, want := a.Mul(b).Scale(big.NewRat(4, 1)).Add(a).Add(Int(7)), a.Mul(b).Scale(big.NewRat(5, 2)).Add(a).Sub(b)
	if text := fmt.Sprint(Differences(got, want)); text != "[{4*a*b 5*a*b/2} {0 -b} {7 0}]" {
		t.Error(text)
	}
}

func TestQuo(t *testing.T) {
	a, b, always := Parameter("a"), Parameter("b"), func(int) bool { return true }
	p, q := a.Sub(b).Add(of(1, 2, Factor{"a", -1})), a.Mul(b).Sub(of(3, 1, Factor{"b", -2}))
	if got, exact := p.Mul(q).Quo(q, always); !exact || !got.Equal(p) {
		t.Errorf("got %v, want %v", got, p)
	}
	if got, exact := p.Mul(q).Add(a).Quo(q, always); exact {
		t.Errorf("a division with a remainder gave %v", got)
	}
}
