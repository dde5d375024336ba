package expr

import (
	"context"
	"errors"
	"fmt"
	"io/fs"
	"math/big"
	"strings"
	"testing"
	"time"

	"github.com/deeptail/deeptail/series"
)

func load(path string) ([]*big.Rat, error) {
	text, ok := map[string]string{"a.txt": "0 1 1/2 1/6", `C:\my (1).txt`: "1 2", "empty": ""}[path]
	if !ok {
		return nil, fs.ErrNotExist
	}
	var coeffs []*big.Rat
	for word := range strings.FieldsSeq(text) {
		r, _ := new(big.Rat).SetString(word)
		coeffs = append(coeffs, r)
	}
	return coeffs, nil
}

func expand(ctx context.Context, text string, order int) (series.Exact, error) {
	e, err := Parse(text, load)
	if err != nil {
		return series.Exact{}, err
	}
	return e.Expand(ctx, order)
}

var expansions = []struct{ text, want string }{
	{"revert(x+x^2+x^4)", "0 1 -1 2 -6 20 -70 256"},
	{"revert(exp(x)-1)", "0 1 -1/2 1/3 -1/4 1/5 -1/6 1/7 -1/8 1/9 -1/10 1/11"},
	{"revert((exp(x)-1)/x-1)", "0 2 -4/3 10/9 -136/135 386/405"},
	{"euler(revert((exp(x)-1)/x-1))/2/x", "1 1/3 2/9 22/135 52/405"},
	{"euler(x/(1+2*x), 2)", "0 1 0 0 0"},
	{"x/(exp(x)-1)", "1 -1/2 1/12 0 -1/720"},
	{"(1-sqrt(1-4*x))/(2*x)", "1 1 2 5 14 42"},
	{"1/sin(x) - 1/x", "0 1/6 0 7/360"},
	{"(sin(tan(x))-tan(sin(x)))/x^7", "-1/30 0 -29/756"},
	{"x^100/sin(x^100)", "1 0 0"},
	{"(exp(x^40)-1)/x^40", "1 0"},
	{"sqrt(2-2*cos(x))", "0 1 0 -1/24"},
	{"2exp(x) - 2x", "2 0 1"},
	{"−1 + y", "-1 1 0"},
	{"(1+x^9999-1)/x^9999", "1 0"},
	{"tan(x)", "0 1 0 1/3 0 2/15"},
	{"tanh(x)", "0 1 0 -1/3 0 2/15"},
	{"atan(x)", "0 1 0 -1/3 0 1/5"},
	{"sinh(x)+2*cosh(x)", "2 1 1 1/6 1/12"},
	{"(-8+x)^(1/3)", "-2 1/12 1/288"},
	{"(1+x)^x", "1 0 1 -1/2 5/6"},
	{"(1+x)^1000000", "1 1000000 499999500000"},
	{"x^1000000 + 1", "1 0"},
	{"-x^2 + 2^-1 + 2^3^2*x - 8/4/2*x^3", "1/2 512 -1 -1"},
	{" 0.5 − 1e−1 × X ** 2 + 010*x ", "1/2 10 -1/10"},
	{"0^0 + sqrt(1-1) + 0/x + (x-x)^2 + x^(exp(0)+sin(0))", "1 1 0"},
	{"derivative(1/x + x^3) + 1/x^2", "0 0 3 0"},
	{"integral(1/(1+x))", "0 1 -1/2 1/3"},
	{"compose(ln(x), 1+x)", "0 1 -1/2"},
	{"compose(x/(1+x), 1/x)", "1 -1 1"},
	{"compose(derivative(x^3), 2*x)", "0 0 12 0"},
	{"compose(derivative(1/x), 2*x)*x^2", "-1/4 0"},
	{"compose(integral(exp(x)), 0)", "0 0"},
	{`file("a.txt")`, "0 1 1/2 1/6"},
	{"log(1+file(a.txt))", "0 1 0 0"},
	{"compose(file('a.txt'), x^2)", "0 0 1 0 1/2 0 1/6 0"},
	{`polynomial("C:\my (1).txt")^2`, "1 4 4 0 0 0"},
}

func TestExpansions(t *testing.T) {
	for _, c := range expansions {
		want := strings.Fields(c.want)
		for order := range want {
			f, err := expand(t.Context(), c.text, order)
			var got []string
			for _, r := range f.Coeffs() {
				got = append(got, r.RatString())
			}
			if err != nil || fmt.Sprint(got) != fmt.Sprint(want[:order+1]) {
				t.Errorf("%s to order %d: got %v, %v; want %v", c.text, order, got, err, want[:order+1])
			}
		}
	}
}

func TestIdentitiesAtHighOrder(t *testing.T) {
	for _, text := range []string{
		"revert(tan(x)) - atan(x)",
		"compose(revert(x*exp(x)), x*exp(x)) - x",
		"sin(atan(x)) - x/sqrt(1+x^2)",
		"exp(3*log(cosh(x))/2) - cosh(x)^(3/2)",
		"euler(log(1+x), 1/2) - log((2+x)/(2-x))",
	} {
		if f, err := expand(t.Context(), text, 90); err != nil || f.Valuation() != 91 {
			t.Errorf("%s: the first term is at %d, error %v", text, f.Valuation(), err)
		}
	}
}

func TestOneLargeCoefficientIsNotATrend(t *testing.T) {
	for _, power := range []int{20, 40, 100, 200} {
		if _, err := expand(t.Context(), fmt.Sprintf("1 + x^%d/1e5000", power), 2000); err != nil {
			t.Errorf("at x^%d: %v", power, err)
		}
	}
}

