package precise

import (
	"fmt"
	"math"
	"math/rand/v2"
	"strconv"
	"strings"
	"testing"
)

// With all the digits of a float64, a decimal prints as the float64 does.
func TestFormatMatchesFloat64(t *testing.T) {
	forRandom(t, func(r *rand.Rand) {
		x := []float64{r.Float64(), 1 - r.Float64()/1e5, -r.Float64()}[r.IntN(3)] * math.Pow10(r.IntN(20)-10)
		if r.IntN(50) == 0 {
			x = 0
		}
		d, _ := ParseDecimal(strconv.FormatFloat(x, 'e', 120, 64))
		format := "%" + []string{"", "+", " ", "-", "0", "+0"}[r.IntN(6)] + []string{"", "14"}[r.IntN(2)]
		format += "." + strconv.Itoa(r.IntN(9)) + string("eEfFgG"[r.IntN(6)])
		if got, want := fmt.Sprintf(format, d), fmt.Sprintf(format, x); got != want {
			t.Errorf("%s of %v: got %q, want %q", format, x, got, want)
		}
	})
}

// Whatever is printed must be the true number rounded at the last place shown.
func TestFormatPrintsOnlyProvenDigits(t *testing.T) {
	forRandom(t, func(r *rand.Rand) {
		x := r.Float64() * math.Pow10(r.IntN(8)-4)
		d, _ := Float(x, 64).Round(1+r.IntN(4), Nearest)
		format := "%" + []string{"", "#"}[r.IntN(2)] + "." + strconv.Itoa(r.IntN(6)) + string("efg"[r.IntN(3)])
		text := fmt.Sprintf(format, d)
		shown, err := ParseDecimal(text)
		unit := math.Pow10(int(shown.exponent) - len(shown.Digits()) + 1)
		if value, _ := strconv.ParseFloat(text, 64); err != nil || math.Abs(value-x) > unit/2 {
			t.Errorf("%v is held as %v, and %s prints %s", x, d, format, text)
		}
	})
}

func TestFormat(t *testing.T) {
	for _, c := range [][3]string{
		{"%.6f", "0.25", "0.25"}, {"%.2f", "0.1250", "0.125"}, {"%.2f", "0.1251", "0.13"}, {"%.2f", "0.005", "0.005"},
		{"%f", "1.2e30", "1.2e+30"}, {"%f", "1.23456789", "1.234568"}, {"%e", "1.23456789", "1.234568e+00"},
		{"%.3e", "8.73724e-187114", "8.737e-187114"}, {"%.3f", "-1e-99999999999999999", "-0.000"},
		{"%g", "1.2345678900", "1.23456789"}, {"%g", "12345678", "1.2345678e+07"}, {"%g", "1200", "1200"}, {"%#g", "1.50", "1.50"},
		{"%v", "1.250e-3", "1.250e-3"}, {"%8s", "-2.40", "   -2.40"}, {"%q", "0.5", `"0.5"`}, {"%d", "0.5", "%!d(precise.Decimal=0.5)"},
		{"%.1f", "0." + strings.Repeat("9", 40), "1.0"},
	} {
		d, _ := ParseDecimal(c[1])
		if got := fmt.Sprintf(c[0], d); got != c[2] {
			t.Errorf("%s of %s: got %q, want %q", c[0], c[1], got, c[2])
		}
	}
}
