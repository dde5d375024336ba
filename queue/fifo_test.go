package queue

import (
	"errors"
	"math/big"
	"os"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/deeptail/deeptail/precise"
)

// fifoCase is a quantity and its model, written as on the command line.
type fifoCase string

func (c fifoCase) flag(name, fallback string) string {
	words := strings.Fields(string(c))
	for i, word := range words {
		if word == "--"+name {
			return words[i+1]
		}
	}
	return fallback
}

func (c fifoCase) number(name, fallback string) int {
	n, _ := strconv.Atoi(c.flag(name, fallback))
	return n
}

func (c fifoCase) model() (*FIFO, error) {
	servers, service := c.number("servers", "1"), c.number("service", "1")
	mean, err := precise.ParseRat(c.flag("load", "1"))
	if err != nil {
		return nil, err
	}
	mean.Mul(mean, big.NewRat(int64(servers), int64(service)))
	name, parameter, _ := strings.Cut(c.flag("arrivals", "poisson"), ":")
	order, _ := strconv.Atoi(parameter)
	var a Arrivals
	switch name {
	case "poisson":
		a, err = Poisson(mean)
	case "geometric":
		a, err = Geometric(mean)
	case "binomial":
		a, err = Binomial(order, mean)
	case "negbinomial":
		a, err = Polya(ratOf(parameter), mean)
	default:
		var masses []*big.Rat
		for text := range strings.SplitSeq(parameter, ",") {
			mass, _ := precise.ParseRat(text)
			masses = append(masses, mass)
		}
		a, err = Listed(masses)
	}
	if err != nil {
		return nil, err
	}
	return NewFIFO(a, servers, service)
}

func (c fifoCase) quantity() (Quantity, error) {
	q, err := c.model()
	if err != nil {
		return Quantity{}, err
	}
	name := strings.Fields(string(c))[0]
	if name == "pole" {
		return q.Pole()
	}
	d, err := q.Distribution(Variable(c.flag("of", "queue")))
	switch {
	case err != nil:
		return Quantity{}, err
	case name == "mean":
		return d.Mean(), nil
	case name == "variance":
		return d.Variance(), nil
	case name == "pmf":
		return d.PMF(int64(c.number("at", "0")))
	}
	return d.Tail(int64(c.number("at", "0")))
}

func (c fifoCase) value(t testing.TB, digits int) (precise.Decimal, error) {
	quantity, err := c.quantity()
	if err != nil {
		return precise.Decimal{}, err
	}
	x, err := quantity.By(Method(c.flag("method", "exact")), c.number("terms", "0"))
	if err != nil {
		return precise.Decimal{}, err
	}
	return x.Decimal(t.Context(), digits)
}

// checkFIFOLines checks lines of "ARGUMENTS = VALUE" to the value's digits, and at most 35.
func checkFIFOLines(t *testing.T, lines string) {
	for line := range strings.Lines(lines) {
		arguments, text, ok := strings.Cut(strings.TrimSpace(line), " = ")
		if !ok || arguments[0] == '#' {
			continue
		}
		t.Run(arguments, func(t *testing.T) {
			given, err := precise.ParseDecimal(text)
			if err != nil {
				t.Fatal(err)
			}
			digits := min(len(given.Digits()), 35)
			want, _ := given.Ball(200).Round(digits, precise.Nearest)
			if got, err := fifoCase(arguments).value(t, digits); err != nil || got != want {
				t.Errorf("got %v, %v; want %v", got, err, want)
			}
		})
	}
}

func TestFIFOReferenceValues(t *testing.T) {
	lines, err := os.ReadFile("testdata/fifo.txt")
	if err != nil {
		t.Fatal(err)
	}
	checkFIFOLines(t, string(lines))
}

func TestFIFOTailsAtTheEdgeOfTheRange(t *testing.T) {
	// The tail is about ζ^−n, and ζ is about 8e340005.
	if tail, err := fifoCase("tail --load 1e-340000 --at 1000000000000").value(t, 5); err != nil || tail.Exponent()/1e12 != -340005 {
		t.Errorf("got %v, %v", tail, err)
	}
	_, err := fifoCase("tail --load 1e-400000 --at 1000000000000").value(t, 5)
	if refusal, ok := errors.AsType[*ParameterError](err); !ok || refusal.Parameter != "at" {
		t.Errorf("a tail below the range gives %v", err)
	}
}

func TestFIFOPoleBeyondFloat64(t *testing.T) {
	pole, err := fifoCase("pole --load 1e-400").quantity()
	if err != nil || slices.Contains(pole.Methods(), Float64) {
		t.Errorf("got the methods %v, %v", pole.Methods(), err)
	}
}

func TestFIFORefusesBadParameters(t *testing.T) {
	for c, parameter := range map[fifoCase]string{
		"mean --load 1":                              "load",
		"mean --load 0":                              "load",
		"mean --load 0.5 --servers 2001":             "servers",
		"mean --load 0.5 --service 1001":             "service",
		"mean --load 0.5 --of length":                "of",
		"mean --arrivals pmf:0.5,0.4":                "arrivals",
		"mean --arrivals pmf:1.5,-0.5":               "arrivals",
		"mean --arrivals pmf:1,0":                    "arrivals",
		"mean --arrivals binomial:2 --servers 3":     "load",
		"pole --arrivals pmf:0.5,0.5":                "arrivals",
		"tail --load 0.5 --at 1000000000001":         "at",
		"tail --load 0.5 --at 20000 --digits 100000": "at",
	} {
		_, err := c.value(t, c.number("digits", "20"))
		if refusal, ok := errors.AsType[*ParameterError](err); !ok || refusal.Parameter != parameter {
			t.Errorf("%s: got %v, want a refusal of %s", c, err, parameter)
		}
	}
}

func BenchmarkFIFOMeanOfManyServers(b *testing.B) {
	for b.Loop() {
		if _, err := fifoCase("mean --servers 1000 --load 0.95").value(b, 50); err != nil {
			b.Fatal(err)
		}
	}
}

func BenchmarkFIFOPoleToManyDigits(b *testing.B) {
	for b.Loop() {
		if _, err := fifoCase("pole --load 0.8").value(b, 10_000); err != nil {
			b.Fatal(err)
		}
	}
}
