package formula

import (
	"errors"
	"strings"
	"testing"
)

// Each case has the formula in ordinary notation and then its notes, or "!" and a
// part of the error.
var dialectCases = []struct {
	dialect    Dialect
	text, want string
}{
	{C, "0.5L", "0.5"},
	{C, "-1.25e-3f", "-1.25e-3"},
	{C, "1'000ULL", "1000"},
	{C, "1./24", "1./24"},
	{C, "1/2", "1/2; in C, 1/2 is an integer division, which drops the fraction"},
	{C, "1/2*3.0", "1/2*3.0; in C, 1/2 is an integer division, which drops the fraction"},
	{C, "3.0*1/2", "3.0*1/2"},
	{C, "6/2", "6/2"},
	{C, "(long double)-1/3", "(-1.)/3"},
	{C, "(double)(1/3)", "1/3; in C, 1/3 is an integer division, which drops the fraction"},
	{C, "(my_real) 0.5", "0.5"},
	{C, "static_cast<long double>(1)/3", "1/3"},
	{C, "T(1) / 3", "1/3"},
	{C, "BIG_CONSTANT(T, 64, -0.5)", "-0.5"},
	{C, "WIDE(R, 64, 0.5)", "0.5; WIDE(...) is read as the number in it"},
	{C, "DD(0.5, 1e-17)", "DD(0.5, 1e-17)"},
	{C, "LOG(2.0)", "log(2.0)"},
	{C, "std::sqrt(M_PI_2) * sqrtl(2) * tgamma(0.5)", "sqrt(pi/2)*sqrt(2)*gamma(0.5)"},
	{C, "pow(2, -3) * constants::pi<T>()", "2^(-3)*pi"},
	{C, "T(-0x1.8p-3f)", "-0x1.8p-3"},
	{C, "0x10/3", "!only on its own"},
	{C, "010", "!octal"},
	{C, "10^3", "!exclusive or"},
	{Go, "1_000.5 / math.Pi", "1000.5/pi"},
	{Go, "big.NewRat(-1, 8)", "(-1)/8"},
	{Rust, "1f64 / 3 as f64 * std::f64::consts::SQRT_2", "1./3.*sqrt(2)"},
	{Rust, "0.333_333_3_f64", "0.3333333"},
	{Fortran, "-.1234 5678 D - 01", "-.12345678e-01"},
	{Fortran, "1.0_8/3._dp", "1.0/3."},
	{Fortran, "real(1, wp)/3 + DSQRT(2D0)**3", "1/3+sqrt(2e0)^3"},
	{Fortran, "C(1)", "C(1)"},
	{Julia, "-1//2", "-(1/2)"},
	{Julia, "1//2^3", "1/2^3"},
	{Julia, `big"0.1" + 1.5f-3 + 2π`, "0.1+1.5e-3+2*pi"},
	{Julia, "Rational{BigInt}(1, 2)", "1/2"},
	{MATLAB, "1./factorial(3).^2", "1./factorial(3)^2"},
	{Python, "Fraction(1, 2) + mp.mpf('0.1') + S(1)/3", "1/2+0.1+1/3"},
	{Python, "F(-1, 8)", "(-1)/8; F(...) is read as a fraction"},
	{Python, "1//2", "1/2; in Python, 1/2 is an integer division, which drops the fraction"},
	{Python, "1/2", "1/2"},
	{Loose, "0.0625_dp", "0.0625"},
	{Loose, "1//2 t² + 1.5`20*^-3 x + 1.0 E-5", "1/2*t^2+1.5e-3*x+1.0e-5"},
	{Loose, "2f + P(0)", "2*f+P(0)"},
	{Loose, "1.234(5)", "!uncertainty"},
	{Loose, `$-\tfrac12 ax^{10} + {3 \over 4}\sqrt{\pi}\,a_{2}\left(1+b\right)$`, "(-(1/2))*a*x^10+3/4*sqrt(pi)*a2*(1+b)"},
	{LaTeX, `\frac{1\,234}{5!}\cdot\mathrm{rho} + \mathcal{O}\left(x^4\right)`, "1234/factorial(5)*rho+O(x^4)"},
	{LaTeX, `1\frac{1}{2}`, "!may be added"},
	{LaTeX, `\frac{1}{2`, "!never closed"},
	{LaTeX, `\sqrt[3]{2}`, "!not understood"},
}

func TestDialects(t *testing.T) {
	for _, c := range dialectCases {
		n, notes, err := c.dialect.Parse(c.text)
		if reason, refused := strings.CutPrefix(c.want, "!"); refused {
			if err == nil || !strings.Contains(err.Error(), reason) {
				t.Errorf("%v %s: got %v, %v, want the error %q", c.dialect, c.text, n, err, reason)
			}
			continue
		}
		if err != nil {
			t.Errorf("%v %s: %v", c.dialect, c.text, err)
			continue
		}
		want, wantNotes, _ := strings.Cut(c.want, "; ")
		if tree, err := Parse(want); err == nil && !strings.Contains(want, "0x") {
			want = tree.String()
		}
		if n.String() != want || strings.Join(notes, "; ") != wantNotes {
			t.Errorf("%v %s: got %v with notes %q, want %s", c.dialect, c.text, n, notes, c.want)
		}
	}
}

// No text makes a dialect panic, and every fault has a position.
func FuzzDialects(f *testing.F) {
	for _, c := range dialectCases {
		f.Add(uint8(c.dialect), c.text)
	}
	f.Fuzz(func(t *testing.T, dialect uint8, text string) {
		n, _, err := (Dialect(dialect) % (LaTeX + 1)).Parse(text)
		if _, positioned := errors.AsType[*Error](err); err != nil && !positioned {
			t.Fatalf("%v has no position", err)
		}
		if err == nil && n.String() == "" {
			t.Fatal("an empty formula")
		}
	})
}
