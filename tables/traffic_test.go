package tables

import (
	"fmt"
	"math/big"
	"slices"
	"strings"
	"testing"
)

func matrixString(rows [][]*big.Rat) string {
	var lines []string
	for _, row := range rows {
		lines = append(lines, ratStrings(row))
	}
	return "[" + strings.Join(lines, "; ") + "]"
}

const twoBlocks = "[-5/2 1/5; 1/3 -1][23/10 0; 0 2/3]"

var blockFiles = []doubtful{
	{"stacked", "-2.5,0.2\n1/3,-1\n2.3,0\n0,2/3\n", twoBlocks, ""},
	{"parted", "-2.5 0.2\n1/3 -1\n\n2.3 0\n0 2/3\n", twoBlocks, ""},
	{"double spacing", "-2.5 0.2\n\n1/3 -1\n\n2.3 0\n\n0 2/3\n", twoBlocks, ""},
	{"side by side", "-2,5;0,2;2,3;0\n1/3;-1;0;2/3\n", twoBlocks, ""},
	{"side by side, named", "D1,,,D0\n2.3,0,,-2.5,0.2\n0,2/3,,1/3,-1\n", twoBlocks, ""},
	{"titles", "Source\nD1 =\n 2.3 0\n 0 2/3\nD0 =\n -2.5 0.2\n 1/3 -1\n", twoBlocks, "Source"},
	{"comments", "# D0 and D1\n# D1\n2.3 0\n0 2/3\n# D0\n-2.5 0.2\n1/3 -1\n", twoBlocks, ""},
	{"row labels", "D1,2.3,0\n,0,2/3\nD0,-2.5,0.2\n,1/3,-1\n", twoBlocks, ""},
	{"data frames", ",0,1\n0,-2.5,0.2\n1,1/3,-1\n,0,1\n0,2.3,0\n1,0,2/3\n", twoBlocks, ""},
	{"MATLAB", "D1 = [2.3 0; 0 2/3]; % arrivals\nD0 = [-2.5 0.2\n 1/3 -1];\n", twoBlocks, ""},
	{"MATLAB, computed", "a = 0.2;\nD0 = [-2.3-a a; 1/3 -1];\nD1 = diag([23 20/3])/10;\n", twoBlocks, ""},
	{"cells", "D = {[-2.5 0.2; 1/3 -1], [2.3 0; 0 2/3]};", twoBlocks, ""},
	{"pages", "D(:,:,2) = [2.3 0; 0 2/3];\nD(:,:,1) = [-2.5 0.2; 1/3 -1];", twoBlocks, ""},
	{"one wide matrix", "D = [-2.5 0.2 2.3 0; 1/3 -1 0 2/3]", twoBlocks, ""},
	{"NumPy", "import numpy as np\nD0 = np.array([[-2.5, 0.2],\n [1/3, -1]])\nD1 = np.array([[2.3, 0], [0, 2/3]])\nv = [1.5, 2.5]\n", twoBlocks, `"v = ..."`},
	{"NumPy, printed", "[[[-2.5  0.2]\n  [ 1/3 -1. ]]\n\n [[ 2.3  0. ]\n  [ 0.   2/3]]]\n", twoBlocks, ""},
	{"JSON", `{"D1": [[2.3, 0], [0, "2/3"]], "D0": [[-2.5, 0.2], ["1/3", -1]]}`, twoBlocks, ""},
	{"JSON, nested", `[[[-2.5, 0.2], ["1/3", -1]], [[2.3, 0], [0, "2/3"]]]`, twoBlocks, ""},
	{"LaTeX", `D_1 = \begin{pmatrix} 2.3 & 0 \\ 0 & 2/3 \end{pmatrix}, D_0 = \begin{pmatrix} -2.5 & 0.2 \\ \frac13 & -1 \end{pmatrix}`, twoBlocks, "not an entry"},
	{"other names", "A = [-2.5 0.2; 1/3 -1]\nB = [2.3 0; 0 2/3]", twoBlocks, "in the order of the file"},
	{"one phase", "0.25\n0.75\n", "[1/4][3/4]", ""},
	{"one phase, named", "D1 = 2\nD0 = -2\n", "[-2][2]", ""},

	{"a short row", "1 2\n3 4\n5\n7 8\n", "f:3: this row has 1 entries", ""},
	{"unequal", "1 2\n3 4\n\n1 2 3\n4 5 6\n7 8 9\n", "f:4: the block has 3 rows and that on line 1 has 2", ""},
	{"not square", "D0 = [1 2; 3 4]\nD1 = [1 2; 3 4; 5 6]", "f:2: the block has 3 rows of 2", ""},
	{"a row too many", "1 2\n3 4\n5 6\n", "f:3: 3 rows of 2 entries do not make square blocks", ""},
	{"a gap", "D0 = [1 2; 3 4]\nD2 = [1 2; 3 4]", "f: there is no D1", ""},
	{"twice", "D0 = [1 2; 3 4]\nD0 = [1 2; 3 4]", "f:2: D0 is given again", ""},
	{"computed", "D0 = [1 2; 3 4]\nD1 = [1 2; 3 4]\nD2 = eye(2)", "f:3: D2 is computed", ""},
	{"changed", "D0 = [1 2; 3 4]\nD1 = [1 2; 3 4]\nD0(1,1) = 5", "f:3: D0 is computed or changed", ""},
	{"transposed", "D0 = [1 2; 3 4]'\nD1 = [1 2; 3 4]", "f:1: D0 cannot be read: it is transposed", ""},
	{"by columns", "D0 <- matrix(c(1, 2, 3, 4), 2)", "f:1: the numbers are passed to matrix", ""},
}

