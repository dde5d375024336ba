package transcript

import (
	"fmt"
	"slices"
	"strings"
	"testing"
)

func TestParse(t *testing.T) {
	for line, want := range map[string]string{
		`deeptail series "a (b)" --n='1 2'x # why`: `[["deeptail" "series" "a (b)" "--n=1 2x"]] ""`,
		`a 'say "b"'|c - > "d e"`:                  `[["a" "say \"b\""] ["c" "-"]] "d e"`,
	} {
		stages, target, err := parse(line)
		if got := fmt.Sprintf("%q %q", stages, target); err != nil || got != want {
			t.Errorf("%s gives %s, %v; want %s", line, got, err, want)
		}
	}
	for _, line := range []string{`deeptail series exp(x)`, `a 2*x`, `a "$HOME"`, `a 'b`, `a > b c`, `a; b`} {
		if stages, _, err := parse(line); err == nil {
			t.Errorf("%s is taken as %q", line, stages)
		}
	}
}

func TestMatches(t *testing.T) {
	output := []string{"a", "b.", "c"}
	for shown, want := range map[string]bool{
		"a b. c": true, "a ... c": true, "... b. ...": true, "a b. ... c": true,
		"a b.": false, "b. c": false, "a bb c": false, "a ... d": false, "... c a": false, "": false,
	} {
		if got := matches(strings.Fields(shown), output); got != want {
			t.Errorf("matches(%q) = %v", shown, got)
		}
	}
}

func TestReplay(t *testing.T) {
	const start = "```sh\n$ not run\n```\n```console\n$ cat f\n1\n2\n3\n4\n$ cat \\\n  f\n"
	shell := Shell{Dir: t.TempDir()}
	updated, differences, err := shell.Replay(t.Context(), start+"0\n...\n4\n```\n")
	if err != nil || updated != start+"1\n...\n4\n```\n" {
		t.Errorf("the page became %q, with the error %v", updated, err)
	}
	if len(differences) != 1 || !slices.Contains(strings.Fields(differences[0]), "10:") {
		t.Errorf("the differences are %q, want one at line 10", differences)
	}
}
