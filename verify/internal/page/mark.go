package page

import (
	"html/template"
	"strings"
)

// mark returns number as HTML, with the digits marked in which it differs from
// other. Numerators and denominators are compared apart, and an empty other
// marks nothing.
func mark(number, other string) template.HTML {
	if other == "" {
		other = number
	}
	top, bottom, fraction := strings.Cut(number, "/")
	otherTop, otherBottom, _ := strings.Cut(other, "/")
	markup := markDigits(top, otherTop)
	if fraction {
		markup = `<span class="fraction"><span>` + markup + `</span><span class="slash">/</span><span>` +
			markDigits(bottom, otherBottom) + "</span></span>"
	}
	return template.HTML(markup)
}

// markDigits marks what lies between the beginning and the end that a shares
// with b. For a dropped, added or changed digit, that is the digit alone.
func markDigits(a, b string) string {
	shortest := min(len(a), len(b))
	head, tail := 0, 0
	for head < shortest && a[head] == b[head] {
		head++
	}
	for head+tail < shortest && a[len(a)-1-tail] == b[len(b)-1-tail] {
		tail++
	}
	escape := template.HTMLEscapeString
	switch middle := a[head : len(a)-tail]; {
	case a == b:
		return escape(a)
	case middle == "":
		return escape(a[:head]) + `<mark class="gap"></mark>` + escape(a[head:])
	default:
		return escape(a[:head]) + "<mark>" + escape(middle) + "</mark>" + escape(a[len(a)-tail:])
	}
}