func TestBlocks(t *testing.T) {
	testDoubts(t, blockFiles, func(s *Sheet) (string, error) {
		blocks, err := s.Blocks()
		text := ""
		for _, block := range blocks {
			text += matrixString(block)
		}
		return text, err
	})
}

func TestAugmented(t *testing.T) {
	const rows = "[3/4 1/4 2; 1/3 2/3 5]"
	testDoubts(t, []doubtful{
		{"plain", "0.75,0.25,2\n1/3,2/3,5\n", rows, ""},
		{"labels", "phase,calm,busy,mean\ncalm,0.75,0.25,2\nbusy,1/3,2/3,5\n", rows, ""},
		{"numbered", "phase p1 p2 rate\n1 0.75 0.25 2\n2 1/3 2/3 5\n", rows, ""},
		{"a data frame", ",0,1,2\n0,0.75,0.25,2\n1,1/3,2/3,5\n", rows, ""},
		{"the rates first", "lambda,p0,p1\n2,0.75,0.25\n5,1/3,2/3\n", rows, ""},
		{"the rates below", "0.75 0.25\n1/3 2/3\n\n2 5\n", rows, ""},
		{"the rates in a last row", "0.75 0.25\n1/3 2/3\n2 5\n", rows, "line 3 is read as the last column"},
		{"two arrays", "rates = [2; 5];\nP = [0.75 0.25; 1/3 2/3];", rows, ""},
		{"JSON", `{"P": [[0.75, 0.25], ["1/3", "2/3"]], "rates": [2, 5]}`, rows, ""},
		{"labels out of order", ",calm,busy,mean\nbusy,1/3,2/3,5\ncalm,0.75,0.25,2\n", `f:3: the row "calm" is not in the place of its column`, ""},
		{"no rates", "0.75 0.25\n1/3 2/3\n", "f:1: there are 2 rows of 2 numbers", ""},
		{"too many rates", "P = [1 0; 0 1]\nrates = [1 2 3]", "f:2: there are 3 numbers here", ""},
	}, func(s *Sheet) (string, error) {
		matrix, err := s.Augmented()
		return matrixString(matrix), err
	})
}

