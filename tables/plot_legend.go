package tables

import "gonum.org/v1/plot/vg"

// A legend is set in rows under the chart, where it can hide no data.
type legend struct {
	pageLayout
	rows [][]legendEntry
	used vg.Length // of the last row; 0 starts a new one
	note []string  // the lines under the rows
}

type legendEntry struct {
	text         string
	pen          pen
	line, marker bool
	width        vg.Length
}

// The sample of a line, and the gaps after it and after an entry, grow with the text.
func (l *legend) sampleWidth() vg.Length { return 2.8 * l.small }
func (l *legend) textOffset() vg.Length  { return l.sampleWidth() + l.small/2 }
func (l *legend) entryGap() vg.Length    { return 1.3 * l.small }

func (l *legend) newRow() { l.used = 0 }

// add lists a pen, as it draws the given curve, unless there is no text.
func (l *legend) add(text string, p pen, like Curve, marked bool) {
	if text == "" {
		return
	}
	room := l.width - 2*margin
	e := legendEntry{text: shorten(visible(text), l.small, room-l.textOffset()), pen: p}
	e.line = !like.Marks && len(like.Points) > 1
	e.marker = !e.line || marked
	e.width = l.textOffset() + textWidth(e.text, l.small)
	if l.used == 0 || l.used+e.width > room {
		l.rows, l.used = append(l.rows, nil), 0
	}
	l.rows[len(l.rows)-1] = append(l.rows[len(l.rows)-1], e)
	l.used += e.width + l.entryGap()
}

func (l *legend) height() vg.Length {
	if rows := len(l.rows) + len(l.note); rows > 0 {
		return margin/2 + leading(l.small)*vg.Length(rows)
	}
	return 0
}

func (l *legend) draw(s surface) {
	middle := func(row int) vg.Length { return s.Max.Y - margin/2 - leading(l.small)*(vg.Length(row)+0.5) }
	drop := l.small * digitHeight / 2 // from the middle of a row to its baseline
	for i, row := range l.rows {
		x, y := s.Center().X+l.entryGap()/2, middle(i)
		for _, e := range row {
			x -= (e.width + l.entryGap()) / 2
		}
		for _, e := range row {
			if e.line {
				s.StrokeLine2(e.pen.line, x, y, x+l.sampleWidth(), y)
			}
			if e.marker {
				e.pen.marker.draw(s.Canvas, vg.Point{X: x + l.sampleWidth()/2, Y: y})
			}
			s.write(label{text: e.text, size: l.small}, vg.Point{X: x + l.textOffset(), Y: y - drop})
			x += e.width + l.entryGap()
		}
	}
	for i, line := range l.note {
		s.write(label{text: line, size: l.small, anchor: 0.5, colour: legendGrey}, vg.Point{X: s.Center().X, Y: middle(len(l.rows)+i) - drop})
	}
}
