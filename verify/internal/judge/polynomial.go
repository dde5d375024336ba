package judge

// Values that are polynomials in parameters.

import (
	"context"
	"fmt"
	"math/big"
	"slices"
	"strings"

	"github.com/deeptail/deeptail/internal/expansion"
	"github.com/deeptail/deeptail/internal/formula"
	"github.com/deeptail/deeptail/internal/poly"
)

// maxNamed is how many differing terms a note names.
const maxNamed = 3

// gradePolynomial judges an entry whose right value is a polynomial.
func (k *checking) gradePolynomial(ctx context.Context, i int, right string) error {
	j, r := &k.Judgements[i], &k.rows[i]
	text := j.Entry.Value
	if text == "" {
		text = j.Entry.Decimal
	}
	// What deeptail wrote itself may be long, and needs no expanding.
	if strings.ReplaceAll(text, " ", "") == strings.ReplaceAll(right, " ", "") {
		j.ValueGrade, j.RightDigits = Correct, AllDigits
		return nil
	}
	truth, err := readExpression(ctx, right)
	if err != nil {
		return fmt.Errorf("the right value is no polynomial: %w", err)
	}
	want, _ := truth.written.Poly()
	m := mark{grade: Wrong, note: "the value is a polynomial with rational coefficients"}
	if c := parseClaim(text); c.kind == notNumber || c.kind == unreadable && !c.maybeFormula {
		m = c.unusable()
	} else if c.kind == binary {
		m.note = "the value is a polynomial"
	} else if x, err := readExpression(ctx, text); err != nil {
		m = mark{grade: Unjudged, note: notUnderstood + err.Error()}
	} else if got, ok := x.written.Poly(); ok {
		r.names = got.Names()
		m = k.comparePolynomials(ctx, x, got, want)
	}
	j.Grade, j.ValueGrade, j.RightDigits, r.notes[0] = m.grade, m.grade, m.right, m.note
	return ctx.Err()
}

// comparePolynomials judges each coefficient: as a fraction, unless the entry has rounded decimals.
func (k *checking) comparePolynomials(ctx context.Context, x *expression, got, want poly.Poly) (m mark) {
	differences := poly.Differences(got, want)
	if len(differences) == 0 {
		return mark{grade: Correct, right: AllDigits}
	}
	if k.Tolerance.set() && x.inexact() {
		if differences = slices.DeleteFunc(differences, func(d poly.Difference) bool { return k.tolerates(ctx, d) }); len(differences) == 0 {
			return mark{grade: Correct}
		}
	} else if len(x.rounded) > 0 {
		for _, grade := range []Grade{Correct, Truncated} {
			explains, ok := x.allowance(ctx, grade)
			if !ok {
				return unbounded()
			}
			if differences = slices.DeleteFunc(differences, explains); len(differences) == 0 {
				return mark{grade: grade}
			}
		}
		if !x.rangeIsWhole() {
			return unbounded()
		}
	}
	if got.Equal(want.Neg()) {
		return mark{grade: Wrong, note: "the sign is wrong"}
	}
	m.grade = Wrong
	for _, d := range differences[:min(len(differences), maxNamed)] {
		m.note = joinNotes(m.note, Describe(d))
	}
	if more := len(differences) - maxNamed; more > 0 {
		m.note = joinNotes(m.note, fmt.Sprintf("%d more of the terms differ", more))
	}
	return m
}

// Describe says in a few words how a term differs.
func Describe(d poly.Difference) string {
	switch {
	case d.Got.Coeff.Sign() == 0:
		return fmt.Sprintf("the term %.80s is missing", d.Want)
	case d.Want.Coeff.Sign() == 0:
		return fmt.Sprintf("the term %.80s is extra", d.Got)
	}
	return fmt.Sprintf("the term %.80s should be %.80s", d.Got, d.Want)
}

// tolerates reports whether the tolerance passes a coefficient.
func (k *checking) tolerates(ctx context.Context, d poly.Difference) bool {
	m, err := newValue(Truth{Exact: d.Want.Coeff}, k.Digits).within(ctx, fractionClaim(d.Got.Coeff), k.Tolerance)
	return err == nil && m.grade == Correct
}

// allowance returns the test whether rounding explains a difference, or false if it
// cannot. Moving the factors of a term multiplies it by a positive number, so all of
// its coefficients reach the ends of their ranges together.
func (x *expression) allowance(ctx context.Context, grade Grade) (explains func(poly.Difference) bool, ok bool) {
	// For each monomial, twice the middle of its coefficient's range, and the width.
	middles, widths := map[string]*big.Rat{}, map[string]*big.Rat{}
	add := func(sums map[string]*big.Rat, t poly.Term) {
		if sum := sums[t.Monomial()]; sum != nil {
			t.Coeff.Add(t.Coeff, sum)
		}
		sums[t.Monomial()] = t.Coeff
	}
	for _, term := range x.terms(x.tree) {
		var ends [2]poly.Poly
		for i, grow := range []bool{false, true} {
			end, err := expansion.Constant(ctx, x.moved(term, grow, grade))
			if ends[i], ok = end.Poly(); err != nil || !ok {
				return nil, false
			}
		}
		a, b := ends[0], ends[1]
		for _, t := range a.Add(b).Terms() {
			add(middles, t)
		}
		for _, t := range a.Sub(b).Terms() {
			t.Coeff.Abs(t.Coeff)
			add(widths, t)
		}
	}
	return func(d poly.Difference) bool {
		middle, width := middles[d.Got.Monomial()], widths[d.Got.Monomial()]
		if middle == nil || width == nil {
			return false
		}
		offset := new(big.Rat).Add(d.Want.Coeff, d.Want.Coeff)
		return inside(width.Cmp(offset.Abs(offset.Sub(offset, middle))), grade)
	}, true
}

// namesIn returns the parameters of a polynomial that is written out.
func namesIn(polynomial string) (names []string) {
	tokens, _ := formula.Scan(polynomial)
	for _, t := range tokens {
		if t.Kind == formula.Name && !slices.Contains(names, t.Text) {
			names = append(names, t.Text)
		}
	}
	return names
}

// withdrawStrangers takes back the verdict on each entry whose names occur in no
// right value of the table. Those are not parameters, but words or a program's
// constants, whose meaning we do not know. It does the same where parameters
// are run together, as in 5ab, since the entry may well be right.
func (k *checking) withdrawStrangers() {
	known := map[string]bool{}
	for _, r := range k.rows {
		for _, name := range r.parameters {
			known[name] = true
		}
	}
	for i, r := range k.rows {
		note := ""
		if len(r.names) > 0 && !slices.ContainsFunc(r.names, func(name string) bool { return known[name] }) {
			note = fmt.Sprintf("the name %.30s is unknown", r.names[0])
		}
		for _, name := range r.names {
			letters := strings.Split(name, "")
			if !known[name] && !slices.ContainsFunc(letters, func(letter string) bool { return !known[letter] }) {
				note = fmt.Sprintf("%.30s is read as one name; write a product as %.60s", name, strings.Join(letters, "*"))
			}
		}
		if j := &k.Judgements[i]; note != "" {
			j.Grade, j.ValueGrade, j.RightDigits = Unjudged, Unjudged, 0
			k.rows[i].notes[0] = notUnderstood + note
		}
	}
}
