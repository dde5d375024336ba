package tables

import (
	"math"
	"strconv"
	"strings"

	"gonum.org/v1/plot/vg"
)

// An axis spans coordinates from lo to hi. On a log axis they are decimal
// logarithms, so that the values need not fit a float64.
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

// A tick marks a coordinate. A minor tick has an empty label.
type tick struct {
	at float64
	label
}

// ticks returns at most about count labelled ticks.
func (a axis) ticks(count int) []tick {
	step := roundStep((a.hi - a.lo) / float64(count))
	var ticks []tick
	switch {
	case !a.log:
		if a.whole {
			step = max(step, 1)
		}
		for _, x := range multiples(step, a.lo, a.hi) {
			ticks = append(ticks, tick{x, numberLabel(x)})
		}
	case a.hi-a.lo >= 1:
		for _, e := range multiples(max(step, 1), a.lo, a.hi) {
			ticks = append(ticks, tick{e, a.powerLabel(1, e)})
		}
		if step <= 1 {
			ticks = append(ticks, a.ticksWithinDecades(len(ticks) < 3)...)
		}
	default: // less than a decade: round multiples of its power of ten
		e := math.Floor(a.lo)
		lo, hi := math.Pow(10, a.lo-e), math.Pow(10, a.hi-e)
		for _, m := range multiples(roundStep((hi-lo)/float64(count)), lo, hi) {
			ticks = append(ticks, tick{e + math.Log10(m), a.powerLabel(m, e)})
		}
	}
	return ticks
}

// ticksWithinDecades marks 2 to 9 times each power of ten, and may label 2 and 5.
func (a axis) ticksWithinDecades(labelled bool) []tick {
	var ticks []tick
	for _, e := range multiples(1, a.lo-1, a.hi) {
		for m := 2.0; m < 10; m++ {
			t := tick{at: e + math.Log10(m)}
			if labelled && (m == 2 || m == 5) {
				t.label = a.powerLabel(m, e)
			}
			if a.lo <= t.at && t.at <= a.hi {
				ticks = append(ticks, t)
			}
		}
	}
	return ticks
}

// numberLabel spells x, in full or with a power of ten, whichever is shorter. It
// hides the rounding error of a tick's position.
func numberLabel(x float64) label {
	x, _ = strconv.ParseFloat(strconv.FormatFloat(x, 'g', 14, 64), 64)
	full, short := strconv.FormatFloat(x, 'f', -1, 64), strconv.FormatFloat(x, 'e', -1, 64)
	if len(full) <= len(short)+1 {
		return label{text: withMinus(full)}
	}
	significand, exponent, _ := strings.Cut(short, "e")
	e, _ := strconv.ParseFloat(exponent, 64)
	return timesPowerOfTen(significand, e)
}

func timesPowerOfTen(significand string, e float64) label {
	text := withMinus(significand) + "×10"
	if strings.TrimPrefix(significand, "-") == "1" {
		text = withMinus(significand) + "0"
	}
	return label{text: text, exponent: withMinus(strconv.FormatFloat(e, 'f', 0, 64))}
}

func withMinus(s string) string { return strings.Replace(s, "-", "−", 1) }

// powerLabel spells m times ten to the e: in full, if that is short all along the axis.
func (a axis) powerLabel(m, e float64) label {
	if m >= 10 {
		m, e = m/10, e+1
	}
	if e == 0 || -3 < a.lo && a.hi < 4 {
		return numberLabel(m * math.Pow(10, e))
	}
	return timesPowerOfTen(strconv.FormatFloat(m, 'g', 14, 64), e)
}

// widest returns the width of the widest label.
func widest(ticks []tick, size vg.Length) (width vg.Length) {
	for _, t := range ticks {
		t.size = size
		width = max(width, t.width())
	}
	return width
}

// maxTicks is about the most labelled ticks on an axis.
const maxTicks = 9

// horizontalTicks returns as many ticks as have room side by side.
func (a axis) horizontalTicks(width, size vg.Length) []tick {
	for count := maxTicks; ; count-- {
		if ticks := a.ticks(count); count == 2 || vg.Length(count)*(widest(ticks, size)+size) <= width {
			return ticks
		}
	}
}

// verticalTicks returns as many ticks as have room above each other.
func (a axis) verticalTicks(height, size vg.Length) []tick {
	return a.ticks(min(maxTicks, max(3, int(height/(2*size)))))
}
