package main

import (
	"strings"
	"testing"
	"testing/synctest"
	"time"
)

func TestMeter(t *testing.T) {
	const erased = "\r                        \r"
	for _, c := range []struct {
		name  string
		work  time.Duration
		width int
		want  string
	}{
		{"short work", patience - time.Millisecond, 80, ""},
		{"long work", patience + time.Millisecond, 80, "\rclr: 3 of 10 points, 1 s" + erased},
		{"narrow terminal", patience + time.Millisecond, 5, "\rclr:\r    \r"},
	} {
		synctest.Test(t, func(t *testing.T) {
			var terminal strings.Builder
			m := &meter{task: "clr", unit: "points"}
			m.show(&terminal, c.width)
			m.report(3, 10)
			m.report(2, 10) // a late report
			time.Sleep(c.work)
			m.stop()
			m.stop()
			if got := terminal.String(); got != c.want {
				t.Errorf("%s: the terminal got %q, want %q", c.name, got, c.want)
			}
		})
	}
}

func TestNoMeterOutsideATerminal(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		var log strings.Builder
		m := console{err: &log}.startMeter("clr", "points")
		time.Sleep(time.Minute)
		if m.stop(); log.Len() > 0 {
			t.Errorf("the log got %q", log.String())
		}
	})
}
