package expansion

import (
	"cmp"
	"math/big"
	"slices"
	"strings"
	"unicode"

	"github.com/deeptail/deeptail/internal/field"
	"github.com/deeptail/deeptail/internal/formula"
	"github.com/deeptail/deeptail/precise"
)

// A binder gives the names of a syntax tree their meanings. It keeps the first
// fault, and goes on with a harmless node in its place.
type binder struct {
	variable  string
	unknown   string   // of an equation
	indices   []string // of the sums and products around the current node
	surveying bool     // only the names are wanted
	placeAt   int      // if not 0, the position of every node

	load  func(path string) ([]*big.Rat, error)
	files map[string][]*big.Rat // each is read once: it may be a pipe

	parameters  []string
	uses        map[string]kind // whether a name has been an index or a parameter
	sawVariable bool
	digits      int64 // of the numbers so far, written out in full
	err         error
}

func newBinder(variable string, load func(string) ([]*big.Rat, error)) *binder {
	return &binder{variable: variable, load: load, files: map[string][]*big.Rat{}, uses: map[string]kind{}}
}

func (b *binder) fail(at *formula.Node, format string, args ...any) *node {
	if b.err == nil {
		b.err = formula.ErrorAt(at.Position, format, args...)
	}
	return b.node(at, node{number: new(big.Rat)})
}

// node completes n, which stands for the tree at.
func (b *binder) node(at *formula.Node, n node) *node {
	if n.position = cmp.Or(b.placeAt, at.Position); n.kind != index {
		n.depth = len(b.indices)
	}
	return n.settle()
}

func (b *binder) apply(at *formula.Node, op *operation, args ...*node) *node {
	return b.node(at, node{kind: cmp.Or(op.kind, pointwise), op: op, args: args, name: strings.ToLower(at.Text)})
}

func (b *binder) bind(t *formula.Node) *node {
	switch op := operator(t.Kind); {
	case t.Kind == formula.Number:
		return b.literal(t)
	case t.Kind == formula.Name:
		return b.name(t)
	case t.Kind == formula.Call:
		return b.call(t)
	case t.Kind == formula.List && len(t.Args) == 1: // brackets that group
		return b.bind(t.Args[0])
	case t.Kind == formula.Pow && t.Args[0].Kind == formula.Name && b.isConstant(t.Args[0].Text, "e", "E"):
		return b.apply(t, function("exp"), b.bind(t.Args[1]))
	case op == division:
		return b.quotient(t, b.bind(t.Args[0]), b.bind(t.Args[1]))
	case op != nil:
		b.checkExponent(t)
		return b.apply(t, op, b.bindAll(t.Args)...)
	}
	return b.fail(t, "%.40s has no value; write a number or a series here", t)
}

func (b *binder) bindAll(trees []*formula.Node) []*node {
	nodes := make([]*node, len(trees))
	for i, t := range trees {
		nodes[i] = b.bind(t)
	}
	return nodes
}

// checkExponent refuses x^2k in a sum over k, which may well mean x^(2*k).
func (b *binder) checkExponent(t *formula.Node) {
	if t.Kind != formula.Mul || t.Text != "" || t.Args[1].Kind != formula.Name || !slices.Contains(b.indices, t.Args[1].Text) {
		return
	}
	last := t.Args[0]
	for last.Kind == formula.Mul || last.Kind == formula.Neg {
		last = last.Args[len(last.Args)-1]
	}
	if last.Kind == formula.Pow && last.Args[1].Kind == formula.Number {
		b.fail(t, "this product has two readings; write %.40s*%.20s, or put (%.20s*%.20[2]s) in the exponent", last, t.Args[1], last.Args[1])
	}
}

// literal binds a number. Its size is counted before its power of ten is written out.
func (b *binder) literal(t *formula.Node) *node {
	d, err := precise.ParseDecimal(t.Text)
	if err != nil {
		return b.fail(t, "%w", err)
	}
	if b.digits += int64(len(d.Digits())) + max(d.Exponent(), -d.Exponent()); b.digits > maxDigits {
		return b.fail(t, "%w: written out, its numbers pass the limit of %d digits in all; use smaller exponents", field.ErrTooLarge, maxDigits)
	}
	return b.node(t, node{number: d.Rat()})
}

