package tables

import (
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
)

// A legend is set in rows under the chart, where it can hide no data.
type legend struct {
	rows [][]legendEntry
	used vg.Length // of the last row; 0 starts a new one
	note []string  // the lines under the rows
}

type legendEntry struct {
	label        string
	pen          pen
	line, marker bool
	width        vg.Length
}

const (
	sampleWidth vg.Length = 30
	entryGap    vg.Length = 14
	rowHeight   vg.Length = 15
)

func (l *legend) newRow() { l.used = 0 }

// add lists a pen, as it draws the given curve.
func (l *legend) add(label string, p pen, like Curve) {
	const room, lead = pageWidth - 2*margin, sampleWidth + margin/2
	e := legendEntry{label: shorten(visible(label), smallSize, room-lead), pen: p}
	e.line = !like.Marks && len(like.Points) > 1
	e.marker = !e.line || p.marked
	e.width = lead + textStyle(smallSize).Width(e.label)
	if l.used == 0 || l.used+e.width > room {
		l.rows, l.used = append(l.rows, nil), 0
	}
	l.rows[len(l.rows)-1] = append(l.rows[len(l.rows)-1], e)
	l.used += e.width + entryGap
}

func (l *legend) height() vg.Length {
	if rows := len(l.rows) + len(l.note); rows > 0 {
		return margin/2 + rowHeight*vg.Length(rows)
	}
	return 0
}

func (l *legend) draw(c draw.Canvas) {
	style := textStyle(smallSize)
	style.YAlign = draw.YCenter
	for i, row := range l.rows {
		x, y := c.Center().X+entryGap/2, c.Max.Y-margin/2-rowHeight*(vg.Length(i)+0.5)
		for _, e := range row {
			x -= (e.width + entryGap) / 2
		}
		for _, e := range row {
			if e.line {
				c.StrokeLine2(e.pen.line, x, y, x+sampleWidth, y)
			}
			if e.marker {
				c.DrawGlyphNoClip(e.pen.marker, vg.Point{X: x + sampleWidth/2, Y: y})
			}
			c.FillText(style, vg.Point{X: x + sampleWidth + margin/2, Y: y + style.FontExtents().Descent}, e.label)
			x += e.width + entryGap
		}
	}
	style.XAlign, style.Color = draw.XCenter, legendGrey
	for i, line := range l.note {
		c.FillText(style, vg.Point{X: c.Center().X, Y: c.Max.Y - margin/2 - rowHeight*(vg.Length(len(l.rows)+i)+0.5)}, line)
	}
}
