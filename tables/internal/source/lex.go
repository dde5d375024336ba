package source

// Cutting source code into tokens.

import (
	"bytes"
	"strings"

	"github.com/deeptail/deeptail/internal/formula"
	"github.com/deeptail/deeptail/tables/internal/scan"
)

type kind uint8

const (
	symbol kind = iota
	word
	number
	quoted
	directive // a line such as #if, with which the preprocessor of C may drop entries
	defines   // the blank after "#define NAME", which stands for an equal sign
)

// A token has offsets of 32 bits, which a file within the limit on size allows.
type token struct {
	start, end int32
	line       int32
	partner    int32 // the index of the bracket that closes this one, or 0
	kind       kind
	opensLine  bool // it is the first on a line that continues no other
}

// A code is a text and its tokens.
type code struct {
	dialect formula.Dialect
	source  string // with blanks in place of comments and of the marks of continuation
	tokens  []token
}

type lexer struct {
	dialect   formula.Dialect
	text      []byte
	at, line  int
	tokens    []token
	newLine   bool     // no token has come since the last line ended
	branches  []branch // the #if lines that are open
	continued bool     // the next line goes on with this one
}

// maxTokens bounds the memory for a file: a sign, a number and a comma in each row.
const maxTokens = 4 * scan.MaxRows

// lex returns nil if the text has too many tokens.
func lex(d formula.Dialect, text string) *code {
	l := &lexer{dialect: d, text: []byte(text), line: 1, newLine: true}
	if d == formula.Fortran {
		freeForm(l.text)
	}
	for l.at < len(l.text) {
		if l.step(); len(l.tokens) > maxTokens {
			return nil
		}
	}
	c := &code{dialect: d, source: string(l.text), tokens: l.tokens}
	c.pairBrackets()
	return c
}

func (l *lexer) peek(offset int) byte {
	if i := l.at + offset; i >= 0 && i < len(l.text) {
		return l.text[i]
	}
	return 0
}

func (l *lexer) has(prefix string) bool { return bytes.HasPrefix(l.text[l.at:], []byte(prefix)) }

// until returns the offset after the next closer that is past skip bytes, or the
// end of the text. The end of a line is left for the next step.
func (l *lexer) until(skip int, closer string) int {
	i := bytes.Index(l.text[l.at+skip:], []byte(closer))
	if i < 0 {
		return len(l.text)
	}
	return l.at + skip + i + len(strings.TrimSuffix(closer, "\n"))
}

// blank wipes the text up to an offset, but for its line ends.
func (l *lexer) blank(end int) {
	for ; l.at < end; l.at++ {
		if l.text[l.at] == '\n' {
			l.line++
		} else {
			l.text[l.at] = ' '
		}
	}
}

func (l *lexer) emit(k kind, end int) {
	l.tokens = append(l.tokens, token{start: int32(l.at), end: int32(end), line: int32(l.line), kind: k, opensLine: l.newLine})
	l.line += bytes.Count(l.text[l.at:end], []byte("\n"))
	l.at, l.newLine, l.continued = end, false, false
}

func isDigit(c byte) bool { return '0' <= c && c <= '9' }

// isWordByte takes every byte outside ASCII for a part of a name, such as π.
func isWordByte(c byte) bool {
	return isDigit(c) || c == '_' || c >= 0x80 || 'a' <= c|0x20 && c|0x20 <= 'z'
}

func (l *lexer) step() {
	c := l.peek(0)
	switch {
	case c == '\n':
		l.at, l.line, l.newLine = l.at+1, l.line+1, l.newLine || !l.continued
	case c == ' ' || c == '\t':
		l.at++
	case l.has("\u00a0"):
		l.blank(l.at + len("\u00a0"))
	case l.has("−"): // pasted from a typeset page
		copy(l.text[l.at:], "  -")
	case l.skipComment(), l.skipContinuation():
	case c == '#' && l.dialect == formula.C && l.newLine:
		l.preprocessor()
	case isDigit(c) || c == '.' && isDigit(l.peek(1)):
		l.emit(number, l.numberEnd())
	case isWordByte(c):
		l.emit(word, l.wordEnd())
	case c == '"' || c == '`' && l.dialect == formula.Go || c == '\'' && l.opensQuote():
		l.emit(quoted, l.quoteEnd())
	default:
		length := 1
		for _, s := range []string{"...", "==", "!=", "<=", ">=", "+=", "-=", "*=", "::", ":=", "=>", "->"} {
			if l.has(s) {
				length = len(s)
			}
		}
		if l.has("/=") && l.dialect != formula.Fortran || l.has("<-") && l.dialect == formula.Loose {
			length = 2
		}
		l.emit(symbol, l.at+length)
	}
}

func (l *lexer) wordEnd() int {
	n := 0
	for isWordByte(l.peek(n)) {
		n++
	}
	return l.at + n
}

// numberEnd takes a number with whatever clings to it. Package formula says later
// whether that is one.
func (l *lexer) numberEnd() int {
	for n := 0; ; n++ {
		switch c, before := l.peek(n), l.peek(n-1)|0x20; {
		case isWordByte(c), c == '.' && l.peek(n+1) != '.', c == '\'' && isDigit(l.peek(n+1)):
		case (c == '+' || c == '-') && strings.IndexByte("edqp", before) >= 0 && isDigit(l.peek(n+1)):
		case c == ' ' && l.peek(n+1) == 'E' && l.peek(n+2) == '-': // as PARI/GP prints it
		default:
			return l.at + n
		}
	}
}

// opensQuote tells a string from a transposition, and from a lifetime in Rust.
func (l *lexer) opensQuote() bool {
	if l.dialect == formula.Rust {
		return l.peek(2) == '\'' || l.peek(1) == '\\'
	}
	before := l.peek(-1)
	return l.dialect == formula.Python || !isWordByte(before) && strings.IndexByte(")]}.'", before) < 0
}

// quoteEnd lets a string that is never closed end with its line.
func (l *lexer) quoteEnd() int {
	mark := l.peek(0)
	if triple := strings.Repeat(string(mark), 3); l.has(triple) && (l.dialect == formula.Python || l.dialect == formula.Julia) {
		return l.until(3, triple)
	}
	if mark == '`' {
		return l.until(1, "`")
	}
	for n := 1; l.at+n < len(l.text); n++ {
		switch c := l.peek(n); {
		case c == mark:
			return l.at + n + 1
		case c == '\n' && l.dialect != formula.Rust:
			return l.at + n
		case c == '\\' && l.dialect != formula.Fortran && l.dialect != formula.MATLAB:
			n++
		}
	}
	return len(l.text)
}
