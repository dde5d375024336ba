package tables

// Text on an image.

import (
	"image/color"
	"math"
	"strings"
	"sync"

	"codeberg.org/go-fonts/liberation/liberationsansregular"
	"golang.org/x/image/font/opentype"
	"gonum.org/v1/plot/font"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
)

// typeface is the one font of all images. gonum's package plot is not used for
// the axes, since importing it would add twelve fonts to every program.
var typeface = sync.OnceValue(func() *opentype.Font {
	parsed, err := opentype.Parse(liberationsansregular.TTF)
	if err != nil {
		panic(err) // the font is part of the program
	}
	return parsed
})

func face(size vg.Length) font.Face {
	return font.Face{Font: font.Font{Typeface: "Liberation", Variant: "Sans", Size: size}, Face: typeface()}
}

func textWidth(s string, size vg.Length) vg.Length {
	f := face(size)
	return f.Width(s)
}

// An exponent is set at this fraction of the size of its base, and raised by this fraction of it.
const (
	exponentScale = 0.75
	exponentRise  = 0.4
)

// A label is one line of text, which may end in an exponent. Nothing in the text is markup.
type label struct {
	text, exponent string
	size           vg.Length
	anchor         vg.Length   // the fraction of the width that lies before the label's position
	vertical       bool        // it reads from the bottom up
	colour         color.Color // nil for black
}

func (l label) width() vg.Length {
	return textWidth(l.text, l.size) + textWidth(l.exponent, l.size*exponentScale)
}

func (l label) ink() color.Color {
	if l.colour == nil {
		return color.Black
	}
	return l.colour
}

// A lettering writes a label with its baseline through a point.
type lettering func(l label, at vg.Point)

// letteringOf returns the lettering that draws with a canvas's own text.
func letteringOf(c draw.Canvas) lettering {
	return func(l label, at vg.Point) {
		c.Push()
		defer c.Pop()
		c.SetColor(l.ink())
		if c.Translate(at); l.vertical {
			c.Rotate(math.Pi / 2)
		}
		start := -l.anchor * l.width()
		c.FillString(face(l.size), vg.Point{X: start}, l.text)
		c.FillString(face(l.size*exponentScale), vg.Point{X: start + textWidth(l.text, l.size), Y: l.size * exponentRise}, l.exponent)
	}
}

// wrap breaks s at spaces into lines no wider than width.
func wrap(s string, size, width vg.Length) []string {
	var lines []string
	for _, word := range strings.Fields(visible(s)) {
		word = shorten(word, size, width)
		if last := len(lines) - 1; last >= 0 && textWidth(lines[last]+" "+word, size) <= width {
			lines[last] += " " + word
		} else {
			lines = append(lines, word)
		}
	}
	return lines
}

// shorten takes out the middle of s until it is no wider than width.
func shorten(s string, size, width vg.Length) string {
	runes := []rune(s)
	for keep := min(len(runes)/2, int(width)); keep > 0 && textWidth(s, size) > width; keep-- {
		s = string(runes[:keep]) + "…" + string(runes[len(runes)-keep:])
	}
	return s
}
