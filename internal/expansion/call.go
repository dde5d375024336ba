package expansion

import (
	"cmp"
	"math/big"
	"slices"

	"github.com/deeptail/deeptail/internal/formula"
)

// call binds a function with its arguments.
func (b *binder) call(t *formula.Node) *node {
	name := canonical(t.Text)
	op := function(name)
	switch stem, _ := cutPrimes(t.Text); {
	case stem == b.unknown && len(t.Args) == 1:
		series, argument := b.name(t), b.bind(t.Args[0])
		if argument.kind == variable {
			return series
		}
		return b.node(t, node{kind: substitution, args: []*node{series, argument}})
	case name == "sum":
		return b.loop(t, summation)
	case name == "product":
		return b.loop(t, multiplication)
	case definitions()[name] != nil && len(t.Args) == 1:
		inner := &binder{variable: "x", placeAt: t.Position, indices: slices.Repeat([]string{""}, len(b.indices)), uses: map[string]kind{}}
		return b.node(t, node{kind: substitution, args: []*node{inner.bind(definitions()[name]), b.bind(t.Args[0])}})
	case !isFunction(name):
		return b.fail(t, "unknown function %.20q; for a product write %.20[1]s*(...), or use one of %s", t.Text, listOf(functionNames()))
	case name == "hypergeom" && len(t.Args) == 3:
		upper, lower := items(t.Args[0]), items(t.Args[1])
		n := b.apply(t, op, b.bindAll(slices.Concat(upper, lower, t.Args[2:]))...)
		n.upper = len(upper)
		return b.checkNumbers(t, n, n.args[:len(n.args)-1])
	case (name == "file" || name == "polynomial") && len(t.Args) == 1 && t.Args[0].Kind == formula.Quoted:
		return b.file(t, op)
	case op == nil || op.arity == 0 || len(t.Args) != op.arity && len(t.Args) != op.arity+op.optional:
		return b.fail(t, "wrong arguments; write %s", usage(name))
	}
	n := b.apply(t, op, b.bindAll(t.Args)...)
	if op.kind == formal {
		return b.checkNumbers(t, n, n.args[1:])
	}
	return b.checkNumbers(t, n, n.args[:op.numbers])
}

// checkNumbers returns the call n, unless one of the given arguments depends on x.
func (b *binder) checkNumbers(t *formula.Node, n *node, numbers []*node) *node {
	for _, arg := range numbers {
		if arg.varies {
			at := &formula.Node{Token: formula.Token{Position: arg.position}}
			return b.fail(at, "this argument of %s must be a number, without %s", t.Text, b.variable)
		}
	}
	return n
}

// items returns those of a list. Anything else counts as a list of one.
func items(t *formula.Node) []*formula.Node {
	if t.Kind == formula.List {
		return t.Args
	}
	return []*formula.Node{t}
}

// loopParts returns the term, the index and the two bounds of a sum or a product,
// or nil. Besides our order it knows those of sympy and Mathematica, of Maple, and
// of PARI/GP.
func loopParts(args []*formula.Node) []*formula.Node {
	switch {
	case len(args) == 4:
		return args
	case len(args) == 2 && len(args[1].Args) == 3 && (args[1].Kind == formula.List || args[1].Kind == formula.Equation):
		return slices.Concat(args[:1], args[1].Args)
	case len(args) == 3 && args[0].Kind == formula.Equation && len(args[0].Args) == 2:
		return slices.Concat(args[2:], args[0].Args, args[1:2])
	}
	return nil
}

func (b *binder) loop(t *formula.Node, k kind) *node {
	parts := loopParts(t.Args)
	switch {
	case parts == nil || parts[1].Kind != formula.Name:
		return b.fail(t, "wrong arguments; write %s", usage(t.Text))
	case sameName(parts[1].Text, b.variable) || parts[1].Text == b.unknown:
		return b.fail(parts[1], "%.20s names a series, so it cannot be the index; use k", parts[1].Text)
	case len(b.indices) == maxDepth:
		return b.fail(t, "the nesting of sums and products passes the limit of %d levels; flatten the expression", maxDepth)
	}
	from, to := b.bound(parts[2], -1), b.bound(parts[3], +1)
	b.claim(parts[1], index)
	b.indices = append(b.indices, parts[1].Text)
	term := b.bind(parts[0])
	b.indices = b.indices[:len(b.indices)-1]
	n := b.node(t, node{kind: k, name: parts[1].Text, args: []*node{term, from, to}})
	return b.checkNumbers(t, n, n.args[1:])
}

// quotient binds f/g. Inside a sum it turns a divisor such as product(1-x^j, j, 1, k)
// into the factor product(1/(1-x^j), j, 1, k). Each new k then costs a division by
// one short factor, and not by the whole product.
func (b *binder) quotient(t *formula.Node, f, g *node) *node {
	if inverse := reciprocal(g); inverse != nil {
		return b.apply(t, times, f, inverse)
	}
	if g.op == times && (reciprocal(g.args[0]) != nil || reciprocal(g.args[1]) != nil) {
		return b.quotient(t, b.quotient(t, f, g.args[0]), g.args[1])
	}
	return b.apply(t, division, f, g)
}

// reciprocal returns 1/n for a product that depends on an index and on x, or for a
// power of one, and otherwise nil.
func reciprocal(n *node) *node {
	inverse := *n
	switch inverse.args = slices.Clone(n.args); {
	case n.kind == multiplication && n.indices != 0 && n.varies:
		term := n.args[0]
		one := &node{position: term.position, depth: term.depth, number: big.NewRat(1, 1)}
		inverse.args[0] = (&node{kind: pointwise, op: division, position: term.position, depth: term.depth, args: []*node{one, term}}).settle()
	case n.op == raising:
		inverse.args[0] = reciprocal(n.args[0])
	default:
		return nil
	}
	if inverse.args[0] == nil {
		return nil
	}
	return &inverse
}

// bound binds a bound, which may be the infinity with the given sign.
func (b *binder) bound(t *formula.Node, sign int64) *node {
	if sign > 0 && b.isInfinity(t) || sign < 0 && t.Kind == formula.Neg && b.isInfinity(t.Args[0]) {
		return b.node(t, node{kind: infinity})
	}
	return b.bind(t)
}

// file binds a call that names a file, and loads that.
func (b *binder) file(t *formula.Node, op *operation) *node {
	n, path := b.apply(t, op), t.Args[0].Text
	switch {
	case path == "":
		return b.fail(t, "the file name is missing; put it between the parentheses")
	case b.surveying || b.err != nil:
		return n
	case b.load == nil:
		return b.fail(t, "files cannot be read here; write out the coefficients")
	}
	if b.files[path] == nil {
		coeffs, err := b.load(path)
		if err != nil {
			return b.fail(t, "%w", err)
		}
		for _, c := range coeffs {
			b.files[path] = append(b.files[path], new(big.Rat).Set(cmp.Or(c, new(big.Rat))))
		}
	}
	if n.name, n.coeffs = path, b.files[path]; n.coeffs == nil {
		return b.fail(t, "%q has no coefficients; list those of 1, x, x^2, ... in it", path)
	}
	return n
}
