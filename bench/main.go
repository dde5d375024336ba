//go:build linux

// Command bench runs deeptail side by side with FLINT, Arb, PARI/GP, Octave and
// mpmath, checks that the answers agree, and prints the times as Markdown
// tables. Every time is that of a whole process, start-up included.
//
// Usage, from the root of the checkout on Debian:
//
//	go run ./bench [PATTERN]
//
// It installs the peers that are missing with apt-get. PATTERN is a regular
// expression that picks tasks by name. A task that fails or disagrees with its
// peer is marked so, the others still run, and the exit status is then 1. A
// missed target is reported, and is no failure.
//
// The command in the folder random looks for slow inputs.
package main

import (
	"errors"
	"fmt"
	"os"
	"regexp"
	"strings"
)

func main() {
	if err := run(strings.Join(os.Args[1:], " ")); err != nil {
		fmt.Fprintln(os.Stderr, "bench:", err)
		os.Exit(1)
	}
}

func run(pattern string) error {
	wanted, err := regexp.Compile(pattern)
	if err != nil {
		return err
	}
	dir, err := os.MkdirTemp("", "deeptail-bench")
	if err != nil {
		return err
	}
	defer func() { _ = os.RemoveAll(dir) }()
	if err := prepare(dir); err != nil {
		return err
	}
	r := runner{dir: dir, known: map[string]measurement{}}

	var failures []error
	// row prints the cells that follow a task's name, or marks the task as failed.
	row := func(name string, cells func() (string, error)) {
		if !wanted.MatchString(name) {
			return
		}
		text, err := cells()
		if err != nil {
			text, failures = "**failed**", append(failures, fmt.Errorf("%s: %w", name, err))
		}
		fmt.Printf("| %s | %s |\n", name, text)
	}
	fmt.Print("| task | deeptail | compared with | its time | ratio | target |\n|---|--:|---|--:|--:|---|\n")
	for _, c := range comparisons {
		row(c.name, func() (string, error) { return r.compare(c) })
	}
	fmt.Print("\n| command | time | memory | target |\n|---|--:|--:|---|\n")
	for _, s := range sizes {
		row("`"+s.arguments+"`", func() (string, error) { return r.size(s) })
	}
	return errors.Join(failures...)
}

// compare returns the cells of a comparison.
func (r runner) compare(c comparison) (string, error) {
	for _, arguments := range c.inputs {
		if _, err := r.remembered(deeptail(arguments), r.once); err != nil {
			return "", err
		}
	}
	measure := r.fastest
	if c.memory {
		measure = r.withPeak
	}
	ours, err := measure(c.ours)
	if err != nil {
		return "", err
	}
	theirs, err := measure(c.theirs)
	if err != nil {
		return "", err
	}
	if c.same != nil {
		if err := agree(ours.output, theirs.output, c.same); err != nil {
			return "", err
		}
	}
	a, b, show := ours.seconds, theirs.seconds, seconds
	if c.memory {
		a, b, show = ours.megabytes, theirs.megabytes, megabytes
	}
	return fmt.Sprintf("%s | %s | %s | %.3g | %s", show(a), c.against, show(b), a/b, verdict(a/b, c.ratio, "")), nil
}

// size returns the cells of a run on its own.
func (r runner) size(s size) (string, error) {
	m, err := r.withPeak(deeptail(s.arguments))
	target := verdict(m.megabytes, s.megabytes, " MB") + verdict(m.seconds, s.seconds, " s")
	return fmt.Sprintf("%s | %s | %s", seconds(m.seconds), megabytes(m.megabytes), target), err
}

func megabytes(x float64) string { return fmt.Sprintf("%.0f MB", x) }

func verdict(got, most float64, unit string) string {
	switch {
	case most == 0:
		return ""
	case got <= most:
		return fmt.Sprintf("≤ %g%s, met", most, unit)
	}
	return fmt.Sprintf("≤ %g%s, **missed**", most, unit)
}

func seconds(s float64) string {
	if s < 1 {
		return fmt.Sprintf("%.3g ms", 1000*s)
	}
	return fmt.Sprintf("%.3g s", s)
}
