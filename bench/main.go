//go:build linux

// Command bench runs deeptail side by side with FLINT, Arb, PARI/GP and mpmath,
// checks that the answers agree, and prints the times as Markdown tables.
//
// Usage, from the root of the checkout on Debian:
//
//	go run ./bench [PATTERN]
//
// It installs the peers that are missing with apt-get. PATTERN is a regular
// expression that picks tasks by name. The exit status is 1 if answers differ
// or a command fails. A missed target is reported, and is no failure.
package main

import (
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
	r := runner{dir: dir, startUps: map[string]measurement{}}

	fmt.Print("| task | deeptail | compared with | its time | ratio | with start-up | target |\n|---|--:|---|--:|--:|--:|---|\n")
	for _, c := range comparisons {
		if wanted.MatchString(c.name) {
			if err := r.compare(c); err != nil {
				return fmt.Errorf("%s: %w", c.name, err)
			}
		}
	}
	fmt.Print("\n| command | time | memory | target |\n|---|--:|--:|---|\n")
	for _, s := range sizes {
		if wanted.MatchString(s.arguments) {
			m, err := r.measure(deeptail(s.arguments), true)
			if err != nil {
				return err
			}
			fmt.Printf("| `%s` | %s | %.0f MB | %s |\n", s.arguments, seconds(m.seconds), m.megabytes, verdict(m.megabytes, s.megabytes, " MB"))
		}
	}
	return nil
}

func (r runner) compare(c comparison) error {
	ours, err := r.measure(c.ours, c.memory)
	if err != nil {
		return err
	}
	theirs, err := r.measure(c.theirs, c.memory)
	if err != nil {
		return err
	}
	if c.sameAnswer {
		if err := agree(ours.output, theirs.output); err != nil {
			return err
		}
	}
	a, b, show := ours.seconds, theirs.seconds, seconds
	whole := (a + ours.startUp) / (b + theirs.startUp)
	if c.memory {
		whole = ours.megabytes / theirs.megabytes
		a, b, show = ours.megabytes, theirs.megabytes, func(x float64) string { return fmt.Sprintf("%.0f MB", x) }
	}
	fmt.Printf("| %s | %s | %s | %s | %.3g | %.3g | %s |\n", c.name, show(a), c.against, show(b), a/b, whole, verdict(max(a/b, whole), c.ratio, ""))
	return nil
}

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
