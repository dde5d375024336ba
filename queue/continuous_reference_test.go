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

// ratesOf reads the rows of D0 and then of D1, with semicolons between them.
func ratesOf(text string) (d0, d1 [][]*big.Rat) {
	var rows [][]*big.Rat
	for line := range strings.SplitSeq(text, ";") {
		var row []*big.Rat
		for rate := range strings.SplitSeq(line, ",") {
			row = append(row, ratOf(rate))
		}
		rows = append(rows, row)
	}
	return rows[:len(rows)/2], rows[len(rows)/2:]
}

// continuousQueue builds the queue that the flags of a line describe.
func continuousQueue(line string) (*Continuous, error) {
	flags := continuousFlags(line)
	servers := orFail(strconv.Atoi(flags["--servers"]))
	var c *Continuous
	var err error
	switch {
	case flags["--arrivals"] != "":
		c, err = NewContinuousMAP(orFail(NewMAP(ratesOf(flags["--arrivals"]))), servers)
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

// The first four are in the tests of the LINE solver, which prints 3.121850390835039,
// 1.50708585214034, 1.33840078973347 and 1.20833898140121, so that its first two values are right to 8
// digits. The second has a service of 0.8, which is the unit of its rates here. The last two
// are what Octave's qsmmmk prints, and what the tests of pyworkforce expect.
func TestContinuousPublishedValues(t *testing.T) {
	checkContinuousLines(t, `
		mean --service-law exponential --arrivals -2.5,0.2;0.1,-0.7;2.3,0;0,0.6 --servers 2 --of system = 3.121850402941660
		mean --arrivals -2,0.16;0.08,-0.56;1.84,0;0,0.48 --servers 2 --of system = 1.507085855816431
		mean --service-law erlang:2 --load 2/3 --buffer 5 --of system = 1.338400789733465
		mean --load 2/3 --buffer 5 --of system = 1.20833898140121
		clr --service-law exponential --rate 5 --servers 4 --buffer 6 = 0.293543
		tail --service-law exponential --rate 10 --servers 14 --of wait --at 0 = 0.174
	`)
}
