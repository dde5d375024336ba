package poly

import (
	"math/big"
	"strconv"
	"strings"
)

// String writes p so that PARI/GP and sympy read it, as in "2*a^2 - 3*b/(2*c)".
func (p Poly) String() string {
	if p.IsZero() {
		return "0"
	}
	var b strings.Builder
	for i, t := range p.Terms() {
		switch negative := t.Coeff.Sign() < 0; {
		case negative && i == 0:
			b.WriteString("-")
		case negative:
			b.WriteString(" - ")
		case i > 0:
			b.WriteString(" + ")
		}
		t.Coeff.Abs(t.Coeff)
		b.WriteString(t.String())
	}
	return b.String()
}

// String writes t in the manner of [Poly.String].
func (t Term) String() string {
	if t.Coeff.Sign() == 0 {
		return "0"
	}
	above, below := t.split()
	text := strings.Join(above, "*")
	if t.Coeff.Sign() < 0 {
		text = "-" + text
	}
	switch len(below) {
	case 0:
		return text
	case 1:
		return text + "/" + below[0]
	}
	return text + "/(" + strings.Join(below, "*") + ")"
}

// Monomial writes t without its coefficient, as in "a*b^2" or "1/u2".
func (t Term) Monomial() string { return Term{big.NewRat(1, 1), t.Factors}.String() }

// split returns the factors of t's numerator, of which there is at least one, and
// those of its denominator. The sign is left out.
func (t Term) split() (above, below []string) {
	write := func(f Factor) string {
		if f.Power == 1 {
			return f.Name
		}
		return f.Name + "^" + strconv.Itoa(f.Power)
	}
	if num := new(big.Int).Abs(t.Coeff.Num()); num.Cmp(one) != 0 || len(t.Factors) == 0 || t.Factors[0].Power < 0 {
		above = append(above, num.String())
	}
	if !t.Coeff.IsInt() {
		below = append(below, t.Coeff.Denom().String())
	}
	for _, f := range t.Factors {
		if f.Power > 0 {
			above = append(above, write(f))
		} else {
			below = append(below, write(Factor{f.Name, -f.Power}))
		}
	}
	return above, below
}
