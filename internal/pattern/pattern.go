// Package pattern compiles regular expressions at their first use, so that a run
// does not pay at start-up for those that it never needs.
package pattern

import (
	"regexp"
	"sync"
)

// A Lazy returns a regular expression, which it compiles at the first call.
type Lazy func() *regexp.Regexp

// New returns the Lazy for an expression that is known to be valid.
func New(expression string) Lazy {
	return sync.OnceValue(func() *regexp.Regexp { return regexp.MustCompile(expression) })
}
