package formula

// The notations of programming languages and of LaTeX. Each has a scanner that
// gives the tokens of ordinary notation, so that one parser serves them all.

import (
	"slices"
	"strings"
	"unicode"
)

// A Dialect is a way to write formulas.
type Dialect int

// The dialects.
const (
	// Loose is for text of unknown origin, such as a cell of a table or the output of
	// a computer algebra system. It takes what the others write, where that has
	// only one meaning.
	Loose Dialect = iota
	C             // also C++ and Java
	Fortran
	Go
	Julia
	MATLAB
	Python
	Rust
	LaTeX
)

func (d Dialect) String() string {
	return [...]string{"text", "C", "Fortran", "Go", "Julia", "MATLAB", "Python", "Rust", "LaTeX"}[d]
}

// maxTokens bounds the size of a tree, and so the stack that a walk over it needs:
// a long sum is as deep as it has terms.
const maxTokens = 400_000

// Parse reads a formula into the tree that ordinary notation would have for it,
// without the casts, type suffixes and macros of the dialect. The notes tell where
// the language itself would compute something else, or where a macro was guessed.
//
// One kind of tree has no ordinary spelling: a lone number, with or without a
// sign, keeps its text if that is hexadecimal.
func (d Dialect) Parse(text string) (root *Node, notes []string, err error) {
	if d == Loose && (strings.ContainsAny(text, `\$`) || strings.Contains(text, "^{") || strings.Contains(text, "_{")) {
		d = LaTeX
	}
	s := &dialectScanner{scanner: scanner{text: []rune(text)}, dialect: d}
	for s.while(unicode.IsSpace); s.next < len(s.text); s.while(unicode.IsSpace) {
		if s.start = s.next; d == LaTeX {
			err = s.texToken()
		} else {
			err = s.codeToken()
		}
		if err == nil && len(s.tokens) > maxTokens {
			err = ErrorAt(1, "the formula is past the limit of %d symbols; shorten it", maxTokens)
		}
		if err != nil {
			return nil, nil, err
		}
	}
	if err := refuseUncertainty(s.tokens); err != nil {
		return nil, nil, err
	}
	if root, err = ParseTokens(s.tokens, len(s.text)+1); err != nil {
		return nil, nil, err
	}
	r := rewriter{dialect: d, floors: s.floors}
	root, _ = r.rewrite(root)
	if r.err == nil && s.hex != nil {
		r.restoreHex(root, *s.hex)
	}
	return root, r.notes, r.err
}

// A dialectScanner adds the state of the dialects to the ordinary scanner.
type dialectScanner struct {
	scanner
	dialect Dialect
	cast    bool   // a cast to a floating-point type waits for its operand
	floors  bool   // Python's // has occurred
	hex     *Token // the first hexadecimal number, which the tokens have as a 1
	depth   int    // of the arguments of LaTeX's commands
}

// last returns the token that is back places from the end, from 1.
func (s *dialectScanner) last(back int) Token {
	if back > len(s.tokens) {
		return Token{Kind: Symbol}
	}
	return s.tokens[len(s.tokens)-back]
}

// symbols emits each character as a symbol.
func (s *dialectScanner) symbols(characters string) {
	for _, c := range characters {
		s.emit(Symbol, string(c))
	}
}

// refuseUncertainty keeps 1.234(5) from being read as a product.
func refuseUncertainty(tokens []Token) error {
	for i := 0; i+3 < len(tokens); i++ {
		if t := tokens[i : i+4]; t[0].Kind == Number && t[1].Is("(") && t[2].Kind == Number && t[3].Is(")") {
			return ErrorAt(t[1].Position, "digits in brackets after a number may be an uncertainty or a period; write the number alone")
		}
	}
	return nil
}

// oneOf reports whether word is among the words of list, which blanks separate.
func oneOf(word, list string) bool {
	for w := range strings.FieldsSeq(list) {
		if w == word {
			return true
		}
	}
	return false
}

// Unsigned returns n without the minus signs before it, and whether they negate it.
func (n *Node) Unsigned() (magnitude *Node, negative bool) {
	for ; n.Kind == Neg; n = n.Args[0] {
		negative = !negative
	}
	return n, negative
}

// Parameters returns the distinct parameters in n, in the order of their first
// use, but no more than most.
func (n *Node) Parameters(most int) []string {
	var names []string
	n.Contains(func(m *Node) bool {
		if m.IsParameter() && !slices.Contains(names, m.Text) {
			names = append(names, m.Text)
		}
		return len(names) >= most
	})
	return names
}
