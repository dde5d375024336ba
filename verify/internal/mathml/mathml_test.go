package mathml

import (
	"encoding/xml"
	"strings"
	"testing"

	"pgregory.net/rapid"
)

func TestConvert(t *testing.T) {
	for tex, want := range map[string]string{
		`x_1^2`:            `<msubsup><mi>x</mi><mrow><mn>1</mn></mrow><mrow><mn>2</mn></mrow></msubsup>`,
		`x^23`:             `<mn>2</mn></mrow></msup><mn>3</mn>`,
		`0.84`:             `<mn>0.84</mn>`,
		`\frac12`:          `<mfrac><mn>1</mn><mn>2</mn></mfrac>`,
		`\sum_k`:           `<munder><mo>∑</mo>`,
		`\lambda\zeta`:     `<mi>λ</mi><mi>ζ</mi>`,
		`U'`:               `<msup><mi>U</mi><mrow><mo>′</mo></mrow></msup>`,
		`a<b`:              `<mo>&lt;</mo>`,
		`a=-b`:             `<mo form="prefix">−</mo>`,
		`a-b`:              `<mo>−</mo>`,
		`\text{<b>}`:       `<mtext>&lt;b&gt;</mtext>`,
		`\left\{ x\right.`: `<mrow><mo>{</mo><mrow><mi>x</mi></mrow></mrow>`,
		`a \\ b`:           `</math><math display="block">`,
	} {
		if got, err := Convert(tex); err != nil || !strings.Contains(got, want) {
			t.Errorf("Convert(%q) = %s, %v; want it to contain %s", tex, got, err, want)
		}
	}
}

func TestConvertRefuses(t *testing.T) {
	for _, tex := range []string{`{x`, `x}`, `x^`, `\frac{1}`, `\nosuch`, `\left( x`, `x \right)`, `\left x \right)`, `\text x`, `\`} {
		if got, err := Convert(tex); err == nil {
			t.Errorf("Convert(%q) = %s, want an error", tex, got)
		}
	}
}

func TestOutputIsWellFormed(t *testing.T) {
	token := rapid.SampledFrom(strings.Fields(`x 1 { } ^ _ ' < - ( ) \frac \left \right \text \sum \hat \, \\`))
	rapid.Check(t, func(t *rapid.T) {
		markup, err := Convert(strings.Join(rapid.SliceOfN(token, 0, 8).Draw(t, "tokens"), " "))
		if err != nil {
			return
		}
		if err := xml.Unmarshal([]byte("<p>"+markup+"</p>"), new(struct{})); err != nil {
			t.Fatalf("%s: %v", markup, err)
		}
	})
}
