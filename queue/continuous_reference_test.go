package queue

import (
	"math/big"
	"os"
	"strconv"
	"strings"
	"testing"

	"github.com/deeptail/deeptail/precise"
)

// continuousFlags reads flags as the command has them.
func continuousFlags(line string) map[string]string {
	flags, words := map[string]string{"--servers": "1"}, strings.Fields(line)
	for i := len(words) % 2; i < len(words); i += 2 {
		flags[words[i]] = words[i+1]
	}
	return flags
}

// continuousQueue builds the queue that the flags of a line describe.
func continuousQueue(line string) (*Continuous, error) {
	flags := continuousFlags(line)
	servers := orFail(strconv.Atoi(flags["--servers"]))
	var c *Continuous
	var err error
	switch {
	case flags["--rate"] != "":
		c, err = NewContinuous(ratOf(flags["--rate"]).Quo(ratOf(flags["--rate"]), big.NewRat(int64(servers), 1)), servers)
	default:
		c, err = NewContinuous(ratOf(flags["--load"]), servers)
	}
	if k := flags["--buffer"]; err == nil && k != "" {
		c, err = c.WithBuffer(ratOf(k).Num().Int64())
	}
	if law := flags["--service-law"]; err == nil && law != "" {
		phases := strings.NewReplacer("exponential", "1", "erlang:", "").Replace(law)
		c, err = c.WithService(orFail(ErlangService(orFail(strconv.Atoi(phases)))))
	}
	return c, err
}

// continuousQuantity returns what a line asks for: a command and its flags.
func continuousQuantity(line string) (Quantity, error) {
	c, err := continuousQueue(line)
	if err != nil {
		return Quantity{}, err
	}
	return askContinuous(c, line)
}

func askContinuous(c *Continuous, line string) (Quantity, error) {
	flags := continuousFlags(line)
	command, _, _ := strings.Cut(line, " ")
	switch of := Variable(flags["--of"]); {
	case command == "clr":
		return c.Loss()
	case command == "pole":
		return c.Pole()
	case of == Wait || of == Delay:
		d, err := c.Time(of)
		if err != nil {
			return Quantity{}, err
		}
		if command == "quantile" {
			return d.Quantile(precise.Exactly(ratOf(flags["--prob"]))), nil
		}
		return askLaw(d, command, func() *big.Rat { return ratOf(flags["--at"]) })
	default:
		d, err := c.Distribution(of)
		if err != nil {
			return Quantity{}, err
		}
		return askLaw(d, command, func() int64 { return ratOf(flags["--at"]).Num().Int64() })
	}
}

func askLaw[P int64 | *big.Rat](d interface {
	PMF(P) (Quantity, error)
	Tail(P) (Quantity, error)
	Mean() Quantity
	Variance() Quantity
}, command string, at func() P) (Quantity, error) {
	switch command {
	case "pmf":
		return d.PMF(at())
	case "tail":
		return d.Tail(at())
	case "mean":
		return d.Mean(), nil
	}
	return d.Variance(), nil
}

// checkContinuousLines checks lines of the form "question = value", to the digits of each value.
func checkContinuousLines(t *testing.T, lines string) {
	t.Helper()
	for line := range strings.Lines(lines) {
		question, value, ok := strings.Cut(strings.TrimSpace(line), " = ")
		if !ok || strings.HasPrefix(question, "#") {
			continue
		}
		want := orFail(precise.ParseDecimal(value))
		got, err := orFail(continuousQuantity(question)).Decimal(t.Context(), len(want.Digits()))
		if err != nil || got != want {
			t.Errorf("%s: got %v, %v; want %v", question, got, err, want)
		}
	}
}

func TestContinuousReferenceValues(t *testing.T) {
	checkContinuousLines(t, string(orFail(os.ReadFile("testdata/continuous.txt"))))
}
