package tables

import (
	"errors"
	"io"
	"math"
	"slices"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/plotter"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
)

// A Plot is a set of curves over two labelled axes, with a legend under them.
//
// On a logarithmic axis a point's coordinate is the decimal logarithm of its
// value, so 1e-5000 is given as -5000.
type Plot struct {
	Title, XLabel, YLabel string
	LogX, LogY            bool
	Curves                []Curve
	UnitCircle            bool   // the points are complex numbers: draw that circle, and draw it round
	Note                  string // set under the legend, as to say what is not drawn
}

// A Curve joins its points in the order given. A point with a coordinate that
// is NaN or infinite, such as the logarithm of zero, leaves a gap.
//
// Curves with one Name share a colour, and curves with one Method share a dash
// pattern. If the plot has a single Name, its approximations are told apart by
// colour as well.
type Curve struct {
	Name   string // the parameters that the curve holds fixed, as "load 0.8"
	Method string // the approximation; empty or "exact" for a solid line
	Points []Point
	Marks  bool // draw markers and no line, as for measurements
}

// A Point is a pair of coordinates in a [Plot].
type Point struct{ X, Y float64 }

func (p Point) drawable() bool { return drawable(p.X) && drawable(p.Y) }

// Write draws the plot.
func (p Plot) Write(w io.Writer, f ImageFormat) error {
	var xs, ys []float64
	for _, c := range p.Curves {
		for _, point := range c.Points {
			if point.drawable() {
				xs, ys = append(xs, point.X), append(ys, point.Y)
			}
		}
	}
	if len(xs) == 0 {
		return errors.New("no point can be drawn; a plot needs finite values, positive on a logarithmic axis")
	}
	width := pageWidth
	if p.UnitCircle {
		xs = slices.Concat(xs, ys, []float64{-1.02, 1.02})
		ys, width = xs, chartHeight
	}
	chart := newChart(newAxis(xs, p.LogX).padded(), newAxis(ys, p.LogY).padded(), p.XLabel, p.YLabel, width)
	grid := plotter.NewGrid()
	grid.Horizontal.Color, grid.Vertical.Color = gridGrey, gridGrey
	if chart.Add(grid); p.UnitCircle {
		chart.Add(painter(drawUnitCircle))
	}

	pens, key := choosePens(p.Curves)
	key.note = wrap(p.Note, smallSize, pageWidth-2*margin)
	for i, curve := range p.Curves {
		chart.Add(painter(func(c draw.Canvas, chart *plot.Plot) { pens[i].trace(c, chart, curve) }))
	}
	return writeImage(w, f, p.Title, chartHeight+key.height(), func(c draw.Canvas) {
		area := draw.Crop(c, 0, 0, key.height(), 0)
		if p.UnitCircle {
			size := chart.DataCanvas(area).Size()
			area = draw.Crop(area, (size.X-size.Y)/2, (size.Y-size.X)/2, 0, 0)
		}
		chart.Draw(area)
		key.draw(draw.Crop(c, 0, 0, 0, -chartHeight))
	})
}

func drawUnitCircle(c draw.Canvas, chart *plot.Plot) {
	const sides = 180
	x, y := chart.Transforms(&c)
	circle := make([]vg.Point, sides+1)
	for i := range circle {
		sin, cos := math.Sincos(2 * math.Pi * float64(i) / sides)
		circle[i] = vg.Point{X: x(cos), Y: y(sin)}
	}
	c.StrokeLines(draw.LineStyle{Color: legendGrey, Width: 0.6}, circle)
}

// trace draws a curve.
func (p pen) trace(c draw.Canvas, chart *plot.Plot, curve Curve) {
	x, y := chart.Transforms(&c)
	for rest := curve.Points; len(rest) > 0; {
		end := slices.IndexFunc(rest, func(p Point) bool { return !p.drawable() })
		if end < 0 {
			end = len(rest)
		}
		run := make([]vg.Point, end)
		for i, point := range rest[:end] {
			run[i] = vg.Point{X: x(point.X), Y: y(point.Y)}
		}
		rest = rest[min(end+1, len(rest)):]

		if !curve.Marks && len(run) > 1 {
			c.StrokeLines(p.line, thin(run))
		}
		if curve.Marks || len(run) == 1 || p.marked {
			for _, point := range apart(run) {
				c.DrawGlyphNoClip(p.marker, point)
			}
		}
	}
}

// apart leaves out the markers that would lie under the one before.
func apart(points []vg.Point) []vg.Point {
	var kept []vg.Point
	for _, p := range points {
		if last := len(kept) - 1; last < 0 || math.Hypot(float64(p.X-kept[last].X), float64(p.Y-kept[last].Y)) >= strip {
			kept = append(kept, p)
		}
	}
	return kept
}

// strip is a distance on the page, in points, that is too small to see.
const strip = 0.5

// thin keeps of each stretch of points in one narrow strip of the page only
// the first, the lowest, the highest and the last, which look the same.
func thin(points []vg.Point) []vg.Point {
	var kept []vg.Point
	for len(points) > 0 {
		last, low, high := 0, 0, 0
		for last+1 < len(points) && math.Abs(float64(points[last+1].X-points[0].X)) < strip {
			last++
			if points[last].Y < points[low].Y {
				low = last
			}
			if points[last].Y > points[high].Y {
				high = last
			}
		}
		for _, i := range slices.Compact([]int{0, min(low, high), max(low, high), last}) {
			kept = append(kept, points[i])
		}
		points = points[last+1:]
	}
	return kept
}
