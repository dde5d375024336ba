package queue_test

import (
	"errors"
	"math/big"
	"os"
	"strconv"
	"strings"
	"testing"

	"github.com/deeptail/deeptail/precise"
	"github.com/deeptail/deeptail/queue"
)

// granted is for calls whose failure would be a fault in the test's own set-up.
func granted[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

func fractionList(text string) (list []*big.Rat) {
	for word := range strings.SplitSeq(text, ",") {
		list = append(list, granted(precise.ParseRat(word)))
	}
	return list
}

func fractionRows(text string) (rows [][]*big.Rat) {
	for row := range strings.SplitSeq(text, ";") {
		rows = append(rows, fractionList(row))
	}
	return rows
}

func namedArrivals(name, load string) queue.Arrivals {
	family, parameter, _ := strings.Cut(name, ":")
	switch family {
	case "pmf":
		return granted(queue.Listed(fractionList(parameter)))
	case "binomial":
		return granted(queue.Binomial(granted(strconv.Atoi(parameter)), fractionList(load)[0]))
	case "negbinomial":
		return granted(queue.NegBinomial(granted(strconv.Atoi(parameter)), fractionList(load)[0]))
	}
	return granted(queue.Poisson(fractionList(load)[0]))
}

func splitQueue(arrivals, load, share string) *queue.Priority {
	return granted(queue.NewPriority(namedArrivals(arrivals, load), fractionList(share)[0]))
}

func equalLinks(n int, load string) *queue.Shared {
	return unequalLinks(strings.Repeat(load+",", n-1) + load)
}

func nearestFloat(t *testing.T, x precise.Real) float64 {
	t.Helper()
	f, err := x.NearestFloat64(t.Context())
	if err != nil {
		t.Fatal(err)
	}
	return f
}

// methodRatio returns an approximation over the exact value.
func methodRatio(t *testing.T, q queue.Quantity, m queue.Method) float64 {
	t.Helper()
	approximate := granted(granted(q.By(m, 0)).Decimal(t.Context(), 20))
	return approximate.Ball(100).Quo(granted(q.Decimal(t.Context(), 20)).Ball(100)).Float64()
}

func expectRefusal(t *testing.T, err error, parameter, phrase string) {
	t.Helper()
	if refusal, ok := errors.AsType[*queue.ParameterError](err); !ok || refusal.Parameter != parameter || !strings.Contains(refusal.Reason, phrase) {
		t.Errorf("got %v, want a refusal of %s with %q", err, parameter, phrase)
	}
}

func refusalOf[T any](_ T, err error) error { return err }

// The values were computed with PARI/GP's power series.
func TestPriorityAndSharedReferenceValues(t *testing.T) {
	for line := range strings.Lines(string(granted(os.ReadFile("testdata/priority_shared.txt")))) {
		arguments, value, _ := strings.Cut(strings.TrimSpace(line), " = ")
		words, flags := strings.Fields(arguments), map[string]string{}
		for i := 1; i < len(words); i += 2 {
			flags[words[i]] = words[i+1]
		}
		var d *queue.Distribution
		switch of := queue.Variable(flags["--of"]); {
		case flags["--links"] != "":
			d = granted(equalLinks(granted(strconv.Atoi(flags["--links"])), flags["--load"]).Distribution(of))
		case flags["--link-loads"] != "":
			d = granted(unequalLinks(flags["--link-loads"]).Distribution(of))
		default:
			d = granted(splitQueue(flags["--arrivals"], flags["--load"], flags["--high-share"]).Distribution(queue.Low, of))
		}
		at := d.Tail
		if words[0] == "pmf" {
			at = d.PMF
		}
		want := granted(granted(precise.ParseDecimal(value)).Real().Decimal(t.Context(), 30))
		got, err := granted(at(granted(strconv.ParseInt(flags["--at"], 10, 64)))).Decimal(t.Context(), 30)
		if err != nil || got.String() != want.String() {
			t.Errorf("%s = %s, %v; want %s", arguments, got, err, want)
		}
	}
}
