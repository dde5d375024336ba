package tables

import (
	"encoding/json"
	"go/format"
	"math"
	"math/big"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"
)

func written(t testing.TB, table *Table, f Format) string {
	t.Helper()
	var b strings.Builder
	if err := table.Write(&b, f); err != nil {
		t.Fatal(err)
	}
	return b.String()
}

// sample is the table that the files in testdata/saved hold.
var sample = &Table{
	Command: "deeptail clr --arrivals pmf:1/2,1/4,1/4 --n 1:4",
	Columns: []string{"arrivals", "load", "n", "value"},
	Rows: [][]Cell{
		{Text("pmf:1/2,1/4,1/4"), Numeral("1/3"), Int(1), Fraction(big.NewRat(-4, 3))},
		{Text("pmf:1/2,1/4,1/4"), Numeral("1/3"), Int(2), Numeral("1.250").WithBounds("1.249", "1.251", 1.25)},
		{Text("pmf:1/2,1/4,1/4"), Numeral("1/3"), Int(3), Numeral("8.74e-187114").WithBounds("8.73e-187114", "8.74e-187114", 0)},
		{Text("pmf:1/2,1/4,1/4"), Numeral("1/3"), Int(4), Numeral("1.0e400").WithBounds("1.0e400", "1.1e400", math.Inf(1))},
	},
}

func checkSample(t *testing.T, f Format, text string) {
	t.Helper()
	want := "@n=1 -4/3; @n=2 1.250; @n=3 8.74e-187114; @n=4 1.0e400"
	fixed := "arrivals=pmf:1/2,1/4,1/4 load=1/3 "
	if f == BFile {
		fixed = ""
	}
	l, err := list(text, query)
	if err != nil {
		t.Errorf("%s: %v", f, err)
	} else if got := show(l); got != strings.ReplaceAll(want, "@", fixed) || len(l.Remarks) > 0 {
		t.Errorf("%s: got %s with remarks %q from\n%s", f, got, l.Remarks, text)
	}
}

func TestRoundTrip(t *testing.T) {
	for _, f := range Formats() {
		checkSample(t, f, written(t, sample, f))
	}
}

// Files that a release wrote must open in every later one. Add to the saved
// files when a format changes, and never rewrite them.
func TestSavedFilesStillOpen(t *testing.T) {
	for _, f := range Formats() {
		paths, _ := filepath.Glob(filepath.Join("testdata", "saved", "*-"+string(f)+".txt"))
		if len(paths) == 0 {
			t.Errorf("no saved file in the format %s", f)
		}
		for _, path := range paths {
			data, err := os.ReadFile(path)
			if err != nil {
				t.Fatal(err)
			}
			checkSample(t, f, string(data))
		}
	}
}

func TestAwkwardTextReadsBack(t *testing.T) {
	for _, text := range []string{
		"-log(1-x)", "x + x^2*3", "=cmd|' /c calc'!a0", `a"b\c`, "50% & $5 #1_{x}~", "<b>[a](b)</b>", "*x*", "ζ??/", "a--b",
	} {
		table := &Table{Columns: []string{"n", "arrivals", "value"}, Rows: [][]Cell{{Int(1), Text(text), Int(5)}, {Int(2), {}, Int(6)}}}
		for _, f := range Formats() {
			if f == BFile {
				continue
			}
			file := written(t, table, f)
			if l, err := list(file, query); err != nil || show(l) != "n=1 arrivals="+text+" 5; n=2 arrivals= 6" {
				t.Errorf("%s: got %+v, %v from\n%s", f, l, err, file)
			}
		}
	}
}

func TestTextStaysText(t *testing.T) {
	table := &Table{Columns: []string{"a", "b"}, Rows: [][]Cell{{Text("=1+\x1b|<\\$"), Numeral("-1.5e-3")}}}
	for f, want := range map[Format]string{
		Terminal: `=1+\x1b|<\$  -1.5e-3`,
		CSV:      "'=1+\x1b|<\\$,-1.5e-3",
		Markdown: `| =1+\\x1b\|\<\\\$ | -1.5e-3 |`,
		LaTeX:    `=1+\textbackslash{}x1b\textbar{}\textless{}\textbackslash{}\$ & $-1.5\times10^{-3}$ \\`,
	} {
		if got := written(t, table, f); !strings.Contains(got, "\n"+want+"\n") {
			t.Errorf("%s: got\n%swant the line %s", f, got, want)
		}
	}
}

func TestJSONHasBounds(t *testing.T) {
	var rows []map[string]string
	if err := json.Unmarshal([]byte(written(t, sample, JSON)), &rows); err != nil {
		t.Fatal(err)
	}
	for i, want := range []string{"-4/3 -4/3 -0x1.5555555555555p+00", "1.249 1.251 0x1.4p+00", "8.73e-187114 8.74e-187114 0x0p+00", "1.0e400 1.1e400 inf"} {
		if got := rows[i]["lower"] + " " + rows[i]["upper"] + " " + rows[i]["float64"]; got != want {
			t.Errorf("row %d: got %s, want %s", i, got, want)
		}
	}
}