// sameName reports whether name is the variable. The variable x may be written X.
func sameName(name, variable string) bool { return name == variable || name == "X" && variable == "x" }

// isConstant reports whether name is one of the spellings, and has no other meaning.
func (b *binder) isConstant(name string, spellings ...string) bool {
	return slices.Contains(spellings, name) && name != b.variable && name != b.unknown && !slices.Contains(b.indices, name)
}

func (b *binder) isInfinity(t *formula.Node) bool {
	return t.Kind == formula.Name && b.isConstant(t.Text, "inf", "Inf", "oo", "infinity", "Infinity", "infty")
}

func (b *binder) name(t *formula.Node) *node {
	switch stem, primes := cutPrimes(t.Text); {
	case slices.Contains(b.indices, t.Text):
		depth := len(b.indices) - 1
		for b.indices[depth] != t.Text {
			depth--
		}
		return b.node(t, node{kind: index, depth: depth})
	case sameName(t.Text, b.variable):
		b.sawVariable = true
		return b.node(t, node{kind: variable})
	case stem == b.unknown:
		n := b.apply(t, unknownSeries)
		for range primes {
			n = b.apply(t, function("derivative"), n)
		}
		return n
	case b.isConstant(t.Text, "e", "E"):
		return b.apply(t, function("exp"), b.node(t, node{number: big.NewRat(1, 1)}))
	case b.isConstant(t.Text, "pi", "Pi", "PI"):
		return b.apply(t, pi)
	case b.isInfinity(t):
		return b.fail(t, "%s is only for a bound of a sum or a product", t.Text)
	case isFunction(t.Text) && !slices.Contains(greek, t.Text):
		return b.fail(t, "%s needs parentheses; write %s", t.Text, usage(t.Text))
	}
	return b.parameter(t)
}

// greek has the names that look like a product of two letters, or like a function,
// but are fit for a parameter.
var greek = []string{"mu", "nu", "xi", "eta", "phi", "gamma", "sigma"}

func (b *binder) parameter(t *formula.Node) *node {
	name := t.Text
	b.claim(t, parameter)
	if !slices.Contains(b.parameters, name) && b.err == nil {
		b.parameters = append(b.parameters, name)
	}
	twoLetters := len(name) == 2 && unicode.IsLetter(rune(name[1])) && !slices.Contains(greek, name)
	switch {
	case len(b.parameters) > maxParameters+1 || len(b.parameters) > maxParameters && !b.surveying:
		return b.fail(t, "the parameters pass the limit of %d; give some of them values", maxParameters)
	case twoLetters && (strings.Contains(name, "x") || b.variable != "" && strings.Contains(name, b.variable)):
		return b.fail(t, "%s is one name; for a product write %c*%c, or else choose another name", name, name[0], name[1])
	case b.surveying:
	case name == "I":
		return b.fail(t, "complex numbers are not supported; expand the real and the imaginary part each by itself")
	case strings.ContainsFunc(name, func(c rune) bool { return c > unicode.MaxASCII || c == '\'' }):
		return b.fail(t, "%.20q cannot name a parameter, as other programs must read it; use the letters a to z and digits", name)
	}
	return b.node(t, node{kind: parameter, name: name})
}

// claim refuses a name that is an index in one place and free in another, which is
// the mark of a misplaced parenthesis.
func (b *binder) claim(t *formula.Node, use kind) {
	if earlier, ok := b.uses[t.Text]; ok && earlier != use {
		b.fail(t, "%.20s is the index of a sum or a product, but also stands outside it; check the parentheses, or rename one", t.Text)
	}
	b.uses[t.Text] = use
}

func cutPrimes(name string) (stem string, primes int) {
	stem = strings.TrimRight(name, "'")
	return stem, len(name) - len(stem)
}

func listOf(names []string) string { return strings.Join(names, ", ") }
