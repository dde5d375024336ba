package formula

// Numbers as programming languages write them.

import (
	"strings"
	"unicode"
)

// IsInteger reports whether n is a number written with digits alone.
func (n *Node) IsInteger() bool { return n.Kind == Number && isInteger(n.Text) }

func isInteger(text string) bool { return strings.Trim(text, "0123456789") == "" }

// asFloat gives an integer a decimal point, which records that it does not divide
// as an integer does. Its digits stay as they are.
func asFloat(text string) string {
	if isInteger(text) {
		return text + "."
	}
	return text
}

func (s *dialectScanner) codeNumber() error {
	if s.at(0) == '0' && unicode.ToLower(s.at(1)) == 'x' && isHex(s.at(2)) {
		s.hexNumber()
		return nil
	}
	text := s.digits(isDigit)
	if s.at(0) == '.' && s.at(1) != '.' {
		s.next++
		text += "." + s.digits(isDigit)
	}
	if s.at(0) == '`' { // Mathematica's mark of precision
		s.while(func(c rune) bool { return c == '`' || c == '.' || isDigit(c) })
	}
	text += s.power(strings.Contains(text, "."))
	if (s.dialect == C || s.dialect == Go) && len(text) > 1 && text[0] == '0' && isInteger(text) && strings.Trim(text, "0") != "" {
		return ErrorAt(s.start+1, "in %v, an integer that starts with 0 is octal", s.dialect)
	}
	if s.suffix(!isInteger(text)) || s.cast {
		text, s.cast = asFloat(text), false
	}
	s.emit(Number, text)
	return nil
}

// digits reads digits, without the marks that group them: 1_000, the 1'000 of
// C++, and the blanks that Fortran ignores.
func (s *dialectScanner) digits(isDigit func(rune) bool) string {
	var b strings.Builder
	for {
		b.WriteString(s.while(isDigit))
		start := s.next
		switch c := s.at(0); {
		case s.dialect == Fortran:
			s.while(unicode.IsSpace)
		case b.Len() > 0 && (c == '\'' || c == '_' && !s.isKind()):
			s.next++
		}
		if s.next == start || !isDigit(s.at(0)) {
			s.next = start
			return b.String()
		}
	}
}

// isKind reports whether the underscore that comes next may start one of
// Fortran's kinds, as in 1.0_8, in text of unknown origin.
func (s *dialectScanner) isKind() bool {
	return s.dialect == Loose && (!isDigit(s.at(1)) || !isDigit(s.at(2)) || !isDigit(s.at(3)))
}

// power reads the exponent of a number, if it has one, and returns it as "e-3".
func (s *dialectScanner) power(pointed bool) string {
	start := s.next
	if s.dialect == Fortran {
		s.while(unicode.IsSpace)
	} else if pointed && s.at(0) == ' ' && s.at(1) == 'E' { // as PARI/GP prints it
		s.next++
	}
	marker := unicode.ToLower(s.at(0))
	switch {
	case s.accept("*^"):
	case marker == 'e', marker == 'f' && s.dialect == Julia,
		(marker == 'd' || marker == 'q') && (s.dialect == Fortran || s.dialect == MATLAB || s.dialect == Loose && (pointed || s.at(1) == '0')):
		s.next++
	default:
		s.next = start
		return ""
	}
	sign := ""
	if s.dialect == Fortran {
		s.while(unicode.IsSpace)
	}
	if s.accept("-") {
		sign = "-"
	} else {
		s.accept("+")
	}
	if s.dialect == Fortran {
		s.while(unicode.IsSpace)
	}
	if !isDigit(s.at(0)) {
		s.next = start
		return ""
	}
	return "e" + sign + s.while(isDigit)
}

// suffix passes over the type of a number, and reports whether it is a
// floating-point one. Any other letters are left to be a factor, as in 2x.
func (s *dialectScanner) suffix(float bool) bool {
	start := s.next
	switch word := s.while(isWord); {
	case oneOf(strings.TrimPrefix(word, "_"), "f16 f32 f64 f128 F128"):
		return true
	case len(word) > 1 && word[0] == '_', oneOf(word, "L LL U UL ULL i32 i64 u32 u64 i128 u128"):
		return false
	case s.dialect == C && oneOf(word, "l ll u ul ull LLU"):
		return false
	case (s.dialect == C || s.dialect == Loose && float) && oneOf(word, "f F"), s.dialect == C && oneOf(word, "d D q Q"):
		return true
	}
	s.next = start
	return false
}

func isHex(c rune) bool { return isDigit(c) || 'a' <= c|0x20 && c|0x20 <= 'f' }

// hexNumber reads a number such as 0x1.8p-3. The parser takes only decimals, so it
// gets a 1 in its place.
func (s *dialectScanner) hexNumber() {
	s.next += 2
	text := "0x" + s.digits(isHex)
	if s.accept(".") {
		text += "." + s.digits(isHex)
	}
	if s.accept("p") || s.accept("P") {
		text += "p" + s.while(func(c rune) bool { return c == '+' || c == '-' }) + s.while(isDigit)
	}
	s.suffix(true)
	s.emit(Number, "1.")
	if s.cast = false; s.hex == nil {
		s.hex = &Token{Kind: Number, Text: strings.ToLower(text), Position: s.start + 1}
	}
}

// restoreHex puts a hexadecimal number back, if it is all that the tree holds.
func (r *rewriter) restoreHex(root *Node, hex Token) {
	if n, _ := root.Unsigned(); n.Kind == Number && n.Position == hex.Position {
		n.Text = hex.Text
	} else {
		r.fail(hex, "a hexadecimal number is understood only on its own, not within a formula")
	}
}
