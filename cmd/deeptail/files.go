package main

// Files in and out.

import (
	"bytes"
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"sync"

	"github.com/deeptail/deeptail/cmd/deeptail/internal/spelling"
	"github.com/deeptail/deeptail/internal/atomicfile"
	"github.com/deeptail/deeptail/tables"
)

// remarks are said on standard error once a run has succeeded, so that a
// refusal stays one line.
type remarks struct {
	mu    sync.Mutex
	lines []string
}

func (r *remarks) add(lines ...string) {
	r.mu.Lock()
	defer r.mu.Unlock()
	r.lines = append(r.lines, lines...)
}

// open reads a file, or standard input for "-".
func (call *invocation) open(path string) (*tables.Sheet, error) {
	if path == "-" {
		if call.inputRead.Swap(true) {
			return nil, errors.New("standard input is named twice: put one of the two in a file")
		}
		return tables.Read("standard input", call.in)
	}
	for _, flag := range []string{"output", "plot"} {
		if target := call.option(flag); target != "" && samePath(path, target) {
			return nil, fmt.Errorf("--%s: would replace the input %s: name another file", flag, path)
		}
	}
	return tables.ReadFile(path)
}

// read hands the file at path to take, and keeps the reader's remarks on it.
func (call *invocation) read(path string, take func(*tables.Sheet) error) error {
	sheet, err := call.open(path)
	if err != nil {
		return err
	}
	err = take(sheet)
	call.remarks.add(sheet.Remarks()...)
	return err
}

func samePath(a, b string) bool {
	x, errA := os.Stat(a)
	y, errB := os.Stat(b)
	if errA == nil && errB == nil {
		return os.SameFile(x, y) && x.Mode().IsRegular()
	}
	return filepath.Clean(a) == filepath.Clean(b)
}

var formatByExtension = map[string]tables.Format{
	".csv": tables.CSV, ".json": tables.JSON, ".tex": tables.LaTeX, ".md": tables.Markdown,
	".go": tables.Go, ".c": tables.C, ".h": tables.C, ".py": tables.Python,
}

// foreignExtensions promise contents that --output does not write.
var foreignExtensions = map[string]string{
	".xlsx": useCSV, ".xls": useCSV, ".ods": useCSV, ".tsv": useCSV, ".svg": usePlot, ".pdf": usePlot, ".png": usePlot,
}

const (
	useCSV  = "end the name in .csv, which spreadsheets open"
	usePlot = "for a picture, give --plot FILE"
)

// format returns the format of the output, and checks that it can be written.
func (call *invocation) format() (tables.Format, error) {
	extension := strings.ToLower(filepath.Ext(call.option("output")))
	if remedy, foreign := foreignExtensions[extension]; foreign && call.option("format") == "" {
		return "", fmt.Errorf("--output: no format goes with %s: %s", extension, remedy)
	}
	implied := formatByExtension[extension]
	name := cmp.Or(call.option("format"), string(implied), string(tables.Terminal))
	format, err := tables.ParseFormat(name)
	if err != nil {
		var known []string
		for _, f := range tables.Formats() {
			known = append(known, string(f))
		}
		return "", fmt.Errorf("--format: %.40q is not known: %s", name, spelling.Advice(name, known))
	}
	return format, call.checkWritable("output")
}

// checkWritable spares the work whose result could not be saved.
func (call *invocation) checkWritable(flag string) error {
	if path := call.option(flag); path != "" && path != "-" {
		if err := atomicfile.Check(path); err != nil {
			return fmt.Errorf("--%s: %w", flag, err)
		}
	}
	return nil
}

// A document is something to write: to a file or, with no path, to standard output.
type document struct {
	flag, path string
	render     func(io.Writer) error
}

func (call *invocation) tableDocument(t *tables.Table, format tables.Format) document {
	t.Command = call.commandLine()
	return call.mainDocument(func(w io.Writer) error { return t.Write(w, format) })
}

func (call *invocation) mainDocument(render func(io.Writer) error) document {
	if path := call.option("output"); path != "-" {
		return document{"format", path, render}
	}
	return document{"format", "", render}
}

// publish renders all documents before it writes any, so that a run that fails
// changes no file. Then it says the remarks.
func (call *invocation) publish(ctx context.Context, m *meter, documents ...document) error {
	contents := make([]bytes.Buffer, len(documents))
	for i, d := range documents {
		if err := d.render(&contents[i]); err != nil {
			return fmt.Errorf("--%s: %w", d.flag, err)
		}
	}
	m.stop()
	for i, d := range documents {
		fill := func(w io.Writer) error { return writeInPieces(ctx, w, contents[i].Bytes()) }
		if d.path == "" {
			if err := fill(call.out); err != nil {
				return err
			}
		} else if err := atomicfile.Write(d.path, fill); err != nil {
			return err
		}
	}
	for _, line := range call.remarks.lines {
		call.say(line)
	}
	return nil
}

// writeInPieces stops soon after an interrupt, however much there is to write.
func writeInPieces(ctx context.Context, w io.Writer, data []byte) error {
	for piece := range slices.Chunk(data, 1<<20) {
		if err := ctx.Err(); err != nil {
			return err
		}
		if _, err := w.Write(piece); err != nil {
			return err
		}
	}
	return nil
}
