//go:build linux

package main

import (
	"bytes"
	"encoding/csv"
	"fmt"
	"math"
	"math/big"
	"os"
	"os/exec"
	"slices"
	"strings"
	"syscall"
	"time"

	"github.com/deeptail/deeptail/precise"
)

// A command is one timed process, and the same program doing nothing.
type command struct {
	words, idle []string
	input       string
	environment []string
}

func deeptail(arguments string, environment ...string) command {
	words := slices.Concat([]string{"./deeptail"}, strings.Fields(arguments), []string{"--format", "csv"})
	return command{words: words, idle: []string{"./deeptail", "--version"}, environment: environment}
}

func pari(call string) command {
	gp := []string{"gp", "--quiet", "--fast", "--stacksize", "1G", "peers/tasks.gp"}
	return command{words: gp, idle: gp, input: call + "\n"}
}

func program(name, arguments string) command {
	return command{words: strings.Fields(name + " " + arguments), idle: strings.Fields(name)}
}

type measurement struct {
	seconds, megabytes float64
	output             string
}

type runner struct {
	dir      string
	startUps map[string]measurement
}

// measure returns the wall time of c less its program's start-up, and its peak memory.
func (r runner) measure(c command) (measurement, error) {
	key := strings.Join(c.idle, " ")
	if _, known := r.startUps[key]; !known {
		idle, err := r.fastest(command{words: c.idle})
		if err != nil {
			return idle, err
		}
		r.startUps[key] = idle
	}
	m, err := r.fastest(c)
	m.seconds -= r.startUps[key].seconds
	return m, err
}

// fastest repeats c for about two seconds and returns its quickest run.
func (r runner) fastest(c command) (measurement, error) {
	best := measurement{seconds: math.Inf(1)}
	for first := time.Now(); time.Since(first) < 2*time.Second; {
		var output, messages bytes.Buffer
		cmd := exec.Command(c.words[0], c.words[1:]...)
		cmd.Dir, cmd.Env = r.dir, append(os.Environ(), c.environment...)
		cmd.Stdin, cmd.Stdout, cmd.Stderr = strings.NewReader(c.input), &output, &messages
		start := time.Now()
		if err := cmd.Run(); err != nil {
			return best, fmt.Errorf("%s: %w: %s", c.words, err, &messages)
		}
		if elapsed := time.Since(start).Seconds(); elapsed < best.seconds {
			best = measurement{elapsed, float64(cmd.ProcessState.SysUsage().(*syscall.Rusage).Maxrss) / 1024, output.String()}
		}
	}
	return best, nil
}

// agree compares the value column of deeptail's CSV with a peer's lines. Fractions
// must be equal, and decimals within one unit of deeptail's last digit.
func agree(ours, theirs string) error {
	rows, err := csv.NewReader(strings.NewReader(ours)).ReadAll()
	if err != nil {
		return err
	}
	lines := strings.Fields(strings.ReplaceAll(theirs, " E", "e"))
	if len(lines) == 0 || len(rows) != len(lines)+1 {
		return fmt.Errorf("deeptail gave %d values and its peer %d", len(rows)-1, len(lines))
	}
	column := slices.Index(rows[0], "value")
	for i, line := range lines {
		if value := rows[i+1][column]; value != line && !withinOneUnit(value, line) {
			return fmt.Errorf("value %d: deeptail gave %.60s and its peer %.60s", i+1, value, line)
		}
	}
	return nil
}

func withinOneUnit(ours, theirs string) bool {
	a, errA := precise.ParseDecimal(ours)
	b, errB := precise.ParseDecimal(theirs)
	if errA != nil || errB != nil || !strings.Contains(ours, ".") {
		return false
	}
	unit, err := precise.ParseRat(fmt.Sprintf("1e%d", a.Exponent()-int64(len(a.Digits()))+1))
	gap := new(big.Rat).Sub(a.Rat(), b.Rat())
	return err == nil && gap.Abs(gap).Cmp(unit) <= 0
}
