package main

import (
	"strings"
	"testing"
	"unicode/utf8"
)

func TestHelpPages(t *testing.T) {
	_, overview, _ := runLine(t, "")
	for _, name := range commands() {
		if !strings.Contains(overview, "\n  "+name+" ") {
			t.Errorf("the overview does not list %s", name)
		}
		status, page, _ := runLine(t, "help "+name)
		if _, same, _ := runLine(t, name+" --help"); status != exitDone || same != page || !strings.Contains(page, "\n  --format FORMAT ") {
			t.Errorf("help %s: exit status %d, with\n%s\nand --help gives\n%s", name, status, page, same)
		}
		for line := range strings.SplitSeq(overview+page, "\n") {
			if utf8.RuneCountInString(line) > helpWidth {
				t.Errorf("help %s: too wide: %s", name, line)
			}
		}
	}
}

func TestVersionOf(t *testing.T) {
	for _, c := range [][3]string{
		{"v1.2.0", "$Format$", "v1.2.0"},
		{"v1.2.0", "2026-01-02-abc", "v1.2.0"},
		{"(devel)", "2026-01-02-abc", "2026-01-02-abc"},
		{"(devel)", "$Format$", "(devel)"},
		{"", "$Format$", "(devel)"},
	} {
		if got := versionOf(c[0], c[1]); got != c[2] {
			t.Errorf("versionOf(%q, %q) = %q, want %q", c[0], c[1], got, c[2])
		}
	}
}