var faults = []struct {
	text     string
	order    int
	position int
	message  string
	is       error
}{
	{"", 3, 1, "ends too soon", nil},
	{"1 + ", 3, 5, "ends too soon", nil},
	{"1/2x", 3, 4, "(1/2)*x or 1/(2*x)", nil},
	{"1/2exp(x)", 3, 4, "two readings", nil},
	{"(1+x", 3, 1, "never closed", nil},
	{"1+x)", 3, 4, `unexpected ")"`, nil},
	{"−x + y", 3, 4, `the parameter "y"`, series.ErrIrrational},
	{"1.2.3", 3, 1, "1.2.3", nil},
	{"sin x", 3, 1, "parentheses", nil},
	{"compose(x)", 3, 1, "compose(f, g)", nil},
	{"euler(x, x)", 3, 10, "must be a number", nil},
	{"x + exp(1+x)", 3, 5, "exp(1) is irrational", series.ErrIrrational},
	{"sqrt(2+x)", 3, 1, "irrational", series.ErrIrrational},
	{"cos(1+x)", 3, 1, "irrational", series.ErrIrrational},
	{"atan(1+x)", 3, 1, "irrational", series.ErrIrrational},
	{"2^x", 3, 2, "log(2)", series.ErrIrrational},
	{"sqrt(x)", 3, 1, "x^(1/2)", series.ErrUndefined},
	{"sqrt(x-1)", 3, 1, "not real", series.ErrUndefined},
	{"log(x)", 3, 1, "log(0)", series.ErrUndefined},
	{"1/x^2", 3, 2, "multiply it by x^2", series.ErrUndefined},
	{"exp(1/x)", 3, 1, "pole", series.ErrUndefined},
	{"x/(1-1)", 3, 2, "divides by zero", series.ErrUndefined},
	{"1/(sin(x)-sin(x))", 3, 2, "cancel", series.ErrUndefined},
	{"revert(1+x)", 3, 1, "constant term", series.ErrUndefined},
	{"revert(x^2)", 0, 1, "coefficient of x", series.ErrUndefined},
	{"compose(revert(x), 1+x)", 3, 9, "inner series", series.ErrUndefined},
	{"1+file(a.txt)", 4, 3, "ends at x^3", nil},
	{"file(a.txt)/x", 3, 1, "ends at x^3", nil},
	{"file(missing)", 3, 1, "", fs.ErrNotExist},
	{"file(empty)", 3, 1, "no coefficients", nil},
	{`file("a.txt)`, 3, 6, "quote", nil},
	{strings.Repeat("(", 300) + "x", 3, 202, "limit of 200", nil},
	{strings.Repeat("x+", 100_000), 3, 1, "limit of 100000", nil},
	{"9^9^9", 3, 2, "limit of 1000000", nil},
	{"(x^1000)^1001", 3, 9, "limit of 1000000", nil},
	{"(1+x^99999-1)/x^99999", 3, 14, "working order", nil},
	{"9^999999", 3, 2, "limit of 262144", series.ErrTooLarge},
	{"1/(1-1e100*x)", 2000, 2, "are forecast to pass", series.ErrTooLarge},
	{"tan(x/1e40)", MaxOrder, 1, "are forecast to pass", series.ErrTooLarge},
	{"revert(exp(x)-1+x^2/1e9)", MaxOrder, 1, "are forecast to pass", series.ErrTooLarge},
	{strings.Repeat("1e70000+", 10000) + "1", 3, 113, "limit of 1000000 digits", series.ErrTooLarge},
}

func TestFaults(t *testing.T) {
	for _, c := range faults {
		_, err := expand(t.Context(), c.text, c.order)
		var fault *Error
		if !errors.As(err, &fault) || fault.Position != c.position || !strings.Contains(err.Error(), c.message) || c.is != nil && !errors.Is(err, c.is) {
			t.Errorf("%.40s: got %v; want position %d and %q", c.text, err, c.position, c.message)
		}
	}
	for _, order := range []int{-1, MaxOrder + 1} {
		if _, err := expand(t.Context(), "x", order); err == nil {
			t.Errorf("order %d was accepted", order)
		}
	}
	for _, empty := range []*Expr{nil, {}} {
		if _, err := empty.Expand(t.Context(), 3); err == nil {
			t.Error("an empty expression was expanded")
		}
	}
	if _, err := Parse("file(a.txt)", nil); err == nil {
		t.Error("a file was accepted without a loader")
	}
	cancelled, cancel := context.WithCancel(t.Context())
	cancel()
	if _, err := expand(cancelled, "exp(x)", 10); !errors.Is(err, context.Canceled) {
		t.Errorf("after cancelling: %v", err)
	}
}

// FuzzExpand checks that a fault is one line with a position in the text, and
// that no coefficient depends on the order asked for.
func FuzzExpand(f *testing.F) {
	for _, c := range expansions {
		f.Add(c.text)
	}
	for _, c := range faults {
		f.Add(c.text[:min(len(c.text), 500)])
	}
	f.Fuzz(func(t *testing.T, text string) {
		ctx, cancel := context.WithTimeout(t.Context(), time.Second)
		defer cancel()
		short, err := expand(ctx, text, 2)
		if err != nil {
			var fault *Error
			placed := errors.As(err, &fault) && 1 <= fault.Position && fault.Position <= len([]rune(text))+1
			if ctx.Err() == nil && (!placed || strings.Contains(err.Error(), "\n")) {
				t.Fatalf("malformed error: %v", err)
			}
			return
		}
		if long, err := expand(ctx, text, 12); err == nil && (long.Len() != 13 || long.Truncate(3).String() != short.String()) {
			t.Fatalf("to order 2: %v\nto order 12: %v", short, long)
		}
	})
}
