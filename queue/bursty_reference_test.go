package queue

import (
	"cmp"
	"math/big"
	"os"
	"strconv"
	"strings"
	"testing"

	"github.com/deeptail/deeptail/precise"
)

// A burstyLine is a question as the command would take it, with its matrices written in place.
type burstyLine string

func (l burstyLine) flag(name, fallback string) string {
	_, rest, _ := strings.Cut(string(l), " --"+name+" ")
	value, _, _ := strings.Cut(rest, " ")
	return cmp.Or(value, fallback)
}

func (l burstyLine) whole(name, fallback string) int64 {
	return orFail(strconv.ParseInt(l.flag(name, fallback), 10, 64))
}

func burstyMatrix(text string) (rows [][]*big.Rat) {
	for row := range strings.SplitSeq(text, ";") {
		var entries []*big.Rat
		for entry := range strings.SplitSeq(row, ",") {
			entries = append(entries, ratOf(entry))
		}
		rows = append(rows, entries)
	}
	return rows
}

func (l burstyLine) source() (*Source, error) {
	switch kind, text, _ := strings.Cut(l.flag("arrivals", ""), ":"); kind {
	case "onoff":
		mean := new(big.Rat).Mul(ratOf(l.flag("load", "")), ratOf(l.flag("servers", "1")))
		return OnOff(orFail(strconv.Atoi(text)), ratOf(l.flag("burst", "")), ratOf(l.flag("peak", "1")), mean)
	case "mmpp":
		var transitions [][]*big.Rat
		var means []*big.Rat
		for _, row := range burstyMatrix(text) {
			transitions, means = append(transitions, row[:len(row)-1]), append(means, row[len(row)-1])
		}
		return MMPP(transitions, means)
	case "trace":
		var cells []int64
		for _, n := range burstyMatrix(text)[0] {
			cells = append(cells, n.Num().Int64())
		}
		return Trace(cells)
	default:
		var blocks [][][]*big.Rat
		for block := range strings.SplitSeq(text, "|") {
			blocks = append(blocks, burstyMatrix(block))
		}
		return DBMAP(blocks)
	}
}

func (l burstyLine) queue() (*Bursty, error) {
	s, err := l.source()
	if err != nil {
		return nil, err
	}
	return NewBursty(s, int(l.whole("servers", "1")))
}

// ask puts the question to a queue, and ignores what the line says of the arrivals.
func (l burstyLine) ask(q *Bursty) (Quantity, error) {
	command, _, _ := strings.Cut(string(l), " ")
	distribution := q.Distribution
	if command == "pole" {
		return q.Pole()
	}
	if l.flag("buffer", "") != "" {
		f, err := q.WithBuffer(l.whole("buffer", ""))
		if err != nil {
			return Quantity{}, err
		}
		if distribution = f.Distribution; command == "clr" {
			return f.LossRatio()
		}
	}
	d, err := distribution(Variable(l.flag("of", "system")))
	switch {
	case err != nil:
		return Quantity{}, err
	case command == "mean":
		return d.Mean(), nil
	case command == "variance":
		return d.Variance(), nil
	case command == "pmf":
		return d.PMF(l.whole("at", ""))
	}
	return d.Tail(l.whole("at", ""))
}

func (l burstyLine) real() (precise.Real, error) {
	q, err := l.queue()
	if err != nil {
		return nil, err
	}
	x, err := l.ask(q)
	if err != nil {
		return nil, err
	}
	return x.By(Method(l.flag("method", "exact")), 0)
}

// checkBurstyLines checks lines of QUESTION = VALUE, to all digits of the value.
func checkBurstyLines(t *testing.T, lines string) {
	t.Helper()
	for line := range strings.Lines(lines) {
		question, text, ok := strings.Cut(strings.TrimSpace(line), " = ")
		if !ok {
			continue
		}
		want := orFail(precise.ParseDecimal(text))
		x, err := burstyLine(question).real()
		if err != nil {
			t.Errorf("%s: %v", question, err)
		} else if got, err := x.Decimal(t.Context(), len(want.Digits())); err != nil || got != want {
			t.Errorf("%s = %v, %v; want %v", question, got, err, want)
		}
	}
}

func TestBurstyReferenceValues(t *testing.T) {
	checkBurstyLines(t, string(orFail(os.ReadFile("testdata/bursty.txt"))))
}

func BenchmarkBursty(b *testing.B) {
	const sources = "--arrivals onoff:32 --burst 10 --load 0.8 --servers 4"
	for name, line := range map[string]burstyLine{
		"loss":     "clr " + sources + " --buffer 1000",
		"far loss": "clr " + sources + " --buffer 1000000000",
		"mean":     "mean " + sources,
	} {
		b.Run(name, func(b *testing.B) {
			for b.Loop() {
				orFail(orFail(line.real()).Decimal(b.Context(), 20))
			}
		})
	}
}
