package source

// What the lexer passes over: comments, marks of continuation and directives.

import (
	"bytes"
	"strings"

	"github.com/deeptail/deeptail/internal/formula"
	"github.com/deeptail/deeptail/internal/pattern"
)

// comments has the pairs that open and close a comment in each dialect. Of two
// that start alike, the longer comes first.
var comments = [...][][2]string{
	formula.Loose:   {{"/*", "*/"}, {"(* ", "*)"}, {"//", "\n"}, {"#", "\n"}, {"%", "\n"}, {"!", "\n"}},
	formula.C:       {{"/*", "*/"}, {"//", "\n"}},
	formula.Go:      {{"/*", "*/"}, {"//", "\n"}},
	formula.Rust:    {{"/*", "*/"}, {"//", "\n"}},
	formula.Fortran: {{"!", "\n"}},
	formula.Julia:   {{"#=", "=#"}, {"#", "\n"}},
	formula.MATLAB:  {{"%{\n", "%}"}, {"#{\n", "#}"}, {"(* ", "*)"}, {"%", "\n"}, {"#", "\n"}},
	formula.Python:  {{"#", "\n"}},
}

// denominator matches the rest of a fraction such as 1//2.
var denominator = pattern.New(`^// ?-?\d+ *(?:[,;)\]}*\n]|$)`)

func (l *lexer) skipComment() bool {
	for _, pair := range comments[l.dialect] {
		if !l.has(pair[0]) {
			continue
		}
		// In an unknown language these may also be a factorial, a per cent sign or a fraction.
		if l.dialect == formula.Loose && len(l.tokens) > 0 && !l.newLine {
			last := l.tokens[len(l.tokens)-1]
			operand := last.kind == number || l.text[last.start] == ')'
			if operand && (int(last.end) == l.at && (l.has("!") || l.has("%")) || denominator().Match(l.text[l.at:])) {
				if l.has("//") {
					l.emit(symbol, l.at+2)
					return true
				}
				return false
			}
		}
		l.blank(l.until(len(pair[0]), pair[1]))
		return true
	}
	return false
}

// endsLine reports whether only blanks or a comment follow the next n bytes.
func (l *lexer) endsLine(n int) bool {
	for l.peek(n) == ' ' || l.peek(n) == '\t' {
		n++
	}
	return strings.IndexByte("\n\x00%!", l.peek(n)) >= 0
}

func (l *lexer) skipContinuation() bool {
	switch {
	case l.has("...") && (l.dialect == formula.MATLAB || l.dialect == formula.Loose && l.endsLine(3)):
		l.blank(l.until(0, "\n"))
	case l.has("&") && (l.dialect == formula.Fortran || l.dialect == formula.Loose && l.endsLine(1)):
		l.newLine = false // in the fixed form it stands at the start of the later line
		leading := l.continued || len(l.tokens) == 0 || int(l.tokens[len(l.tokens)-1].line) < l.line
		if l.blank(l.at + 1); leading {
			return true
		}
	case l.has("\\\n"):
		l.blank(l.at + 1)
	default:
		return false
	}
	l.continued = true
	return true
}

// preprocessor reads a line of C that starts with #.
func (l *lexer) preprocessor() {
	end := l.until(0, "\n")
	command := bytes.TrimLeft(l.text[l.at+1:end], " \t")
	rest, isDefine := bytes.CutPrefix(command, []byte("define"))
	if !isDefine {
		if comment := bytes.Index(l.text[l.at:end], []byte("/*")); comment >= 0 {
			end = l.at + comment
		}
		if l.followBranches(command) {
			l.emit(directive, end)
		} else {
			l.blank(end)
		}
		return
	}
	l.blank(end - len(bytes.TrimLeft(rest, " \t")))
	if l.emit(word, l.wordEnd()); l.peek(0) != '(' {
		l.emit(defines, l.at)
	}
}

// A branch is an #if of the preprocessor that is not yet closed.
type branch struct {
	token   int
	dropped bool
}

// followBranches reports whether a directive should be a token. It should not if
// its branches only hold different heads for one array or function, such as
// "const double c[] = {". All of them but the last are then dropped.
func (l *lexer) followBranches(command []byte) bool {
	top := len(l.branches) - 1
	switch {
	case bytes.HasPrefix(command, []byte("if")):
		l.branches = append(l.branches, branch{token: len(l.tokens)})
	case top < 0:
	case bytes.HasPrefix(command, []byte("endif")):
		dropped := l.branches[top].dropped
		l.branches = l.branches[:top]
		return !dropped
	case bytes.HasPrefix(command, []byte("el")):
		b := &l.branches[top]
		if b.dropped || strings.IndexByte("={", l.text[l.tokens[len(l.tokens)-1].start]) >= 0 {
			l.tokens, b.dropped = l.tokens[:b.token], true
		}
		return !b.dropped
	}
	return true
}

// freeSign matches what only the free form of Fortran has: a statement that starts
// in the first five columns, or a line that ends in & before column 73.
var freeSign = pattern.New(`(?m)^(?: {1,4}[A-Za-z]|[ABE-Zabe-z]|[Dd][A-Za-z]|(?:[^Cc*!\n][^!\n]{5,69})&[ \t]*(?:!.*)?$)`)

// freeForm rewrites Fortran of the fixed form in place. Its comments become blank
// and its marks of continuation become &.
func freeForm(text []byte) {
	if freeSign().Match(text) {
		return
	}
	const markColumn, lastColumn, cardWidth = 5, 72, 80
	for line := range bytes.Lines(text) {
		line = bytes.TrimRight(line, " \n")
		from := len(line)
		switch {
		case len(line) == 0:
		case strings.IndexByte("Cc*", line[0]) >= 0:
			from = 0
		case len(line) > markColumn && string(line[:markColumn]) == "     " && line[markColumn] != ' ' && line[markColumn] != '0':
			line[markColumn] = '&'
		}
		if from > 0 && len(line) == cardWidth && sequenceNumber().Match(line[lastColumn:]) {
			from = lastColumn
		}
		copy(line[from:], bytes.Repeat([]byte(" "), len(line)-from))
	}
}

// sequenceNumber matches the label in the last eight columns of a punched card.
var sequenceNumber = pattern.New(`^[A-Z][A-Z\d ]{4}[\d ]{2}\d$`)
