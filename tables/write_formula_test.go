package tables

import "testing"

func TestFormulasAreTypeset(t *testing.T) {
	for text, want := range map[string]string{
		"-3*a1^2*lambda/(2*rho_x) + b - 1/2": `$-\frac{3 a_{1}^{2} \lambda}{2 \mathit{rho\_x}} + b - \frac{1}{2}$`,
		"-a":                                 `$-a$`,
		"2*3^n*(a-(b+c))^-1":                 `$2 \cdot 3^{n} \cdot (a - (b + c))^{-1}$`,
		`\input{x}`:                          `\textbackslash{}input\{x\}`,
		`"\def"`:                             `"\textbackslash{}def"`,
	} {
		if got := typesetLaTeX(Formula(text)); got != want {
			t.Errorf("%s: got %s, want %s", text, got, want)
		}
	}
}

func TestNumerals(t *testing.T) {
	for text, want := range map[string]bool{
		"0": true, "-1/03": true, "+.5E-3": true, "5.": true, "1e7": true,
		"": false, ".": false, "1/0": false, "1/-2": false, "1.2.3": false, "1e": false, "--1": false, "1.5/2": false, "1e1e1": false,
	} {
		if isNumeral(text) != want {
			t.Errorf("%q is a numeral: %v", text, !want)
		}
	}
}
