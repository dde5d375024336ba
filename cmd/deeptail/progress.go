package main

import (
	"fmt"
	"io"
	"os"
	"sync"
	"time"

	"golang.org/x/term"
)

const (
	patience    = time.Second // work shorter than this shows no progress
	meterPeriod = 200 * time.Millisecond
)

// A meter shows progress on one line, which it rewrites and in the end erases.
type meter struct {
	stop func() // returns once the line is erased; may be called again

	mu          sync.Mutex
	task, unit  string
	done, total int
}

// terminalWidth returns the columns of w, or 0 if it is no terminal.
func terminalWidth(w io.Writer) int {
	file, ok := w.(*os.File)
	if !ok || !term.IsTerminal(int(file.Fd())) {
		return 0
	}
	if width, _, err := term.GetSize(int(file.Fd())); err == nil && width > 0 {
		return width
	}
	return 80
}

// startMeter returns a meter that shows only if standard error is a terminal.
func (c console) startMeter(task, unit string) *meter {
	m := &meter{task: task, unit: unit, stop: func() {}}
	if width := terminalWidth(c.err); width > 0 {
		m.show(c.err, width)
	}
	return m
}

func (m *meter) show(w io.Writer, width int) {
	quit, finished := make(chan struct{}), make(chan struct{})
	m.stop = sync.OnceFunc(func() {
		close(quit)
		<-finished
	})
	go func() {
		defer close(finished)
		start, shown := time.Now(), 0
		for wait := patience; ; wait = meterPeriod {
			select {
			case <-time.After(wait):
				line := m.line(time.Since(start))
				shown = min(max(shown, len(line)), width-1)
				fmt.Fprintf(w, "\r%-*.*s", shown, shown, line)
			case <-quit:
				if shown > 0 {
					fmt.Fprintf(w, "\r%*s\r", shown, "")
				}
				return
			}
		}
	}()
}

func (m *meter) line(elapsed time.Duration) string {
	m.mu.Lock()
	defer m.mu.Unlock()
	if m.total <= 1 {
		return fmt.Sprintf("%s: working, %d s", m.task, elapsed/time.Second)
	}
	return fmt.Sprintf("%s: %d of %d %s, %d s", m.task, m.done, m.total, m.unit, elapsed/time.Second)
}

// report notes how much is done. Reports may come out of order.
func (m *meter) report(done, total int) {
	m.mu.Lock()
	defer m.mu.Unlock()
	m.done, m.total = max(m.done, done), total
}

// restart begins to count something else.
func (m *meter) restart(unit string) {
	m.mu.Lock()
	defer m.mu.Unlock()
	m.unit, m.done, m.total = unit, 0, 0
}
