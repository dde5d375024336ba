package tables

import (
	"errors"
	"fmt"
	"io"
	"strings"
	"testing"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"
)

var query = Query{Parameters: []string{"n", "load", "arrivals", "link-loads"}, Verbatim: []string{"link-loads"}, Index: "n", Names: []string{"b"},
	Synonyms: map[string][]string{"load": {"rho", "ρ"}}}

func list(text string, q Query) (*Listing, error) {
	sheet, err := Read("f", strings.NewReader(text))
	if err != nil {
		return nil, err
	}
	return sheet.Entries(q)
}

// show writes a listing as "n=1 2; n=2 4/3 1.33".
func show(l *Listing) string {
	var entries []string
	for _, e := range l.Entries {
		var words []string
		for i, p := range e.Parameters {
			words = append(words, l.Parameters[i]+"="+p)
		}
		words = append(words, e.Value, e.Decimal)
		for i, other := range e.Others {
			if !isBoundsColumn(strings.ToLower(l.Others[i])) {
				words = append(words, l.Others[i]+":"+other)
			}
		}
		if e.Fault != "" {
			words = append(words, "!")
		}
		entries = append(entries, strings.Join(strings.Fields(strings.Join(words, " ")), " "))
	}
	return strings.Join(entries, "; ")
}

const (
	indexed = "n=1 2; n=2 -4/3; n=3 1.25e-3"
	bare    = "2; -4/3; 1.25e-3"
)

