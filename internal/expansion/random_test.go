package expansion

import (
	"context"
	"errors"
	"math/big"
	"math/rand/v2"
	"strings"
	"testing"
	"time"

	"github.com/deeptail/deeptail/internal/formula"
	"github.com/deeptail/deeptail/internal/ring"
	"github.com/deeptail/deeptail/internal/trials"
	"github.com/deeptail/deeptail/precise"
)

// A grammar makes random formulas. Each # in a form is a smaller formula, and each @
// a leaf.
type grammar struct{ forms, leaves []string }

func (g grammar) random(rng *rand.Rand, depth int) string {
	if depth == 0 || rng.IntN(6) == 0 {
		return "(" + g.leaves[rng.IntN(len(g.leaves))] + ")"
	}
	var b strings.Builder
	for _, c := range g.forms[rng.IntN(len(g.forms))] {
		switch c {
		case '#':
			b.WriteString(g.random(rng, depth-1))
		case '@':
			b.WriteString(g.random(rng, 0))
		default:
			b.WriteRune(c)
		}
	}
	return "(" + b.String() + ")"
}

// enough fails a test whose random cases were nearly all refused.
func enough(t *testing.T, answered, tried int) {
	if t.Logf("%d of %d answered", answered, tried); answered < tried/5 {
		t.Fail()
	}
}

// TestRingsAgree gives the parameters the values 2/3 and −5/7, as fractions and as balls.
func TestRingsAgree(t *testing.T) {
	g := grammar{
		forms: []string{
			"#+#", "#-#", "#*#", "#/(1+x*#)", "#/x", "#/P", "#^3", "(1+x*#)^(-1/2)", "(1+x*#)^Q", "exp(x*#)", "log(1+x*#)", "tan(x*#)",
			"cosh(x*#)", "asin(x*#)", "atanh(x*#)", "lambertw(x*#)", "besselj(1, x*#)", "hypergeom([P], [1/2], x*#)", "revert(P*x+x^2*#)",
			"compose(integral(#), x+x^2*#)", "derivative(#)", "euler(#, Q)", "sum(x^k*#/k, k, 1, inf)", "product(1+x^k*#, k, 1, inf)",
		},
		leaves: []string{"x", "x^2", "P", "Q", "2", "P*x", "Q+x", "1-x^3"},
	}
	const order, one = 9, "(sin(1)^2+cos(1)^2)"
	values := map[string]*big.Rat{"a": big.NewRat(2, 3), "b": big.NewRat(-5, 7)}
	rng, tried, answered := rand.New(rand.NewPCG(11, 1)), trials.Count(t, 100), 0
	for range tried {
		text := "0*x+" + g.random(rng, 3)
		with := func(p, q string) (*Expansion, error) {
			return expandText(t.Context(), strings.NewReplacer("P", p, "Q", q).Replace(text), order)
		}
		symbolic, err := with("a", "b")
		if err != nil || symbolic.series.Has(func(c *ring.Number) bool { _, ok := c.Poly(); return !ok }) {
			continue
		}
		rational, err := with("(2/3)", "(-5/7)")
		if err != nil {
			t.Fatalf("%s: %v", text, err)
		}
		balls, err := with("(2/3*"+one+")", "(-5/7*"+one+")")
		if errors.Is(err, precise.ErrNotCertified) { // a pole cancels
			continue
		} else if err != nil {
			t.Fatalf("%s: %v", text, err)
		}
		answered++
		for n := -3; n <= order; n++ {
			want := rational.Coefficient(n).Exact
			if p, _ := symbolic.Coefficient(n).Poly(); p.At(values).Cmp(want) != 0 {
				t.Fatalf("%s at %d: the polynomial %v is not %v", text, n, p, want)
			}
			for _, prec := range []uint{8, 200} {
				b, err := balls.Coefficient(n).Real(t.Context(), prec)
				if err != nil || !b.Overlaps(precise.Rat(want, 1000)) || prec > 100 && !(b.Rad().Log2() < -100) {
					t.Fatalf("%s at %d: the ball %v (%v) does not hold %v tightly", text, n, b, err, want)
				}
			}
		}
	}
	enough(t, answered, tried)
}

