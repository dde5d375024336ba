package main

import (
	"strings"
	"testing"
)

// Most refusals for size are told from other errors by their wording. Each table
// here has a row within a limit and then one past it.
func TestEachKindOfLimitLeavesARowUnjudged(t *testing.T) {
	for _, c := range []struct{ command, column, within, past string }{
		{"series exp(x)", "n", "1", "20000000"},
		{"series exp(x)", "n", "1", "10000000000000000000"},
		{"series 1/(1-2^1000*x)", "n", "0", "10000"},
		{"coeffs b", "n", "1", "20000000"},
		{"coeffs s --k 60", "n", "60", "9000"},
		{"clr --load 0.8", "buffer", "1", "100000000000000000"},
		{"clr --load 0.8 --buffer 5", "servers", "1", "100000000"},
		{"clr --buffer 5", "load", "0.5", "1e12"},
		{"clr --load 0.8 --time continuous", "buffer", "1", "100000000000000000"},
		{"clr --load 0.5 --arrivals onoff:2 --burst 5", "buffer", "2", "100000000000000000"},
		{"mean --of queue --load 0.95 --digits 100000", "servers", "1", "2000"},
		{"tail --load 1e-100 --of system", "at", "1", "900000000000000000"},
		{"tail --load 0.7 --high-share 0.5 --class low --of delay", "at", "1", "100000000000"},
		{"tail --link-loads 0.5,0.125 --of queue", "at", "1", "100000000000"},
		{"tail --load 0.5 --time continuous --of wait", "at", "1", "1e30"},
		{"mean --load 0.5 --of queue", "links", "2", "100000000"},
	} {
		file := c.column + ",value\n" + c.within + ",7\n" + c.past + ",7\n"
		status, out, remarks := piped(t, file, "check -", c.command)
		if status != exitWrong || !strings.Contains(out, "1 unjudged") || !strings.Contains(out, " limit") {
			t.Errorf("%s with %s = %s: status %d\n%s%s", c.command, c.column, c.past, status, out, remarks)
		}
	}
}

func TestABadRowIsNoLimit(t *testing.T) {
	if status, out, remarks := piped(t, "load,value\n0.5,7\n-1,7\n", "check - clr --buffer 5"); status == exitWrong || !strings.Contains(remarks, ":3: ") {
		t.Errorf("status %d\n%s%s", status, out, remarks)
	}
}
