package expr

import (
	"strings"
	"unicode"
)

// end is what peek returns after the last character.
const end = -1

// A scanner reads an expression character by character.
type scanner struct {
	text []rune
	next int
}

// lookAlikes are the operators as they come when pasted from a typeset page.
var lookAlikes = map[rune]rune{'−': '-', '–': '-', '×': '*', '·': '*', '⋅': '*', '÷': '/'}

func (s *scanner) at(i int) rune {
	if i >= len(s.text) {
		return end
	}
	if plain, ok := lookAlikes[s.text[i]]; ok {
		return plain
	}
	return s.text[i]
}

// peek skips spaces and returns the next character.
func (s *scanner) peek() rune {
	s.while(unicode.IsSpace)
	return s.at(s.next)
}

// position is that of the next character that is not a space.
func (s *scanner) position() int {
	s.peek()
	return s.next + 1
}

// accept consumes the ASCII token if it comes next.
func (s *scanner) accept(token string) bool {
	s.peek()
	for i, c := range token {
		if s.at(s.next+i) != c {
			return false
		}
	}
	s.next += len(token)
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

func isDigit(c rune) bool   { return '0' <= c && c <= '9' }
func isNumeric(c rune) bool { return isDigit(c) || c == '.' }

// number consumes a decimal. An e belongs to it only if digits follow.
func (s *scanner) number() string {
	text := s.while(isNumeric)
	if unicode.ToLower(s.at(s.next)) != 'e' {
		return text
	}
	marker := "e"
	if sign := s.at(s.next + 1); sign == '+' || sign == '-' {
		marker += string(sign)
	}
	if !isDigit(s.at(s.next + len(marker))) {
		return text
	}
	s.next += len(marker)
	return text + marker + s.while(isDigit)
}

// path consumes a file name, which is in quotes or runs to the next ")". There
// are no escapes, so that a Windows path can be written as it is.
func (s *scanner) path() (string, error) {
	quote, position := s.peek(), s.position()
	if quote != '"' && quote != '\'' {
		return strings.TrimSpace(s.while(func(c rune) bool { return c != ')' })), nil
	}
	s.next++
	path := s.while(func(c rune) bool { return c != quote })
	if !s.accept(string(quote)) {
		return "", errorAt(position, "this quote is never closed; add %c after the file name", quote)
	}
	return path, nil
}
