package judge

// The range of a formula, as its rounded decimals move within their last places.
//
// The formula is split into terms that share no rounded decimal, so their ranges
// add. The size of a term is monotone in each decimal that is a factor of it: one
// that is reached through products, quotients, square roots and the bases of powers.
// So the term's range has its ends where every such decimal is at an end of its own.
// A decimal elsewhere, as in exp(0.5772), is held fixed. The range that is found is
// then only a part of the true one, so it can pass an entry but cannot fail it.

import (
	"context"
	"fmt"
	"math/big"
	"slices"

	"github.com/deeptail/deeptail/internal/formula"
	"github.com/deeptail/deeptail/precise"
)

// terms splits n into terms. It multiplies out a sum that has rounded decimals,
// unless the other factor has one too, which the terms would then share.
func (x *expression) terms(n *formula.Node) (terms []*formula.Node) {
	var inner int // the argument to multiply out
	switch {
	case isSum(n) && x.hasRounded(n):
		for _, term := range summands(n) {
			terms = append(terms, x.terms(term)...)
		}
		return terms
	case n.Kind == formula.Neg, (n.Kind == formula.Mul || n.Kind == formula.Div) && !x.hasRounded(n.Args[1]):
	case n.Kind == formula.Mul && !x.hasRounded(n.Args[0]):
		inner = 1
	default:
		return []*formula.Node{n}
	}
	for _, term := range x.terms(n.Args[inner]) {
		m := &formula.Node{Token: n.Token, Args: slices.Clone(n.Args)}
		m.Args[inner] = term
		terms = append(terms, m)
	}
	return terms
}

// direction is +1 if the size of n rises with that of its argument i, −1 if it
// falls, and 0 if neither is known.
func direction(n *formula.Node, i int) int {
	switch {
	case n.Kind == formula.Div && i == 1:
		return -1
	case n.Kind == formula.Mul, n.Kind == formula.Div, n.Kind == formula.Neg, n.Kind == formula.Call && n.Text == "sqrt":
		return +1
	case n.Kind == formula.Pow && i == 0:
		return evidentSign(n.Args[1])
	}
	return 0
}

// evidentSign returns the sign of an exponent such as 2 or -1/2, or 0 if it must be computed.
func evidentSign(n *formula.Node) int {
	switch n.Kind {
	case formula.Number:
		return +1
	case formula.Neg:
		return -evidentSign(n.Args[0])
	case formula.Div:
		return evidentSign(n.Args[0]) * evidentSign(n.Args[1])
	}
	return 0
}

// holdsFixed reports whether a term has a rounded decimal that is no factor of it.
func (x *expression) holdsFixed(term *formula.Node) bool {
	for i, arg := range term.Args {
		if d := direction(term, i); d == 0 && x.hasRounded(arg) || d != 0 && x.holdsFixed(arg) {
			return true
		}
	}
	return false
}

// moved returns a term with each rounded factor at the end of its range that makes
// the term greatest in size, or least. A decimal that is Correct is within half a
// unit of its last place. One that is Truncated may be too small by anything less than
// a whole unit, so the range for Truncated does not include its ends.
func (x *expression) moved(n *formula.Node, grow bool, grade Grade) *formula.Node {
	m := &formula.Node{Token: n.Token, Args: slices.Clone(n.Args)}
	for i, arg := range n.Args {
		if d := direction(n, i); d != 0 {
			m.Args[i] = x.moved(arg, grow == (d > 0), grade)
		}
	}
	if !x.rounded[n] {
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

// inside reports whether a value lies in the range for a grade. The margin is the
// sign of its distance from an end, counted inwards.
func inside(margin int, grade Grade) bool { return margin > 0 || margin == 0 && grade == Correct }

// ends returns the least and the greatest value of a formula without parameters, or
// false if it cannot. Each end is evaluated as one formula, so that the precision
// rises to make up for cancellation between its terms.
func (x *expression) ends(ctx context.Context, grade Grade) (ends [2]claim, ok bool) {
	var sums [2]*formula.Node
	for _, term := range x.terms(x.tree) {
		positive := true
		if x.hasRounded(term) {
			c, ok := constantClaim(ctx, term)
			if !ok {
				return ends, false
			}
			positive = c.ball(64).Positive()
		}
		for i, grow := range []bool{!positive, positive} {
			if end := x.moved(term, grow, grade); sums[i] == nil {
				sums[i] = end
			} else {
				sums[i] = operation(formula.Add, sums[i], end)
			}
		}
	}
	if ends[0], ok = constantClaim(ctx, sums[0]); ok {
		ends[1], ok = constantClaim(ctx, sums[1])
	}
	return ends, ok
}

// rangeIsWhole reports whether no rounded decimal is held fixed.
func (x *expression) rangeIsWhole() bool { return !slices.ContainsFunc(x.terms(x.tree), x.holdsFixed) }

// unbounded is the mark of an entry that only the whole of its range could fail.
func unbounded() mark {
	return mark{grade: Unjudged, note: "the effect of rounding its decimals is not known: judge it with --rtol"}
}
