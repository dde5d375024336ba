package verify

import (
	"bytes"
	"context"
	"slices"
	"strconv"

	"github.com/deeptail/deeptail/precise"
	"github.com/deeptail/deeptail/tables"
	"github.com/deeptail/deeptail/verify/internal/page"
)

const (
	pageDigits = 6  // of the decimals on the page, as in the paper
	fileDigits = 20 // of the decimals in the corrected files
)

// corrected returns the right table as files, and beside the published one for the page.
func (a appendix) corrected(ctx context.Context, paper string) ([]output, page.Table, error) {
	values, entries, err := a.judge(ctx)
	if err != nil {
		return nil, page.Table{}, err
	}
	name := paper + "-" + a.letter
	shown := page.Table{Name: name, Title: "Van Mieghem, appendix B: the coefficients " + a.letter + "_n"}
	data := tables.Table{Command: "deeptail " + a.claim().Command, Columns: []string{"n", "value", "decimal"}}
	for n := a.first; n <= appendixOrder; n++ {
		value := precise.Exactly(values[n])
		long, err := value.Decimal(ctx, fileDigits)
		if err != nil {
			return nil, shown, err
		}
		short, err := value.Decimal(ctx, pageDigits)
		if err != nil {
			return nil, shown, err
		}
		data.Rows = append(data.Rows, []tables.Cell{tables.Int(int64(n)), tables.Fraction(values[n]), tables.Numeral(long.String())})
		row := page.Row{Index: strconv.Itoa(n), Fraction: values[n].RatString(), Decimal: short.String()}
		shown.Rows = append(shown.Rows, annotate(row, n, entries))
	}

	var files []output
	for _, kind := range []struct {
		extension string
		format    tables.Format
	}{{".csv", tables.CSV}, {".tex", tables.LaTeX}} {
		var text bytes.Buffer
		if err := data.Write(&text, kind.format); err != nil {
			return nil, shown, err
		}
		files = append(files, output{name + kind.extension, text.Bytes()})
	}
	return files, shown, nil
}

// annotate adds to the row of index n what the copy prints in its place, where that is wrong.
func annotate(row page.Row, n int, entries []judgedEntry) page.Row {
	i := slices.IndexFunc(entries, func(e judgedEntry) bool { return e.n == n })
	if i < 0 {
		row.Note = "not in the copy checked"
		return row
	}
	e := entries[i]
	if e.wrong() {
		row.Note = e.note()
	}
	if e.ValueGrade == Wrong {
		row.PrintedFraction = e.Entry.Value
	}
	if e.DecimalGrade == Wrong {
		row.PrintedDigits = e.Entry.Decimal
	}
	return row
}

// correctTables adds to the page the tables that the run has judged, and returns their files.
func (r *Report) correctTables(ctx context.Context, p *page.Report) ([]output, error) {
	var outputs []output
	for _, a := range appendices() {
		// A table on which our own routes conflict is no correction.
		usable := r.filter("", Misprint, Holds)
		i := slices.IndexFunc(usable, func(f Finding) bool { return f.claim.ID == a.claim().ID })
		if i < 0 {
			continue
		}
		files, shown, err := a.corrected(ctx, usable[i].paper)
		if err != nil {
			return nil, err
		}
		outputs, p.Tables = append(outputs, files...), append(p.Tables, shown)
	}
	return outputs, nil
}
