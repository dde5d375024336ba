package tables

import (
	"fmt"
	"io"
	"slices"
	"strings"
	"testing"
)

func family(points int, rate func(name, variant int) float64) (curves []Curve) {
	for name := range 5 {
		for variant := range 2 {
			c := slope(fmt.Sprint("load ", name), "", points, rate(name, variant))
			c.Variant = fmt.Sprint("servers ", variant)
			curves = append(curves, c)
		}
	}
	return curves
}

func TestTenCurvesDifferInGrey(t *testing.T) {
	twoWay := family(50, func(name, variant int) float64 { return float64(2*name + variant) })
	oneWay := slices.Clone(twoWay)
	for i, c := range oneWay {
		oneWay[i].Name, oneWay[i].Variant = c.Name+c.Variant, ""
	}
	for _, curves := range [][]Curve{twoWay, oneWay} {
		pens, _ := choosePens(curves, layoutFor(defaultWidth))
		looks := map[string]bool{}
		for _, p := range pens {
			looks[fmt.Sprint(p.line.Dashes, p.marker.markerShape, p.marker.hollow)] = true
		}
		if len(looks) != len(curves) {
			t.Errorf("%d curves have %d looks without their colours", len(curves), len(looks))
		}
	}
}

// Where all curves coincide, each colour still has a filled marker that no other marker covers.
func TestCoincidingCurvesStayVisible(t *testing.T) {
	for _, points := range []int{12, 300} {
		curves := family(points, func(int, int) float64 { return 1 })
		shown := map[string]int{}
		for _, p := range parseSVG(t, drawn(t, Plot{Curves: curves}.Write, SVG)).Paths {
			if strings.HasSuffix(p.Data, "Z") && !strings.Contains(p.Style, "stroke") && p.Style != "fill:#FFFFFF" {
				shown[p.Style]++
			}
		}
		for style, n := range shown {
			if n < 2 || n >= min(points, 12) { // one of them is in the legend
				t.Errorf("%d points: %d markers with %q", points, n, style)
			}
		}
		if len(shown) != 5 {
			t.Errorf("%d points: markers of %d colours", points, len(shown))
		}
	}
}

// A viewer without the font fits each label to its stated width, so entries must not overlap at those widths.
func TestLegendStatesItsWidths(t *testing.T) {
	d := parseSVG(t, drawn(t, Plot{Curves: family(5, func(name, _ int) float64 { return float64(name) })}.Write, SVG))
	entries := slices.DeleteFunc(d.Labels, func(l svgText) bool { return !strings.Contains(l.Text, " ") })
	if len(entries) != 7 {
		t.Fatalf("the legend has the entries %v", entries)
	}
	for i, l := range entries {
		if l.Width == 0 || i > 0 && l.Y == entries[i-1].Y && l.X < entries[i-1].X+entries[i-1].Width {
			t.Errorf("%+v has no width, or overlaps the entry before", l)
		}
	}
}

func TestUsersTextStaysText(t *testing.T) {
	p := deepPlot
	p.Title, p.XLabel = `</svg><script>a()</script> $x^2$ "font-family:a;font-style:normal;"`, "a &amp; b ]]>"
	if d := parseSVG(t, drawn(t, p.Write, SVG)); !slices.Contains(d.Texts, p.Title) || !slices.Contains(d.Texts, p.XLabel) {
		t.Errorf("the labels are %q", d.Texts)
	}
}

func TestPlotSize(t *testing.T) {
	p := deepPlot
	p.Width, p.Height = 2.54*4, 2.54*3
	if svg := string(drawn(t, p.Write, SVG)); !strings.Contains(svg, `width="288pt" height="216pt"`) {
		t.Errorf("a plot of 4 by 3 inches starts with %.120s", svg)
	}
	for _, size := range [][2]float64{{1, 8}, {8, 1000}, {-8, 8}, {5, 5}} {
		p.Curves = family(5, func(int, int) float64 { return 1 })
		if p.Width, p.Height = size[0], size[1]; p.Write(io.Discard, SVG) == nil {
			t.Errorf("ten curves were drawn on %v cm", size)
		}
	}
}
