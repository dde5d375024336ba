package tables

// Finding the matrices in a file that may hold several, before their cells are read.

import (
	"cmp"
	"math/big"
	"slices"
	"strings"

	"github.com/deeptail/deeptail/tables/internal/layout"
	"github.com/deeptail/deeptail/tables/internal/scan"
	"github.com/deeptail/deeptail/tables/internal/source"
)

// A rawMatrix is a matrix in brackets, or rows that no blank line or title parts.
type rawMatrix struct {
	name     string // as "D0", if the syntax gives it one
	label    string // all that stands before its equal sign, as "D{1}"
	diagonal bool   // it is the argument of diag
	rows     []scan.Row
}

func (r rawMatrix) line() int  { return r.rows[0].Line }
func (r rawMatrix) width() int { return len(r.rows[0].Cells) }

// rawMatrices returns those of the sheet, and a table without rows that has the
// header and the remarks. The function recognises the names of the matrices that
// are sought, so that one which is computed is refused rather than passed over.
func (s *Sheet) rawMatrices(sought func(name string) bool) (all []rawMatrix, t *layout.Table, err error) {
	file := s.file
	if s.err == nil && file == nil && s.grid != nil && s.grid.Separator == ',' && strings.ContainsAny(s.text, "[{") {
		if file, err = source.FindLists(s.name, s.text); err != nil {
			return nil, nil, err
		}
	}
	switch {
	case s.err != nil:
		return nil, nil, s.err
	case file != nil:
		t = &layout.Table{Separator: ',', Aside: slices.Clone(file.Aside)}
		all, err = bracketedMatrices(file, sought)
	case s.grid != nil:
		t = &layout.Table{Separator: s.grid.Separator, Aside: slices.Clone(s.grid.Aside), Header: s.grid.Header}
		all, err = plainMatrices(s.grid, strings.Split(s.text, "\n"), t)
	}
	if err == nil && all == nil {
		err = layout.ErrNoEntries
	}
	return all, t, err
}

func bracketedMatrices(file *source.File, sought func(string) bool) (all []rawMatrix, err error) {
	for _, t := range file.Tables {
		name, _, _ := strings.Cut(t.Name, "#")
		switch err := t.Check(); {
		case t.Named:
			continue // its constants are among the scalars
		case err != nil:
			return nil, err
		case t.Wrapper != "" && !slices.Contains([]string{"diag", "diagm", "diagonal"}, strings.ToLower(t.Wrapper)):
			return nil, scan.Errorf(t.Line, "the numbers are passed to %.30s, which may rearrange them; write the matrix out row by row", t.Wrapper)
		}
		matrices := []source.Item{{Row: t.Items}}
		if first := t.Items[0].Row; first != nil && first[0].Row != nil {
			matrices = t.Items
		}
		for _, m := range matrices {
			rows, err := rowsOf(m)
			if err != nil {
				return nil, err
			}
			all = append(all, rawMatrix{name, t.Label, t.Wrapper != "", rows})
		}
	}
	for _, s := range file.Scalars {
		switch {
		case !sought(s.Name):
		case s.IsElement || !s.IsConstant:
			return nil, scan.Errorf(s.Line, "%.30s is computed or changed here, and nothing in a file is run; write its numbers out", s.Name)
		default:
			all = append(all, rawMatrix{name: s.Name, label: s.Name, rows: []scan.Row{{Line: s.Line, Cells: []string{s.Text}}}})
		}
	}
	return all, nil
}

// rowsOf returns the rows of a matrix: its lists or, if it is flat, its lines.
func rowsOf(matrix source.Item) (rows []scan.Row, err error) {
	fault := scan.Errorf(matrix.Line, "the brackets do not nest evenly; give each matrix as a list of rows")
	for _, r := range matrix.Row {
		entries := r.Row
		if entries == nil {
			entries = []source.Item{r}
		}
		if last := len(rows) - 1; last < 0 || r.Row != nil || r.Line != rows[last].Line {
			rows = append(rows, scan.Row{Line: r.Line})
		}
		for _, item := range entries {
			if item.Row != nil || (r.Row == nil) != (matrix.Row[0].Row == nil) {
				return nil, fault
			}
			row := &rows[len(rows)-1]
			row.Cells = append(row.Cells, item.Text)
			row.Fault = cmp.Or(row.Fault, item.Unread)
		}
	}
	if rows == nil {
		return nil, fault
	}
	return rows, nil
}

// matrixValues returns the entries of the matrices, each of which must have rows of
// one length.
func matrixValues(all []rawMatrix, remarks *layout.Table) (matrices [][][]*big.Rat, err error) {
	t := &layout.Table{Separator: remarks.Separator}
	for _, r := range all {
		t.Rows = append(t.Rows, r.rows...)
	}
	t.Header = make([]string, len(slices.MaxFunc(t.Rows, func(a, b scan.Row) int { return len(a.Cells) - len(b.Cells) }).Cells))
	reader := newExactReader(t, false)
	for _, r := range all {
		var matrix [][]*big.Rat
		for _, row := range r.rows {
			if len(row.Cells) != r.width() {
				return nil, scan.Errorf(row.Line, "this row has %d entries and that on line %d has %d; give rows of one length", len(row.Cells), r.line(), r.width())
			}
			values := make([]*big.Rat, len(row.Cells))
			for j := range values {
				if values[j], err = reader.number(row, j); err != nil {
					return nil, err
				}
			}
			matrix = append(matrix, values)
		}
		if r.diagonal {
			if matrix, err = diagonalOf(matrix, r.line()); err != nil {
				return nil, err
			}
		}
		matrices = append(matrices, matrix)
	}
	return matrices, nil
}

func diagonalOf(vector [][]*big.Rat, line int) ([][]*big.Rat, error) {
	entries := slices.Concat(vector...)
	if len(vector) > 1 && len(vector[0]) > 1 || len(entries) > maxMatrixEntries/len(entries) {
		return nil, scan.Errorf(line, "diag is understood only of a list of up to 1000 numbers; write the matrix out")
	}
	matrix := make([][]*big.Rat, len(entries))
	for i, x := range entries {
		for range entries {
			matrix[i] = append(matrix[i], new(big.Rat))
		}
		matrix[i][i] = x
	}
	return matrix, nil
}