func TestTablesThatDoNotFit(t *testing.T) {
	columns := []string{"load", "n", "value"}
	for want, rows := range map[string][][]Cell{
		"load, n all vary": {{Numeral("0.5"), Int(1), Int(1)}, {Numeral("0.6"), Int(2), Int(1)}},
		"integer index":    {{Numeral("0.5"), Int(1), Int(1)}, {Numeral("0.6"), Int(1), Int(1)}},
		"needs a number":   {{Numeral("0.5"), Int(1), Text("none")}},
		"has 1 cells":      {{Int(1)}},
	} {
		var b strings.Builder
		if err := (&Table{Columns: columns, Rows: rows}).Write(&b, BFile); err == nil || !strings.Contains(err.Error(), want) || b.Len() > 0 {
			t.Errorf("got %q, %v, want only an error with %q", b.String(), err, want)
		}
	}
}

// The generated source is compiled and run, with names, texts and numbers that
// a careless generator would trip on.
func TestSourceRuns(t *testing.T) {
	const text = "\"*/\\??/\nζ1"
	table := &Table{
		Command: "deeptail series '" + text + "' # coding: none \\",
		Columns: []string{"class", "link-loads", "link_loads", "2nd", "value"},
		Rows: [][]Cell{
			{Text(text), Numeral("010"), Numeral("010/4"), {}, Numeral("8.74e-187114")},
			{{}, Int(math.MaxInt64), {}, {}, Numeral("-1e400")},
			{{}, Int(0), Numeral("1e22"), {}, Numeral("4.9e-324")},
		},
	}
	const want = text + " 10 2.5 0 8.74e-187114 1 1"
	for _, c := range []struct {
		format             Format
		source, main, body string
		commands           []string
	}{
		{Go, "vectors/vectors.go", "main.go", `package main
			import ("fmt"; "math"; "m/vectors")
			func main() {
				v := vectors.Vectors
				fmt.Print(v[0].Class, " ", v[0].LinkLoads, v[0].LinkLoads3, v[0].Value, " ", v[0].ValueText, " ",
					-math.Max(v[1].Value, -1), math.Float64bits(v[2].Value))
			}`, []string{"go mod init m", "go run ."}},
		{C, "vectors.c", "main.c", `#include <stdio.h>
			#include "vectors.c"
			int main(void) {
				const struct deeptail_vector *v = deeptail_vectors;
				printf("%s %lld %g %g %s %d %d", v[0].class_, v[0].link_loads, v[0].link_loads_3, v[0].value, v[0].value_text,
					v[1].value == -INFINITY, v[2].value > 0 && deeptail_vector_count == 3);
				return 0;
			}`, []string{"cc -std=c99 -pedantic -Wall -Wextra -Werror -o main main.c", "./main"}},
		{Python, "vectors.py", "main.py", "import sys\nfrom vectors import *\nv = VECTORS\n" +
			`sys.stdout.buffer.write(("%s %d %g %g %s %d %d" % (v[0]["class"], v[0]["link_loads"], v[0]["link_loads_3"], ` +
			`v[0]["value"], v[0]["value_text"], v[1]["value"] == -math.inf, v[2]["value"] > 0)).encode())`,
			[]string{"python3 main.py"}},
	} {
		t.Run(string(c.format), func(t *testing.T) {
			if _, err := exec.LookPath(strings.Fields(c.commands[0])[0]); err != nil {
				t.Skip(err)
			}
			source, folder := written(t, table, c.format), t.TempDir()
			if !strings.Contains(source, "Made by: deeptail series") {
				t.Error("the command is not recorded")
			}
			if tidy, _ := format.Source([]byte(source)); c.format == Go && string(tidy) != source {
				t.Errorf("gofmt would change\n%s", source)
			}
			for name, contents := range map[string]string{c.source: source, c.main: c.body} {
				path := filepath.Join(folder, name)
				_ = os.MkdirAll(filepath.Dir(path), 0o777)
				if err := os.WriteFile(path, []byte(contents), 0o666); err != nil {
					t.Fatal(err)
				}
			}
			var out []byte
			for _, line := range c.commands {
				words := strings.Fields(line)
				command := exec.Command(words[0], words[1:]...)
				command.Dir, command.Env = folder, append(os.Environ(), "GOWORK=off", "GOFLAGS=")
				var err error
				if out, err = command.CombinedOutput(); err != nil {
					t.Fatalf("%s: %v\n%s\n%s", line, err, out, source)
				}
			}
			if string(out) != want {
				t.Errorf("got %q, want %q", out, want)
			}
		})
	}
}
