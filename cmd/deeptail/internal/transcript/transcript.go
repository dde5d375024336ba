// Package transcript replays the terminal sessions that a Markdown page shows,
// so that tests keep the manual true.
//
// In a block fenced as console, a line that starts with "$ " is a command, which
// a final backslash continues on the next line. The lines up to the next command
// are its output, standard error included. A line "..." stands for any lines.
// The blocks of a page share one directory. The commands are:
//
//	deeptail ARG...  also as "go run ./cmd/deeptail"; several may be joined by |, and the last followed by > FILE
//	cat FILE         shows the file or, if there is none, makes it from the lines shown
//	echo $?          shows the last exit status
//
// A failure must show its status, unless that is 2 and the output is one line.
package transcript

import (
	"context"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
)

const (
	prompt     = "$ "
	ellipsis   = "..."
	showStatus = "echo $?"
)

// Replay runs the commands of a page. It describes each output that differs from
// what is shown, and returns the page with the true output in its place.
// Differences and errors start with a line number.
func (s *Shell) Replay(ctx context.Context, page string) (updated string, differences []string, err error) {
	lines := strings.Split(page, "\n")
	var result []string
	inBlock, status := false, 0
	for i := 0; i < len(lines); {
		if !inBlock || isFence(lines[i]) {
			inBlock = !inBlock && strings.TrimSpace(lines[i]) == "```console"
			result, i = append(result, lines[i]), i+1
			continue
		}
		typed, shown := cutStep(lines[i:])
		number := i + 1
		i += len(typed) + len(shown)
		output, err := s.step(ctx, typed, shown, &status)
		refusal := status == 2 && len(output) == 1
		if err == nil && status != 0 && !refusal && (i == len(lines) || strings.TrimSpace(lines[i]) != prompt+showStatus) {
			err = fmt.Errorf("the exit status is %d: show it with %s%s\n%s", status, prompt, showStatus, strings.Join(output, "\n"))
		}
		if err != nil {
			return "", nil, fmt.Errorf("%d: %w", number, err)
		}
		if !matches(shown, output) {
			differences = append(differences, fmt.Sprintf("%d: %s\nshown:\n%s\nprinted:\n%s",
				number, strings.Join(typed, "\n"), strings.Join(shown, "\n"), strings.Join(output, "\n")))
			shown = elideLike(shown, output)
		}
		result = append(append(result, typed...), shown...)
	}
	return strings.Join(result, "\n"), differences, nil
}

func isFence(line string) bool { return strings.HasPrefix(line, "```") }

// cutStep returns the lines of the first command, and those of its output.
func cutStep(lines []string) (typed, shown []string) {
	n := 1
	for n < len(lines) && strings.HasSuffix(lines[n-1], `\`) {
		n++
	}
	end := n
	for end < len(lines) && !isFence(lines[end]) && !strings.HasPrefix(lines[end], prompt) {
		end++
	}
	return lines[:n], lines[n:end]
}

// step returns the output of one command, and replaces *status by its own.
func (s *Shell) step(ctx context.Context, typed, shown []string, status *int) ([]string, error) {
	command, ok := strings.CutPrefix(strings.ReplaceAll(strings.Join(typed, "\n"), "\\\n", ""), prompt)
	if !ok {
		return nil, fmt.Errorf("a console block starts with %q", prompt)
	}
	last := *status
	*status = 0
	if strings.TrimSpace(command) == showStatus {
		return []string{fmt.Sprint(last)}, nil
	}
	if name, ok := strings.CutPrefix(command, "cat "); ok && !strings.Contains(name, "|") {
		path := filepath.Join(s.Dir, strings.TrimSpace(name))
		contents, err := os.ReadFile(path)
		if errors.Is(err, fs.ErrNotExist) {
			if slices.Contains(shown, ellipsis) {
				return nil, fmt.Errorf("no command has written %s, and it is shown only in part", name)
			}
			return shown, os.WriteFile(path, []byte(joinLines(shown)), 0o666)
		}
		return splitLines(string(contents)), err
	}
	output, code, err := s.Run(ctx, command)
	*status = code
	return splitLines(output), err
}

func splitLines(text string) []string {
	if text == "" {
		return nil
	}
	return strings.Split(strings.TrimSuffix(text, "\n"), "\n")
}

// joinLines leaves out white space at the ends of lines and of the text, which a page cannot show.
func joinLines(lines []string) string {
	var b strings.Builder
	for _, line := range lines {
		b.WriteString(strings.TrimRight(line, " \r") + "\n")
	}
	return strings.TrimRight(b.String(), "\n") + "\n"
}

func matches(shown, output []string) bool {
	pattern := "^"
	for line := range strings.Lines(joinLines(shown)) {
		if strings.TrimSpace(line) == ellipsis {
			pattern += `(?:.*\n)*`
		} else {
			pattern += regexp.QuoteMeta(line)
		}
	}
	return regexp.MustCompile(pattern + "$").MatchString(joinLines(output))
}

// elideLike keeps as many lines at each end of output as shown has outside its ellipses.
func elideLike(shown, output []string) []string {
	head := slices.Index(shown, ellipsis)
	tail := 0
	for head >= 0 && shown[len(shown)-1-tail] != ellipsis {
		tail++
	}
	if head < 0 || head+tail >= len(output) {
		return output
	}
	return slices.Concat(output[:head], []string{ellipsis}, output[len(output)-tail:])
}
