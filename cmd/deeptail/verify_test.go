package main

import (
	"encoding/json"
	"html"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"
)

// succeed runs a command line that must exit with 0, and returns its output.
func succeed(t *testing.T, args ...string) string {
	t.Helper()
	var out, messages strings.Builder
	if status := run(t.Context(), args, console{strings.NewReader(""), &out, &messages}); status != exitDone || out.Len() == 0 {
		t.Errorf("deeptail %s: status %d after %d bytes: %s", strings.Join(args, " "), status, out.Len(), messages.String())
	}
	return out.String()
}

func TestEveryCommandOfTheReportRuns(t *testing.T) {
	var findings []struct{ ID string }
	if err := json.Unmarshal([]byte(succeed(t, "verify", "--format", "json")), &findings); err != nil {
		t.Fatal(err)
	}
	// Naming each claim runs all the verify commands at once, and leaves out the figures.
	var ids []string
	for _, f := range findings {
		ids = append(ids, f.ID)
	}
	dir := t.TempDir()
	succeed(t, append([]string{"verify", "--out", dir}, ids...)...)
	page, err := os.ReadFile(filepath.Join(dir, "report.html"))
	if err != nil {
		t.Fatal(err)
	}

	blocks := regexp.MustCompile(`<pre>deeptail verify (\S+?)(?:\ndeeptail (.*))?</pre>`).FindAllStringSubmatch(string(page), -1)
	if len(blocks) != len(ids) || len(ids) == 0 {
		t.Errorf("%d claims have %d blocks of commands", len(ids), len(blocks))
	}
	done := map[string]bool{"": true}
	for _, block := range blocks {
		if !slices.Contains(ids, block[1]) {
			t.Errorf("there is no claim %s", block[1])
		}
		// No argument has a space, so quotes only protect it from the shell.
		if command := strings.ReplaceAll(html.UnescapeString(block[2]), `"`, ""); !done[command] {
			done[command] = true
			succeed(t, strings.Fields(command)...)
		}
	}
}
