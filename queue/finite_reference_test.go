package queue

import (
	"math/big"
	"os"
	"strconv"
	"strings"
	"testing"

	"github.com/deeptail/deeptail/precise"
)

// orFail is for calls whose failure would be a fault in the test's own set-up.
func orFail[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

func ratOf(text string) *big.Rat { return orFail(precise.ParseRat(text)) }

// slottedQueue builds a queue from a law as the command names it.
func slottedQueue(arrivals, load string, servers int) *FIFO {
	family, parameter, _ := strings.Cut(arrivals, ":")
	if family == "pmf" {
		var masses []*big.Rat
		for mass := range strings.SplitSeq(parameter, ",") {
			masses = append(masses, ratOf(mass))
		}
		return orFail(NewFIFO(orFail(Listed(masses)), servers, 1))
	}
	mean := ratOf(load)
	mean.Mul(mean, big.NewRat(int64(servers), 1))
	var a Arrivals
	switch family {
	case "poisson":
		a = orFail(Poisson(mean))
	case "geometric":
		a = orFail(Geometric(mean))
	case "binomial":
		a = orFail(Binomial(orFail(strconv.Atoi(parameter)), mean))
	case "negbinomial":
		a = orFail(Polya(ratOf(parameter), mean))
	}
	return orFail(NewFIFO(a, servers, 1))
}

// finiteQuantity returns what a line of testdata/finite.txt asks for.
func finiteQuantity(words []string) Quantity {
	flags := map[string]string{"--servers": "1", "--buffer": "0"}
	for i := 1; i < len(words); i += 2 {
		flags[words[i]] = words[i+1]
	}
	servers, k := orFail(strconv.Atoi(flags["--servers"])), ratOf(flags["--buffer"]).Num().Int64()
	of := Variable(flags["--of"])
	var d *Distribution
	if flags["--time"] == "continuous" {
		c := orFail(NewContinuous(ratOf(flags["--load"]), servers))
		switch words[0] {
		case "clr":
			return orFail(c.LossRatio(k, DeterministicService()))
		case "tail":
			return orFail(orFail(c.Time(of)).Tail(ratOf(flags["--at"])))
		}
		d = orFail(c.Distribution(of))
	} else {
		f := orFail(slottedQueue(flags["--arrivals"], flags["--load"], servers).WithBuffer(k))
		if words[0] == "clr" {
			return orFail(f.LossRatio())
		}
		d = orFail(f.Distribution(of))
	}
	switch words[0] {
	case "mean":
		return d.Mean()
	case "variance":
		return d.Variance()
	case "pmf":
		return orFail(d.PMF(ratOf(flags["--at"]).Num().Int64()))
	}
	return orFail(d.Tail(ratOf(flags["--at"]).Num().Int64()))
}

// The values were computed with PARI/GP, most from the balance equations.
func TestFiniteAndContinuousReferenceValues(t *testing.T) {
	for line := range strings.Lines(string(orFail(os.ReadFile("testdata/finite.txt")))) {
		arguments, value, _ := strings.Cut(strings.TrimSpace(line), " = ")
		want := orFail(orFail(precise.ParseDecimal(value)).Real().Decimal(t.Context(), 30))
		got, err := finiteQuantity(strings.Fields(arguments)).Decimal(t.Context(), 30)
		if err != nil || got != want {
			t.Errorf("%s = %s, %v; want %s", arguments, got, err, want)
		}
	}
}
