package formula

import "strings"

// The levels at which operators bind, from the loosest.
const (
	sumLevel = iota
	productLevel
	powerLevel
	atomLevel
)

// String writes n in ordinary notation, with a sign in every product.
func (n *Node) String() string {
	var b strings.Builder
	n.write(&b, sumLevel)
	return b.String()
}

// operand writes n, in parentheses if it binds less tightly than level.
func (n *Node) operand(level int) string {
	var b strings.Builder
	n.write(&b, level)
	return b.String()
}

func (n *Node) write(b *strings.Builder, level int) {
	infix := func(sign string, own, left, right int) {
		if own < level {
			b.WriteString("(")
			defer b.WriteString(")")
		}
		if len(n.Args) == 2 {
			n.Args[0].write(b, left)
		}
		b.WriteString(sign)
		n.Args[len(n.Args)-1].write(b, right)
	}
	list := func(open, between, closing string) {
		b.WriteString(open)
		for i, arg := range n.Args {
			if i > 0 {
				b.WriteString(between)
			}
			if arg.write(b, sumLevel); i > 0 && n.Kind == Equation {
				between = ".."
			}
		}
		b.WriteString(closing)
	}
	switch n.Kind {
	case Add:
		infix("+", sumLevel, sumLevel, productLevel)
	case Sub:
		infix("-", sumLevel, sumLevel, productLevel)
	case Neg:
		infix("-", sumLevel, sumLevel, powerLevel)
	case Mul:
		infix("*", productLevel, productLevel, powerLevel)
	case Div:
		infix("/", productLevel, productLevel, powerLevel)
	case Pow:
		infix("^", powerLevel, atomLevel, powerLevel)
	case Call:
		list(n.Text+"(", ", ", ")")
	case List:
		list("[", ", ", "]")
	case Equation:
		list("", " = ", "")
	case Quoted:
		b.WriteString(`"` + n.Text + `"`)
	default:
		b.WriteString(n.Text)
	}
}
