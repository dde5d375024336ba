package tables

import (
	"fmt"
	"image/color"
	"math"
	"strconv"
	"strings"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
)

// An axis spans coordinates from lo to hi. On a log axis they are decimal
// logarithms: gonum's own log scale needs values that fit a float64.
type axis struct {
	lo, hi float64
	log    bool
	whole  bool // every coordinate is an integer
}

// newAxis returns an axis that spans the given coordinates.
func newAxis(coordinates []float64, log bool) axis {
	a := axis{lo: math.Inf(1), hi: math.Inf(-1), log: log, whole: true}
	for _, x := range coordinates {
		a.lo, a.hi = min(a.lo, x), max(a.hi, x)
		a.whole = a.whole && x == math.Trunc(x)
	}
	// Coordinates that float64 can hardly tell apart count as one.
	if size := max(math.Abs(a.lo), math.Abs(a.hi)); a.hi-a.lo <= max(size*1e-12, 1e-300) {
		room := size / 10
		if log || a.whole || room < 1e-300 {
			room = max(1, size*1e-9)
		}
		a.lo, a.hi = a.lo-room, a.hi+room
	}
	return a
}

// drawable reports whether x can be a coordinate: the span of an axis must not overflow.
func drawable(x float64) bool { return math.Abs(x) <= 1e300 }

// padded returns the axis with room for markers at both ends.
func (a axis) padded() axis {
	room := (a.hi - a.lo) / 40
	a.lo, a.hi = a.lo-room, a.hi+room
	return a
}

// roundStep returns the least of 1, 2 or 5 times a power of ten that is at least x.
func roundStep(x float64) float64 {
	power := math.Pow(10, math.Floor(math.Log10(x)))
	for _, m := range []float64{1, 2, 5} {
		if m*power >= x {
			return m * power
		}
	}
	return 10 * power
}

// multiples lists the multiples of step from lo to hi.
func multiples(step, lo, hi float64) []float64 {
	var xs []float64
	for k := math.Ceil(lo/step - 1e-9); k*step <= hi+step*1e-9; k++ {
		xs = append(xs, k*step+0) // adding 0 turns -0 into 0
	}
	return xs
}

// ticks returns at most about count labelled ticks.
func (a axis) ticks(count int) []plot.Tick {
	step := roundStep((a.hi - a.lo) / float64(count))
	var ticks []plot.Tick
	switch {
	case !a.log:
		if a.whole {
			step = max(step, 1)
		}
		for _, x := range multiples(step, a.lo, a.hi) {
			ticks = append(ticks, plot.Tick{Value: x, Label: linearLabel(x)})
		}
	case a.hi-a.lo >= 1:
		for _, e := range multiples(max(step, 1), a.lo, a.hi) {
			ticks = append(ticks, plot.Tick{Value: e, Label: a.powerLabel(1, e)})
		}
		if step <= 1 {
			ticks = append(ticks, a.ticksWithinDecades(len(ticks) < 3)...)
		}
	default: // less than a decade: round multiples of its power of ten
		e := math.Floor(a.lo)
		lo, hi := math.Pow(10, a.lo-e), math.Pow(10, a.hi-e)
		for _, m := range multiples(roundStep((hi-lo)/float64(count)), lo, hi) {
			ticks = append(ticks, plot.Tick{Value: e + math.Log10(m), Label: a.powerLabel(m, e)})
		}
	}
	return ticks
}

// ticksWithinDecades marks 2 to 9 times each power of ten, and may label 2 and 5.
func (a axis) ticksWithinDecades(label bool) []plot.Tick {
	var ticks []plot.Tick
	for _, e := range multiples(1, a.lo-1, a.hi) {
		for m := 2.0; m < 10; m++ {
			t := plot.Tick{Value: e + math.Log10(m)}
			if label && (m == 2 || m == 5) {
				t.Label = a.powerLabel(m, e)
			}
			if a.lo <= t.Value && t.Value <= a.hi {
				ticks = append(ticks, t)
			}
		}
	}
	return ticks
}

// linearLabel hides the rounding error of a tick's position.
func linearLabel(x float64) string {
	x, _ = strconv.ParseFloat(strconv.FormatFloat(x, 'g', 14, 64), 64)
	s := strconv.FormatFloat(x, 'f', -1, 64)
	if e := strconv.FormatFloat(x, 'e', -1, 64); len(s) > len(e)+1 {
		s = strings.NewReplacer("e+0", "e", "e+", "e", "e-0", "e-").Replace(e)
	}
	return s
}

// powerLabel spells m times ten to the e: in full, if that is short all along the axis.
func (a axis) powerLabel(m, e float64) string {
	if m >= 10 {
		m, e = m/10, e+1
	}
	if e == 0 || -4 < a.lo && a.hi < 5 {
		return linearLabel(m * math.Pow(10, e))
	}
	return fmt.Sprintf("%se%.0f", linearLabel(m), e)
}

// horizontalTicks returns as many ticks as have room side by side.
func (a axis) horizontalTicks(width vg.Length) []plot.Tick {
	for count := 9; ; count-- {
		ticks := a.ticks(count)
		var widest vg.Length
		for _, t := range ticks {
			widest = max(widest, textStyle(smallSize).Width(t.Label))
		}
		if count == 2 || vg.Length(count)*(widest+margin/2) <= width {
			return ticks
		}
	}
}

// apply sets up one of gonum's axes.
func (a axis) apply(to *plot.Axis, label string, ticks []plot.Tick, room vg.Length) {
	to.Min, to.Max, to.Padding = a.lo, a.hi, 0
	to.Label.Text = strings.Join(wrap(label, labelSize, room), "\n")
	to.Label.TextStyle.Font = textStyle(labelSize).Font
	to.Label.Padding = margin / 2
	to.Tick.Label.Font = textStyle(smallSize).Font
	to.Tick.Length = margin / 2
	to.Tick.Marker = plot.ConstantTicks(ticks)
}

// newChart returns an empty chart of the given width with labelled axes.
func newChart(x, y axis, xLabel, yLabel string, width vg.Length) *plot.Plot {
	p := plot.New()
	p.BackgroundColor = nil
	x.apply(&p.X, xLabel, x.horizontalTicks(width*3/4), width*3/4)
	y.apply(&p.Y, yLabel, y.ticks(9), chartHeight*4/5)
	return p
}

// A painter is a plot.Plotter made from a function.
type painter func(draw.Canvas, *plot.Plot)

func (paint painter) Plot(c draw.Canvas, p *plot.Plot) { paint(c, p) }

var (
	gridGrey   = color.Gray{Y: 225}
	legendGrey = color.Gray{Y: 70}
)
