package main

// The commands that compute a quantity.

import (
	"context"
	"errors"
	"fmt"
	"io"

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
	s := &sweep.Sweep{Session: session, Compare: call.switchedOn("compare"), Bounds: format.NeedsBounds()}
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
	results, err := s.Run(ctx, meter.report)
	if err != nil {
		return err
	}
	documents := []document{call.tableDocument(results.Table(format), format)}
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

// plotter checks the flags of a plot, and returns what draws it, or nil for no plot.
func (call *invocation) plotter(s *sweep.Sweep) (func(*sweep.Results) document, error) {
	path := call.option("plot")
	if path == "" {
		if call.option("plot-x") != "" {
			return nil, errors.New("--plot-x: there is no plot: add --plot FILE")
		}
		return nil, nil
	}
	format, err := tables.ImageFormatOf(path)
	if err != nil {
		return nil, fmt.Errorf("--plot: %w", err)
	}
	if samePath(path, call.option("output")) {
		return nil, errors.New("--plot: names the same file as --output: give each its own")
	}
	if err := call.checkWritable("plot"); err != nil {
		return nil, err
	}
	x, err := s.Abscissa(call.option("plot-x"))
	return func(r *sweep.Results) document {
		return document{"plot", path, func(w io.Writer) error { return r.Plot(x).Write(w, format) }}
	}, err
}
