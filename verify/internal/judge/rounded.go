package judge

// The decimals of a formula that may have been rounded.
//
// A rounded decimal stands for a range, and a typo elsewhere in the formula can hide
// in it: if 0.5 stood for 0.45 to 0.55, then 0.5/121 would pass for 0.5/120. So a
// decimal counts as rounded in only two cases. It may be a whole coefficient, as in
// 0.25*a, where there is no other number to mistype. Or it may look rounded, as in
// 0.3333/2.

import (
	"math/big"
	"slices"
	"strings"

	"github.com/deeptail/deeptail/internal/formula"
)

// decimalsOf returns the digits after the point of a number, and "" for any other node.
func decimalsOf(n *formula.Node) string {
	if n.Kind != formula.Number {
		return ""
	}
	mantissa, _, _ := strings.Cut(strings.ToLower(n.Text), "e")
	_, decimals, _ := strings.Cut(mantissa, ".")
	return decimals
}

// significant returns how many significant digits a number has.
func significant(n *formula.Node) int {
	mantissa, _, _ := strings.Cut(strings.ToLower(n.Text), "e")
	return len(strings.TrimLeft(strings.Replace(mantissa, ".", "", 1), "0"))
}

// hasFraction recognises a number such as 0.5, but not 24 or 24.0.
func hasFraction(n *formula.Node) bool { return strings.Trim(decimalsOf(n), "0") != "" }

// looksRounded recognises a decimal of three digits or more that is no binary
// fraction. Source code writes 24 as 24.0 and 1/8 as 0.125, whereas rounding to
// k decimals gives a binary fraction only once in 5^k times.
func looksRounded(n *formula.Node) bool {
	if !hasFraction(n) || significant(n) < 3 {
		return false
	}
	decimals := decimalsOf(n)
	part, _ := new(big.Int).SetString(decimals, 10)
	return part.Rem(part, new(big.Int).Exp(big.NewInt(5), big.NewInt(int64(len(decimals))), nil)).Sign() != 0
}

// findRounded records the rounded decimals at and below n.
func (x *expression) findRounded(n *formula.Node) {
	if looksRounded(n) {
		x.rounded[n] = true
	}
	for _, arg := range n.Args {
		x.findRounded(arg)
	}
}

// findCoefficients records the decimals that are whole coefficients in a sum.
// They are judged as they would be on their own, except that 2.0 is exact.
func (x *expression) findCoefficients(sum *formula.Node, parameters []string) {
	var constants, others []*formula.Node
	for _, term := range summands(sum) {
		if slices.ContainsFunc(parameters, term.Mentions) {
			others = append(others, term)
		} else {
			constants = append(constants, term)
		}
	}
	if len(constants) == 1 { // several add up to one coefficient
		others = append(others, constants[0])
	}
	for _, term := range others {
		factors := numericFactors(term, parameters)
		if len(factors) != 1 {
			continue
		}
		if n := factors[0]; isSum(n) {
			x.findCoefficients(n, parameters)
		} else if hasFraction(n) || len(decimalsOf(n)) > 1 && significant(n) > 0 {
			x.rounded[n] = true
		}
	}
}

// numericFactors returns the factors of a term, other than powers of ten and of
// parameters. A quotient by anything else counts as one factor.
func numericFactors(n *formula.Node, parameters []string) []*formula.Node {
	switch {
	case n.Kind == formula.Name && slices.Contains(parameters, n.Text):
		return nil
	case n.Kind == formula.Pow && (n.Args[0].Text == "10" || numericFactors(n.Args[0], parameters) == nil):
		return nil
	case n.Kind == formula.Neg, n.Kind == formula.Div && numericFactors(n.Args[1], parameters) == nil:
		return numericFactors(n.Args[0], parameters)
	case n.Kind == formula.Mul:
		return append(numericFactors(n.Args[0], parameters), numericFactors(n.Args[1], parameters)...)
	}
	return []*formula.Node{n}
}

func (x *expression) hasRounded(n *formula.Node) bool {
	return n.Contains(func(m *formula.Node) bool { return x.rounded[m] })
}

// roundedDigits returns the most digits that a rounded decimal has.
func (x *expression) roundedDigits() (most int) {
	for n := range x.rounded {
		most = max(most, significant(n))
	}
	return most
}

func isSum(n *formula.Node) bool { return n.Kind == formula.Add || n.Kind == formula.Sub }

func operation(kind formula.Kind, args ...*formula.Node) *formula.Node {
	return &formula.Node{Token: formula.Token{Kind: kind}, Args: args}
}

// summands returns the terms of a sum, each with its sign.
func summands(n *formula.Node) (terms []*formula.Node) {
	for ; isSum(n); n = n.Args[0] {
		term := n.Args[1]
		if n.Kind == formula.Sub {
			term = operation(formula.Neg, term)
		}
		terms = append(terms, term)
	}
	return append(terms, n)
}