func TestTrace(t *testing.T) {
	const trace = "[0 2 0 0 3 1]"
	testDoubts(t, []doubtful{
		{"a column", "0\n2\n0\n0\n3\n1\n", trace, ""},
		{"a named column", "cells\n0\n2.0\n0\n0\n3.000e+00\n1\n", trace, ""},
		{"a row", "0,2,0,0,3,1", trace, ""},
		{"a list", "x = [0, 2, 0,\n 0, 3, 1]", trace, ""},
		{"lines", "0 2 0 0\n3 1\n", trace, ""},
		{"lines of two", "0 2\n0 0\n3 1\n", trace, "both columns"},
		{"slots", "1 0\n2 2\n3 0\n4 0\n5 3\n6 1\n", trace, ""},
		{"named slots", "count,slot\n0,7\n2,8\n0,9\n0,10\n3,11\n1,12\n", trace, ""},
		{"a series", ",0\n0,0\n1,2\n2,0\n3,0\n4,3\n5,1\n", trace, ""},
		{"a data frame", ",slot,packets,bytes\n0,5,0,0\n1,6,2,90\n", "[0 2]", `"packets" is read as the counts`},
		{"times", "time,cells\n0.0,0\n0.1,2\n0.2,0\n", "[0 2 0]", "1/10 apart"},
		{"a histogram", "cells,count\n0,60\n1,30\n", "[60 30]", "a histogram is no trace"},
		{"a gap", "slot,count\n0,1\n1,2\n4,1\n", "f:4: the slots go from 1 to 4", ""},
		{"out of order", "slot,count\n0,1\n0,2\n", "f:3: slot 0 comes after slot 0", ""},
		{"a fraction", "1\n0.5\n", `f:2: "0.5" is not a count`, ""},
		{"negative", "1\n-1\n", "f:2: -1 is negative", ""},
		{"bits", "0110100", `f:1: "0110100" may be the counts of several slots`, ""},
	}, func(s *Sheet) (string, error) {
		counts, err := s.Trace()
		return fmt.Sprint(counts), err
	})
}

func BenchmarkTrace(b *testing.B) {
	const slots = 1_000_000
	var column, pairs strings.Builder
	for i := range slots {
		fmt.Fprintf(&column, "%d\n", i%11%4)
		fmt.Fprintf(&pairs, "%d,%d\n", i, i%11%4)
	}
	for name, text := range map[string]string{
		"column": column.String(), "row": strings.ReplaceAll(column.String(), "\n", " "), "pairs": "slot,count\n" + pairs.String(),
	} {
		b.Run(name, func(b *testing.B) {
			b.ReportAllocs()
			for b.Loop() {
				sheet, err := Read("f", strings.NewReader(text))
				if err != nil {
					b.Fatal(err)
				}
				if counts, err := sheet.Trace(); err != nil || len(counts) != slots {
					b.Fatal(err)
				}
			}
		})
	}
}

// No file makes the readers of matrices and traces panic, or return another shape.
func FuzzTraffic(f *testing.F) {
	for _, c := range blockFiles {
		f.Add(c.text)
	}
	f.Add("slot,count\n0,1\n1,2\n")
	f.Add("phase,p0,p1,rate\n0,0.75,0.25,2\n1,0.5,0.5,5\n")
	f.Fuzz(checkTraffic)
}

func checkTraffic(t *testing.T, text string) {
	sheet, err := Read("f", strings.NewReader(text))
	if err != nil {
		return
	}
	hasShape := func(matrix [][]*big.Rat, height, width int) bool {
		return height > 0 && len(matrix) == height && !slices.ContainsFunc(matrix, func(row []*big.Rat) bool { return len(row) != width })
	}
	blocks, err := sheet.Blocks()
	if err == nil && (len(blocks) == 0 || slices.ContainsFunc(blocks, func(b [][]*big.Rat) bool { return !hasShape(b, len(blocks[0]), len(blocks[0])) })) {
		t.Fatalf("the blocks %v are not square and of one size", blocks)
	}
	if rows, err := sheet.Augmented(); err == nil && !hasShape(rows, len(rows), len(rows)+1) {
		t.Fatalf("%v is no square matrix with one more column", rows)
	}
	if counts, err := sheet.Trace(); err == nil && (len(counts) == 0 || slices.Min(counts) < 0) {
		t.Fatalf("%v is no trace", counts)
	}
}
