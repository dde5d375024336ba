package tables

import (
	"fmt"
	"io"
	"slices"
	"strconv"
	"strings"
)

var languages = map[Format]language{
	Go: {
		comment: "//", identifier: goIdentifier, quote: strconv.QuoteToASCII,
		member: "%s: %s", indent: "\t",
		inf: "math.Inf(1)", negInf: "math.Inf(-1)", nan: "math.NaN()",
		open: openGo, closing: "}\n",
	},
	C: {
		comment: "//", identifier: cIdentifier, quote: quoteC,
		member: ".%s = %s", indent: "    ",
		inf: "INFINITY", negInf: "-INFINITY", nan: "NAN",
		open:    openC,
		closing: "};\n\nconst size_t deeptail_vector_count = sizeof deeptail_vectors / sizeof deeptail_vectors[0];\n",
	},
	Python: {
		comment: "#", identifier: snakeCase, quote: strconv.QuoteToASCII,
		member: `"%s": %s`, indent: "    ",
		inf: "math.inf", negInf: "-math.inf", nan: "math.nan",
		open: openPython, closing: "]\n",
	},
}

func goIdentifier(words []string) string {
	var b strings.Builder
	for _, word := range words {
		b.WriteString(strings.ToUpper(word[:1]) + word[1:])
	}
	return b.String()
}

func openGo(w io.Writer, fields []field, nonFinite bool) {
	fmt.Fprint(w, "package vectors\n\n")
	if nonFinite {
		fmt.Fprint(w, "import \"math\"\n\n")
	}
	width := 0
	for _, f := range fields {
		width = max(width, len(f.name))
	}
	types := [...]string{textField: "string", integerField: "int64", realField: "float64"}
	fmt.Fprint(w, "// Vectors holds the reference values.\nvar Vectors = []struct {\n")
	for _, f := range fields {
		fmt.Fprintf(w, "\t%-*s %s\n", width, f.name, types[f.typ])
	}
	fmt.Fprint(w, "}{\n")
}

func snakeCase(words []string) string { return strings.Join(words, "_") }

// cReserved has the keywords of C, the lower-case macros that its compilers
// define, and the keywords of C++ that could name a column.
var cReserved = strings.Fields(`alignas alignof asm auto bool break case char class const constexpr
	continue default delete do double else enum errno extern false float for goto if inline int linux
	long new nullptr operator private public register restrict return short signed sizeof static
	static_assert struct switch template this thread_local true typedef typeof union unix unsigned
	void volatile while`)

func cIdentifier(words []string) string {
	name := snakeCase(words)
	if slices.Contains(cReserved, name) {
		name += "_"
	}
	return name
}

// quoteC escapes in octal, since a hexadecimal escape would swallow the digits
// after it. A question mark could start a trigraph.
func quoteC(s string) string {
	var b strings.Builder
	for _, c := range []byte(s) {
		if c < ' ' || c > '~' || c == '"' || c == '\\' || c == '?' {
			fmt.Fprintf(&b, `\%03o`, c)
		} else {
			b.WriteByte(c)
		}
	}
	return `"` + b.String() + `"`
}

func openC(w io.Writer, fields []field, nonFinite bool) {
	if nonFinite {
		fmt.Fprint(w, "#include <math.h>\n")
	}
	types := [...]string{textField: "const char *", integerField: "long long ", realField: "double "}
	fmt.Fprint(w, "#include <stddef.h>\n\nconst struct deeptail_vector {\n")
	for _, f := range fields {
		fmt.Fprintf(w, "    %s%s;\n", types[f.typ], f.name)
	}
	fmt.Fprint(w, "} deeptail_vectors[] = {\n")
}

func openPython(w io.Writer, _ []field, nonFinite bool) {
	if nonFinite {
		fmt.Fprint(w, "import math\n\n")
	}
	fmt.Fprint(w, "VECTORS = [\n")
}
