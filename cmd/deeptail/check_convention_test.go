package main

import (
	"strings"
	"testing"
)

// Each table fails as given. It must get its remark, and pass once the remark is obeyed.
func TestConventionsAreNamed(t *testing.T) {
	const indexed = true
	for _, c := range []struct {
		values      string
		indexed     bool
		given, want string
		mended      string // the command line that the remark asks for
	}{
		{"1 1 2 5 15 52 203", indexed, "series exp(exp(x)-1)", "pass --egf", "series exp(exp(x)-1) --egf"},
		{"1 1 5 61 1385", indexed, "series 1/cos(x)", `pass --power "2*n" --egf`, "series 1/cos(x) --power 2*n --egf"},
		{"1 1 2 17 62", indexed, "series tan(x)", `pass --power "2*n+1" --part numerator`, "series tan(x) --power 2*n+1 --part numerator"},
		{"1 2 8 16 128", indexed, "series sqrt(1+x)", "pass --part denominator", "series sqrt(1+x) --part denominator"},
		{"1 1 1/2 1/6 1/24", indexed, "series exp(x) --egf", "drop --egf", "series exp(x)"},
		{"0.5 -0.125 0.0625", !indexed, "series sqrt(1+x) --n 0:2", "pass --n 1:3", "series sqrt(1+x) --n 1:3"},
		{"1/24 1/6 1/2 1 1", !indexed, "series exp(x)", `pass --power "4-n"`, "series exp(x) --power 4-n"},
		{"-1/5040 1/120 -1/6 1", !indexed, "series sin(x) --n 0:3", `pass --power "7-2*n"`, "series sin(x) --n 0:3 --power 7-2*n"},
		{"386/405 136/135 10/9 4/3 2", !indexed, "coeffs b --n 1:5", "pass --n 5:1:-1", "coeffs b --n 5:1:-1"},
		{"1 -1 1/2 -1/6 1/24 -1/120", indexed, "series exp(x)", `pass series "exp(-x)"`, "series exp(-x)"},
		{"0 -1 1 -2 5 -14", indexed, "series revert(x-x^2)", `pass series "compose(revert(x-x^2), -x)"`, "series compose(revert(x-x^2),-x)"},
		{"3 3 3/2 1/2 1/8", indexed, "series exp(x)", `pass series "3*exp(x)"`, "series 3*exp(x)"},
		{"1 -1/3 1/10 -1/42 1/216", indexed, "series erf(x)", `pass series "sqrt(pi)/2*erf(x)" --power "2*n+1"`, "series sqrt(pi)/2*erf(x) --power 2*n+1"},
		{"1 -a 2*a^2-b -5*a^3+5*a*b", indexed, "series revert(x+a*x^2+b*x^3)", `pass --power "n+1"`, "series revert(x+a*x^2+b*x^3) --power n+1"},
		// These have no flags to name, or keep a typo.
		{"1 1/6 1/120 1/5040 1/362880", indexed, "series sin(x)", "power 2*n+1 and every second sign is changed\n", ""},
		{"1 1 2 5 15 25 203 877", indexed, "series exp(exp(x)-1)", "7 of the 8 entries agree", ""},
		{"1.000 0.5000 0.2500 0.1250", indexed, "tail --arrivals geometric --load 0.5 --of system", "2 times the values", ""},
		{"50.00 25.00 12.50 6.250", indexed, "tail --arrivals geometric --load 0.5 --of system", "100 times the values", ""},
	} {
		var file strings.Builder
		for n, value := range strings.Fields(c.values) {
			if c.indexed {
				file.WriteString(string(rune('0'+n)) + " ")
			}
			file.WriteString(value + "\n")
		}
		if status, out, remarks := piped(t, file.String(), "check -", c.given); status != exitWrong || !strings.Contains(out, c.want) {
			t.Errorf("%s against %s: status %d, and no %q in\n%s%s", c.values, c.given, status, c.want, out, remarks)
		}
		if c.mended == "" {
			continue
		}
		if status, out, remarks := piped(t, file.String(), "check -", c.mended); status != exitDone {
			t.Errorf("%s against %s: status %d\n%s%s", c.values, c.mended, status, out, remarks)
		}
	}
}

func TestNoConventionIsMadeUp(t *testing.T) {
	for _, values := range []string{"3 1 4 1 5 9 2 6", "1 1 1/2 1/7 1/42 1/120", "0 0 0 0 0", "7 7"} {
		status, out, _ := piped(t, strings.ReplaceAll(values, " ", "\n"), "check - series exp(x)")
		if status != exitWrong || strings.Contains(out, "agree") {
			t.Errorf("%s: status %d\n%s", values, status, out)
		}
	}
}
