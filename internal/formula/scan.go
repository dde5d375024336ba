package formula

import (
	"strings"
	"unicode"
)

// Scan cuts ordinary mathematical notation into tokens. It also takes ** for ^,
// and the signs that come with text pasted from a typeset page, such as −, ×, π
// and x². Any other character becomes a symbol of its own, which the parser
// refuses unless a dialect has dealt with it first.
func Scan(text string) ([]Token, error) {
	s := scanner{text: []rune(text)}
	for s.while(unicode.IsSpace); s.next < len(s.text); s.while(unicode.IsSpace) {
		if err := s.token(); err != nil {
			return nil, err
		}
	}
	return s.tokens, nil
}

// end is the character after the last one.
const end = -1

type scanner struct {
	text   []rune
	next   int // the index of the next character
	start  int // the index at which the current token starts
	tokens []Token
}

// at returns the character that is offset places after the next one.
func (s *scanner) at(offset int) rune {
	if s.next+offset >= len(s.text) {
		return end
	}
	switch c := s.text[s.next+offset]; c {
	case '−', '–':
		return '-'
	case '×', '·', '⋅':
		return '*'
	case '÷':
		return '/'
	default:
		return c
	}
}

func (s *scanner) emit(kind Kind, text string) {
	s.tokens = append(s.tokens, Token{Kind: kind, Text: text, Position: s.start + 1})
}

// accept consumes the word if it comes next.
func (s *scanner) accept(word string) bool {
	length := 0
	for _, c := range word {
		if s.at(length) != c {
			return false
		}
		length++
	}
	s.next += length
	return true
}

// while consumes and returns the characters that match.
func (s *scanner) while(match func(rune) bool) string {
	start := s.next
	for s.next < len(s.text) && match(s.text[s.next]) {
		s.next++
	}
	return string(s.text[start:s.next])
}

// spellings are the tokens that are longer than a character or stand for another.
// Of two that start alike, the longer comes first.
var spellings = []struct {
	written string
	kind    Kind
	text    string
}{
	{"**", Symbol, "^"}, {"!!", Symbol, "!!"}, {"...", Symbol, "..."}, {"…", Symbol, "..."}, {"..", Symbol, ".."},
	{">=", Symbol, ">="}, {"≥", Symbol, ">="}, {"==", Symbol, "="}, {"_{", Symbol, "_{"},
	{"π", Name, "pi"}, {"∞", Name, "inf"}, {"√", Name, "sqrt"},
}

func (s *scanner) token() error {
	s.start = s.next
	for _, spelling := range spellings {
		if s.accept(spelling.written) {
			s.emit(spelling.kind, spelling.text)
			return nil
		}
	}
	switch c := s.at(0); {
	case isDigit(c) || c == '.' && isDigit(s.at(1)):
		s.emit(Number, s.number())
	case c == '⁻' || isSuperscript(c):
		s.exponent()
	case unicode.IsLetter(c):
		s.name()
	case c == '"' || c == '\'':
		s.next++
		s.emit(Quoted, s.while(func(d rune) bool { return d != c }))
		if !s.accept(string(c)) {
			return ErrorAt(s.start+1, "this quote is never closed; add %c after the file name", c)
		}
	default:
		s.next++
		s.emit(Symbol, string(c))
	}
	return nil
}

func isDigit(c rune) bool { return '0' <= c && c <= '9' }

// number consumes a decimal. An e belongs to it only if digits follow.
func (s *scanner) number() string {
	for isDigit(s.at(0)) || s.at(0) == '.' && s.at(1) != '.' {
		s.next++
	}
	text := string(s.text[s.start:s.next])
	if unicode.ToLower(s.at(0)) != 'e' {
		return text
	}
	marker := "e"
	if sign := s.at(1); sign == '+' || sign == '-' {
		marker += string(sign)
	}
	if !isDigit(s.at(len(marker))) {
		return text
	}
	s.next += len(marker)
	return text + marker + s.while(isDigit)
}

const superscripts = "⁰¹²³⁴⁵⁶⁷⁸⁹"

func isSuperscript(c rune) bool { return c > unicode.MaxASCII && strings.ContainsRune(superscripts, c) }

// exponent consumes a raised integer, and emits it as a power.
func (s *scanner) exponent() {
	s.emit(Symbol, "^")
	if s.accept("⁻") {
		s.emit(Symbol, "-")
	}
	digits := strings.Map(func(c rune) rune {
		before, _, _ := strings.Cut(superscripts, string(c))
		return '0' + rune(len([]rune(before)))
	}, s.while(isSuperscript))
	if digits != "" {
		s.emit(Number, digits)
	}
}

// name consumes a name with the primes after it, as in A'.
func (s *scanner) name() {
	for c := s.at(0); unicode.IsLetter(c) || isDigit(c) || c == '_' && s.at(1) != '{'; c = s.at(0) {
		s.next++
	}
	s.while(func(c rune) bool { return c == '\'' })
	name := string(s.text[s.start:s.next])
	s.emit(Name, name)
	if strings.EqualFold(name, "file") || strings.EqualFold(name, "polynomial") {
		s.barePath()
	}
}

// barePath consumes a file name that follows "(" without quotes. It runs to the
// next ")".
func (s *scanner) barePath() {
	s.while(unicode.IsSpace)
	if s.start = s.next; !s.accept("(") {
		return
	}
	s.emit(Symbol, "(")
	s.while(unicode.IsSpace)
	if s.start = s.next; s.at(0) != '"' && s.at(0) != '\'' {
		s.emit(Quoted, strings.TrimSpace(s.while(func(c rune) bool { return c != ')' })))
	}
}
