package expansion

import (
	"context"
	"errors"
	"fmt"
	"strings"
	"testing"

	"github.com/deeptail/deeptail/internal/field"
	"github.com/deeptail/deeptail/internal/formula"
	"github.com/deeptail/deeptail/precise"
)

func expandText(ctx context.Context, text string, order int) (*Expansion, error) {
	p, err := Compile(text, Options{})
	if err != nil {
		return nil, err
	}
	return p.Expand(ctx, order)
}

// show writes a value without spaces, and a real number to eight digits.
func show(ctx context.Context, v Value) string {
	if p, ok := v.Poly(); ok {
		return strings.ReplaceAll(p.String(), " ", "")
	}
	d, err := v.Real.Decimal(ctx, 8)
	if err != nil {
		return err.Error()
	}
	return d.String()
}

// published has coefficients from x⁰ on. The numbered sequences are those of the OEIS,
// and the decimals are from PARI/GP.
var published = []struct{ text, want string }{
	{"Product_{k>=1} (1+x^k)", "1 1 1 2 2 3 4 5 6 8 10 12"},                                                  // A000009
	{"q*product((1-q^k)^24, k, 1, inf)", "0 1 -24 252 -1472 4830 -6048 -16744 84480 -113643 -115920 534612"}, // A000594
	{"product(1/(1-x^k)^k, k, 1, inf)", "1 1 3 6 13 24 48 86 160 282 500 859"},                               // A000219
	{"product(1/(1-x^(2^k)), k, 0, inf)", "1 1 2 2 4 4 6 6 10 10"},                                           // A018819
	{"sum(x^(k^2)/product(1-x^j, j, 1, k), k, 0, inf)", "1 1 1 1 2 2 3 3 4 5 6 7"},                           // A003114
	{"sum(product(1-(1-x)^j, j, 1, k), k, 0, inf)", "1 1 2 5 15 53 217"},                                     // A022493
	{"1 - 1/Sum_{k>=0} k!*x^k", "0 1 1 3 13 71 461"},                                                         // A003319
	{"sum(sum(x^(j*k), j, 1, inf), k, 1, inf)", "0 1 2 2 3 2 4"},                                             // A000005
	{"sum(sum(x^(j^2+j*k+k^2), j, -inf, inf), k, -inf, inf)", "1 6 0 6 6 0 0 12"},                            // A004016
	{"1 - sum(eulerphi(k)/k*log(1-2x^k), k=1..infinity)", "1 2 3 4 6 8 14"},                                  // A000031
	{"-sum(mu(k)*log(1-2x^k)/k, (k, 1, oo))", "0 2 1 2 3 6 9"},                                               // A001037
	{"exp(sum(sigma(k)*x^k/k, k, 1, inf))*eta(x)", "1 0 0 0 0 0 0 0"},
	{"theta3(x)^2 + theta_4(x)", "2 2 4 0 6 8"},
	{"sum((2n-1)!! x^n, n, 0, inf)", "1 1 3 15 105"},
	{"sum(x^abs(k) + x^floor(k^2/2), k, -inf, inf)", "4 2 4 2 4"},
	{"sum(x^((k-40)^2), k, 0, inf)", "1 2 0 0 2"},
	{"sum(x^k/((k-9)^2 + x^8), k, 0, inf)", "1/81 65/64 1/49"},
	{"sum(x^-k, k, -inf, -2) + prod(k=1, 0, x) + sum(x, k, 3, 2)", "1 0 1 1"},
	{"sum(gamma(k-1/2)/gamma(1/2)*binomial(-1/2, k)*x^k, k, 0, 3)", "-2 -1/2 3/16 -15/64 0"},

	{"A(x) = x*exp(sum(A(x^k)/k, k, 1, inf))", "0 1 1 2 4 9 20 48 115 286"}, // A000081
	{"A(x) = x + (A(x)^2 + A(x^2))/2", "0 1 1 1 2 3 6 11 23"},               // A001190
	{"A(x) = x + x*A(A(x))", "0 1 1 2 6 23 104"},                            // A030266
	{"B(t) = t + B(t^2+t^3), B(0) = 0", "0 1 1 1 1 2 2 3 4"},                // A014535
	{"A = 1 + x*A + x^2*A'", "1 1 2 6 24"},
	{"A'(x) = 1 + A(x)^2; A(0) = 0", "0 1 0 1/3 0 2/15"},
	{"A(x) = x + 5 + A(x^2)/2", "10 1 1/2 0 1/4"},
	{"A(x) = x + A(x)^2", "0 1 1 2 5"},
	{"A(x) = x + 2*A(x^2)^2 - 1, A(0) = -1/2", "-1/2 1 -2 0 6"},
	{"A(x) = 1 + x/A(x)", "1 1 -1 2 -5"},
	{"A(x) = (1+x)*A(x^2)^2", "1 1 2 2 5"},
	{"A(x) = 1 + (A(x^2)*x^9 - x^9)/x^9 + x, A(0) = 1", "1 1 1 0 1"},
	{"A(x) = 1 + x*A(x)*A(q*x)", "1 1 q+1 q^3+q^2+2*q+1"},
	{"A(x) = sin(1) + x*A(x)^2", "0.84147098 0.70807342 1.1916465"},

	{"(y-1)/(y-exp((y-1)x))", "1 1 y/2+1/2 y^2/6+2*y/3+1/6"},
	{"revert(a*x+b*x^3)", "0 1/a 0 -b/a^4 0 3*b^2/a^7"},
	{"(1+x)^a", "1 a a^2/2-a/2"},
	{"(1+y+x)^3", "y^3+3*y^2+3*y+1 3*y^2+6*y+3 3*y+3 1 0"},
	{"hypergeom([a], [], x) + hypergeom([-2, 1], [-3], 1/(1+x))", "3 a-4/3"},
	{"euler(x, q)", "0 1 q q^2"},

	{"(1+x)^(1/x)", "2.7182818 -1.3591409 1.2458792"},
	{"revert(erf(x))", "0 0.88622693 0 0.23201367 0"},
	{"revert(sqrt(pi)/2*erf(x))", "0 1 0 1/3 0 7/30"},
	{"(exp(1+x)-e)/x/e + sqrt(8)*tan(x/sqrt(2))", "1 5/2 1/6 3/8"},
	{"tan(pi/4+x/2) + sin(7pi/6) + cos(pi/6)^2", "5/4 1 1/2"},
	{"log(4+x) - 2log(2) + 6^x/3^x/2^x + 4^(1/2+0*log(3)) + exp(log(9)/2)", "6 1/4 -1/32"},
	{"acos(x)", "1.5707963 -1 0 -1/6"},
	{"asin(1/3+x)", "0.33983691 1.0606602 0.19887378"},
	{"atan(2+x) + asinh(x-1) + atanh(1/5+x) + acosh(2+x)", "1.7454656 2.5261237"},
	{"erfc(1+x)", "0.15729921 -0.41510750 0.41510750"},
	{"lambertw(1+x) + LambertW(e)", "1.5671433 0.36189626"},
	{"besselj(-1, 1+x)", "-0.44005059 -0.32514710"},
	{"BesselI(0, 2*sqrt(x)) + cos(sqrt(x))", "2 1/2 7/24"},
	{"x*cot(x) + x*csc(x) + sec(x) + x*coth(x) + x*csch(x) + sech(x)", "6 0 0 0 37/90"},
	{"cbrt(8+x) + expm1(x) + log1p(x) + [1+x]^2", "3 49/12"},
}

