package tables

import (
	"bytes"
	"encoding/xml"
	"fmt"
	"image/png"
	"io"
	"math"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/plot/vg"
)

func slope(name, method string, points int, rate float64) Curve {
	c := Curve{Name: name, Method: method}
	for i := range points {
		x := 1000 * float64(i) / float64(points-1)
		c.Points = append(c.Points, Point{x, -rate * x})
	}
	return c
}

var deepPlot = Plot{Title: "ζ <&>", XLabel: "buffer", YLabel: "loss", LogY: true, Curves: []Curve{
	slope("load 0.1", "", 30, 5), slope("load 0.1", "pole", 30, 4.5),
	slope("load 0.5", "", 30, 1), slope("load 0.5", "pole", 30, 0.9),
}}

func drawn(t *testing.T, write func(io.Writer, ImageFormat) error, f ImageFormat) []byte {
	t.Helper()
	var b bytes.Buffer
	if err := write(&b, f); err != nil {
		t.Fatal(err)
	}
	return b.Bytes()
}

type svgPath struct {
	Data  string `xml:"d,attr"`
	Style string `xml:"style,attr"`
}

type svgText struct {
	Text     string  `xml:",chardata"`
	Exponent string  `xml:"tspan"`
	X        float64 `xml:"x,attr"`
	Y        float64 `xml:"y,attr"`
	Width    float64 `xml:"textLength,attr"`
}

type svgDocument struct {
	Texts  []string  `xml:"-"` // with an exponent after ^
	Labels []svgText `xml:"g>text"`
	Paths  []svgPath `xml:"g>path"`
}

func parseSVG(t *testing.T, data []byte) (d svgDocument) {
	t.Helper()
	if err := xml.Unmarshal(data, &d); err != nil {
		t.Fatal(err)
	}
	for _, l := range d.Labels {
		d.Texts = append(d.Texts, strings.TrimSuffix(l.Text+"^"+l.Exponent, "^"))
	}
	return d
}

func TestPlotAsSVG(t *testing.T) {
	data := drawn(t, deepPlot.Write, InlineSVG)
	d := parseSVG(t, data)
	for _, want := range []string{"ζ <&>", "buffer", "10^−5000", "1", "load 0.5", "exact", "pole"} {
		if !slices.Contains(d.Texts, want) {
			t.Errorf("no label %q among %q", want, d.Texts)
		}
	}
	var curves []string
	for _, p := range d.Paths {
		if strings.Count(p.Data, "L") == 29 {
			colour, _, _ := strings.Cut(strings.SplitAfter(p.Style, "stroke:")[1], ";")
			curves = append(curves, fmt.Sprint(colour, " ", strings.Contains(p.Style, "dasharray")))
		}
	}
	if want := []string{"#0072B2 false", "#0072B2 true", "#D55E00 false", "#D55E00 true"}; !slices.Equal(curves, want) {
		t.Errorf("the curves' colours and dashes are %q, want %q", curves, want)
	}
	if !bytes.HasPrefix(data, []byte("<svg ")) || bytes.Count(data, []byte("font-family")) != 1 {
		t.Errorf("not fit to inline: %.300s", data)
	}
}

func TestPlotAsPNG(t *testing.T) {
	image, err := png.Decode(bytes.NewReader(drawn(t, deepPlot.Write, PNG)))
	if err != nil || image.Bounds().Dx() != 1280 {
		t.Fatal(err, image)
	}
}

// gonum's own text would need temporary files, and garble the ζ.
func TestPDFNeedsNoFont(t *testing.T) {
	t.Setenv("TMPDIR", filepath.Join(t.TempDir(), "missing"))
	if data := drawn(t, deepPlot.Write, PDF); !bytes.HasPrefix(data, []byte("%PDF")) || bytes.Contains(data, []byte("/FontFile")) {
		t.Errorf("got %d bytes starting %q", len(data), data[:8])
	}
}

