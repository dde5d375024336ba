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
	fmt.Println(strings.Contains(svg.String(), ">−4000</tspan>"))
	// Output: true
}

func ExampleSheet_Blocks() {
	sheet, err := tables.Read("source.m", strings.NewReader("D1 = [2 0; 0 1/2];\nD0 = [-3 1; 1 -3/2];"))
	if err != nil {
		log.Fatal(err)
	}
	blocks, err := sheet.Blocks()
	fmt.Println(blocks, err)
	// Output: [[[-3/1 1/1] [1/1 -3/2]] [[2/1 0/1] [0/1 1/2]]] <nil>
}

func ExampleSheet_Augmented() {
	sheet, err := tables.Read("phases.csv", strings.NewReader("phase,calm,busy,mean\ncalm,0.9,0.1,0.4\nbusy,0.5,0.5,2"))
	if err != nil {
		log.Fatal(err)
	}
	rows, err := sheet.Augmented()
	fmt.Println(rows, err)
	// Output: [[9/10 1/10 2/5] [1/2 1/2 2/1]] <nil>
}

func ExampleSheet_Trace() {
	sheet, err := tables.Read("trace.csv", strings.NewReader("slot,cells\n1,0\n2,3\n3,1"))
	if err != nil {
		log.Fatal(err)
	}
	counts, err := sheet.Trace()
	fmt.Println(counts, err)
	// Output: [0 3 1] <nil>
}
