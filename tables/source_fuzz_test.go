package tables

import (
	"errors"
	"fmt"
	"strings"
	"testing"
)

// No source file makes the reader panic, every failure is a ReadError of one line,
// and every entry stands on a line of the file.
func FuzzSources(f *testing.F) {
	for _, c := range sources {
		f.Add(c.name, c.text)
	}
	f.Fuzz(checkSource)
}

func checkSource(t *testing.T, name, text string) {
	l, err := listSource(name, text)
	if err != nil {
		if _, ok := errors.AsType[*ReadError](err); !ok || strings.Contains(err.Error(), "\n") {
			t.Fatalf("bad error %q", err)
		}
		return
	}
	if len(l.Entries) == 0 {
		t.Fatal("a listing without entries")
	}
	for _, e := range l.Entries {
		if e.Line < 1 || e.Line > len(text) {
			t.Fatalf("%+v is on no line", e)
		}
	}
}

// Time per repeat should not grow with the repeats, whatever the shape of the file.
func BenchmarkSources(b *testing.B) {
	for _, c := range []struct{ name, start, part, end string }{
		{"array.c", "double t[] = {", "-1.0/3.0, /* a third */\n", "};"},
		{"arrays.py", "t = [1, 2, 3]", " + [1, 2, 3]", ""},
		{"blocks.c", "", "{}", ""},
		{"constants.go", "", "const c1 = 0.5\n", ""},
		{"data.f", "      DATA A/0.5\n", "     1 ,1.5D0\n", "     2 /"},
		{"defines.c", "", "#define", ""},
		{"quotes.py", "", `"\`, ""},
		{"unclosed.c", "", "([{", ""},
		{"steps.c", "", "p = p*x + 0.5;\n", ""},
		{"sum", "1", " + 3*x^2/8\n", "+ O(x^3)"},
		{"factors", "(1", "*3", ")*(1 + x + x^2) + O(x^3)"},
		{"latex", "1", ` + \frac{x}{2}`, ` + \cdots`},
		{"series", "", "1 + x + O(x^2)\n", ""},
	} {
		for _, repeats := range []int{5_000, 50_000} {
			b.Run(fmt.Sprint(c.name, "/", repeats), func(b *testing.B) {
				text := c.start + strings.Repeat(c.part, repeats) + c.end
				b.ReportAllocs()
				for b.Loop() {
					_, _ = listSource(c.name, text) // some are refused, which must be as quick
				}
			})
		}
	}
}