// readings pairs files with their entries and the number of remarks on them.
var readings = []struct {
	name, text, want string
	remarks          int
}{
	{"csv", "n,value\n1,2\n2,-4/3\n3,1.25e-3\n", indexed, 0},
	{"no header", "1,2\n2,-4/3\n3,1.25e-3", indexed, 0},
	{"quotes and spaces", "\"N\" , \"Value \"\r\n\"1\", \"2\"\r2, -4/3 # note\n3,1.25e-3,\n,,\n", indexed, 0},
	{"tabs", "n\tb_n\n1\t2\n\n2\t−4/3\n3\t1.25 × 10^-3\n", indexed, 0},
	{"decimal commas", "n;b(n)\n1;2\n2;-4/3\n3,0;1,25E-3\n", indexed, 0},
	{"decimal commas and spaces", "1 2\n2 -4/3\n3 1,25e-3\n", indexed, 0},
	{"separator line", "sep=;\nn;value\n1;2\n2;-4/3\n3;1,25e-3\n", indexed, 0},
	{"spaces", "  n   b\n  1   2\n  2   -4 / 3\n  3   1.25 E-3\n", indexed, 0},
	{"b-file", "# A000001: a(1)=2\n1 2\n2 -4/3\n3 1.25e-3\n", indexed, 0},
	{"b-file of one line", "7 1.5\n", "n=7 1.5", 0},
	{"commented header", "# value n\n2 1\n-4/3 2\n1.25e-3 3\n", indexed, 0},
	{"title", "Table 1\n\nn,value\n1,2\n2,-4/3\n3,1.25e-3\n", indexed, 1},
	{"title, no header", "My data\n1, 2\n2, -4/3\n3, 1.25e-3\n", indexed, 1},
	{"title over spaces", "Coefficients of the pole\n1 2\n2 -4/3\n3 1.25e-3\n", indexed, 1},
	{"export details", "Rows,3\nMade,today\nn,value\n(1),(cells)\n1,2\n2,-4/3\n3,1.25e-3\nTotal,0.7\nSource: me\n", indexed, 5},
	{"header again", "n,value\n1,2\nn,value\n2,-4/3\n3,1.25e-3\n", indexed, 0},
	{"margin", ",n,value\n,1,2\n,2,-4/3\n,3,1.25e-3\n", indexed, 0},
	{"side by side", "n,b,n,b\n1,2,3,1.25e-3\n2,-4/3,,\n", indexed, 0},
	{"other names", "order,mine,comment\n1,2,a\n2,-4/3,\"two\nlines\"\n3,1.25e-3,\n", indexed, 0},
	{"unknown index", "step,mine\n1,2\n2,-4/3\n3,1.25e-3\n", indexed, 1},
	{"other column", "n,value,error\n1,2,−1D-3\n2,-4/3,\n", "n=1 2 error:-1e-3; n=2 -4/3 error:", 0},
	{"across the page", "| n | 1 | 2 | 3 |\n|--|--|--|--|\n| b | 2 | -4/3 | 1.25e-3 |\n", indexed, 0},
	{"markdown", "```\n| $n$ | **value** |\n|--:|:--|\n| 1 | `2` |\n| 2 | $-\\frac{4}{3}$ |\n3 | 1.25e-3\n```\n", indexed, 0},
	{"json", `[{"n": 1, "value": 2}, {"value": "-4/3", "n": "2"},` + "\n" + `{"n":3,"value":1.25e-3}]`, indexed, 0},
	{"json lines", "{\"n\":1,\"value\":2}\n{\"n\":2,\"value\":\"-4/3\"}\n{\"n\":3,\"value\":1.25e-3}\n", indexed, 0},
	{"json rows", `{"made": "today", "rows": [["n","value"],[1,2],[2,"-4/3"],[3,1.25e-3]]}`, indexed, 1},
	{"json columns", `{"n": [1,2,3], "value": [2,"-4/3",1.25e-3]}`, indexed, 0},
	{"json map", `{"1": 2, "2": "-4/3", "3": 1.25e-3}`, indexed, 0},
	{"python map", `b = {1: 2, 2: '-4/3', 3: 1.25e-3}`, indexed, 0},
	{"pairs", "{{1, 2}, {2, -4/3},\n {3, 1.25*^-3}}", indexed, 0},
	{"pari matrix", "[1, 2; 2, -4/3; 3, 1.25 E-3]", indexed, 0},
	{"tabular", "\\begin{table}\\begin{tabular}{r@{ }l} % two\n\\toprule\n\\multicolumn{2}{c}{Pole}\\\\\n$n$ & $b_n$ \\\\ \\midrule\n" +
		"1 & 2 \\\\[2pt] 2 & $-\\frac{4}{3}$ \\\\\n3 & $1.25\\cdot10^{-3}$\n\\end{tabular}\n\\end{table}", indexed, 1},
	{"rows of a tabular", "1 & 2 \\\\\n2 & -4/3 \\\\\n3 & 1.25e-3 \\\\\n", indexed, 0},
	{"equations", "We find\n$$b_{1} = 2, \\qquad b_2 = -\\frac{4}{3}$$ and $b_{3} \\approx 1.25\\times10^{-3}$.\n", indexed, 1},
	{"align", "\\begin{align}\nb_1 &= 2, \\\\\nb_2 &= \\frac43 \\\\\n &= 1.33.\n\\end{align}", "n=1 2; n=2 4/3 1.33", 0},
	{"plain equations", "a(1) = 2, a(2) = -4/3\na₃=1.25e-3\n", indexed, 0},
	{"two symbols", "b_1 = 2\nc_1 = 1/3\n", "n=1 2", 1},
	{"cut off", "$$b_{1} = 2, \\qquad b_{2}$$\n$$b_{3} = \\frac{10}{9$$", `n=1 2; n=2 !; n=3 \frac{10}{9 !`, 0},
	{"r's data frame", "> d\n  n    mine\n1 1       2\n2 2    -4/3\n3 3 1.25e-3\n", "n=1 2 1:1; n=2 -4/3 1:2; n=3 1.25e-3 1:3", 1},
	{"r's write.table", "\"n\" \"b\"\n\"1\" 7 2\n", "n=7 2 1:1", 0},
	{"r's matrix", "     [,1] [,2]\n[1,] 1 2\n[2,] 2 -4/3\n[3,] 3 1.25e-3\n", indexed, 0},
	{"matlab's table", "  b   n\n  __  ___\n\n  2  1\n  -4/3  2\n  1.25e-3  3\n", indexed, 0},
	{"multirow", "load & n & b \\\\\n\\multirow{2}{*}{0.8} & 1 & 2 \\\\\n & 2 & 3 \\\\\n & 3 & 4 \\\\\n", "load=0.8 n=1 2; load=0.8 n=2 3; load= n=3 4", 0},
	{"footnotes", "1 & 2$^{*}$ \\\\\n2 & $-4/3^\\dagger$ \\\\\n3 & 1.25e-3\\footnote{See \\cite{a}.} \\\\\n", indexed, 0},
	{"pandas' csv", ",n,mine\n0,1,2\n", "n=1 2 1:0", 0},
	{"row numbers before an unknown index", ",step,mine\n0,5,2\n1,6,3\n", "n=5 2 1:0; n=6 3 1:1", 1},
	{"r's table", "      1       2       3 \n      2    -4/3 1.25e-3 \n", indexed, 0},
	{"a grouped numerator", "n,num,den\n1,1 024,3\n", "n=1 1024/3", 0},
	{"empty last column", "load  n  value  error\n0.8   1  2\n0.9   2  3\n", "load=0.8 n=1 2; load=0.9 n=2 3", 0},
	{"log", "Starting\nn=1 b=2\nn = 2, b = -4/3\nb=1.25e-3; n=3\n", indexed, 1},
	{"matlab's matrix", "  1.0e+03 *\n Columns 1 through 1\n0.0010\n0.0020\n Column 2\n0\n1.5000\n", "n=1 0; n=2 1.5000e03", 0},
	{"synonym", "ρ,n,value\n0.8,1,2\n", "load=0.8 n=1 2", 1},
	{"synonym and name", "rho,load,value\n1,0.8,2\n", "n=1 load=0.8 2", 1},
	{"two-way", "$n$ & $\\rho=0.7$ & load = 0.8 \\\\\n1 & 2 & 3 \\\\\n2 & 4 & \\\\\n",
		"n=1 load=0.7 2; n=2 load=0.7 4; n=1 load=0.8 3; n=2 load=0.8 !", 0},
	{"two-way, of polynomials", "n  load=1  load=2\n2  a2      2*a1^2 - a2\n", "n=2 load=1 a2; n=2 load=2 2*a1^2-a2", 0},

	{"r's vector", "> b\n[1]  2 -4/3\n[3] 1.25e-3\n", bare, 1},
	{"r's loop", "[1] 2\n[1] -4/3\n[1] 1.25e-3\n", bare, 0},
	{"octave's row", "b =\n\n Columns 1 and 2:\n\n 2  -4/3\n\n Column 3:\n\n 1.25e-3\n", bare, 1},
	{"matlab's factor", "ans =\n   1.0e-09 *\n    0.1469\n    NaN\n", "0.1469e-09; NaN", 1},
	{"a spreadsheet's name for a column", "Column 2\n2\n-4/3\n1.25e-3\n", bare, 1},
	{"broken numbers", "{2, -4\\\n0\\\n  0/3, 1.2\\\n5e-3}", "2; -400/3; 1.25e-3", 0},
	{"lines", "2\n-4/3\n1.25e-3\n", bare, 0},
	{"named column", "value\n2\n-4/3\n1,25e-3\n", bare, 0},
	{"one line", "2, -4/3, 1.25e-3", bare, 0},
	{"one line of spaces", "2 -4/3 1.25e-3", bare, 0},
	{"wrapped", "2, -4/3,\n1.25e-3\n", bare, 0},
	{"braced", "{2, -\\frac{4}{3},\n 1.25*10^(-3)}", bare, 0},
	{"ellipsis", "2, -4/3, 1.25e-3, ...", bare, 0},
	{"pari", "%1 = [2, -4/3, 1.25 E-3, …]", bare, 0},
	{"python's reprs", "[mpf('2'), Fraction(-4, 3), np.float64(1.25e-3)]", bare, 0},
	{"damaged first line", "O.5\n2\n", "2", 1},
	{"per cent", "load (%),value\n80,1\n90%,2\n", "load=0.8 1; load=0.9 2", 0},
	{"numpy", "array([2.  -4/3\n 1.25e-3])", bare, 0},
	{"column of decimal commas", "0,5\n0,05\n", "0.5; 0.05", 0},

	{"a quotient of decimals", "n,value\n2,1.286/7\n3,1.500\n", "n=2 1.286/7; n=3 1.500", 0},
	{"a fraction with grouped digits", "n;value\n2;1.286/7\n3;0,5\n", "n=2 1286/7; n=3 0.5", 0},
	{"fraction and decimal", "n,value,decimal\n1,2,\n2,4/3,1.33333\n", "n=1 2; n=2 4/3 1.33333", 0},
	{"fraction and decimal, unnamed", "1 2\n2 4/3 1.33333\n", "n=1 2; n=2 4/3 1.33333", 0},
	{"fraction and decimal in a cell", "2 4/3 = 1.33333\n3 10/9 = 1.11111\n", "n=2 4/3 1.33333; n=3 10/9 1.11111", 0},
	{"fraction and decimal by another name", "n,b,Numerical\n2,4/3,1.33333\n", "n=2 4/3 1.33333", 0},
	{"an approximation is no decimal", "n,value,approx\n2,1.33,1.4\n", "n=2 1.33 approx:1.4", 0},
	{"no value", "n,value\n1,\n2,NaN\n3,oops\n4,#DIV/0!\n5,1\n", "n=1 !; n=2 NaN; n=3 oops; n=4 #DIV/0!; n=5 1", 0},
	{"no value in a list", "NaN\n#N/A\n1\n", "NaN; #N/A; 1", 0},
	{"parameters", "Arrivals,LOAD,Link Loads,value\nBinomial:16,8.0E-01,\"0.5,0.6\",1\n", "arrivals=Binomial:16 load=0.8 link-loads=0.5,0.6 1", 0},
	{"a list is no decimal comma", "link-loads\tvalue\n8,1e-6\t1.125\n", "link-loads=8,1e-6 1.125", 0},
	{"commas in aligned text", "arrivals  n  value\npmf:0.5,0.25,0.125,0.125  1  0.5\n", "arrivals=pmf:0.5,0.25,0.125,0.125 n=1 0.5", 0},
	{"bad first parameter", "load,value\nabout 1,2\n0.5,3\n", "load=about 1 2; load=0.5 3", 0},
	{"grouping by the file", "n;value\n1.000;1,5\n", "n=1000 1.5", 0},
	{"grouping by the separator", "n,value\n\"1,000\",2\n", "n=1000 2", 0},
}

