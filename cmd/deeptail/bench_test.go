package main

import (
	"io"
	"strings"
	"testing"
)

// BenchmarkSweep measures what the command adds to cheap rows.
func BenchmarkSweep(b *testing.B) {
	for name, line := range map[string]string{
		"buffers": "clr --load 0.8 --buffer 1:1000",
		"servers": "clr --arrivals binomial:16 --servers 4 --load 0.8 --digits 50 --buffer 1:1000",
		"loads":   "mean --load 0.00001:0.5:0.00001 --of queue",
		"json":    "tail --load 0.8 --of queue --at 1:20000 --format json",
	} {
		b.Run(name, func(b *testing.B) {
			for b.Loop() {
				if status := run(b.Context(), strings.Fields(line), console{out: io.Discard, err: b.Output()}); status != exitDone {
					b.Fatalf("exit status %d", status)
				}
			}
		})
	}
}
