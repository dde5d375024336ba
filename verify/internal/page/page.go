// Package page writes the report as one HTML file that needs no script, font or
// network. It lays out what it is given, and computes no verdict.
package page

import (
	_ "embed"
	"html/template"
	"io"
	"strings"

	"github.com/deeptail/deeptail/verify/internal/claim"
	"github.com/deeptail/deeptail/verify/internal/mathml"
)

// A Report is everything on the page.
type Report struct {
	Version  string          // of deeptail, if it is known
	Verdicts []claim.Verdict // the columns of the overview
	Faults   []Finding
	Tables   []Table
	Papers   []Paper
}

// A Paper is a section of the page.
type Paper struct {
	ID, Authors, Title string
	Source, Remark     string
	Counts             []int     // one for each of Report.Verdicts
	Findings           []Finding // those that are not faults
	Figures            []Figure
}

// A Finding is a claim with the result of its check.
type Finding struct {
	Name     string // "van-mieghem/17"
	Command  string
	Headline []string // its paragraphs in the list of faults
	Claim    claim.Claim
	claim.Result
}

// A Figure is a finished drawing.
type Figure struct {
	ID, Caption string
	SVG         template.HTML
}

// A Table is a published table of coefficients beside the right values.
type Table struct {
	Name, Title string
	Rows        []Row
}

// A Row is one coefficient.
type Row struct {
	Index, Note                    string
	Fraction, Decimal              string // the right values
	PrintedFraction, PrintedDigits string // set only where they are wrong
}

var (
	//go:embed report.html
	layout string
	//go:embed report.css
	style string
)

var functions = template.FuncMap{
	"style": func() template.CSS { return template.CSS(style) },
	"math": func(tex string) (template.HTML, error) {
		markup, err := mathml.Convert(tex)
		return template.HTML(markup), err
	},
	"anchor":   func(name string) string { return strings.ReplaceAll(name, "/", "-") },
	"numbered": func(id string) bool { return strings.ContainsAny(id[:1], "0123456789") },
	"mark":     mark,
	"prose":    prose,
}

// Write writes the page.
func (r *Report) Write(w io.Writer) error {
	t, err := template.New("report").Funcs(functions).Parse(layout)
	if err != nil {
		return err
	}
	return t.Execute(w, r)
}
