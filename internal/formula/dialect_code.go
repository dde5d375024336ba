package formula

// The tokens of programming languages and computer algebra systems.

import (
	"strings"
	"unicode"
)

func (s *dialectScanner) codeToken() error {
	switch c := s.at(0); {
	case isDigit(c) || c == '.' && isDigit(s.at(1)):
		return s.codeNumber()
	case c == 'π':
	case unicode.IsLetter(c) || c == '_':
		return s.codeName()
	case c == '(' && s.skipCast():
		return nil
	case c == '(' && s.cast:
		s.emit(Name, "double")
		s.cast = false
	case c == '.' && strings.ContainsRune("*/^", s.at(1)): // the elementwise operators of MATLAB and Julia
		s.next++
		return nil
	case s.accept("//"):
		return s.rational()
	case c == '^' && (s.dialect == C || s.dialect == Go || s.dialect == Rust):
		return ErrorAt(s.start+1, "in %v, ^ is no power but an exclusive or", s.dialect)
	}
	return s.token()
}

// rational reads the // of Julia. Between two numbers it makes one factor of
// them, as in 1//2 x.
func (s *dialectScanner) rational() error {
	s.floors = s.dialect == Python
	s.while(unicode.IsSpace)
	above, before := s.last(1), s.last(2)
	if above.Kind != Number || !isDigit(s.at(0)) || before.Is("^") || before.Is("/") {
		s.symbols("/")
		return nil
	}
	s.tokens = append(s.tokens[:len(s.tokens)-1], Token{Kind: Symbol, Text: "(", Position: above.Position}, above)
	s.symbols("/")
	closing := len(s.tokens) + 1
	if err := s.codeNumber(); err != nil {
		return err
	}
	if s.while(unicode.IsSpace); strings.ContainsRune("^!", s.at(0)) || s.at(0) == '*' && s.at(1) == '*' { // these bind more tightly
		s.tokens = append(s.tokens[:closing-4], s.tokens[closing-3:]...)
		return nil
	}
	s.symbols(")")
	return nil
}

// floatTypes are the names, in lower case, of types that hold a fraction. A call
// of one converts its argument.
const floatTypes = `double float long real real_t float_t double_t scalar value_type realtype float16 float32 float64 float128 __float128
	_float128 f32 f64 longdouble single dble sngl dfloat bigfloat mpf mpfr decimal vpa sym rr`

// skipCast passes over a cast of C, such as (long double), if one comes next.
func (s *dialectScanner) skipCast() bool {
	start := s.next
	s.next++
	words := strings.Fields(s.while(func(c rune) bool { return isWord(c) || c == ' ' }))
	closed := s.accept(")")
	s.while(unicode.IsSpace)
	if closed && len(words) > 0 && !isDigit(rune(words[0][0])) {
		word := strings.ToLower(words[len(words)-1])
		// Nothing but a type can stand in brackets just before a number.
		if oneOf(word, floatTypes) && word != "long" || s.dialect == C && (isDigit(s.at(0)) || s.at(0) == '.') && !oneOf(word, "int long short unsigned char") {
			s.cast = true
			return true
		}
	}
	s.next = start
	return false
}

func isWord(c rune) bool { return unicode.IsLetter(c) || isDigit(c) || c == '_' }

// constant returns the formula for a constant of a standard library, or "". Its
// table has the names in upper case, without underscores or the prefix M_ of C.
func constant(name string) string {
	const table = `PI:pi E:e TAU:2*pi PI2:pi/2 PI4:pi/4 1PI:1/pi 2PI:2/pi 2SQRTPI:2/sqrt(pi) SQRT2:sqrt(2) SQRT3:sqrt(3) SQRT12:1/sqrt(2)
		SQRTPI:sqrt(pi) LN2:log(2) LN10:log(10) FRACPI2:pi/2 FRACPI4:pi/4 FRAC1PI:1/pi FRAC2PI:2/pi FRAC2SQRTPI:2/sqrt(pi) FRAC1SQRT2:1/sqrt(2)`
	key := strings.ToUpper(strings.ReplaceAll(strings.TrimSuffix(strings.TrimPrefix(name, "M_"), "_v"), "_", ""))
	for entry := range strings.FieldsSeq(table) {
		if k, meaning, _ := strings.Cut(entry, ":"); k == key {
			return meaning
		}
	}
	return ""
}

// codeName reads a name without its package, as in math.sqrt or std::sqrt, and
// without its template arguments.
func (s *dialectScanner) codeName() error {
	name, qualified := s.while(isWord), false
	for s.at(0) == '.' && unicode.IsLetter(s.at(1)) && s.accept(".") || s.accept("::") {
		name, qualified = s.while(isWord), true
	}
	s.skipTypeArguments()
	meaning := ""
	switch {
	case name == "":
		return ErrorAt(s.start+1, "a name is missing after ::")
	case name == "as" && s.dialect == Rust:
		return s.rustCast()
	case qualified, strings.HasPrefix(name, "M_") && name != "M_2PI", strings.EqualFold(name, "pi"):
		meaning = constant(name)
	case s.at(0) == '"' && oneOf(name, "big dec d128"): // Julia's big"0.1"
		return nil
	}
	if meaning == "" {
		s.emit(Name, name)
		return nil
	}
	s.accept("()")
	tokens, err := Scan("(" + meaning + ")")
	if len(tokens) == 3 {
		tokens = tokens[1:2]
	}
	for _, t := range tokens {
		s.emit(t.Kind, t.Text)
	}
	return err
}

// skipTypeArguments passes over the <T> of C++ and the {T} of Julia.
func (s *dialectScanner) skipTypeArguments() {
	start := s.next
	if s.accept("<") || s.accept("{") {
		s.while(func(c rune) bool { return isWord(c) || c == ' ' || c == ':' || c == ',' })
		if s.accept(">") || s.at(1) == '(' && s.accept("}") {
			return
		}
	}
	s.next = start
}

// rustCast reads the type after "as", which makes a float of the number before it.
func (s *dialectScanner) rustCast() error {
	s.while(unicode.IsSpace)
	if !oneOf(s.while(isWord), "f32 f64") {
		return ErrorAt(s.start+1, "only a cast to f32 or f64 is understood")
	}
	if last := s.last(1); last.Kind == Number {
		s.tokens[len(s.tokens)-1].Text = asFloat(last.Text)
	}
	return nil
}