func TestEntries(t *testing.T) {
	for _, c := range readings {
		l, err := list(c.text, query)
		if err != nil {
			t.Errorf("%s: %v", c.name, err)
		} else if got := show(l); got != c.want || len(l.Remarks) != c.remarks {
			t.Errorf("%s: got %s with remarks %q, want %s with %d", c.name, got, l.Remarks, c.want, c.remarks)
		}
	}
}

func TestEncodings(t *testing.T) {
	const text = "Résumé\r\nn;value\r\n1;2\r\n2;–4/3\r\n3;1,25×10^-3\r\n"
	for _, e := range []encoding.Encoding{
		unicode.UTF8BOM, charmap.Windows1252, utf32.UTF32(utf32.LittleEndian, utf32.UseBOM),
		unicode.UTF16(unicode.LittleEndian, unicode.UseBOM), unicode.UTF16(unicode.BigEndian, unicode.UseBOM),
		unicode.UTF16(unicode.LittleEndian, unicode.IgnoreBOM), unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM),
	} {
		encoded, err := e.NewEncoder().String(text)
		if err != nil {
			t.Fatal(err)
		}
		l, err := list(encoded, query)
		if err != nil || show(l) != indexed || l.Entries[2].Line != 5 || l.Remarks[0] != `f:1: not an entry: "Résumé"` {
			t.Errorf("%v: got %+v, %v", e, l, err)
		}
	}
}

