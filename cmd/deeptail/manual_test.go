package main

// The parts of the manual that are not transcripts.

import (
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"
)

func manualPage(t *testing.T, name string) string {
	t.Helper()
	page, err := os.ReadFile(filepath.Join(repository, "docs", name))
	if err != nil {
		t.Fatal(err)
	}
	return strings.ReplaceAll(string(page), "\r\n", "\n")
}

// between returns the text of a page from after start up to end.
func between(t *testing.T, page, start, end string) string {
	t.Helper()
	_, rest, found := strings.Cut(page, start)
	text, _, ended := strings.Cut(rest, end)
	if !found || !ended {
		t.Fatalf("the page has nothing between %q and %q", start, end)
	}
	return text
}

func cellsOf(row string) []string { return strings.Split(strings.Trim(row, "| "), " | ") }

// questionsOf returns the commands that a column of the table of models stands for.
func questionsOf(column string) (lines []string) {
	each := func(variables string, questions ...string) {
		for of := range strings.FieldsSeq(variables) {
			for _, question := range questions {
				lines = append(lines, question+" --of "+of)
			}
		}
	}
	beyondMean := []string{"pmf --at 1", "tail --at 1", "variance", "quantile --prob 0.1"}
	switch column {
	case "loss ratio":
		return []string{"clr"}
	case "contents":
		each("system queue", append(beyondMean, "mean")...)
	case "mean times":
		each("delay wait", "mean")
	case "times":
		each("delay wait", beyondMean...)
	default:
		return []string{column}
	}
	return lines
}

func TestTableOfModels(t *testing.T) {
	rows := strings.Split(between(t, manualPage(t, "models.md"), "| model | flags |", "\n\n"), "\n")
	columns := cellsOf(rows[0])
	for _, row := range rows[2:] {
		cells := cellsOf(row)
		flags := strings.NewReplacer("`", "", "map:", "map:testdata/help/", "trace:", "trace:testdata/help/").Replace(cells[1])
		t.Run(cells[0], func(t *testing.T) {
			t.Parallel()
			for i, column := range columns {
				want := map[string]int{"yes": exitDone, "no": exitBadInput}[cells[2+i]]
				for _, question := range questionsOf(column) {
					if status, _, stderr := runLine(t, question+" "+flags+" --digits 3"); status != want {
						t.Errorf("%s: the table says %s, but %s exits with %d: %s", column, cells[2+i], question, status, stderr)
					}
				}
			}
		})
	}
}

func TestManualNamesEveryFlag(t *testing.T) {
	var manual string
	for _, name := range []string{"commands.md", "output.md", "models.md", "expressions.md", "checking.md"} {
		manual += manualPage(t, name)
	}
	named := strings.FieldsFunc(manual, func(r rune) bool { return r != '-' && (r < 'a' || r > 'z') })
	for _, flag := range flagNames() {
		if !slices.Contains(named, "--"+flag) {
			t.Errorf("no page has --%s", flag)
		}
	}
}

// runProgram runs a program of the tutorial in a folder with the given files.
func runProgram(t *testing.T, files map[string]string, program string, args ...string) string {
	t.Helper()
	if _, err := exec.LookPath(program); err != nil {
		t.Skipf("there is no %s", program)
	}
	command := exec.CommandContext(t.Context(), program, args...)
	command.Dir = t.TempDir()
	for name, text := range files {
		if err := os.WriteFile(filepath.Join(command.Dir, name), []byte(text), 0o666); err != nil {
			t.Fatal(err)
		}
	}
	output, err := command.CombinedOutput()
	if err != nil {
		t.Fatalf("%v: %s", err, output)
	}
	return string(output)
}

func TestTutorialInGo(t *testing.T) {
	t.Parallel()
	page := manualPage(t, "tutorial.md")
	output := runProgram(t, map[string]string{
		"go.mod":         "module vectors\n\ngo 1.22\n",
		"vectors.go":     between(t, page, "$ cat vectors.go\n", "```"),
		"erlang_test.go": between(t, page, "```go\n", "```"),
	}, "go", "test", "-v")
	if !strings.Contains(output, "--- PASS: TestErlangC") {
		t.Errorf("the test did not run:\n%s", output)
	}
}

func TestTutorialInPython(t *testing.T) {
	t.Parallel()
	script := between(t, manualPage(t, "tutorial.md"), "```python\n", "```")
	got := runProgram(t, map[string]string{"study.py": script}, "python3", "study.py")
	if want := between(t, script, "# Prints ", "\n"); strings.TrimSpace(got) != want {
		t.Errorf("the script prints %q, and the page says %q", got, want)
	}
}
