package main

import (
	"io/fs"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/deeptail/deeptail/cmd/deeptail/internal/transcript"
)

const repository = "../.."

// TestDocs replays the console blocks of the README and the manual.
func TestDocs(t *testing.T) {
	replay(t, repository+"/README.md", repository+"/docs/*.md", repository+"/docs/*/*.md")
}

// TestTranscripts replays the transcripts that show every command at work.
func TestTranscripts(t *testing.T) { replay(t, "testdata/transcript/*.md") }

func replay(t *testing.T, patterns ...string) {
	for _, pattern := range patterns {
		paths, err := filepath.Glob(pattern)
		if err != nil {
			t.Fatal(err)
		}
		for _, path := range paths {
			t.Run(filepath.Base(path), func(t *testing.T) {
				t.Parallel()
				page, err := os.ReadFile(path)
				if err != nil {
					t.Fatal(err)
				}
				shell := transcript.Shell{Dir: t.TempDir(), Repository: repository}
				updated, differences, err := shell.Replay(t.Context(), string(page))
				switch {
				case err != nil:
					t.Fatalf("%s:%v", path, err)
				case *update && len(differences) > 0:
					if err := os.WriteFile(path, []byte(updated), 0o666); err != nil {
						t.Fatal(err)
					}
				default:
					for _, d := range differences {
						t.Errorf("%s:%s", path, d)
					}
				}
			})
		}
	}
}

// TestHelpExamples runs the examples of every help page, on the files in testdata/help.
func TestHelpExamples(t *testing.T) {
	for _, name := range append(commands(), "overview") {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			page, err := fs.ReadFile(pages, "help/"+name+".txt")
			if err != nil {
				t.Fatal(err)
			}
			shell := transcript.Shell{Dir: t.TempDir()}
			if err := os.CopyFS(shell.Dir, os.DirFS("testdata/help")); err != nil {
				t.Fatal(err)
			}
			ran := 0
			for line := range strings.Lines(strings.ReplaceAll(string(page), "\\\n", "")) {
				if !strings.HasPrefix(line, "  deeptail ") {
					continue
				}
				ran++
				if strings.Contains(line, "verify --out") {
					continue // the report takes a minute, and package verify tests it
				}
				if output, status, err := shell.Run(t.Context(), line); err != nil || status != exitDone || output == "" {
					t.Errorf("%sexit status %d, error %v, output:\n%s", line, status, err, output)
				}
			}
			if ran == 0 {
				t.Error("the page has no example")
			}
		})
	}
}