func TestPublished(t *testing.T) {
	for _, c := range published {
		want := strings.Fields(c.want)
		for _, order := range []int{0, len(want) / 2, len(want) - 1} {
			x, err := expandText(t.Context(), c.text, order)
			if err != nil {
				t.Errorf("%s: %v", c.text, err)
				break
			}
			for n := range order + 1 {
				if got := show(t.Context(), x.Coefficient(n)); got != want[n] {
					t.Errorf("%s to order %d: coefficient %d is %s, want %s", c.text, order, n, got, want[n])
				}
			}
		}
	}
}

// TestLateTermsAreFound has sums whose first terms are all small, and whose later ones
// are not. Each needs one rule of the prover.
func TestLateTermsAreFound(t *testing.T) {
	for _, term := range []string{
		"x^(k+9)/(k-9+x^17)",                            // a divisor starts late at one k
		"x^(k+9)*(k-9+x^17)^-1",                         // as a power
		"x^(k+9)*(k-9+x^17)^(x*(k-9)-1)",                // as a power whose exponent has no x at that k
		"x^(k+9)/(x^k-x^9+x^17)",                        // two terms of a divisor cancel
		"x^(k+9)*cot(x^9*(k-9)+x^17)",                   // inside a function
		"x^(k+9)*compose(derivative(1/x), x*(k-9)+x^9)", // a pole is composed
		"x^(k^2+9)+x^((k-20)^2)",                        // the second of two terms dips
		"x^(k^2+99)/product(x^20, j, 1, k)",             // an inner product lowers the order
		"sum(x^(k^2+99-20j), j, 1, k)",                  // an inner sum is least at its end
		"sum(x^(j^2-2j*k+2k^2-18k+81), j, 1, 3k)",       // or in its middle
		"x^(2^k+210-40k)",                               // 2^k is overtaken for a while
		"x^(k!+220-80k)",
		"x^(9*floor(k/9)+(k-8)^2)",
		"derivative(x^((k-9)^2+5))",
	} {
		p, err := Compile("sum("+term+", k, 1, inf)", Options{})
		if err != nil {
			t.Fatal(err)
		}
		const width = 5
		e := newEvaluator(t.Context(), 40, firstPrec)
		e.run(p.root.args[1], nil)
		e.Width = width
		count := e.needed(p.root, nil, 1, +1)
		for k := 1 + count; k < 30; k++ {
			e.Width = 40
			sum := e.NewSum()
			if e.include(p.root, nil, sum, k); e.R.Err != nil || sum.Result().Order() < width {
				t.Fatalf("%s is cut after %d terms, but term %d starts with x^%d (%v)", term, count, k, sum.Result().Order(), e.R.Err)
			}
		}
	}
}

