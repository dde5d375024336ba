package formula

// The tokens of LaTeX's math mode.

import (
	"strings"
	"unicode"
)

// The commands of LaTeX, by what they mean in a formula.
const (
	texLayout = `left right big Big bigg Bigg bigl bigr Bigl Bigr biggl biggr quad qquad displaystyle textstyle nonumber notag
		mathcal mathscr num cal rm`
	texFractions = "frac tfrac dfrac cfrac sfrac nicefrac"
	texWords     = "mathrm mathit mathbf operatorname text textit"
	texFunctions = "sqrt exp log ln sin cos tan sinh cosh tanh arcsin arctan Gamma zeta"
)

func (s *dialectScanner) texToken() error {
	if s.depth++; s.depth > MaxNesting {
		return ErrorAt(s.next+1, "the nesting passes the limit of %d levels; flatten the expression", MaxNesting)
	}
	defer func() { s.depth-- }()
	switch c := s.at(0); {
	case c == '$' || c == '&' || c == '~':
		s.next++
	case isDigit(c) || c == '.' && isDigit(s.at(1)):
		text := s.number()
		for s.at(0) == '\\' && s.at(1) == ',' && isDigit(s.at(2)) { // 1\,234
			s.next += 2
			text += s.while(func(c rune) bool { return isDigit(c) || c == '.' })
		}
		s.emit(Number, text)
	case s.accept("^"):
		s.symbols("^")
		if isDigit(s.at(0)) { // nobody means x^{1}0 by x^10
			s.emit(Number, s.while(isDigit))
			return nil
		}
		return s.texArgument()
	case c == '{' && s.at(1) == '}':
		s.next += 2
	case c == '{':
		s.texFactor()
		return s.texArgument()
	case c == '(' || c == '[':
		s.next++
		s.texFactor()
		s.symbols("(")
	case s.accept("]"):
		s.symbols(")")
	case s.accept(`\`):
		return s.texCommand()
	case c != 'π' && unicode.IsLetter(c): // each letter is a factor of its own
		s.next++
		s.texName(string(c))
	default:
		return s.token()
	}
	return nil
}

// texFactor puts a sign between a name and a bracket, unless the name is a function.
func (s *dialectScanner) texFactor() {
	if t := s.last(1); t.Kind == Name && !oneOf(t.Text, texFunctions+" O 𝒪") {
		s.symbols("*")
	}
}

// texName emits a name with its subscript: a_1 and a_{1} are a1.
func (s *dialectScanner) texName(name string) {
	start := s.next
	if s.accept("_{") {
		if subscript := s.while(isWord); s.accept("}") {
			name += subscript
		} else {
			s.next = start
		}
	} else if s.at(0) == '_' && isWord(s.at(1)) {
		name += string(s.at(1))
		s.next += 2
		name += s.while(isDigit)
	}
	s.emit(Name, name)
}

// texArgument reads a group in braces or a single token, and puts it in parentheses.
func (s *dialectScanner) texArgument() error {
	s.while(unicode.IsSpace)
	s.start = s.next
	open := s.start + 1
	s.symbols("((")
	switch {
	case isDigit(s.at(0)):
		s.emit(Number, string(s.at(0)))
		s.next++
	case s.accept("{"):
		for s.while(unicode.IsSpace); !s.accept("}"); s.while(unicode.IsSpace) {
			if s.start = s.next; s.at(0) == end {
				return ErrorAt(open, `this "{" is never closed; add "}"`)
			}
			if !unicode.IsLetter(s.at(len(`\over`))) && s.accept(`\over`) {
				s.symbols(")/(")
			} else if err := s.texToken(); err != nil {
				return err
			}
		}
	case s.at(0) != end:
		if err := s.texToken(); err != nil {
			return err
		}
	}
	s.symbols("))")
	return nil
}

// texPair reads two arguments, with a symbol between them.
func (s *dialectScanner) texPair(between string) error {
	s.symbols("(")
	if err := s.texArgument(); err != nil {
		return err
	}
	s.symbols(between)
	err := s.texArgument()
	s.symbols(")")
	return err
}

func (s *dialectScanner) texCommand() error {
	switch name := s.while(func(c rune) bool { return c < unicode.MaxASCII && unicode.IsLetter(c) }); {
	case name == "" && strings.ContainsRune(`,;:! \[]()`+"\n", s.at(0)):
		s.next++
	case oneOf(name, "mathcal mathscr") && s.accept("{O}"):
		s.emit(Name, "O")
	case oneOf(name, texLayout):
	case oneOf(name, "cdot times"):
		s.symbols("*")
	case oneOf(name, "dots cdots ldots dotsb"):
		s.emit(Symbol, "...")
	case oneOf(name, texFractions):
		mixed, start := s.last(1).Kind == Number && !s.last(2).Is("^"), len(s.tokens)
		s.texFactor()
		err := s.texPair("/")
		for _, t := range s.tokens[start:] {
			if mixed = mixed && t.Kind != Name; !mixed {
				return err
			}
		}
		return ErrorAt(s.tokens[start].Position, `a number before a fraction may be added to it or multiply it; write + or \cdot`)
	case name == "binom":
		s.emit(Name, "binomial")
		return s.texPair(",")
	case oneOf(name, texWords) && s.accept("{"):
		word := strings.ReplaceAll(s.while(func(c rune) bool { return isWord(c) || c == '\\' }), `\_`, "_")
		if !s.accept("}") || word == "" || !unicode.IsLetter([]rune(word)[0]) || strings.Contains(word, `\`) {
			return ErrorAt(s.start+1, `\%s is understood only around a name`, name)
		}
		s.texName(word)
	case name == "sqrt" && s.at(0) != '[':
		s.emit(Name, name)
		return s.texArgument()
	case oneOf(name, texFunctions) && name != "sqrt":
		s.emit(Name, name)
		if s.while(unicode.IsSpace); isDigit(s.at(0)) { // \ln 2
			s.start = s.next
			s.symbols("(")
			s.emit(Number, s.number())
			s.symbols(")")
		}
	case oneOf(name, "pi alpha beta gamma delta epsilon varepsilon eta theta kappa lambda mu nu xi rho sigma tau phi varphi chi psi omega"):
		s.texName(name)
	default:
		return ErrorAt(s.start+1, `the command \%.20s is not understood`, name)
	}
	return nil
}
