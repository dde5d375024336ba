package tables_test

import (
	"fmt"
	"log"
	"math/big"
	"os"
	"strings"

	"github.com/deeptail/deeptail/tables"
)

func ExampleTable_Write() {
	t := tables.Table{
		Columns: []string{"n", "value"},
		Rows: [][]tables.Cell{
			{tables.Int(2), tables.Fraction(big.NewRat(4, 3))},
			{tables.Int(3), tables.Numeral("8.7e-187114")},
		},
	}
	if err := t.Write(os.Stdout, tables.Markdown); err != nil {
		log.Fatal(err)
	}
	// Output:
	// |   n | value       |
	// | --: | ----------- |
	// |   2 | 4/3         |
	// |   3 | 8.7e-187114 |
}

func ExampleSheet_Entries() {
	sheet, err := tables.Read("paper.tex", strings.NewReader(`$b_{3} = \frac{10}{9} = 1.11111$`))
	if err != nil {
		log.Fatal(err)
	}
	listing, err := sheet.Entries(tables.Query{Index: "n"})
	if err != nil {
		log.Fatal(err)
	}
	e := listing.Entries[0]
	fmt.Println(listing.Parameters, e.Parameters, e.Value, e.Decimal)
	// Output: [n] [3] 10/9 1.11111
}

func ExampleSheet_Masses() {
	sheet, err := tables.Read("contents.csv", strings.NewReader("Run 7\ncells;share\n0;0,5\n1;0,3\n3;0,2\n"))
	if err != nil {
		log.Fatal(err)
	}
	masses, err := sheet.Masses()
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(masses, sheet.Remarks())
	// Output: [1/2 3/10 0/1 1/5] [contents.csv:1: not an entry: "Run 7"]
}

func ExamplePlot_Write() {
	p := tables.Plot{XLabel: "buffer", YLabel: "loss ratio", LogY: true, Curves: []tables.Curve{
		{Name: "load 0.8", Points: []tables.Point{{X: 50, Y: -10.02}, {X: 26_700, Y: -4997}}}, // down to 1e-4997
	}}
	var svg strings.Builder
	if err := p.Write(&svg, tables.SVG); err != nil {
		log.Fatal(err)
	}
	fmt.Println(strings.Contains(svg.String(), ">1e-4000<"))
	// Output: true
}
