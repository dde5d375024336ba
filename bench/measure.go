//go:build linux

package main

import (
	"bytes"
	"context"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"syscall"
	"time"
)

const (
	repeatFor = time.Second // a quick command is run again and again for this long
	timeLimit = time.Minute // a command that takes longer has failed
)

// A command is one timed process.
type command struct {
	words       []string
	input       string
	environment []string
}

func program(line string) command { return command{words: strings.Fields(line)} }

func deeptail(arguments string, environment ...string) command {
	return command{words: strings.Fields("./deeptail " + arguments + " --format csv"), environment: environment}
}

func pari(call string) command {
	return command{words: strings.Fields("gp --quiet --fast --stacksize 1G peers/tasks.gp"), input: call + "\n"}
}

func octave(line string) command {
	return program("octave-cli --quiet --norc --no-history peers/" + line)
}

type measurement struct {
	seconds, megabytes float64
	output             string
}

// A runner runs commands in the folder that prepare has filled.
type runner struct {
	dir   string
	known map[string]measurement
}

// remembered measures c, unless an earlier task has.
func (r runner) remembered(c command, measure func(command) (measurement, error)) (measurement, error) {
	key := fmt.Sprint(c)
	if m, ok := r.known[key]; ok {
		return m, nil
	}
	m, err := measure(c)
	if err == nil {
		r.known[key] = m
	}
	return m, err
}

// fastest returns the quickest of the runs that start within repeatFor.
func (r runner) fastest(c command) (measurement, error) {
	return r.remembered(c, func(c command) (measurement, error) {
		start := time.Now()
		best, err := r.once(c)
		for err == nil && time.Since(start) < repeatFor {
			var m measurement
			if m, err = r.once(c); m.seconds < best.seconds {
				best = m
			}
		}
		return best, err
	})
}

// withPeak is fastest with the resident memory too. It asks GNU time, since a
// child of this process would inherit its peak.
func (r runner) withPeak(c command) (measurement, error) {
	c.words = slices.Concat([]string{"/usr/bin/time", "--format=%M", "--output=peak"}, c.words)
	m, err := r.fastest(c)
	if err != nil || m.megabytes > 0 {
		return m, err
	}
	text, err := os.ReadFile(filepath.Join(r.dir, "peak"))
	if err != nil {
		return m, err
	}
	kilobytes, err := strconv.ParseFloat(strings.TrimSpace(string(text)), 64)
	m = measurement{seconds: m.seconds, megabytes: kilobytes / 1024}
	r.known[fmt.Sprint(c)] = m
	return m, err
}

// once runs c with its output in a file, so that reading it takes no processor away from c.
func (r runner) once(c command) (measurement, error) {
	output, err := os.Create(filepath.Join(r.dir, "output"))
	if err != nil {
		return measurement{}, err
	}
	defer func() { _ = output.Close() }()
	ctx, cancel := context.WithTimeout(context.Background(), timeLimit)
	defer cancel()
	var messages bytes.Buffer
	cmd := exec.CommandContext(ctx, c.words[0], c.words[1:]...)
	cmd.Dir, cmd.Env = r.dir, append(os.Environ(), c.environment...)
	cmd.Stdin, cmd.Stdout, cmd.Stderr = strings.NewReader(c.input), output, &messages
	// The time limit ends the whole process group, as GNU time passes no signal on.
	cmd.SysProcAttr = &syscall.SysProcAttr{Setpgid: true}
	cmd.Cancel = func() error { return syscall.Kill(-cmd.Process.Pid, syscall.SIGKILL) }
	start := time.Now()
	err = cmd.Run()
	elapsed := time.Since(start)
	switch {
	case ctx.Err() != nil:
		return measurement{}, fmt.Errorf("%s took more than %v", c.words, timeLimit)
	case err != nil:
		return measurement{}, fmt.Errorf("%s: %w: %.300s", c.words, err, bytes.TrimSpace(messages.Bytes()))
	}
	text, err := os.ReadFile(output.Name())
	return measurement{seconds: elapsed.Seconds(), output: string(text)}, err
}
