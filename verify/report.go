package verify

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"html/template"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/deeptail/deeptail/internal/atomicfile"
	"github.com/deeptail/deeptail/tables"
	"github.com/deeptail/deeptail/verify/internal/claim"
	"github.com/deeptail/deeptail/verify/internal/page"
)

const reportName = "report.html"

// An output is a file that is complete in memory.
type output struct {
	name     string
	contents []byte
}

// WriteDir recomputes the papers' figures and writes report.html into dir, which
// it creates if need be. If the run judged published tables, it also writes them
// corrected, as CSV and LaTeX. It returns the paths of the files.
//
// No file is touched until all are computed. If not nil, progress is called
// after each figure, never concurrently.
func (r *Report) WriteDir(ctx context.Context, dir string, progress func(done, total int)) ([]string, error) {
	if err := checkDir(dir); err != nil {
		return nil, err
	}
	outputs, err := r.render(ctx, progress)
	if err != nil {
		return nil, err
	}
	if err := os.MkdirAll(dir, 0o777); err != nil {
		return nil, err
	}
	var paths []string
	for _, out := range outputs {
		paths = append(paths, filepath.Join(dir, out.name))
		if err := atomicfile.Check(paths[len(paths)-1]); err != nil {
			return nil, err
		}
	}
	for i, out := range outputs {
		if err := atomicfile.Write(paths[i], func(w io.Writer) error { _, err := w.Write(out.contents); return err }); err != nil {
			return nil, err
		}
	}
	return paths, nil
}

// checkDir reports whether dir could be made and written to, and changes nothing.
func checkDir(dir string) error {
	if dir == "" {
		return errors.New("the folder's name is empty; name a folder")
	}
	for child := filepath.Join(dir, reportName); ; child = filepath.Dir(child) {
		parent := filepath.Dir(child)
		switch info, err := os.Stat(parent); {
		case errors.Is(err, fs.ErrNotExist) && parent != child:
		case err == nil && !info.IsDir():
			return fmt.Errorf("cannot write into %q: %q is a file; name a folder", dir, parent)
		default:
			return atomicfile.Check(child)
		}
	}
}

func (r *Report) render(ctx context.Context, progress func(done, total int)) ([]output, error) {
	p := r.page()
	outputs, err := r.correctTables(ctx, p)
	if err != nil {
		return nil, err
	}
	var drawings []drawing
	for i, paper := range r.papers {
		p.Papers[i].Figures = make([]page.Figure, len(paper.Figures))
		for j, figure := range paper.Figures {
			drawings = append(drawings, drawing{paper.ID, figure, &p.Papers[i].Figures[j]})
		}
	}
	if err := inParallel(ctx, drawings, progress, (*drawing).draw); err != nil {
		return nil, err
	}
	var html bytes.Buffer
	if err := p.Write(&html); err != nil {
		return nil, err
	}
	return append(outputs, output{reportName, html.Bytes()}), ctx.Err()
}

// page arranges the findings.
func (r *Report) page() *page.Report {
	p := &page.Report{Version: r.Version}
	shown := r.counted()
	for _, o := range shown {
		p.Verdicts = append(p.Verdicts, claim.Verdict(o))
	}
	all := r.filter("", faults...)
	p.Faults = onPage(slices.Concat(keep(all, Finding.isTable), slices.DeleteFunc(all, Finding.isTable)))
	for _, paper := range r.papers {
		section := page.Paper{ID: paper.ID, Authors: paper.Authors, Title: paper.Title, Source: paper.Source, Remark: paper.Remark}
		section.Findings = onPage(r.filter(paper.ID, Approximate, Holds))
		for _, o := range shown {
			section.Counts = append(section.Counts, len(r.filter(paper.ID, o)))
		}
		p.Papers = append(p.Papers, section)
	}
	return p
}

func onPage(findings []Finding) []page.Finding {
	var shown []page.Finding
	for _, f := range findings {
		shown = append(shown, page.Finding{Name: f.ID, Command: f.command(), Headline: f.headline(), Claim: f.claim, Result: f.result})
	}
	return shown
}

// A drawing is a figure and its place on the page.
type drawing struct {
	paper  string
	figure claim.Figure
	place  *page.Figure
}

func (d *drawing) draw(ctx context.Context) error {
	var image interface {
		Write(io.Writer, tables.ImageFormat) error
	}
	var err error
	if d.figure.Map != nil {
		image, err = claim.Draw(ctx, d.figure.Map)
	} else {
		image, err = claim.Draw(ctx, d.figure.Plot)
	}
	var svg strings.Builder
	if err == nil {
		err = image.Write(&svg, tables.InlineSVG)
	}
	if err != nil {
		return fmt.Errorf("%s, figure %s: %w", d.paper, d.figure.ID, err)
	}
	*d.place = page.Figure{ID: d.figure.ID, Caption: d.figure.Caption, SVG: template.HTML(svg.String())}
	return nil
}
