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
	values, checked, err := a.judge(ctx)
	if err != nil {
		return nil, page.Table{}, err
	}
	name := paper + "-" + a.letter
	shown := page.Table{Name: name, Title: "Van Mieghem, appendix B: the coefficients " + a.letter + "ₙ"}
	data := tables.Table{Command: "deeptail " + a.claim().Command, Columns: []string{"n", "value", "decimal"}}
	printed := byIndex(checked.Judgements)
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
		shown.Rows = append(shown.Rows, annotate(row, printed[n]))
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

// byIndex files each entry under its label or, if that is taken, under the next free one.
func byIndex(judgements []Judgement) map[int]*Judgement {
	printed := map[int]*Judgement{}
	for i, j := range judgements {
		n, _ := strconv.Atoi(j.Entry.Parameters[0]) // judge has parsed it
		for printed[n] != nil {
			n++
		}
		printed[n] = &judgements[i]
	}
	return printed
}

// annotate adds to a row what the copy prints in its place, where that is wrong.
func annotate(row page.Row, j *Judgement) page.Row {
	if j == nil {
		row.Note = "not in the copy checked"
		return row
	}
	if j.Grade != Wrong {
		return row
	}
	row.Note = j.Note
	if label := j.Entry.Parameters[0]; label != row.Index {
		row.Note = "the copy labels this entry " + label
	}
	if j.Entry.Value != row.Fraction {
		row.PrintedFraction = j.Entry.Value
	}
	if j.DecimalGrade == Wrong && j.Entry.Decimal != row.Decimal {
		row.PrintedDigits = j.Entry.Decimal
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
