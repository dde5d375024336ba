package transcript

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
)

// A Shell runs the deeptail that is on the path.
type Shell struct {
	Dir string // the working directory
	// Repository, if not empty, supplies the files that arguments name by a path with a slash.
	Repository string
}

// Status returns the exit status that err, the result of running a program, stands for.
func Status(err error) (int, error) {
	if exit, ok := errors.AsType[*exec.ExitError](err); ok {
		return exit.ExitCode(), nil
	}
	return 0, err
}

// Run runs a pipeline, and returns what a terminal would show and the last exit status.
func (s *Shell) Run(ctx context.Context, line string) (output string, status int, err error) {
	stages, target, err := parse(line)
	if err != nil {
		return "", 0, err
	}
	var terminal bytes.Buffer
	pipe := new(bytes.Buffer)
	for i, words := range stages {
		args, err := s.arguments(words)
		if err != nil {
			return "", 0, err
		}
		command := exec.CommandContext(ctx, "deeptail", args...)
		command.Dir, command.Stdin, command.Stdout, command.Stderr = s.Dir, pipe, &terminal, &terminal
		if pipe = new(bytes.Buffer); i < len(stages)-1 || target != "" {
			command.Stdout = pipe
		}
		if status, err = Status(command.Run()); err != nil {
			return "", 0, err
		}
	}
	if target != "" {
		err = os.WriteFile(filepath.Join(s.Dir, target), pipe.Bytes(), 0o666)
	}
	return terminal.String(), status, err
}

// arguments returns the words after the program's name, and fetches the files that they name.
func (s *Shell) arguments(words []string) ([]string, error) {
	if len(words) >= 3 && slices.Equal(words[:3], []string{"go", "run", "./cmd/deeptail"}) {
		words = words[2:]
	} else if len(words) == 0 || words[0] != "deeptail" {
		return nil, fmt.Errorf("%q cannot be replayed: fence the block as sh", strings.Join(words, " "))
	}
	for _, path := range words[1:] {
		if s.Repository == "" || !strings.Contains(path, "/") || !filepath.IsLocal(path) {
			continue
		}
		if contents, err := os.ReadFile(filepath.Join(s.Repository, path)); err == nil {
			path = filepath.Join(s.Dir, path)
			if err := errors.Join(os.MkdirAll(filepath.Dir(path), 0o777), os.WriteFile(path, contents, 0o666)); err != nil {
				return nil, err
			}
		}
	}
	return words[1:], nil
}

// piece is a stretch of a word that every POSIX shell takes literally.
const piece = `'[^']*'|"[^"$\\\x60]*"|[^\s'"$\\\x60|<>;&()*?#]+`

var (
	pieces = regexp.MustCompile(piece)
	token  = regexp.MustCompile(`^(?:[|>]|#.*|(?:` + piece + `)+)`)
)

// parse returns the words of each stage of a pipeline, and the file that takes its output.
func parse(line string) (stages [][]string, target string, err error) {
	stages = [][]string{nil}
	last := ""
	for rest := strings.TrimSpace(line); rest != "" && rest[0] != '#'; rest = strings.TrimSpace(rest[len(last):]) {
		redirected := last == ">"
		switch last = token.FindString(rest); {
		case last == "" || target != "":
			return nil, "", fmt.Errorf("a shell would not take %q literally: quote it", rest)
		case last == "|":
			stages = append(stages, nil)
		case redirected:
			target = unquote(last)
		case last != ">":
			stages[len(stages)-1] = append(stages[len(stages)-1], unquote(last))
		}
	}
	return stages, target, nil
}

func unquote(word string) string {
	return pieces.ReplaceAllStringFunc(word, func(p string) string {
		if p[0] == '"' || p[0] == '\'' {
			return p[1 : len(p)-1]
		}
		return p
	})
}
