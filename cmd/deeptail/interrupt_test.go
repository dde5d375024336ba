//go:build unix

package main

import (
	"context"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"github.com/deeptail/deeptail/cmd/deeptail/internal/transcript"
)

const oldContents = "an earlier result\n"

// oldFile returns the path of a file that is alone in its directory.
func oldFile(t *testing.T) string {
	path := filepath.Join(t.TempDir(), "out.csv")
	if err := os.WriteFile(path, []byte(oldContents), 0o666); err != nil {
		t.Fatal(err)
	}
	return path
}

func expectInterrupted(t *testing.T, status int, stderr, path string) {
	t.Helper()
	if status != exitInterrupted || stderr != "deeptail: interrupted\n" {
		t.Errorf("exit status %d, with the message %q", status, stderr)
	}
	contents, _ := os.ReadFile(path)
	if files, _ := os.ReadDir(filepath.Dir(path)); len(files) != 1 || string(contents) != oldContents {
		t.Errorf("the directory holds %v, and the file %.50q", files, contents)
	}
}

func TestSignal(t *testing.T) {
	for name, endInput := range map[string]bool{"while computing": true, "while waiting for input": false} {
		t.Run(name, func(t *testing.T) {
			path := oldFile(t)
			command := exec.CommandContext(t.Context(), "deeptail", "clr", "--arrivals", "file:-", "--servers", "2",
				"--buffer", "1:100000", "--digits", "100", "--output", path, "--plot", path+".svg")
			var stderr strings.Builder
			command.Stderr = &stderr
			stdin, err := command.StdinPipe()
			if err == nil {
				err = command.Start()
			}
			if err == nil {
				// This is more than a pipe holds, so that deeptail is running once it is written.
				_, err = io.WriteString(stdin, strings.Repeat("# "+strings.Repeat("x", 1000)+"\n", 2000)+"4\n3\n2\n1\n")
			}
			if err == nil && endInput {
				err = stdin.Close()
			}
			if err == nil {
				err = command.Process.Signal(os.Interrupt)
			}
			if err != nil {
				t.Fatal(err)
			}
			status, err := transcript.Status(command.Wait())
			if err != nil {
				t.Fatal(err)
			}
			expectInterrupted(t, status, stderr.String(), path)
		})
	}
}

// A tripwire is a context that is cancelled once a part of the output is on disk.
type tripwire struct {
	context.Context
	cancel context.CancelFunc
	dir    string
}

func (w tripwire) Err() error {
	files, _ := os.ReadDir(w.dir)
	for _, file := range files {
		if info, err := file.Info(); err == nil && info.Size() > int64(len(oldContents)) {
			w.cancel()
		}
	}
	return w.Context.Err()
}

func TestInterruptWhileWriting(t *testing.T) {
	path := oldFile(t)
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	var stderr strings.Builder
	megabytes := []string{"series", "exp(x)", "--n", "0:1500", "--output", path}
	status := run(tripwire{ctx, cancel, filepath.Dir(path)}, megabytes, console{out: io.Discard, err: &stderr})
	expectInterrupted(t, status, stderr.String(), path)
}

// As under "deeptail ... | head", a reader that has gone ends the run in silence.
func TestClosedPipe(t *testing.T) {
	reader, writer, err := os.Pipe()
	if err == nil {
		err = reader.Close()
	}
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() { _ = writer.Close() })
	command := exec.CommandContext(t.Context(), "deeptail", "coeffs", "b", "--n", "1:9")
	var stderr strings.Builder
	command.Stdout, command.Stderr = writer, &stderr
	if err := command.Run(); err == nil || stderr.Len() > 0 {
		t.Errorf("the run ended with %v, and the message %q", err, stderr.String())
	}
}
