package main

// The commands that compute a quantity.

import (
	"context"
	"fmt"
	"slices"

	"github.com/deeptail/deeptail/cmd/deeptail/internal/param"
	"github.com/deeptail/deeptail/cmd/deeptail/internal/sweep"
	"github.com/deeptail/deeptail/tables"
)

func (call *invocation) compute(ctx context.Context) error {
	session, err := call.session(call.words)
	if err != nil {
		return err
	}
	if err := call.allowFor(session.Quantity, computeFlags(session.Quantity)); err != nil {
		return err
	}
	format, err := call.format()
	if err != nil {
		return err
	}
	s := &sweep.Sweep{Session: session, Compare: call.given("compare"), Bounds: format.NeedsBounds() && call.option("pivot") == ""}
	if s.Digits, err = call.digits(); err != nil {
		return err
	}
	if err := call.checkSize(s); err != nil {
		return err
	}
	meter := call.startMeter(session.Name, "points")
	defer meter.stop()
	if s.Grid, err = call.grid(); err != nil {
		return err
	}
	if err := s.Check(ctx); err != nil {
		return err
	}
	draw, err := call.plotter(s)
	if err != nil {
		return err
	}
	tabulate, err := call.tabulator(s, format)
	if err != nil {
		return err
	}
	results, err := s.Run(ctx, meter.report)
	if err != nil {
		return err
	}
	documents := []document{call.tableDocument(tabulate(results), format)}
	if draw != nil {
		documents = []document{draw(results), documents[0]}
	}
	call.remarks.add(session.Remarks()...)
	call.remarks.add(results.Notes...)
	return call.publish(ctx, meter, documents...)
}

// maxCompared is the most points of --compare, each of which may have 8 rows.
const maxCompared = param.MaxValues / 8

// checkSize refuses a sweep by the length of its lists, before they are written out.
func (call *invocation) checkSize(s *sweep.Sweep) error {
	points, err := param.LeastRows(call.paramTexts)
	if err != nil {
		return err
	}
	if s.Compare && points > maxCompared {
		return fmt.Errorf("--compare: the sweep has more points than the limit of %d: give fewer values, or split it", maxCompared)
	}
	return s.CheckSize(points)
}

// tabulator checks the flags that shape the table, and returns what lays it out.
func (call *invocation) tabulator(s *sweep.Sweep, format tables.Format) (func(*sweep.Results) *tables.Table, error) {
	compact := call.given("compact")
	if call.option("pivot") == "" {
		return func(r *sweep.Results) *tables.Table { return r.Table(format, compact) }, nil
	}
	if !slices.Contains([]tables.Format{tables.Terminal, tables.CSV, tables.JSON, tables.LaTeX, tables.Markdown}, format) {
		return nil, fmt.Errorf("--pivot: the format %s has one value a row: use table, csv, json, latex or markdown", format)
	}
	x, err := s.PivotParam(call.option("pivot"))
	return func(r *sweep.Results) *tables.Table { return r.Pivot(x, format, compact) }, err
}