func TestColumn(t *testing.T) {
	const text = "n,value,decimal,Mine\n1,4/3,1.33,1.4\n"
	for column, want := range map[string]string{"mine": "n=1 1.4", "4": "n=1 1.4", "decimal": "n=1 1.33", "value": "n=1 4/3"} {
		q := query
		q.Column = column
		if l, err := list(text, q); err != nil || show(l) != want {
			t.Errorf("column %s: got %+v, %v, want %s", column, l, err, want)
		}
	}
	q := query
	q.Column = "0.9"
	if l, err := list("n,0.8,0.9\n1,5,6\n2,7,8\n", q); err != nil || show(l) != "n=1 6; n=2 8" {
		t.Errorf("a header of numbers: got %+v, %v", l, err)
	}
	if _, err := list(text, Query{Column: "yours"}); err == nil || !strings.Contains(err.Error(), `"Mine"`) {
		t.Errorf("got %v, want a list of the columns", err)
	}
}

var refusals = []struct{ text, want string }{
	{"", "f: the file has no entries"},
	{"# only a comment\n", "f: the file has no entries"},
	{"n,value\n", "f: the file has no entries"},
	{"[]", "f: the file has no entries"},
	{"PK\x03\x04...", "save the sheet as CSV"},
	{"1\n2\x00\x00\x00", "f:2: this is not text"},
	{"n,value\n1,2\n2,1,5\n", "f:3: the row has 3 fields but the header has 2"},
	{"n,value\n1,\"2\n2,3\n", "f:2: a quotation mark is never closed"},
	{"n\tvalue\n1\t1,234\n", `f:2: "1,234" may mean 1234 or 1.234`},
	{"n;value\n1;1.234\n", `f:2: "1.234" may mean 1.234 or 1234`},
	{"0,5\n0,3\n", `f:1: "0,5" may be one number with a decimal comma or two columns`},
	{"n,mine,yours\n1,2,3\n", `f:2: any of the columns "mine", "yours" may have the values`},
	{"n,0.7,0.8\n1,2,3\n", `as in "load=0.7"`},
	{"[,1]\n[1,] 1\n[,2]\n[1,] 2\n", "f:3: this is not row 2"},
	{"[1] 1 2\n[4] 4 5\n", "f:2: the line starts at item 4, but item 3 is next"},
	{"Columns 1 and 2\n1 2\nColumn 4\n4\n", `f:3: "Column 4" does not fit`},
	{"1.0e+03 *\n1.5\nc =\n2.5\n", `f:3: "c =" does not fit`},
	{"Columns 1 and 2\n1 2\n2 3\nColumn 3\n3\n", "f:5: the last block has too few rows"},
	{"n,load\n1,2\n", "no column has values"},
	{"n,value,N\n1,2,3\n", `two columns are named "N"`},
	{"x_1 = 2\ny_1 = 3\n", "equations for x, y; pick one with --column"},
	{"[1,\n2", "f:1: the [ is never closed"},
	{"{1,,2}", "f:1: an item is missing"},
	{`[{"n": 1, "n": 2}]`, `"n" is given twice`},
	{"\\begin{tabular}{ll}\n1 & 2", `f:1: the table has no \end`},
	{strings.Repeat("[", 100), "nest past the limit"},
}