// TestLongExpansions reaches the orders at which Newton's method and the sum of
// logarithmic derivatives take over.
func TestLongExpansions(t *testing.T) {
	for _, c := range []struct{ text, twin string }{
		{"product((1+x^k)/(1-x^k), k, 1, inf)", "1/theta4(x)"},
		{"product((2-2x^(3k))^3/8, k, 1, inf)", "eta(x^3)^3"},
		{"sum(x^(k^2)/product(1-x^j, j, 1, k)^2, k, 0, inf)", "1/eta(x)"},
		{"A(x) = 1 + x*A(x)^2", "(1-sqrt(1-4x))/(2x)"},
		{"A(x) = x*exp(A(x))", "-lambertw(-x)"},
		{"A(x) = 1 + integral(A(x))", "exp(x)"},
		{"A(x) = 1 + x*A(2x)", "sum(2^binomial(k, 2)*x^k, k, 0, inf)"},
		{"sum(bernoulli(k)*x^k/k!, k, 0, inf)", "x/(exp(x)-1)"},
		{"hypergeom([1/2, 1/2], [3/2], sin(x)^2)", "x/sin(x)"},
	} {
		const order = 100
		x, err := expandText(t.Context(), c.text, order)
		y, twinErr := expandText(t.Context(), c.twin, order)
		if err != nil || twinErr != nil {
			t.Fatal(c.text, err, twinErr)
		}
		for n := range order + 1 {
			if x.Coefficient(n).Exact.Cmp(y.Coefficient(n).Exact) != 0 {
				t.Fatalf("%s and %s differ at %d", c.text, c.twin, n)
			}
		}
	}
}

