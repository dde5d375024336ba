package layout

import (
	"slices"
	"strings"
	"unicode"

	"github.com/deeptail/deeptail/tables/internal/numeral"
	"github.com/deeptail/deeptail/tables/internal/scan"
)

// A finder tells a header, data and prose apart.
type finder struct {
	known         map[string]bool // keys of likely column names
	width, widest int             // of the rows with numbers: the usual and the greatest
	spaced        bool            // blanks separate the cells, so prose has many
}

// findHeader returns the index of the header, or -1, and that of the first row of data.
func (f finder) findHeader(rows []scan.Row) (header, start int) {
	// The header is above the first row that opens with a number. Rows of data
	// may open with a word, as details of an export do.
	end := slices.IndexFunc(rows, func(r scan.Row) bool {
		return numeral.IsLike(first(r)) && !f.isLabels(r, rows[0]) || f.widest == 1 && isPolynomial(r)
	})
	if end < 0 {
		end = len(rows)
		for !hasNumber(rows[end-1]) && !isPolynomial(rows[end-1]) {
			end--
		}
	}
	header, best := -1, 0
	for i, r := range rows[:end] {
		if score := f.rateHeader(r, rows[0]); score > 0 && score >= best {
			header, best = i, score
		}
	}
	start = header + 1
	for start < end && f.isPreamble(rows[start], header >= 0) {
		start++
	}
	return header, start
}

// isLabels recognises a header of numbers: a corner and then 0, 1, ... over a
// matrix, the name of one parameter and then the values of another, or the 0 that
// pandas writes over a series without a name.
func (f finder) isLabels(r, top scan.Row) bool {
	if f.width == 2 && len(r.Cells) == 2 && r.Line == top.Line && !f.spaced {
		return r.Cells[1] == "0" && !numeral.IsLike(r.Cells[0]) && !opensWithDigit(r.Cells[0])
	}
	if len(r.Cells) != f.width || f.width < 3 || numeral.IsLike(r.Cells[0]) {
		return false
	}
	corner := scan.Key(r.Cells[0])
	if (!IsInteger(r.Cells[1], 0) || !IsInteger(r.Cells[2], 1)) && (corner == "" || !f.known[corner] || !numeral.Is(r.Cells[1])) {
		return false
	}
	// Under a header of names, such a row is data.
	return r.Line == top.Line || len(top.Cells) < f.width
}

// rateHeader returns 0 for a row that cannot be the header. Known names count
// most, then the cells that are filled, but not with units.
func (f finder) rateHeader(r, top scan.Row) int {
	if f.isLabels(r, top) {
		return len(r.Cells)
	}
	if hasNumber(r) {
		return 0
	}
	hits, filled := 0, 0
	for _, cell := range r.Cells {
		if scan.Key(cell) == "" || strings.ContainsRune("([", rune(cell[0])) {
			continue
		}
		if filled++; f.known[scan.Key(cell)] {
			hits++
		}
	}
	width := len(r.Cells)
	switch {
	case filled == 0, width == 1 && f.width > 1:
		return 0
	case width > f.width && (hits > 0 && !f.spaced || hits >= max(f.width, 2)): // its last columns are empty
	case (f.spaced || f.width == 1) && width != f.width && width != f.widest && hits < width:
		return 0
	}
	return hits*(f.widest+1) + min(filled, f.widest)
}

// isPreamble reports whether a row above the first that opens with a number is
// something other than data.
func (f finder) isPreamble(r scan.Row, underHeader bool) bool {
	if !hasNumber(r) {
		// A damaged number is data, and so is anything in a single column but a unit.
		return !opensWithDigit(first(r)) && (!underHeader || f.width > 1 || strings.ContainsAny(first(r), "([%"))
	}
	return !underHeader && (len(r.Cells) != f.width || scan.Key(first(r)) == "table")
}

func (f finder) isCommentedHeader(r scan.Row) bool {
	hits := 0
	for _, cell := range r.Cells {
		if f.known[scan.Key(cell)] {
			hits++
		}
	}
	return len(r.Cells) == f.widest && !hasNumber(r) && 2*hits >= len(r.Cells)
}

// isProse reports whether a row among the data is a total, a subtitle or a footnote.
func (f finder) isProse(r scan.Row) bool {
	opening := first(r)
	if opensWithDigit(opening) || numeral.IsLike(opening) {
		return false
	}
	key := scan.Key(opening)
	switch {
	case key == "total" || key == "sum":
		return true
	case f.width == 1:
		return strings.Contains(opening, ": ") || opening == "..." || opening == "…"
	case f.spaced:
		return len(r.Cells) != f.width && !hasNumber(r) || strings.HasSuffix(opening, ":")
	}
	return len(r.Cells) == 1
}

func opensWithDigit(s string) bool {
	for _, r := range strings.TrimLeft(s, "+-−.") {
		return unicode.IsDigit(r)
	}
	return false
}
