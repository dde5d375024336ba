package tables

import (
	"errors"
	"io"
	"math"
	"slices"

	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
)

// A HeatMap colours a grid by a third value, with a scale beside it.
type HeatMap struct {
	Title, XLabel, YLabel, ZLabel string
	X, Y                          []float64   // the centres of the cells, increasing
	Z                             [][]float64 // Z[i][j] is the value at X[j] and Y[i]; NaN leaves the cell white
	LogZ                          bool        // Z holds decimal logarithms
}

// The widths of the colour scale, with its labels and without.
const (
	scaleWidth vg.Length = 90
	barWidth   vg.Length = 14
)

// maxBands is the most steps of colour: few enough to read a value off the scale.
const maxBands = 20

// Write draws the map.
func (h HeatMap) Write(w io.Writer, f ImageFormat) error {
	xs, okX := cellEdges(h.X)
	ys, okY := cellEdges(h.Y)
	if !okX || !okY || len(h.Z) != len(h.Y) || slices.ContainsFunc(h.Z, func(row []float64) bool { return len(row) != len(h.X) }) {
		return errors.New("a heat map needs increasing X and Y, and a value for each pair of them")
	}
	values := slices.DeleteFunc(slices.Concat(h.Z...), func(z float64) bool { return !drawable(z) })
	if len(values) == 0 {
		return errors.New("no cell can be drawn; a heat map needs finite values")
	}
	z := newAxis(values, h.LogZ)
	step := roundStep((z.hi - z.lo) / maxBands)
	z.lo, z.hi = step*math.Floor(z.lo/step), step*math.Ceil(z.hi/step)
	bands := bands{z.lo, step, int(math.Round((z.hi - z.lo) / step))}

	levels, middles := []float64{z.lo}, [][]float64{}
	for i := range bands.count {
		levels = append(levels, z.lo+step*float64(i+1))
		middles = append(middles, []float64{levels[i] + step/2})
	}
	return layoutFor(defaultWidth).writeImage(w, f, h.Title, chartHeight, func(s surface) {
		main := newChart(s.crop(0, scaleWidth, 0, 0), newAxis(xs, false), newAxis(ys, false), h.XLabel, h.YLabel)
		bands.paint(main, xs, ys, h.Z)
		main.drawAxes()

		// The scale is a second chart, one cell wide, level with the first.
		scale := chart{surface: s, x: axis{lo: 0, hi: 1}, y: z, yTicks: z.verticalTicks(main.Size().Y, s.small), yLabel: wrap(h.ZLabel, s.large, main.Size().Y)}
		scale.Min, scale.Max.Y = vg.Point{X: s.Max.X - barWidth, Y: main.Min.Y}, main.Max.Y
		bands.paint(scale, []float64{0, 1}, levels, middles)
		scale.drawAxes()
	})
}

// cellEdges returns the boundaries of cells with the given centres.
func cellEdges(centres []float64) (edges []float64, ok bool) {
	n := len(centres)
	if n == 0 || slices.ContainsFunc(centres, func(x float64) bool { return !drawable(x) }) {
		return nil, false
	}
	if n == 1 {
		a := newAxis(centres, false)
		return []float64{a.lo, a.hi}, true
	}
	edges = []float64{centres[0] - (centres[1]-centres[0])/2}
	for i := 1; i < n; i++ {
		if centres[i] <= centres[i-1] {
			return nil, false
		}
		edges = append(edges, (centres[i-1]+centres[i])/2)
	}
	return append(edges, centres[n-1]+(centres[n-1]-centres[n-2])/2), true
}

// bands divides the values from lo upward into steps of one colour each.
type bands struct {
	lo, step float64
	count    int
}

// of returns the band of z, or -1 if it has none.
func (b bands) of(z float64) int {
	if !drawable(z) {
		return -1
	}
	return max(0, min(int((z-b.lo)/b.step), b.count-1))
}

// paint draws each band as one path, with neighbours in a row merged, which
// keeps a vector image small. A thin outline covers the seams between bands.
func (b bands) paint(c chart, xs, ys []float64, z [][]float64) {
	paths := make([]vg.Path, b.count)
	for i, row := range z {
		for start, end := 0, 0; start < len(row); start = end {
			band := b.of(row[start])
			for end < len(row) && b.of(row[end]) == band {
				end++
			}
			if band >= 0 {
				cells := vg.Rectangle{Min: c.place(Point{xs[start], ys[i]}), Max: c.place(Point{xs[end], ys[i+1]})}
				paths[band] = append(paths[band], cells.Path()...)
			}
		}
	}
	for band, path := range paths {
		if len(path) > 0 {
			c.SetLineStyle(draw.LineStyle{Color: viridis(float64(band) / float64(max(b.count-1, 1))), Width: 0.8})
			c.Fill(path)
			c.Stroke(path)
		}
	}
}
