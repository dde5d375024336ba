package tables

import (
	"errors"
	"fmt"
	"io"
	"os"
	"slices"

	"github.com/deeptail/deeptail/tables/internal/layout"
	"github.com/deeptail/deeptail/tables/internal/scan"
	"github.com/deeptail/deeptail/tables/internal/source"
)

const maxFileSize = 256 << 20

// A Sheet is a file that has been cut into rows. Its methods say what the rows
// mean. It is safe for concurrent use.
type Sheet struct {
	name string
	text string
	contents
	said *remarkLog
}

// A ReadError says what is wrong with a file, and what to do about it.
type ReadError struct {
	Name   string
	Line   int // from 1, or 0 if no one line is at fault
	Reason string
}

// Error returns one line, as "loss.csv:12: cause; remedy".
func (e *ReadError) Error() string {
	if e.Line == 0 {
		return visible(e.Name + ": " + e.Reason)
	}
	return visible(fmt.Sprintf("%s:%d: %s", e.Name, e.Line, e.Reason))
}

// ReadFile is [Read] for the file at path.
func ReadFile(path string) (*Sheet, error) {
	f, err := os.Open(path)
	if err != nil {
		return nil, unreadable(path, err)
	}
	defer func() { _ = f.Close() }()
	if info, err := f.Stat(); err == nil && info.Size() > maxFileSize {
		return nil, tooLarge(path)
	}
	return Read(path, f)
}

// Read reads a table of up to 256 MiB, a million rows and five million fields,
// and tells its format from its contents: CSV with commas, semicolons or tabs, columns split by
// spaces, Markdown, JSON, a b-file, a plain or braced list, LaTeX's tabular,
// equations such as b_{3} = \frac{10}{9} = 1.11111, a printed series, an entry of
// the OEIS, or source code in C, C++, Fortran, Go, Julia, MATLAB, Python or Rust.
// Nothing in the file is run. The text may be in UTF-8, UTF-16 or Windows-1252.
//
// The name appears in errors, and its extension tells the language of source code.
// The errors of Read and of the methods of [Sheet] are of type [*ReadError]. A
// fault of syntax in one line is reported by the method that needs that line.
func Read(name string, r io.Reader) (*Sheet, error) {
	data, err := io.ReadAll(io.LimitReader(r, maxFileSize+1))
	if err != nil {
		return nil, unreadable(name, err)
	}
	if len(data) > maxFileSize {
		return nil, tooLarge(name)
	}
	s := &Sheet{name: name, said: new(remarkLog)}
	if s.text, err = scan.Decode(data); err != nil {
		return nil, s.named(err)
	}
	// A fault in one line may lie outside the lines that a query will pick.
	s.contents = parse(name, s.text)
	if fault, ok := errors.AsType[*scan.Error](s.err); ok && fault.Line == 0 {
		return nil, s.named(fault)
	}
	return s, nil
}

// The contents of a text are one grid, the tables of source code, or a fault.
// A record of lists, as in JSON, is both: a grid with a column for each list, and
// tables that can be picked by name.
type contents struct {
	grid *scan.Grid
	file *source.File
	err  error
}

func parse(name, text string) contents {
	file, err := source.Find(name, text)
	if err != nil || file != nil && slices.ContainsFunc(file.Tables, func(t source.Table) bool { return !t.Keyed }) {
		return contents{file: file, err: err}
	}
	grid, err := scan.Scan(text)
	if err == nil && len(grid.Rows) == 0 {
		err = layout.ErrNoEntries
	}
	switch {
	case err == nil && (file == nil || file.Tables != nil):
		return contents{grid: grid, file: file}
	case err == nil && grid.IsData(): // it only looked like a program
		return contents{grid: grid}
	case file != nil:
		return contents{file: file}
	}
	return contents{err: err}
}

func tooLarge(name string) error {
	return &ReadError{Name: name, Reason: fmt.Sprintf("the file is past the limit of %d MiB; split it", maxFileSize>>20)}
}

func unreadable(name string, err error) error {
	var pathError *os.PathError
	if errors.As(err, &pathError) {
		err = pathError.Err
	}
	return &ReadError{Name: name, Reason: err.Error() + "; name a file that can be read"}
}

// named turns an error about the contents into a [*ReadError].
func (s *Sheet) named(err error) error {
	var e *scan.Error
	if errors.As(err, &e) {
		return &ReadError{s.name, e.Line, e.Reason}
	}
	return err
}

// table finds the one table of the sheet, whose header may have the given names.
func (s *Sheet) table(names ...string) (*layout.Table, error) {
	if s.grid == nil && s.file != nil {
		if main := major(s.file.Tables); len(main) > 1 {
			return nil, scan.Errorf(0, "the file has %s; keep one", describeTables(main))
		}
	}
	grid, err := s.pick(Query{})
	if err != nil {
		return nil, err
	}
	return layout.Arrange(grid, names)
}

// readTable runs a reading on the one table of a sheet, and keeps its remarks.
func readTable[T any](s *Sheet, read func(*layout.Table) (T, error), names ...string) (result T, err error) {
	t, err := s.table(names...)
	if err == nil {
		result, err = read(t)
	}
	if err != nil {
		var none T
		return none, s.named(err)
	}
	s.record(t)
	return result, nil
}
