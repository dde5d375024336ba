package page

import (
	"html/template"
	"strings"
	"sync"

	"github.com/deeptail/deeptail/internal/pattern"
)

var (
	subscript   = pattern.New(`_(?:\{([^}]*)\}|(\w+))`)
	superscript = pattern.New(`\^(−?\w+)`)
	relations   = sync.OnceValue(func() *strings.Replacer {
		return strings.NewReplacer(" = ", "\u00a0=\u00a0", " ≤ ", "\u00a0≤\u00a0")
	})
)

// prose typesets plain text: b_29 and z^m get their indices, and "K = 50" stays on one line.
func prose(text string) template.HTML {
	markup := relations().Replace(template.HTMLEscapeString(text))
	markup = subscript().ReplaceAllString(markup, "<sub>$1$2</sub>")
	return template.HTML(superscript().ReplaceAllString(markup, "<sup>$1</sup>"))
}
