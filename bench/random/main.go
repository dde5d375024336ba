// Command random looks for ordinary questions that deeptail answers badly. It
// draws seeded commands inside the documented limits, over every model, and
// lists those that are slow, hang, panic or cannot certify their answer. It
// also counts the refusals by their message, with an example of each.
//
// Usage, from the root of the checkout:
//
//	go build -o deeptail ./cmd/deeptail
//	go run ./bench/random [flags] ./deeptail
//
// Command number i depends on the seed and on i alone, so a run can be split or
// resumed with -from. With -list the commands are printed and not run. The
// exit status is 1 if a fault was found.
package main

import (
	"context"
	"errors"
	"flag"
	"fmt"
	"os"
	"os/signal"
	"regexp"
	"time"
)

type options struct {
	seed          uint64
	from, count   int
	match         string
	folder        string
	slow, timeout time.Duration
	list          bool
}

func main() {
	var o options
	flag.Uint64Var(&o.seed, "seed", 1, "the seed of the commands")
	flag.IntVar(&o.from, "from", 0, "the number of the first command")
	flag.IntVar(&o.count, "n", 1000, "how many commands to draw")
	flag.StringVar(&o.match, "match", "", "run only the commands that match this regular expression")
	flag.StringVar(&o.folder, "files", "", "keep the input files in this folder, to repeat a command by hand")
	flag.DurationVar(&o.slow, "slow", 5*time.Second, "the processor time from which a command is slow")
	flag.DurationVar(&o.timeout, "timeout", 20*time.Second, "the time after which a command is stopped")
	flag.BoolVar(&o.list, "list", false, "print the commands and run nothing")
	flag.Parse()
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt)
	err := run(ctx, o, flag.Arg(0))
	stop()
	if err != nil {
		fmt.Fprintln(os.Stderr, "random:", err)
		os.Exit(1)
	}
}

func run(ctx context.Context, o options, binary string) error {
	wanted, err := regexp.Compile(o.match)
	if err != nil {
		return err
	}
	if binary == "" && !o.list {
		return errors.New("name the program to run, as in: go run ./bench/random -n 100 ./deeptail")
	}
	if o.folder == "" {
		if o.folder, err = os.MkdirTemp("", "deeptail-random"); err != nil {
			return err
		}
		defer func() { _ = os.RemoveAll(o.folder) }()
	}
	var t tally
	for i := o.from; i < o.from+o.count && ctx.Err() == nil; i++ {
		q := draw(o.seed, i)
		if !wanted.MatchString(q.String()) {
			continue
		}
		if err := q.writeFile(o.folder); err != nil {
			return err
		}
		if o.list {
			fmt.Println(q)
			continue
		}
		r, err := try(ctx, binary, q.words, o)
		if ctx.Err() != nil {
			break
		}
		if err != nil {
			return err
		}
		if t.add(q, r); r.outcome.isFault() {
			fmt.Printf("%d: %s after %.1f s of processor time: %s\n\t%s\n", i, r.outcome, r.cpu.Seconds(), q, r.message)
		}
	}
	if o.list {
		return nil
	}
	fmt.Print(t.summary())
	if faults := t.faults(); faults > 0 {
		return fmt.Errorf("%d commands have a fault", faults)
	}
	return nil
}
