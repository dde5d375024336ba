package tables

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"math"
	"slices"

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
	UnitCircle            bool    // the points are complex numbers: draw that circle, and draw it round
	Note                  string  // set under the legend, as to say what is not drawn
	Width, Height         float64 // of the whole image in centimetres, from 5 to 100; 0 for the default
}

// The least and greatest side of a plot, in centimetres.
const minSide, maxSide = 5, 100

const minChartHeight vg.Length = 70

// A Curve joins its points in the order given. A point with a coordinate that
// is NaN or infinite, such as the logarithm of zero, leaves a gap.
//
// Curves with one Name share a colour and a shape of marker, so that they can be
// told apart in grey too. The dash pattern shows the Method, or in a plot without
// approximations the Variant. In a plot with both, the marker shows the Variant.
type Curve struct {
	Name    string // the parameters that the curve holds fixed, as "load 0.8"
	Method  string // the approximation; empty or "exact" for a solid line
	Points  []Point
	Marks   bool   // draw markers and no line, as for measurements
	Variant string // a second parameter that the curve holds fixed, as "servers 2"
}

// A Point is a pair of coordinates in a [Plot].
type Point struct{ X, Y float64 }

func (p Point) drawable() bool { return drawable(p.X) && drawable(p.Y) }

// Write draws the plot.
func (p Plot) Write(w io.Writer, f ImageFormat) error {
	for _, side := range []float64{p.Width, p.Height} {
		if side != 0 && !(minSide <= side && side <= maxSide) {
			return fmt.Errorf("a side of %g cm is out of range; give %d to %d", side, minSide, maxSide)
		}
	}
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
	if p.UnitCircle {
		xs = slices.Concat(xs, ys, []float64{-1.02, 1.02})
		ys = xs
	}
	page := layoutFor(cmp.Or(vg.Length(p.Width)*vg.Centimeter, defaultWidth))
	pens, key := choosePens(p.Curves, page)
	key.note = wrap(p.Note, page.small, page.width-2*margin)
	height := chartHeight
	if _, title := page.titleLines(p.Title); p.Height != 0 {
		height = vg.Length(p.Height)*vg.Centimeter - title - key.height() - 2*margin
	}
	if !(height >= minChartHeight) {
		return errors.New("the title and the legend leave no room for the curves; make the plot higher or wider")
	}
	return page.writeImage(w, f, p.Title, height+key.height(), func(s surface) {
		c := newChart(s.crop(0, 0, key.height(), 0), newAxis(xs, p.LogX).padded(), newAxis(ys, p.LogY).padded(), p.XLabel, p.YLabel)
		if p.UnitCircle {
			c = c.squared()
		}
		if c.drawGrid(); p.UnitCircle {
			drawUnitCircle(c)
		}
		c.drawAxes()
		drawCurves(c, p.Curves, pens)
		key.draw(s.crop(0, 0, 0, height))
	})
}

func drawUnitCircle(c chart) {
	const sides = 180
	circle := make([]vg.Point, sides+1)
	for i := range circle {
		sin, cos := math.Sincos(2 * math.Pi * float64(i) / sides)
		circle[i] = c.place(Point{cos, sin})
	}
	c.StrokeLines(draw.LineStyle{Color: legendGrey, Width: 0.6}, circle)
}
