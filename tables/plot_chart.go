package tables

// The frame of a plot: its axes, their ticks and labels, and the grid.

import (
	"image/color"

	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
)

// A chart is the rectangle that holds the data. Its ticks and labels lie outside it.
type chart struct {
	surface
	x, y           axis
	xTicks, yTicks []tick
	xLabel, yLabel []string // a line each
}

const (
	tickLength vg.Length = 4
	labelGap   vg.Length = 3
	// digitHeight is that of a digit, as a fraction of the size of the text.
	digitHeight = 0.72
)

var (
	gridGrey   = color.Gray{Y: 225}
	legendGrey = color.Gray{Y: 70}
)

// newChart returns the largest chart that fits on s together with its labels.
func newChart(s surface, x, y axis, xLabel, yLabel string) chart {
	c := chart{x: x, y: y, xLabel: wrap(xLabel, s.large, s.Size().X*3/4)}
	c.surface = s.crop(0, 0, tickLength+leading(s.small)+labelGap+leading(s.large)*vg.Length(len(c.xLabel)), s.small/2)
	c.yTicks, c.yLabel = y.verticalTicks(c.Size().Y, s.small), wrap(yLabel, s.large, c.Size().Y)
	c.surface = c.crop(c.tickRoom()+leading(s.large)*vg.Length(len(c.yLabel)), 0, 0, 0)
	c.xTicks = x.horizontalTicks(c.Size().X, s.small)
	// The last label is centred on its tick, which may be at the very end of the axis.
	c.surface = c.crop(0, max(0, widest(c.xTicks, s.small)/2-margin), 0, 0)
	return c
}

// tickRoom returns the width of the vertical axis's ticks with their labels.
func (c chart) tickRoom() vg.Length { return tickLength + 2*labelGap + widest(c.yTicks, c.small) }

// squared returns the largest square in the middle of c.
func (c chart) squared() chart {
	size := c.Size()
	across, up := max(size.X-size.Y, 0)/2, max(size.Y-size.X, 0)/2
	c.surface = c.crop(across, across, up, up)
	c.xTicks = c.x.horizontalTicks(c.Size().X, c.small)
	return c
}

// place returns where a point lies on the page.
func (c chart) place(p Point) vg.Point {
	return vg.Point{X: c.X((p.X - c.x.lo) / (c.x.hi - c.x.lo)), Y: c.Y((p.Y - c.y.lo) / (c.y.hi - c.y.lo))}
}

func (c chart) drawGrid() {
	grid := draw.LineStyle{Color: gridGrey, Width: 0.5}
	for _, t := range c.xTicks {
		if x := c.place(Point{X: t.at}).X; t.text != "" {
			c.StrokeLine2(grid, x, c.Min.Y, x, c.Max.Y)
		}
	}
	for _, t := range c.yTicks {
		if y := c.place(Point{Y: t.at}).Y; t.text != "" {
			c.StrokeLine2(grid, c.Min.X, y, c.Max.X, y)
		}
	}
}

func (c chart) drawAxes() {
	line := draw.LineStyle{Color: color.Black, Width: 0.6}
	c.SetLineStyle(line)
	c.Stroke(c.Path())
	for _, t := range c.xTicks {
		x := c.place(Point{X: t.at}).X
		if c.StrokeLine2(line, x, c.Min.Y, x, c.Min.Y-t.length()); t.text != "" {
			t.size, t.anchor = c.small, 0.5
			c.write(t.label, vg.Point{X: x, Y: c.Min.Y - tickLength - c.small*1.1})
		}
	}
	for _, t := range c.yTicks {
		y := c.place(Point{Y: t.at}).Y
		if c.StrokeLine2(line, c.Min.X, y, c.Min.X-t.length(), y); t.text != "" {
			t.size, t.anchor = c.small, 1
			c.write(t.label, vg.Point{X: c.Min.X - tickLength - labelGap, Y: y - c.small*digitHeight/2})
		}
	}
	for i, text := range c.xLabel {
		below := tickLength + leading(c.small) + labelGap + c.large + leading(c.large)*vg.Length(i)
		c.write(label{text: text, size: c.large, anchor: 0.5}, vg.Point{X: c.Center().X, Y: c.Min.Y - below})
	}
	for i, text := range c.yLabel {
		left := c.tickRoom() + c.large/2 + leading(c.large)*vg.Length(len(c.yLabel)-1-i)
		c.write(label{text: text, size: c.large, anchor: 0.5, vertical: true}, vg.Point{X: c.Min.X - left, Y: c.Center().Y})
	}
}

func (t tick) length() vg.Length {
	if t.text == "" {
		return tickLength / 2
	}
	return tickLength
}
