package tables

import (
	"fmt"
	"math/big"
	"strings"
	"testing"
)

func ratStrings(rs []*big.Rat) string {
	var words []string
	for _, r := range rs {
		words = append(words, r.RatString())
	}
	return strings.Join(words, " ")
}

// A reading pairs a file with its numbers, or with the start of its error.
type reading struct{ text, want string }

func testReadings(t *testing.T, cases []reading, read func(*Sheet) (string, error)) {
	t.Helper()
	for _, c := range cases {
		sheet, err := Read("f", strings.NewReader(c.text))
		got := ""
		if err == nil {
			got, err = read(sheet)
		}
		if err == nil && got != c.want || err != nil && (c.want[0] != 'f' || !strings.HasPrefix(err.Error(), c.want)) {
			t.Errorf("%q: got %q, %v, want %q", c.text, got, err, c.want)
		}
	}
}

func TestMasses(t *testing.T) {
	testReadings(t, []reading{
		{"0.5\n0.3\n0.2\n", "1/2 3/10 1/5"},
		{"0.5 0.5", "1/2 1/2"},
		{"[1/3, 010/15]", "1/3 2/3"},
		{"50%\n0x1p-1\n", "1/2 1/2"},
		{"probability\n0,5\n0,3\n0,2\n", "1/2 3/10 1/5"},
		{"0,120\n1,300\n3,50\n", "120 300 0 50"},
		{"Histogram\n0,120\n1,300\n", "120 300"},
		{"2 1\n0 3\n", "3 0 1"},
		{"contents,slots\n0,\"1,200\"\n1.0,3\nTotal,1203\n", "1200 3"},
		{"count,cells\n7,1\n9,0\n", "9 7"},
		{"cells,count,probability\n0,3,0.75\n1,1,0.25\n", "3 1"},
		{"load,servers,of,at,value\n0.8,2,system,0,0.25\n0.8,2,system,1,0.75\n", "1/4 3/4"},
		{"p_0 = 1/4, p_1 = 3/4", "1/4 3/4"},

		{"0.5\n-0.5\n", "f:2: -0.5 is negative"},
		{"0.5\nhalf\n0.5\n", `f:2: "half" is not a number`},
		{"NaN\n0.5\n", `f:1: "NaN" is not a number`},
		{"n,count\n0,1\n1,\n", `f:3: column "count" is empty`},
		{"cells,count\n0,\n1,\n", `f:2: column "count" is empty`},
		{"cells\n0\n1\n2\n", `f:2: column "cells" looks like indices`},
		{"0 1\n1 2\n1 3\n", "f:3: index 1 is given again, after line 2"},
		{"0 1\n0.5 2\n", `f:2: "0.5" in column 1 is not an index`},
		{"0 1\n1e9 2\n", "f:2: index 1e9 is past the limit"},
		{"1\n1e-999999999999\n", "f:2: 1e-999999999999 is past the limit"},
		{"1\n1/0\n", `f:2: "1/0" divides by zero`},
		{"0 1 2\n1 2 3\n", "f:1: any of the columns 1, 2, 3"},
		{"0\n0\n", "f: every mass is 0"},
	}, func(s *Sheet) (string, error) {
		masses, err := s.Masses()
		return ratStrings(masses), err
	})
}

func TestCoefficients(t *testing.T) {
	testReadings(t, []reading{
		{"0, -1, 1/2", "0 -1 1/2"},
		{"1 - 0.1, -1/3!, 3*2^-2, 1.0/4", "9/10 -1/6 3/4 1/4"},
		{"x - x^3/6 + O(x^5)", "0 1 0 -1/6 0"},
		{"double c[] = {1.0, 1.0/3.0};", "1 1/3"},
		{"1, sqrt(2)", `f:1: "sqrt(2)" is not a number`},
		{"1, 1/(1-1)", "f:1: the formula divides by zero"},
		{"1, 9^9^9", "f:1: the formula is past the limit"},
		{"1, 999999999!", "f:1: the formula is past the limit"},
		{"n,value,decimal\n1,2,2.00\n2,-4/3,-1.33\n", "0 2 -4/3"},
	}, func(s *Sheet) (string, error) {
		coefficients, err := s.Coefficients()
		return ratStrings(coefficients), err
	})
}

const rectangle = "[1/2 1/4 1/8 1/8 0 0]x3"

var matrices = []reading{
	{"0.5,0.25,0.125\n0.125,0,0\n", rectangle},
	{"Joint pmf\n0,5;0,25;0,125\n0,125;0;0\n", rectangle},
	{"[[0.5, 0.25, 0.125], [0.125, 0, 0]]", rectangle},
	{"\\begin{pmatrix}1/2 & 1/4 & 1/8 \\\\ 1/8 & 0 & 0\\end{pmatrix}", rectangle},
	{",0,1,2\n0,0.5,0.25,0.125\n1,0.125,0,0\n", rectangle},
	{"high\\low 0 1 2\n0 0.5 0.25 0.125\n1 0.125 0 0\n", rectangle},
	{"high,low0,low1,low2\n0,0.5,0.25,0.125\n1,0.125,0,0\n", rectangle},
	{"low0,low1,low2\n0.5,0.25,0.125\n0.125,0,0\n", rectangle},
	{",zero,one,two\nzero,0.5,0.25,0.125\none,0.125,0,0\n", rectangle},
	{"high,low,probability\n0,0,0.5\n0,1,0.25\n0,2,0.125\n1,0,0.125\n", rectangle},
	{"low,high,probability\n0,0,0.5\n1,0,0.25\n2,0,0.125\n0,1,0.125\n", rectangle},
	{"high,low,p,remark\n0,0,0.5,a\n0,1,0.25\n0,2,0.125\n1,0,0.125,b\n", rectangle},
	{"high,share,low\n0,0.5,0\n0,0.25,1\n0,0.125,2\n1,0.125,0\n", rectangle},
	{",0,1\n0,4,3\n1,2,1\n", "[4 3 2 1]x2"},
	{"4,1\n4,1\n", "[4 1 4 1]x2"},
	{"0.5 0.5", "[1/2 1/2]x2"},

	{"0.5 0.25\n0.25\n", "f:2: the matrix is ragged"},
	{"0.5,0.25\n0.25,0,0\n", "f:2: the matrix is ragged"},
	{"0.5,0.25\n0.5,-0.25\n", "f:2: -0.25 is negative"},
	{"0.5,0.25\nx,y\n0.25,0\n", `f:2: "x" is not a number`},
	{"half,0.25\n0.25,0\n", `f:1: "half" is not a number`},
	{"0 0 0.5\n1 0 0.5\n", "f:1: the first column looks like indices"},
	{",0,1\n1,4,3\n2,2,1\n", "f:2: the labels of the rows and columns must count"},
	{",1,2\n0,4,3\n1,2,1\n", "f:1: column 1 is empty"},
	{"high,low\n5,0\n0,1\n", "f:2: the masses have no column"},
	{"i,j,p\n0,0,1\n0,0,1\n", "f:3: the pair 0, 0 is given again"},
	{"i,j,p\n99999,99999,1\n", "f:2: the matrix is past the limit"},
}

func TestMatrix(t *testing.T) {
	testReadings(t, matrices, func(s *Sheet) (string, error) {
		matrix, err := s.Matrix()
		if err != nil {
			return "", err
		}
		var all []*big.Rat
		for _, row := range matrix {
			all = append(all, row...)
		}
		return fmt.Sprintf("[%s]x%d", ratStrings(all), len(matrix[0])), nil
	})
}
