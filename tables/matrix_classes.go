package tables

// Which way a joint distribution runs, as far as its labels say.

import (
	"math/big"
	"slices"
	"strings"
	"unicode"

	"github.com/deeptail/deeptail/tables/internal/layout"
	"github.com/deeptail/deeptail/tables/internal/scan"
)

// A class is the priority that a label speaks of.
type class int

const (
	noClass class = iota
	highClass
	lowClass
)

// classOf returns the first class that a label names. In a corner such as
// "low\high", that is the class of the rows.
func classOf(label string) class {
	for word := range strings.FieldsFuncSeq(strings.ToLower(label), func(r rune) bool { return !unicode.IsLetter(r) }) {
		switch strings.TrimSuffix(word, "priority") {
		case "high", "hi", "h", "hp", "nhigh":
			return highClass
		case "low", "lo", "l", "lp", "nlow":
			return lowClass
		}
	}
	return noClass
}

// findClass returns the column that counts the cells of a class, or -1. A label
// with a digit, such as "low=2", heads a column of a matrix instead.
func findClass(t *layout.Table, c class) int {
	return slices.IndexFunc(t.Header, func(name string) bool { return classOf(name) == c && !strings.ContainsAny(name, "0123456789") })
}

// orient returns a matrix with the high class in its rows.
func orient(t *layout.Table, matrix [][]*big.Rat) [][]*big.Rat {
	labelled := len(t.Header) > len(matrix[0])
	rows, columns := noClass, classOf(t.Header[len(t.Header)-1])
	if labelled {
		if rows = classOf(t.Rows[0].Cell(0)); rows == noClass {
			rows = classOf(t.Header[0])
		}
		// A name alone on a line: R and spreadsheets put that of the columns above the
		// header. Pandas puts that of the rows under it, and that of the columns in the corner.
		if i := slices.IndexFunc(t.Aside, func(l scan.Line) bool {
			return len(strings.Fields(l.Text)) == 1 && classOf(l.Text) != noClass
		}); i >= 0 && t.Aside[i].Number < t.Rows[0].Line {
			if t.Aside[i].Number > t.HeaderLine {
				rows = classOf(t.Aside[i].Text)
			} else if columns == noClass && rows == noClass {
				columns = classOf(t.Aside[i].Text)
			}
			t.Aside = slices.Delete(t.Aside, i, i+1)
		}
	}
	switch {
	case rows == lowClass && columns != lowClass, rows == noClass && columns == highClass:
		return transposed(matrix)
	case rows == columns && (rows != noClass || labelled && t.Header[0] != ""):
		t.Doubt(`the rows are read as the high class and the columns as the low one; if it is the other way, write "low\high" in the corner`)
	}
	return matrix
}

func transposed(matrix [][]*big.Rat) [][]*big.Rat {
	result := make([][]*big.Rat, len(matrix[0]))
	for _, row := range matrix {
		for j, x := range row {
			result[j] = append(result[j], x)
		}
	}
	return result
}
