package numeral

import (
	"slices"
	"strings"
	"unicode"

	"golang.org/x/text/width"

	"github.com/deeptail/deeptail/internal/pattern"
)

var superscripts = []rune("⁰¹²³⁴⁵⁶⁷⁸⁹⁻⁺")

func isDigitLike(r rune) bool { return unicode.IsNumber(r) }

var (
	// Commands that change only the look of their argument.
	styling  = pattern.New(`\\(?:num|math(?:rm|bf|it|tt)|text(?:rm|bf|it|tt)?|emph|bm|displaystyle|left|right)\b`)
	fraction = pattern.New(`\\(?:[dtcs]|nice)?frac *(?:\{([^{}]*)\}|(\d)) *(?:\{([^{}]*)\}|(\d))`)
	over     = pattern.New(`(?:\{|^\$?)([^{}$]*)\\over([^a-z{}$][^{}$]*)(?:\}|\$?$)`)
	// Mathematica's mark of precision, as in 1.25`20.
	precisionMark = pattern.New("(\\d\\.?)`+[\\d.]*")

	spacing = strings.NewReplacer(`{,}`, ",", `{.}`, ".", `\,`, " ", `\;`, " ", `\:`, " ", `\ `, " ", `~`, " ", `\!`, "")
	markup  = strings.NewReplacer(`\times`, "*", `\cdots`, "", `\cdot`, "*", `\ldots`, "", `\dots`, "", "...", "",
		`\%`, "%", `\(`, "", `\)`, "", "$", "", "{", "", "}", "", "<sup>", "^", "</sup>", "", "&times;", "*", "&minus;", "-",
		"10**", "10^")
)

// simplify reduces typography and markup to lower-case ASCII with single spaces.
func simplify(s string) string {
	var b strings.Builder
	raised := false
	for _, r := range width.Narrow.String(s) {
		i := slices.Index(superscripts, r)
		if i >= 0 && !raised {
			b.WriteByte('^')
		}
		switch raised = i >= 0; {
		case raised:
			b.WriteByte("0123456789-+"[i])
		case r == '−' || unicode.Is(unicode.Pd, r):
			b.WriteByte('-')
		case unicode.IsSpace(r):
			b.WriteByte(' ')
		case strings.ContainsRune("×·⋅∙∗", r):
			b.WriteByte('*')
		case r == '⁄' || r == '∕':
			b.WriteByte('/')
		case r == '’':
			b.WriteByte('\'')
		case r != '…':
			b.WriteRune(unicode.ToLower(r))
		}
	}
	s = Unemphasise(strings.TrimSpace(b.String()))
	if strings.Contains(s, "`") {
		s = precisionMark().ReplaceAllString(s, "$1")
	}
	s = spacing.Replace(s)
	if strings.Contains(s, `\`) {
		s = over().ReplaceAllString(styling().ReplaceAllString(s, ""), `\frac{$1}{$2}`)
		// 1\frac{1}{2} is not 11/2: the bar keeps it from being a number.
		if at := fraction().FindStringIndex(s); at != nil && strings.ContainsFunc(s[:at[0]]+s[at[1]:], isDigitLike) {
			return "|"
		}
		s = fraction().ReplaceAllString(s, "$1$2/$3$4")
	}
	return strings.Join(strings.Fields(markup.Replace(s)), " ")
}

// Unemphasise removes Markdown's emphasis and code marks from around s.
func Unemphasise(s string) string {
	for len(s) > 2 && s[0] == s[len(s)-1] && strings.ContainsRune("*_`", rune(s[0])) {
		s = s[1 : len(s)-1]
	}
	return s
}

var equalSigns = strings.NewReplacer("≈", "=", "≃", "=", `\approx`, "=", `\simeq`, "=", `\doteq`, "=")

// Forms splits a cell that gives a number in several forms, as 10/9 = 1.111.
func Forms(cell string) []string {
	if !strings.ContainsAny(cell, `=≈≃\`) {
		return []string{cell}
	}
	forms := strings.Split(equalSigns.Replace(cell), "=")
	for i, form := range forms {
		forms[i] = strings.TrimSpace(form)
	}
	if len(forms) > 1 && strings.Trim(forms[0], "$") == "" {
		forms = forms[1:]
	}
	return forms
}

var placeholders = strings.Fields(`nan inf infinity ∞ na n/a null none indeterminate overflow
	#n/a #div/0! #value! #num! #ref! #name? #null!`)

// IsPlaceholder reports whether s is what a program prints where it has no
// number, such as NaN or a spreadsheet's #DIV/0!.
func IsPlaceholder(s string) bool {
	s = strings.TrimLeft(s, "+-")
	return slices.ContainsFunc(placeholders, func(p string) bool { return strings.EqualFold(p, s) }) ||
		len(s) > 3 && strings.Trim(s, "*") == "" // Fortran's field that is too narrow
}

// IsLike reports whether a cell stands in the place of a number: it is one, a
// placeholder, or a formula without names, such as sqrt(2)/2.
func IsLike(cell string) bool {
	first := Forms(cell)[0]
	if Is(first) || IsPlaceholder(cell) {
		return true
	}
	if !strings.ContainsFunc(first, isDigitLike) {
		return false
	}
	v, ok := cellFormula(first)
	return ok && v.IsConstant
}
