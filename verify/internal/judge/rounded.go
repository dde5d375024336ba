package judge

// The rounded decimals of a formula.
//
// Only a decimal that is a factor of a term counts as rounded: one that is reached
// through products, quotients, square roots and the bases of powers. The size of
// the term is monotone in each such decimal, so the term's range has its ends
// where every decimal is at an end of its own. Elsewhere, as in 2^0.5, a decimal
// is exact.

import (
	"fmt"
	"math/big"
	"slices"
	"strings"

	"github.com/deeptail/deeptail/internal/formula"
	"github.com/deeptail/deeptail/precise"
)

// summands returns the terms of a sum, each with its sign.
func summands(n *formula.Node) (terms []*formula.Node) {
	for ; n.Kind == formula.Add || n.Kind == formula.Sub; n = n.Args[0] {
		term := n.Args[1]
		if n.Kind == formula.Sub {
			term = negative(term)
		}
		terms = append(terms, term)
	}
	return append(terms, n)
}

func negative(n *formula.Node) *formula.Node {
	return &formula.Node{Token: formula.Token{Kind: formula.Neg}, Args: []*formula.Node{n}}
}

// isRounded recognises a number with a fractional part. Source code writes whole
// numbers as 24.0 too, and those are exact.
func isRounded(n *formula.Node) bool {
	mantissa, _, _ := strings.Cut(strings.ToLower(n.Text), "e")
	_, decimals, _ := strings.Cut(mantissa, ".")
	return n.Kind == formula.Number && strings.Trim(decimals, "0") != ""
}

// direction is +1 if the size of n rises with that of its argument i, −1 if it
// falls, and 0 if neither is known.
func direction(n *formula.Node, i int) int {
	switch {
	case n.Kind == formula.Div && i == 1:
		return -1
	case n.Kind == formula.Mul, n.Kind == formula.Div, n.Kind == formula.Neg, n.Kind == formula.Call && n.Text == "sqrt":
		return +1
	case n.Kind != formula.Pow || i == 1:
		return 0
	case n.Args[1].Kind == formula.Number:
		return +1
	case n.Args[1].Kind == formula.Neg && n.Args[1].Args[0].Kind == formula.Number:
		return -1
	}
	return 0
}

func hasRoundedFactor(n *formula.Node) bool {
	for i, arg := range n.Args {
		if direction(n, i) != 0 && hasRoundedFactor(arg) {
			return true
		}
	}
	return isRounded(n)
}

// moved returns a term with each rounded factor at the end of its range that makes
// the term greatest in size, or least. A decimal that is Correct is within half a
// unit of its last place. One that is Truncated may be a whole unit too small.
func moved(n *formula.Node, grow bool, grade Grade) *formula.Node {
	m := &formula.Node{Token: n.Token, Args: slices.Clone(n.Args)}
	for i, arg := range n.Args {
		if d := direction(n, i); d != 0 {
			m.Args[i] = moved(arg, grow == (d > 0), grade)
		}
	}
	if !isRounded(n) {
		return m
	}
	tenths := int64(-5) // of the last place
	if grow && grade == Truncated {
		tenths = 10
	} else if grow {
		tenths = 5
	}
	d, _ := precise.ParseDecimal(n.Text) // the formula was evaluated, so its numbers parse
	digits, _ := new(big.Int).SetString(d.Digits()+"0", 10)
	m.Text = fmt.Sprintf("%de%d", digits.Add(digits, big.NewInt(tenths)), d.Exponent()-int64(len(d.Digits())))
	return m
}
