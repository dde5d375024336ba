package expansion

import (
	"math/big"
	"math/bits"
)

// A kind says how a node is evaluated.
type kind int

const (
	literal        kind = iota // a number
	parameter                  // a name that stands for itself
	index                      // that of a sum or a product
	infinity                   // as a bound: −∞ below and +∞ above
	variable                   // x
	pointwise                  // acts on values, so compose replaces x in its arguments
	formal                     // acts on coefficients, so compose replaces x in its result
	substitution               // args[0] with args[1] in the place of x
	summation                  // args[0] for the index from args[1] to args[2]
	multiplication             // the same, as a product
)

// A node is a part of an expression whose names have been looked up.
type node struct {
	kind     kind
	position int
	op       *operation // of a pointwise or a formal node
	args     []*node
	name     string     // of a parameter, an index, a function or a file
	number   *big.Rat   // of a literal
	coeffs   []*big.Rat // of a file
	upper    int        // how many of the args of hypergeom are upper parameters

	// Sums and products are numbered by their nesting, from 0, and so are their indices.
	depth   int  // the number of those around the node; for an index, its own number
	indices uint // has a bit for each index on which the value depends
	varies  bool // whether the value depends on x
}

// level returns one more than the number of the innermost index on which n depends.
func (n *node) level() int { return bits.Len(n.indices) }

// settle works out what the value of n depends on, and returns n.
func (n *node) settle() *node {
	n.varies = n.kind == variable || n.kind == formal
	for _, arg := range n.args {
		n.indices, n.varies = n.indices|arg.indices, n.varies || arg.varies
	}
	switch n.kind {
	case index:
		n.indices = 1 << n.depth
	case substitution:
		n.varies = n.args[0].varies && n.args[1].varies
	case summation, multiplication:
		n.indices &^= 1 << n.depth
	}
	return n
}
