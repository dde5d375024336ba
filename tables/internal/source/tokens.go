package source

// Moving among tokens.

import (
	"iter"
	"slices"
	"strings"
)

// A span is the tokens from one index up to another.
type span struct{ from, to int }

func (s span) empty() bool { return s.from >= s.to }

// pairBrackets leaves a bracket without a partner if it has none of its own shape,
// as happens where the preprocessor gives a function two heads.
func (c *code) pairBrackets() {
	var open [3][]int // the unclosed brackets of each shape
	for i := range c.tokens {
		if c.tokens[i].kind != symbol {
			continue
		}
		mark := c.source[c.tokens[i].start]
		if shape := strings.IndexByte("([{", mark); shape >= 0 {
			open[shape] = append(open[shape], i)
		} else if shape := strings.IndexByte(")]}", mark); shape >= 0 && len(open[shape]) > 0 {
			opener := open[shape][len(open[shape])-1]
			c.tokens[opener].partner = int32(i)
			for k, stack := range open {
				at, _ := slices.BinarySearch(stack, opener)
				open[k] = stack[:at]
			}
		}
	}
}

// at returns the text of a token, or "" outside the file.
func (c *code) at(i int) string {
	if i < 0 || i >= len(c.tokens) {
		return ""
	}
	return c.source[c.tokens[i].start:c.tokens[i].end]
}

func (c *code) is(i int, k kind) bool { return i >= 0 && i < len(c.tokens) && c.tokens[i].kind == k }

// among reports whether a token is one of the given ones.
func (c *code) among(i int, texts ...string) bool { return slices.Contains(texts, c.at(i)) }

func (c *code) line(i int) int { return int(c.tokens[i].line) }

func (c *code) text(s span) string {
	if s.empty() {
		return ""
	}
	return c.source[c.tokens[s.from].start:c.tokens[s.to-1].end]
}

// touches reports whether no blank stands before a token.
func (c *code) touches(i int) bool {
	return i > 0 && i < len(c.tokens) && c.tokens[i-1].end == c.tokens[i].start
}

// opens reports whether a token is a bracket that is closed later.
func (c *code) opens(i int) bool { return i < len(c.tokens) && c.tokens[i].partner > 0 }

// after returns the index past a token, or past the brackets that it opens.
func (c *code) after(i int) int { return max(i, int(c.tokens[i].partner)) + 1 }

// inside returns what the brackets that a token opens enclose.
func (c *code) inside(i int) span { return span{i + 1, int(c.tokens[i].partner)} }

// isGroup reports whether a span is one pair of brackets.
func (c *code) isGroup(s span) bool { return !s.empty() && c.opens(s.from) && c.after(s.from) == s.to }

// outer yields the tokens of a span that no bracket within it encloses.
func (c *code) outer(s span) iter.Seq[int] {
	return func(yield func(int) bool) {
		for i := s.from; i < s.to && yield(i); i = c.after(i) {
		}
	}
}

// find returns the first outer token that is one of the given ones, or -1.
func (c *code) find(s span, texts ...string) int {
	for i := range c.outer(s) {
		if c.among(i, texts...) {
			return i
		}
	}
	return -1
}

// split cuts a span at its outer commas. A last part that is empty is left out.
func (c *code) split(s span) (parts []span) {
	for i := range c.outer(s) {
		if c.at(i) == "," {
			parts, s.from = append(parts, span{s.from, i}), i+1
		}
	}
	if !s.empty() {
		parts = append(parts, s)
	}
	return parts
}

func (c *code) isOperator(i int) bool { return c.among(i, "+", "-", "*", "/", "^", "//") }

// endsOperand reports whether a token can be the last of a value.
func (c *code) endsOperand(i int) bool {
	return c.is(i, number) || c.is(i, quoted) || c.among(i, ")", "]", "}", "!", "%") || c.is(i, word) && !c.isKeyword(i)
}

func (c *code) isKeyword(i int) bool {
	return c.among(i, "return", "in", "yield", "if", "while", "else", "as", "of")
}

func (c *code) hasNumber(s span) bool {
	return slices.ContainsFunc(c.tokens[s.from:max(s.from, s.to)], func(t token) bool { return t.kind == number })
}
