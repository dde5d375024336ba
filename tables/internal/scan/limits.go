package scan

import "strings"

// MaxFields bounds the words and numbers in a file, and with them the memory
// that its rows take.
const MaxFields = 5_000_000

// marksPerField is the room for the marks of a name, as in ".value_text = 1".
const marksPerField = 3

// MaxRows bounds the rows of a file.
const MaxRows = 1_000_000

// spareLines is the room for titles, a header and the like above MaxRows.
const spareLines = 100

var errTooManyRows = Errorf(0, "the file is past the limit of %d rows; split it", MaxRows)

// countFields counts the separators that may end a field, and apart from them
// the marks that as a rule belong to a name or pad a separator.
func countFields(text string) (fields, marks int) {
	for i := range len(text) {
		switch text[i] {
		case ',', ';', '\t', '\n', '|', '&', '[', '{', '(':
			fields++
		case '_':
			marks++
		case ' ':
			switch {
			case i == 0 || strings.IndexByte(" ,;|&\n", text[i-1]) >= 0:
			case text[i-1] == ':' || text[i-1] == '=' || i+1 < len(text) && strings.IndexByte("=|&", text[i+1]) >= 0:
				marks++
			default:
				fields++
			}
		}
	}
	return fields, marks
}

// overlong reports whether a line holds a list of more than MaxRows items.
func overlong(l Line) bool {
	if len(l.Text) <= MaxRows { // an item takes a byte at the least
		return false
	}
	fields, _ := countFields(l.Text)
	return fields > MaxRows+spareLines
}
