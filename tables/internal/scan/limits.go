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

var (
	errTooManyRows   = &Error{Reason: "the file is past the limit of 1000000 rows; split it"}
	errTooManyFields = &Error{Reason: "the file is past the limit of 5000000 fields; split it"}
)

// countFields counts the separators that may end a field, and apart from them
// the marks that as a rule belong to a name or pad a separator. Commas
// are left out, since a cell may hold many, as "pmf:0.5,0.3,0.2" does. Whatever
// cuts at commas counts its fields as it goes.
func countFields(text string) (fields, marks int) {
	for i := range len(text) {
		switch text[i] {
		case ';', '\t', '\n', '|', '&', '[', '{', '(':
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

// checkLines refuses too many lines, and a line that holds too long a list.
func checkLines(lines []Line) error {
	if len(lines) > MaxRows+spareLines {
		return errTooManyRows
	}
	for _, l := range lines {
		if len(l.Text) <= MaxRows { // an item takes a byte at the least
			continue
		}
		fields, _ := countFields(l.Text)
		if fields += strings.Count(l.Text, ","); fields > MaxFields {
			return errTooManyFields
		} else if fields > MaxRows+spareLines {
			return errTooManyRows
		}
	}
	return nil
}
