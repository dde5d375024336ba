package tables

// Drawing curves, so that none hides another.

import (
	"math"
	"slices"

	"gonum.org/v1/plot/vg"
)

// drawCurves draws all lines first, and then the markers, which show where a line lies under another.
func drawCurves(c chart, curves []Curve, pens []pen) {
	marks := make([][]vg.Point, len(curves))
	for i, curve := range curves {
		for _, run := range unbrokenRuns(c, curve.Points) {
			if !curve.Marks && len(run) > 1 {
				c.StrokeLines(pens[i].line, thin(run))
			}
			switch {
			case curve.Marks || len(run) == 1 || pens[i].markAll:
				marks[i] = append(marks[i], spaced(run, 0, strip)...)
			case len(curves) > 1:
				// Multiples of the golden ratio start neighbouring curves' markers far apart.
				gap := c.Size().X / markersPerCurve
				marks[i] = append(marks[i], spaced(run, gap*vg.Length(math.Mod(float64(i+1)*math.Phi, 1)), gap)...)
			}
		}
	}
	total := len(slices.Concat(marks...))
	for i, points := range marks {
		m := pens[i].marker
		if !curves[i].Marks && total <= maxCompared && len(points) > 0 {
			if points = turns(marks, i); points == nil { // more curves coincide than they have points
				points, m.hollow, m.radius = marks[i][i%len(marks[i]):][:1], true, 2*m.radius
			}
		}
		for _, point := range points {
			m.draw(c.Canvas, point)
		}
	}
}

const (
	markersPerCurve = 5    // across the chart, on a line with too many points to mark them all
	maxCompared     = 2000 // markers, which keeps the search for those that collide quick
)

// turns returns the markers that curve i gets to show. Curves whose markers fall
// on one place take turns, so that each stays visible where they coincide.
func turns(marks [][]vg.Point, i int) (shown []vg.Point) {
	for j, point := range marks[i] {
		var sharing []int
		for other, points := range marks {
			if slices.ContainsFunc(points, func(p vg.Point) bool { return pageDistance(p, point) < 4*strip }) {
				sharing = append(sharing, other)
			}
		}
		if sharing[j%len(sharing)] == i {
			shown = append(shown, point)
		}
	}
	return shown
}

func pageDistance(a, b vg.Point) vg.Length {
	return vg.Length(math.Hypot(float64(a.X-b.X), float64(a.Y-b.Y)))
}

// unbrokenRuns places the points on the chart, and splits them at the gaps.
func unbrokenRuns(c chart, points []Point) [][]vg.Point {
	all := [][]vg.Point{nil}
	for _, p := range points {
		if last := len(all) - 1; p.drawable() {
			all[last] = append(all[last], c.place(p))
		} else if all[last] != nil {
			all = append(all, nil)
		}
	}
	return slices.DeleteFunc(all, func(run []vg.Point) bool { return run == nil })
}

// spaced picks the first point past each of the distances first, first + gap, ... along a line.
func spaced(line []vg.Point, first, gap vg.Length) (picked []vg.Point) {
	ahead := first
	for i, p := range line {
		if i > 0 {
			ahead -= pageDistance(line[i-1], p)
		}
		if ahead <= 0 {
			picked, ahead = append(picked, p), gap+vg.Length(math.Mod(float64(ahead), float64(gap)))
		}
	}
	if picked == nil {
		return line[len(line)-1:]
	}
	return picked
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
