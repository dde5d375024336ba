package main

// The flags of a plot.

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"strconv"
	"strings"

	"github.com/deeptail/deeptail/cmd/deeptail/internal/sweep"
	"github.com/deeptail/deeptail/tables"
)

// plotOptions are the flags that shape a plot.
var plotOptions = []string{"plot-x", "plot-y", "plot-size", "title", "xlabel", "ylabel"}

// plotter checks the flags of a plot, and returns what draws it, or nil for no plot.
func (call *invocation) plotter(s *sweep.Sweep) (func(*sweep.Results) document, error) {
	path := call.option("plot")
	if path == "" {
		for _, name := range plotOptions {
			if call.given(name) {
				return nil, fmt.Errorf("--%s: there is no plot: add --plot FILE", name)
			}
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
	width, height, err := plotSize(call.option("plot-size"))
	if err != nil {
		return nil, err
	}
	column, err := s.Ordinate(call.option("plot-y"))
	if err != nil {
		return nil, err
	}
	x, err := s.Abscissa(call.option("plot-x"))
	return func(r *sweep.Results) document {
		return document{"plot", path, func(w io.Writer) error {
			p, err := r.Plot(x, column)
			if err != nil {
				return err
			}
			p.Width, p.Height = width, height
			for name, text := range map[string]*string{"title": &p.Title, "xlabel": &p.XLabel, "ylabel": &p.YLabel} {
				if call.given(name) {
					*text = call.option(name)
				}
			}
			return p.Write(w, format)
		}}
	}, err
}

// The least and greatest side of a plot, in centimetres, as package tables has them.
const minSide, maxSide = 5, 100

// plotSize reads a size such as 8.5x6. Without one, both sides are 0.
func plotSize(text string) (width, height float64, err error) {
	if text == "" {
		return 0, 0, nil
	}
	w, h, _ := strings.Cut(strings.NewReplacer("cm", "", " ", "", "×", "x").Replace(strings.ToLower(text)), "x")
	width, errWidth := strconv.ParseFloat(w, 64)
	height, errHeight := strconv.ParseFloat(h, 64)
	if inRange := minSide <= min(width, height) && max(width, height) <= maxSide; cmp.Or(errWidth, errHeight) != nil || !inRange {
		return 0, 0, fmt.Errorf("--plot-size: %.40q is no size: give the width and the height in centimetres, each from %d to %d, as in 8.5x6", text, minSide, maxSide)
	}
	return width, height, nil
}