var refusals = []struct {
	text    string
	order   int
	message string
	is      error
}{
	{"sum(x/k^2, k, 1, inf)", 3, "sum cannot be proven", nil},
	{"sum(x^100/k^2, k, 1, inf)", 3, "sum cannot be proven", nil},
	{"sum(x^(1000*k-k^2), k, 0, inf)", 3, "sum cannot be proven", nil},
	{"sum(x^k, k, -inf, inf)", 3, "sum cannot be proven", nil},
	{"sum(x^k*tan(pi*k/18+x^9), k, 0, inf)", 3, "sum cannot be proven", nil},
	{"product(2+x^k, k, 1, inf)", 3, "product cannot be proven", nil},
	{"sum(x^k/(k-50), k, 0, inf)", 3, "at k = 50", field.ErrUndefined},
	{"sum(x^k/((k-50)^2*k!), k, 0, inf)", 3, "at k = 50", field.ErrUndefined},
	{"sum(x^k*(k-50)^-2, k, 0, inf)", 3, "at k = 50", field.ErrUndefined},
	{"sum((x*(50-k))^-1*x^k, k, 0, inf)", 3, "at k = 50", field.ErrUndefined},
	{"1/(1-2^100000*x)", 3, "bits", field.ErrTooLarge},
	{"sum(x^2k, k, 0, 5)", 3, "two readings", nil},
	{"sum(x^k, k, 0, n)", 3, "whole numbers", nil},
	{"sum(x^k, k, 0, 1e9)", 3, "limit of 100000", field.ErrTooLarge},
	{"sum(sum(j*k, j, 1, 1000), k, 1, 1e5)", 3, "forecast", field.ErrTooLarge},
	{strings.Repeat("Sum_{k=1..2} ", 7) + "x", 3, "limit of 6", nil},
	{"Sum_{k>=0} x^k + k", 3, "outside", nil},
	{"A(x) = A(x) + x^5", 2, "does not determine A", nil},
	{"A(x) = 1 + x*A'(x)", 2, "does not determine A", nil},
	{"A(x) = A(x)^2", 2, "does not determine A", nil},
	{"A(x) = x + A(x^2)", 2, "A(0) = 0 and with A(0) = 1", nil},
	{"A(x) = x + A(x^2)^2/3", 2, "each root of A(0)^2/3 - A(0) = 0", nil},
	{"A(x) = x + 2*A(x^2)^2 - 1", 2, "each root", nil},
	{"A(x) = 1 + x*A(A(x))", 2, "with A(0) = 1, the series is not defined: this part is known only", field.ErrUndefined},
	{"A(x) = 5 + x*log(A(x)-4)", 2, `add ", A(0) = ..."`, field.ErrUndefined},
	{"A(x) = 2 + x + log(A(x))", 2, "does not determine A", nil},
	{"A(x) = x + x^2/A(x)", 2, "does not determine A", nil},
	{"A(x) = 1/x + x*A(x)", 2, "has a pole", nil},
	{"A(x) = sin(1) + x/A(x), A(0) = sin(1)", 2, "exactly that number", nil},
	{"A(x) = 1 + x*A(x), A(0) = 2", 2, "no solution", nil},
	{"A'(x) = A(x)", 2, "leaves A(0) open", nil},
	{"A(x)^2 = 1 + x", 2, "only the unknown", nil},
	{"1/(1-a*t)", 2, "a, t", ErrNoVariable},
	{"1/(1-ax)", 2, "a*x", nil},
	{"f(x)", 2, "unknown function", nil},
	{"exp(I*x)", 2, "complex", nil},
	{"x!", 2, "must be a number", nil},
	{"exp(a+x)", 2, "no polynomial", field.ErrIrrational},
	{"1/(1-a-x)", 2, "no polynomial", field.ErrIrrational},
	{"a*pi*x", 2, "not supported", nil},
	{"x/(sin(1)^2+cos(1)^2-1+x)", 2, "sign", precise.ErrNotCertified},
	{"asin(1+x)", 2, "between -1 and 1", field.ErrUndefined},
	{"lambertw(x-1)", 2, "-1/e", field.ErrUndefined},
	{"hypergeom([1, 1], [2], 1+x)", 2, "converge", field.ErrUndefined},
	{"hypergeom([1], [-2], x)", 2, "infinite", field.ErrUndefined},
	{"integral(1/x)", 2, "logarithm", field.ErrUndefined},
	{"(1+y)^1000000*x", 2, "monomials", field.ErrTooLarge},
	{"exp(a*x+b*x^2+c*x^3+d*x^4+f*x^5)", 500, "forecast", field.ErrTooLarge},
}

func TestRefusals(t *testing.T) {
	many := "x"
	for i := range maxParameters + 1 {
		many += fmt.Sprint("+a", i)
	}
	if _, err := Compile(many, Options{}); err == nil || !strings.Contains(err.Error(), "limit of 100") {
		t.Errorf("too many parameters: %v", err)
	}
	for _, c := range refusals {
		_, err := expandText(t.Context(), c.text, c.order)
		_, placed := errors.AsType[*formula.Error](err)
		if !placed || !strings.Contains(err.Error(), c.message) || c.is != nil && !errors.Is(err, c.is) {
			t.Errorf("%.50s: got %v; want %q", c.text, err, c.message)
		}
	}
}

func TestLargeTermsThatAreNotAskedFor(t *testing.T) {
	for order := range 3 {
		x, err := expandText(t.Context(), "1/(1-2^100000*x)", order)
		if err != nil || x.Coefficient(order).Exact.Num().BitLen() != 100000*order+1 {
			t.Errorf("order %d: wrong coefficient, or %v", order, err)
		}
	}
}

func TestConstant(t *testing.T) {
	for text, want := range map[string]string{"8.0/3.0": "8/3", "1/5!": "1/120", "x*(x-b)": "-b*x+x^2", "sqrt(2*pi)": "2.5066283"} {
		tree, err := formula.Parse(text)
		if err != nil {
			t.Fatal(err)
		}
		if v, err := Constant(t.Context(), tree); err != nil || show(t.Context(), v) != want {
			t.Errorf("%s: got %v, %v; want %s", text, v, err, want)
		}
	}
}