func TestRefusals(t *testing.T) {
	for _, c := range refusals {
		var readError *ReadError
		if _, err := list(c.text, query); !errors.As(err, &readError) || !strings.Contains(err.Error(), c.want) {
			t.Errorf("%.40q: got %v, want %q", c.text, err, c.want)
		}
	}
}

func TestZeroSheet(t *testing.T) {
	if _, err := new(Sheet).Masses(); err == nil || !strings.Contains(err.Error(), "no entries") {
		t.Errorf("got %v, want no entries", err)
	}
}

type endless struct{}

func (endless) Read(p []byte) (int, error) { return len(p), nil }

func TestLimits(t *testing.T) {
	for want, files := range map[string][]io.Reader{
		"256 MiB": {endless{}},
		"1000000 rows": {
			strings.NewReader(strings.Repeat("1\n", 1_001_000)),
			strings.NewReader(strings.Repeat("1 ", 1_001_000)),
			strings.NewReader("[" + strings.Repeat("1,", 1_001_000) + "1]"),
		},
		"5000000 fields": {
			strings.NewReader(strings.Repeat("1,", 5_000_001)),
			strings.NewReader("sep=,\n" + strings.Repeat(strings.Repeat(",", 100_000)+"1\n", 51)),
			strings.NewReader(strings.Repeat("_", 15_000_001)),
		},
	} {
		for _, r := range files {
			if _, err := Read("f", r); err == nil || !strings.Contains(err.Error(), want) {
				t.Errorf("got %v, want the limit of %s", err, want)
			}
		}
	}
}

// No file makes the reader panic, and every failure is a ReadError of one line.
func FuzzRead(f *testing.F) {
	for _, c := range readings {
		f.Add(c.text)
	}
	for _, c := range refusals {
		f.Add(c.text)
	}
	for _, c := range matrices {
		f.Add(c.text)
	}
	f.Fuzz(func(t *testing.T, text string) {
		check := func(err error) bool {
			var readError *ReadError
			if err != nil && (!errors.As(err, &readError) || strings.Contains(err.Error(), "\n")) {
				t.Fatalf("bad error %q", err)
			}
			return err == nil
		}
		sheet, err := Read("f", strings.NewReader(text))
		if !check(err) {
			return
		}
		if l, err := sheet.Entries(query); check(err) && len(l.Entries) == 0 {
			t.Fatal("a listing without entries")
		}
		if masses, err := sheet.Masses(); check(err) && len(masses) == 0 {
			t.Fatal("a distribution without masses")
		}
		_, err = sheet.Matrix()
		check(err)
	})
}

// Time and memory per row should not grow with the rows.
func BenchmarkEntries(b *testing.B) {
	for _, f := range Formats() {
		for _, rows := range []int{10_000, 100_000} {
			b.Run(fmt.Sprint(f, "/", rows), func(b *testing.B) {
				table := Table{Columns: []string{"load", "n", "value"}}
				for n := range rows {
					table.Rows = append(table.Rows, []Cell{Numeral("0.8"), Int(int64(n)), Numeral(fmt.Sprint("1.2345678901234567890e-", n))})
				}
				text := written(b, &table, f)
				b.ReportAllocs()
				for b.Loop() {
					if l, err := list(text, query); err != nil || len(l.Entries) != rows {
						b.Fatal(err)
					}
				}
			})
		}
	}
}
