// Deeptail computes the far tails of queues, and proves every digit that it prints.
//
// Usage:
//
//	deeptail COMMAND [flags]
//
// It regenerates and judges published results (verify), judges anyone's table
// (check), and computes loss ratios, distributions, poles, series coefficients
// and buffer sizes. "deeptail help" lists the commands, and "deeptail help
// COMMAND" gives the flags and examples of one.
//
// The exit status is 0 when done, 1 when check finds a wrong entry or two of
// verify's own routes disagree, 2 for bad input or input past a limit, 3 when a
// value could not be certified, and 130 after an interrupt.
package main

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"os/signal"
	"runtime"
	"strings"
	"syscall"
	"time"
	"unicode"

	"github.com/deeptail/deeptail/internal/atomicfile"
	"github.com/deeptail/deeptail/precise"
	"github.com/deeptail/deeptail/queue"
)

const (
	exitDone        = 0
	exitWrong       = 1
	exitBadInput    = 2
	exitUncertified = 3
	exitInterrupted = 130
)

// grace is how long an interrupted run has to remove what it was writing. After
// that it can only be inside one long multiplication, or waiting for input.
const grace = 500 * time.Millisecond

// errWrong ends a run whose output has already said what is wrong.
var errWrong = errors.New("a result is wrong")

// A console is the standard streams of a run.
type console struct {
	in       io.Reader
	out, err io.Writer
}

func main() {
	ballast := tuneCollector()
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt, syscall.SIGTERM)
	go func() {
		<-ctx.Done()
		stop()
		time.Sleep(grace)
		if terminalWidth(os.Stderr) > 0 {
			fmt.Fprintln(os.Stderr) // to leave the line of progress
		}
		fmt.Fprintln(os.Stderr, "deeptail: interrupted")
		atomicfile.Abandon()
		os.Exit(exitInterrupted)
	}()
	status := run(ctx, os.Args[1:], console{os.Stdin, os.Stdout, os.Stderr})
	runtime.KeepAlive(ballast)
	os.Exit(status)
}

// run carries out a command line, and returns the exit status.
func run(ctx context.Context, args []string, c console) int {
	call, err := parse(args, c)
	if err == nil {
		err = call.dispatch(ctx)
	}
	switch {
	case err == nil:
		return exitDone
	case errors.Is(err, errWrong):
		return exitWrong
	case ctx.Err() != nil:
		c.say("interrupted")
		return exitInterrupted
	}
	message := err.Error()
	if refusal, ok := errors.AsType[*queue.ParameterError](err); ok {
		message = strings.Replace(message, refusal.Error(), "--"+refusal.Error(), 1)
	}
	c.say(message)
	if errors.Is(err, precise.ErrNotCertified) {
		return exitUncertified
	}
	return exitBadInput
}

func (c console) say(message string) { fmt.Fprintln(c.err, "deeptail:", oneLine(message)) }

// oneLine blanks whatever in a quoted text would break a line or drive a terminal.
func oneLine(message string) string {
	return strings.Map(func(r rune) rune {
		if unicode.IsGraphic(r) {
			return r
		}
		return ' '
	}, message)
}
