//go:build linux

package main

import (
	"bytes"
	"fmt"
	"math"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"time"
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
	seconds, startUp float64 // the first leaves out the second
	megabytes        float64
	output           string
}

type runner struct {
	dir      string
	startUps map[string]measurement
}

// measure returns the wall time of c less its program's start-up. Its peak
// memory, if that is wanted, takes one more run.
func (r runner) measure(c command, memory bool) (measurement, error) {
	key := strings.Join(c.idle, " ")
	if _, known := r.startUps[key]; !known {
		idle, err := r.fastest(command{words: c.idle})
		if err != nil {
			return idle, err
		}
		r.startUps[key] = idle
	}
	m, err := r.fastest(c)
	if err != nil {
		return m, err
	}
	m.startUp = r.startUps[key].seconds
	m.seconds -= m.startUp
	if memory {
		m.megabytes, err = r.peak(c)
	}
	return m, err
}

// peak returns the resident memory of c. It asks GNU time, since a child of this
// process would inherit its peak.
func (r runner) peak(c command) (megabytes float64, err error) {
	c.words = slices.Concat([]string{"/usr/bin/time", "--format=%M", "--output=peak"}, c.words)
	if _, err := r.once(c); err != nil {
		return 0, err
	}
	text, err := os.ReadFile(filepath.Join(r.dir, "peak"))
	if err != nil {
		return 0, err
	}
	kilobytes, err := strconv.ParseFloat(strings.TrimSpace(string(text)), 64)
	return kilobytes / 1024, err
}

// fastest repeats c for about two seconds and returns its quickest run.
func (r runner) fastest(c command) (measurement, error) {
	best := measurement{seconds: math.Inf(1)}
	for first := time.Now(); time.Since(first) < 2*time.Second; {
		m, err := r.once(c)
		if err != nil {
			return m, err
		}
		if m.seconds < best.seconds {
			best = m
		}
	}
	return best, nil
}

func (r runner) once(c command) (measurement, error) {
	var output, messages bytes.Buffer
	cmd := exec.Command(c.words[0], c.words[1:]...)
	cmd.Dir, cmd.Env = r.dir, append(os.Environ(), c.environment...)
	cmd.Stdin, cmd.Stdout, cmd.Stderr = strings.NewReader(c.input), &output, &messages
	start := time.Now()
	if err := cmd.Run(); err != nil {
		return measurement{}, fmt.Errorf("%s: %w: %s", c.words, err, &messages)
	}
	return measurement{seconds: time.Since(start).Seconds(), output: output.String()}, nil
}
