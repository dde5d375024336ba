package tables

import (
	"image/color"
	"math"

	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
)

// A markerShape is a polygon whose corners lie in turn on the unit circle and on a smaller one.
type markerShape struct {
	corners int
	turn    float64   // the direction of the first corner, in whole turns
	inner   vg.Length // the radius of every second corner: 1 for a regular polygon, less for a star
	scale   vg.Length // makes the shapes look equally large
}

// markerShapes are a circle, a square, a triangle, a diamond, a triangle on its tip, a
// star, two triangles on their sides, and two crosses.
var markerShapes = []markerShape{
	{16, 0, 1, 1}, {4, 0.125, 1, 1.25}, {3, 0.25, 1, 1.4}, {4, 0, 1, 1.3}, {3, 0.75, 1, 1.4},
	{10, 0.25, 0.42, 1.6}, {3, 0, 1, 1.4}, {3, 0.5, 1, 1.4}, {8, 0.125, 0.3, 1.7}, {8, 0, 0.3, 1.7},
}

// A marker is a shape as it is drawn.
type marker struct {
	markerShape
	colour color.Color
	radius vg.Length
	hollow bool
}

// nthMarker returns the shapes filled, and after them hollow.
func nthMarker(n int, colour color.Color) marker {
	return marker{markerShapes[n%len(markerShapes)], colour, 2.6, n/len(markerShapes)%2 == 1}
}

func (m marker) draw(c draw.Canvas, centre vg.Point) {
	var path vg.Path
	for i := range m.corners {
		radius := m.radius * m.scale
		if i%2 == 1 {
			radius *= m.inner
		}
		sin, cos := math.Sincos(2 * math.Pi * (m.turn + float64(i)/float64(m.corners)))
		corner := centre.Add(vg.Point{X: vg.Length(cos), Y: vg.Length(sin)}.Scale(radius))
		if i == 0 {
			path.Move(corner)
		} else {
			path.Line(corner)
		}
	}
	path.Close()
	c.SetLineStyle(draw.LineStyle{Color: m.colour, Width: 1})
	if m.hollow {
		c.Stroke(path)
	} else {
		c.Fill(path)
	}
}
