package main

import (
	"os/exec"
	"slices"
	"strconv"
	"strings"
	"testing"
)

func TestEveryScriptHasEveryCommandAndFlag(t *testing.T) {
	for _, shell := range shellNames() {
		status, script, _ := runLine(t, "completion "+shell)
		if status != exitDone {
			t.Fatalf("%s: exit status %d", shell, status)
		}
		words := strings.FieldsFunc(strings.ReplaceAll(script, "-l ", "--"), func(r rune) bool { return strings.ContainsRune(" \t\n'", r) })
		for _, command := range commands() {
			flags, _ := findCommand(command)
			for _, flag := range flags {
				if !slices.Contains(words, command) || !slices.Contains(words, "--"+flag) {
					t.Errorf("%s: the script lacks %s --%s", shell, command, flag)
				}
			}
		}
	}
}

func TestBashCompletes(t *testing.T) {
	bash, err := exec.LookPath("bash")
	if err != nil {
		t.Skip("there is no bash")
	}
	_, script, _ := runLine(t, "completion bash")
	for line, want := range map[string]string{
		"deeptail qu":                  "quantile",
		"deeptail coeffs g":            "g",
		"deeptail clr --bu":            "--buffer --burst",
		"deeptail pole --buf":          "",
		"deeptail tail --of d":         "delay",
		"deeptail tail --arrivals on":  "onoff:",
		"deeptail check a.csv clr --r": "--rate --rtol",
	} {
		last := strconv.Itoa(strings.Count(line, " "))
		program := script + "COMP_WORDS=(" + line + "); COMP_CWORD=" + last + `; _deeptail; echo "${COMPREPLY[*]}"`
		got, err := exec.CommandContext(t.Context(), bash, "-c", program).Output()
		if err != nil || strings.TrimSpace(string(got)) != want {
			t.Errorf("%s: offers %q (error %v), want %q", line, got, err, want)
		}
	}
}
