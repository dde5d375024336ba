package formula

import (
	"errors"
	"strings"
	"testing"
)

var readings = []struct{ text, want string }{
	{"8.0/3.0", "8.0/3.0"},
	{" 0.5 − 1e−1 × X ** 2", "0.5-1e-1*X^2"},
	{"-x^2 + 2^-1 + 2^3^2*x - 8/4/2", "-x^2+2^(-1)+2^3^2*x-8/4/2"},
	{"2x(1+x)^2 (1-x)", "2*x*(1+x)^2*(1-x)"},
	{"(1/2)x + 3x^2y + 2e + 2^(3)x", "1/2*x+3*x^2*y+2*e+2^3*x"},
	{"k(k+1)/2 + f(k)", "k*(k+1)/2+f(k)"},
	{"Sqrt[1-4 x]", "sqrt(1-4*x)"},
	{"2πx² + x⁻¹⁰", "2*pi*x^2+x^(-10)"},
	{"-k!^2/(2k-1)!!", "(-factorial(k)^2)/factorial2(2*k-1)"},
	{"hypergeom([], {1, 2}, (a_1, b2))", "hypergeom([], [1, 2], [a_1, b2])"},
	{"sum(x^k, k=0..9)", "sum(x^k, k = 0..9)"},
	{"A(x) = 1 + A*A'(x)*A(x^2)", "A(x) = 1+A*A'(x)*A(x^2)"},
	{"1 + Sum_{k>0} x^k/Product_{j=1..k} (1-x^j) + x", "1+Sum(x^k/Product(1-x^j, j, 1, k), k, 0+1, inf)+x"},
	{"Product_{k>=1} (1+x^k) / Product_{k>=1} ((1-x^k)*2)", "Product(1+x^k, k, 1, inf)/Product((1-x^k)*2, k, 1, inf)"},
	{`file( my 1.txt ) + file('a)')`, `file("my 1.txt")+file("a)")`},
}

func TestReadings(t *testing.T) {
	for _, c := range readings {
		if n, err := Parse(c.text); err != nil || !strings.EqualFold(n.String(), c.want) {
			t.Errorf("%s: got %v, %v; want %s", c.text, n, err, c.want)
		}
	}
}

var misreadings = []struct {
	text     string
	position int
	message  string
}{
	{"", 1, "ends too soon"},
	{"1 + ", 5, "ends too soon"},
	{"1/2x", 4, "write (1/2)*x or 1/(2*x)"},
	{"1/(1-x)(1+x)", 8, "write (1/(1-x))*(1+x) or 1/((1-x)*(1+x))"},
	{"e^2x", 4, "write (e^2)*x or e^(2*x)"},
	{"1 000", 3, "operator is missing"},
	{"(1+x", 1, "never closed"},
	{"f[x)", 4, `"]"`},
	{"1+x)", 4, `unexpected ")"`},
	{"1.2.3", 1, "1.2.3"},
	{`file("a`, 6, "quote"},
	{"Sum_{d|n} d", 4, "write the range"},
	{"Product_{k>=1} (1-x^k)/(1-x)", 23, "unclear"},
	{strings.Repeat("(", 300), 202, "limit of 200"},
	{strings.Repeat("Sum_{k>0}", 300), 1808, "limit of 200"},
}

func TestMisreadings(t *testing.T) {
	for _, c := range misreadings {
		_, err := Parse(c.text)
		var fault *Error
		if !errors.As(err, &fault) || fault.Position != c.position || !strings.Contains(err.Error(), c.message) {
			t.Errorf("%.40s: got %v; want position %d and %q", c.text, err, c.position, c.message)
		}
	}
}