func TestLongCurvesAreThinned(t *testing.T) {
	p := Plot{Curves: []Curve{slope("", "", 100_000, 1)}}
	if size := len(drawn(t, p.Write, SVG)); size > 40_000 {
		t.Errorf("%d bytes", size)
	}
	spike := []vg.Point{{X: 0, Y: 5}, {X: 0.1, Y: 6}, {X: 0.2, Y: 99}, {X: 0.3, Y: 6}, {X: 0.4, Y: 7}}
	if got := thin(spike); !slices.Equal(got, []vg.Point{spike[0], spike[2], spike[4]}) {
		t.Errorf("thin kept %v", got)
	}
}

func TestUnitCircleIsRound(t *testing.T) {
	p := Plot{UnitCircle: true, Note: "one root", XLabel: "real", Curves: []Curve{{Marks: true, Points: []Point{{0.5, 0.1}}}}}
	d := parseSVG(t, drawn(t, p.Write, SVG))
	circle := d.Paths[slices.IndexFunc(d.Paths, func(p svgPath) bool { return strings.Count(p.Data, "L") > 100 })]
	var xs, ys []float64
	for corner := range strings.SplitSeq(circle.Data[1:], "L") {
		var x, y float64
		if _, err := fmt.Sscanf(corner, "%g,%g", &x, &y); err != nil {
			t.Fatal(err)
		}
		xs, ys = append(xs, x), append(ys, y)
	}
	if width, height := slices.Max(xs)-slices.Min(xs), slices.Max(ys)-slices.Min(ys); math.Abs(width/height-1) > 0.01 {
		t.Errorf("the circle is %g by %g", width, height)
	}
	if !slices.Contains(d.Texts, p.Note) {
		t.Errorf("no note among %q", d.Texts)
	}
}

func TestEveryAxisHasDistinctLabels(t *testing.T) {
	for _, ends := range [][2]float64{
		{0, 0}, {-5000, -5000}, {0.8, 0.8}, {1, 1 + 1e-15}, {1, 1 + 1e-10}, {-3.3, -3.1}, {-3.05, -2.95}, {-8.9, -7.1},
		{-4e8, 0}, {-4e8, -4e8 + 0.5}, {0, 1e-320}, {1, 2}, {-1e15, 1e15},
	} {
		for _, log := range []bool{false, true} {
			var labels []string
			a := newAxis(ends[:], log).padded()
			for _, tick := range a.ticks(9) {
				if tick.text != "" && a.lo <= tick.at && tick.at <= a.hi {
					labels = append(labels, tick.text+"^"+tick.exponent)
				}
			}
			if n := len(labels); n < 2 || n > 11 || len(slices.Compact(slices.Clone(labels))) != n {
				t.Errorf("%v, log %v: labels %q", ends, log, labels)
			}
		}
	}
}

func TestNothingToDraw(t *testing.T) {
	p := Plot{Curves: []Curve{{Points: []Point{{1, math.Inf(-1)}, {math.NaN(), 1}}}}}
	if p.Write(io.Discard, SVG) == nil {
		t.Error("a plot without a finite point was drawn")
	}
	if (HeatMap{X: []float64{2, 1}, Y: []float64{1}, Z: [][]float64{{1, 2}}}).Write(io.Discard, SVG) == nil {
		t.Error("a heat map with decreasing X was drawn")
	}
	if _, err := ImageFormatOf("loss.jpg"); err == nil {
		t.Error("an unknown extension was accepted")
	}
}

func TestHeatMap(t *testing.T) {
	h := HeatMap{X: []float64{0.5, 0.7, 0.9}, Y: []float64{10, 20}, Z: [][]float64{{-40, -40, 0}, {math.NaN(), -40, 0}}, LogZ: true}
	d := parseSVG(t, drawn(t, h.Write, SVG))
	darkest := d.Paths[slices.IndexFunc(d.Paths, func(p svgPath) bool { return p.Style == "fill:#440154" })]
	if blocks := strings.Count(darkest.Data, "M"); blocks != 2 || !slices.Contains(d.Texts, "10^−40") {
		t.Errorf("%d blocks of the lowest colour, want 2; labels %q", blocks, d.Texts)
	}
}
