package main

import (
	"cmp"
	"context"
	"fmt"
	"maps"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"time"
)

type outcome string

const (
	answered    outcome = "answered"
	refused     outcome = "refused"
	slow        outcome = "slow"
	uncertified outcome = "not certified"
	crashed     outcome = "crashed"
	hung        outcome = "stopped at the timeout"
)

func (o outcome) isFault() bool { return o != answered && o != refused }

type result struct {
	outcome outcome
	cpu     time.Duration
	message string // the first line of the standard error
}

// try runs one command. Its error is that of starting the program.
func try(ctx context.Context, binary string, words []string, o options) (result, error) {
	path, err := filepath.Abs(binary)
	if err != nil {
		return result{}, err
	}
	ctx, cancel := context.WithTimeout(ctx, o.timeout)
	defer cancel()
	var messages strings.Builder
	cmd := exec.CommandContext(ctx, path, words...)
	cmd.Dir, cmd.Stderr = o.folder, &messages
	if err := cmd.Run(); cmd.ProcessState == nil {
		return result{}, err
	}
	state := cmd.ProcessState
	r := result{cpu: state.UserTime() + state.SystemTime()}
	r.outcome = classify(state.ExitCode(), messages.String(), ctx.Err() != nil, r.cpu > o.slow)
	r.message, _, _ = strings.Cut(messages.String(), "\n")
	return r, nil
}

// classify reads the messages too, since a Go panic has the exit status of a refusal.
func classify(status int, messages string, timedOut, wasSlow bool) outcome {
	switch {
	case timedOut:
		return hung
	case status == 3:
		return uncertified
	case status != 0 && status != 2, strings.Contains(messages, "goroutine "), strings.Contains(messages, "panic"):
		return crashed
	case wasSlow:
		return slow
	case status == 2:
		return refused
	}
	return answered
}

// A tally counts outcomes, and refusals by their message without its numbers.
type tally struct {
	outcomes map[outcome]int
	refusals map[string][]question
}

var numbers = regexp.MustCompile(`\d[\d.,/]*(e[-+]?\d+)?`)

func (t *tally) add(q question, r result) {
	if t.outcomes == nil {
		t.outcomes, t.refusals = map[outcome]int{}, map[string][]question{}
	}
	if t.outcomes[r.outcome]++; r.outcome == refused {
		kind := numbers.ReplaceAllString(r.message, "#")
		t.refusals[kind] = append(t.refusals[kind], q)
	}
}

func (t *tally) faults() (n int) {
	for o, count := range t.outcomes {
		if o.isFault() {
			n += count
		}
	}
	return n
}

func (t *tally) summary() string {
	var b strings.Builder
	for _, kind := range slices.SortedFunc(maps.Keys(t.refusals), func(x, y string) int {
		return cmp.Or(len(t.refusals[y])-len(t.refusals[x]), cmp.Compare(x, y))
	}) {
		fmt.Fprintf(&b, "%d refused with %s\n\tsuch as %s\n", len(t.refusals[kind]), kind, t.refusals[kind][0])
	}
	for _, o := range []outcome{answered, refused, slow, uncertified, crashed, hung} {
		fmt.Fprintf(&b, "%6d %s\n", t.outcomes[o], o)
	}
	return b.String()
}