// TestTailsAreSmall compares each infinite sum and product that is answered with a
// long finite one. The leaves have late zeros and dips, which mislead any guess.
func TestTailsAreSmall(t *testing.T) {
	g := grammar{
		forms: []string{
			"#+#", "#-#", "#*#", "#*#", "#/#", "#^2", "#^k", "@^(9-k)", "@^(-k)", "x^k*#", "x^(2k)/#", "exp(#)-1", "sin(#)", "log(1+#)", "cot(#)", "sqrt(1+#)",
			"derivative(#)", "integral(#)", "compose(#, x^k)", "compose(derivative(1/x+x^3), #)", "sum(x^j*@, j, 0, k)", "sum(x^(k-j), j, 1, k)",
			"sum(x^(2k-j)+x^j, j, 1, k)", "product(@, j, 5, k)", "product(@+x^j, j, 1, k)", "product(x^(j-7), j, 1, k)", "sum(x^(k*j-j^2), j, 1, k)",
			"sum(x^((j-k)^2+j-9)*@, j, 0, 2k)", "product(1+x^((j-k)^2+j-3), j, 0, 2k)", "x^k*@^(x*(k-11)-2)",
		},
		leaves: []string{"x", "1", "1+x", "k", "k-9", "x^k", "x^k", "1-x^k", "x^(k-8)", "x^(12-k)", "x^((k-9)^2)", "x^(2^k-9k)", "k-11+x^9", "x^k-x^12", "1/x", "x^floor(k/3)"},
	}
	const order = 4
	rng, tried, answered := rand.New(rand.NewPCG(11, 2)), trials.Count(t, 150), 0
	for i := range tried {
		text := "sum(" + g.random(rng, 2) + ", k, 1, "
		if i%4 == 0 {
			text = "product(1+" + g.random(rng, 2) + ", k, 1, "
		}
		p, err := Compile(text+"inf)", Options{})
		if err != nil {
			t.Fatal(text, err)
		}
		e := newEvaluator(t.Context(), order+1, firstPrec)
		infinite := e.run(p.root, nil)
		if e.R.Err != nil {
			continue
		}
		finite, err := expandText(t.Context(), text+"30)", order)
		if err != nil || e.summands > 25 && !strings.Contains(text, "j") { // a late term is undefined, or 30 are too few
			continue
		}
		answered++
		for n := -60; n < min(infinite.Known(), order+1); n++ {
			if got, want := infinite.Coeff(n).Rat(), finite.Coefficient(n).Exact; got != nil && want != nil && got.Cmp(want) != 0 {
				t.Fatalf("%sinf) has %v at %d, and 30 terms give %v", text, got, n, want)
			}
		}
	}
	enough(t, answered, tried)
}

// TestSolutionsSolve puts each solution back into its equation, as a polynomial.
func TestSolutionsSolve(t *testing.T) {
	g := grammar{
		forms:  []string{"#+#", "#*#", "x*#", "x*#", "#/(1-x*#)", "exp(x*#)", "integral(#)", "x^2*derivative(#)", "compose(#, x^2)", "compose(#, x*@)", "sum(x^k*@^k, k, 1, inf)"},
		leaves: []string{"A(x)", "A(x)", "A(-x)", "x", "2", "A(x)-1"},
	}
	const order = 20
	rng, tried, answered := rand.New(rand.NewPCG(11, 3)), trials.Count(t, 40), 0
	for range tried {
		right := "1+x+" + g.random(rng, 3)
		a, err := expandText(t.Context(), "A(x) = "+right, order)
		if err != nil {
			continue
		}
		answered++
		coeffs := make([]*big.Rat, order+1)
		for n := range coeffs {
			coeffs[n] = a.Coefficient(n).Exact
		}
		p, err := Compile(strings.ReplaceAll(right, "A(", "compose(file(a), "), Options{Load: func(string) ([]*big.Rat, error) { return coeffs, nil }})
		if err != nil {
			t.Fatal(right, err)
		}
		image, err := p.Rational(t.Context(), order)
		for n := range coeffs {
			if err != nil || image[n].Cmp(coeffs[n]) != 0 {
				t.Fatalf("the solution of A = %s fails at %d (%v)", right, n, err)
			}
		}
	}
	enough(t, answered, tried)
}

func TestAnyFormulaGetsAnAnswerOrAPlacedFault(t *testing.T) {
	g := grammar{
		forms: []string{
			"#+#", "#-#", "#*#", "#/#", "#^#", "#!", "compose(#, #)", "euler(#, @)", "besselj(@, #)", "binomial(#, @)", "hypergeom([@], [@], #)",
			"sum(#, k, @, inf)", "sum(x^k*#, k, -inf, @)", "product(#, k, @, @)", "product(1+x^k*#^k, k, 1, inf)", "sum(x^j*#/product(#, k, 1, j), j, 0, inf)",
		},
		leaves: []string{"x", "x", "x^2", "0", "1", "-2", "1/2", "3", "a", "1-a", "pi", "sin(1)", "1+x", "1/x", "sin(x)-sin(x)", "A", "x*A"},
	}
	for _, name := range functionNames() {
		g.forms = append(g.forms, name+"(#)")
	}
	rng := rand.New(rand.NewPCG(11, 4))
	for range trials.Count(t, 200) {
		text := g.random(rng, 1+rng.IntN(3))
		if strings.Contains(text, "A") {
			text = "A(x) = 1+x*" + text
		}
		checkFormula(t, text)
	}
}

func FuzzExpand(f *testing.F) {
	for _, c := range published {
		f.Add(c.text)
	}
	for _, c := range refusals {
		f.Add(c.text)
	}
	f.Fuzz(checkFormula)
}

// checkFormula checks that a fault is one line with a position in the text, and that no
// coefficient depends on the order that is asked for.
func checkFormula(t *testing.T, text string) {
	ctx, cancel := context.WithTimeout(t.Context(), time.Second)
	defer cancel()
	short, err := expandText(ctx, text, 2)
	if err != nil {
		fault, placed := errors.AsType[*formula.Error](err)
		if ctx.Err() == nil && (!placed || fault.Position < 1 || fault.Position > len([]rune(text))+1 || strings.Contains(err.Error(), "\n") || strings.Contains(err.Error(), "%!") && !strings.Contains(text, "%")) {
			t.Fatalf("%s: malformed error: %v", text, err)
		}
		return
	}
	long, err := expandText(ctx, text, 12)
	for n := -2; n <= 2 && err == nil; n++ {
		p, exact := short.Coefficient(n).Poly()
		if q, ok := long.Coefficient(n).Poly(); exact && ok && !p.Equal(q) {
			t.Fatalf("%s: coefficient %d is %v to order 2, and %v to order 12", text, n, p, q)
		}
	}
}
