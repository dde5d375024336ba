package main

import (
	"fmt"
	"math"
	"math/rand/v2"
	"os"
	"path/filepath"
	"strings"
)

// A question is a command line, with the one input file that it may need.
type question struct {
	words      []string
	file, text string
}

// String quotes the words for a shell.
func (q question) String() string {
	line := "deeptail"
	for _, word := range q.words {
		if strings.ContainsAny(word, "()*[]! ") {
			word = "'" + word + "'"
		}
		line += " " + word
	}
	return line
}

func (q question) writeFile(folder string) error {
	if q.file == "" {
		return nil
	}
	if err := os.MkdirAll(folder, 0o755); err != nil {
		return err
	}
	return os.WriteFile(filepath.Join(folder, q.file), []byte(q.text), 0o644)
}

// dice draw the parts of one question.
type dice struct {
	*rand.Rand
	file, text string
}

// draw returns question number i.
func draw(seed uint64, i int) question {
	d := &dice{Rand: rand.New(rand.NewPCG(seed, uint64(i))), file: fmt.Sprintf("input-%d-%d.txt", seed, i)}
	line := pick(d, d.slotted, d.slotted, d.slotted, d.bursty, d.bursty, d.continuous, d.continuous,
		d.links, d.classes, d.series, d.series, d.others)()
	if d.oneIn(5) {
		line += fmt.Sprint(" --digits ", d.size(3, 300))
	}
	q := question{words: strings.Fields(line)}
	if d.text != "" {
		q.file, q.text = d.file, d.text
	}
	return q
}

func pick[T any](d *dice, choices ...T) T { return choices[d.IntN(len(choices))] }

func (d *dice) oneIn(n int) bool { return d.IntN(n) == 0 }

// size returns a whole number from least to most. Small ones are the common ones,
// as in use, but every order of magnitude occurs.
func (d *dice) size(least, most int64) int64 {
	share := d.Float64()
	if !d.oneIn(3) {
		share *= d.Float64()
	}
	return least - 1 + int64(math.Round(math.Pow(float64(most-least+1), share)))
}

// load returns a load below 1, or any load if the queue is finite.
func (d *dice) load(finite bool) string {
	switch {
	case finite && d.oneIn(4):
		return pick(d, "1", "1.001", "1.2", "2")
	case d.oneIn(4):
		return pick(d, "1e-6", "0.001", "0.99", "0.999", "0.9999")
	}
	return fmt.Sprintf("0.%02d", 5+d.IntN(93))
}

func (d *dice) probability() string { return fmt.Sprint("1e-", d.size(2, 100)) }

// shares splits 1 into n fractions. The first is never 0, and others may be.
func (d *dice) shares(n int) []string {
	weights, total := make([]int, n), 0
	for i := range weights {
		if weights[i] = 1 + d.IntN(9); i > 0 && d.oneIn(5) {
			weights[i] = 0
		}
		total += weights[i]
	}
	shares := make([]string, n)
	for i, w := range weights {
		shares[i] = fmt.Sprintf("%d/%d", w, total)
	}
	return shares
}

// save keeps rows as the question's file, and returns its name.
func (d *dice) save(rows [][]string) string {
	var text strings.Builder
	for _, row := range rows {
		text.WriteString(strings.Join(row, " ") + "\n")
	}
	d.text = text.String()
	return d.file
}
