package queue

import (
	"errors"
	"fmt"
	"math"
	"math/big"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/deeptail/deeptail/internal/simulate"
	"github.com/deeptail/deeptail/internal/trials"
	"github.com/deeptail/deeptail/precise"
)

func burstyValue(format string, args ...any) precise.Real {
	return orFail(burstyLine(fmt.Sprintf(format, args...)).real())
}

// randomBurstyModel returns the flags of on-off or Poisson sources below load 1, and their simulation.
func randomBurstyModel(random *rand.Rand) (flags string, servers int, arrivals simulate.Arrivals) {
	servers = 1 + random.IntN(3)
	if random.IntN(2) == 0 {
		n, burst, peak, load := 3*servers+random.IntN(2), 3+random.IntN(5), []float64{1, 0.75}[random.IntN(2)], float64(3+random.IntN(6))/10
		on := load * float64(servers) / float64(n) / peak
		return fmt.Sprintf("--arrivals onoff:%d --burst %d --peak %v --load %v --servers %d", n, burst, peak, load, servers),
			servers, simulate.OnOff(n, float64(burst), float64(burst)*(1-on)/on, peak)
	}
	leave, high := 1+random.IntN(5), servers+random.IntN(2)
	transitions := [][]float64{{0.9, 0.1}, {float64(leave+2) / 10, float64(8-leave) / 10}}
	return fmt.Sprintf("--arrivals mmpp:0.9,0.1,0.25;%v,%v,%d --servers %d", transitions[1][0], transitions[1][1], high, servers),
		servers, simulate.Modulated(transitions, simulate.Poisson(0.25), simulate.Poisson(float64(high)))
}

func TestBurstyAgainstSimulation(t *testing.T) {
	random := rand.New(rand.NewPCG(13, 2))
	for trial := range trials.Count(t, 4) {
		flags, servers, arrivals := randomBurstyModel(random)
		buffer := trial % 2 * (servers + 3)
		if buffer > 0 {
			flags += fmt.Sprint(" --buffer ", buffer)
		}
		path := orFail(simulate.Queue{Arrivals: arrivals, Servers: servers, Service: 1, Buffer: buffer}.Run(t.Context(), uint64(trial), 100_000))
		delays := path.Delays(simulate.Low)
		for question, estimate := range map[string]simulate.Estimate{
			"mean --of system": path.System().Mean(), "tail --of system --at 2": path.System().Tail(2),
			"mean --of delay": delays.Mean(), "tail --of delay --at 1": delays.Tail(1),
		} {
			if want := orFail(burstyValue("%s %s", question, flags).NearestFloat64(t.Context())); math.Abs(estimate.Score(want)) > 5 {
				t.Errorf("%s %s is %v, but %v in a simulation", question, flags, want, estimate)
			}
		}
	}
}

// Little's law ties the loss at the top to the cells in service at the bottom.
func TestBurstyLittlesLaw(t *testing.T) {
	random := rand.New(rand.NewPCG(13, 3))
	for trial := range trials.Count(t, 4) {
		flags, _, _ := randomBurstyModel(random)
		line := burstyLine(" " + flags)
		q, accepted := orFail(line.queue()), precise.Exactly(orFail(line.source()).Mean())
		ask := func(question string) precise.Real { return orFail(burstyLine(question + " " + flags).ask(q)).Real }
		if buffer := []int{0, 2, 25, 1e9}[trial%4]; buffer > 0 {
			flags += fmt.Sprint(" --buffer ", buffer)
			accepted = combined(accepted, ask("clr"), func(mean, loss precise.Ball) precise.Ball { return mean.Sub(mean.Mul(loss)) })
		}
		checkMeet(t, flags, ask("mean --of system"), combined(accepted, ask("mean --of delay"), precise.Ball.Mul))
	}
}

func TestOnePhaseIsTheIndependentQueue(t *testing.T) {
	for _, c := range []struct{ source, law, load string }{
		{"mmpp:1,1.4 --servers 2", "poisson", "0.7"},
		{"mmpp:1,0.01 --servers 1", "poisson", "0.01"},
		{"mmpp:0.5,0.5,3;0.2,0.8,3 --servers 3", "poisson", "1"},
		{"mmpp:1,400 --servers 2", "poisson", "200"},
		{"onoff:6 --burst 4/3 --load 0.75 --servers 2", "binomial:6", "0.75"},
	} {
		line := burstyLine(" --arrivals " + c.source)
		q, fifo := orFail(line.queue()), slottedQueue(c.law, c.load, int(line.whole("servers", "1")))
		twin := &Bursty{load: q.load, model: fifoModel{fifo}}
		questions := []string{"clr --buffer 1", "clr --buffer 30", "clr --buffer 100", "pmf --buffer 100 --at 50", "pmf --buffer 9 --at 0",
			"tail --buffer 100 --of delay --at 9", "variance --buffer 70 --of system"}
		if q.load.Cmp(big.NewRat(1, 1)) < 0 {
			questions = append(questions, "pole", "pmf --at 1", "tail --at 1000000000", "variance --of wait", "tail --of wait --at 40", "pmf --of delay --at 3")
		}
		for _, question := range questions {
			got, want := orFail(burstyLine(question).ask(q)), orFail(burstyLine(question).ask(twin))
			checkMeet(t, question+string(line), got.Real, want.Real)
			checkMeet(t, question+string(line)+" with independent slots", orFail(got.By(Independent, 0)), want.Real)
			if pole, err := want.By(Pole, 0); err == nil {
				checkMeet(t, question+string(line)+" by the pole", orFail(got.By(Pole, 0)), pole)
			}
		}
	}
}

// On many servers a near tail has a shorter cut of the Poisson law than a far one.
func TestNearQuestionsOnManyServers(t *testing.T) {
	q, fifo := orFail(burstyLine(" --arrivals mmpp:1,0.6 --servers 12").queue()), slottedQueue("poisson", "0.05", 12)
	twin := &Bursty{load: q.load, model: fifoModel{fifo}}
	for _, question := range []burstyLine{"mean --of wait", "pmf --at 11", "tail --at 16", "tail --of wait --at 0"} {
		checkMeet(t, string(question), orFail(question.ask(q)).Real, orFail(question.ask(twin)).Real)
	}
}

func TestBurstyApproximations(t *testing.T) {
	for _, model := range []string{
		"--arrivals onoff:5 --burst 3 --peak 0.8 --load 0.6 --servers 2",
		"--arrivals mmpp:0,1,0,0;0,0.5,0.5,1.25;0.6,0,0.4,0 --servers 1",
		"--arrivals dbmap:.5,.1;0,.1|.1,0;.3,0|0,0;0,0|0,.3;.1,.5 --servers 2",
	} {
		for _, question := range []string{"clr --buffer 5000", "tail --of system --at 5000", "pmf --of queue --at 5000", "tail --of delay --at 5000", "pmf --of wait --at 5000"} {
			checkClose(t, question+" "+model, burstyValue("%s %s --method pole", question, model), burstyValue("%s %s", question, model), 80)
		}
		for _, question := range []string{"pole", "clr --buffer 1", "clr --buffer 12", "tail --buffer 12 --of delay --at 2", "pmf --buffer 12 --of queue --at 0", "variance --buffer 12 --of wait"} {
			checkClose(t, question+" "+model, burstyValue("%s %s --method float64", question, model), burstyValue("%s %s", question, model), 30)
		}
		checkMeet(t, model, burstyValue("clr %s --buffer 9 --method tail", model), burstyValue("tail %s --at 9", model))
	}
}

func TestBurstyCasesThatBreakTheTextbook(t *testing.T) {
	checkBurstyLines(t, `
		Batches exceed the server, but a batch of 2 is always followed by none.
		clr --arrivals onoff:2 --burst 1 --load 0.9 --buffer 40 = 0
		tail --arrivals onoff:2 --burst 1 --load 0.9 --at 2 = 0
		variance --arrivals onoff:3 --burst 7 --load 0.5 --servers 3 --of delay = 0

		Batches of 2 and 0 alternate, at a load of exactly 1. Phase 3 is transient.
		mean --arrivals dbmap:0,0,0;1,0,0;0,0,0|0,0,0;0,0,0;0,0,0|0,1,0;0,0,0;0.5,0,0.5 = 1.5000
		clr --arrivals dbmap:0,0;1,0|0,0;0,0|0,1;0,0 --buffer 1000000000 = 0
		clr --arrivals dbmap:0,0;1,0|0,0;0,0|0,1;0,0 --buffer 1 = 0.5000

		Batches of 3 and 0 alternate, so the queue stays within one cell of a full buffer.
		mean --arrivals dbmap:0,0;1,0|0,0;0,0|0,0;0,0|0,1;0,0 --buffer 1000000000 = 999999999.50
		pmf --arrivals dbmap:0,0;1,0|0,0;0,0|0,0;0,0|0,1;0,0 --buffer 1000000000 --at 999999998 = 0
		variance --arrivals dbmap:0|0|0|1 --servers 2 --buffer 1001 = 0
		variance --arrivals dbmap:0|0|0|1 --servers 2 --buffer 1001 --of wait = 0.2500

		A symmetric walk is spread evenly over its levels.
		clr --arrivals dbmap:0.5|0|0.5 --buffer 1000000000 = 5.00000000000000000000000000000e-10

		clr --arrivals onoff:4 --burst 8/7 --load 0.5 --buffer 50 = 2.233e-35
		clr --arrivals onoff:4 --burst 5 --load 0.5 --buffer 50 --method independent = 2.233e-35
		clr --arrivals onoff:4 --burst 5 --load 0.5 --buffer 0 = 1.00

		clr --arrivals trace:3,0,0,1 --buffer 2 = 0.2500
		clr --arrivals trace:3,0,0,1 --buffer 2 --method tail = 0.2500
		mean --arrivals trace:3,0,0,1 --of delay = 1.750
		tail --arrivals trace:3,0,0,0 --of queue --at 0 = 0.5000
		clr --arrivals trace:2,0 --buffer 10 --method independent = 0.05000
	`)
}

// The buffer is nearly always full, but a rare long silence gives most of the variance.
func TestVarianceOfAFullBufferCountsRareSilences(t *testing.T) {
	const source = "0,0;0.01,0.99|0,0;0,0|0,0;0,0|0.999999999,0.000000001;0,0"
	w := burstyTwin{servers: 1, buffer: 40}
	for block := range strings.SplitSeq(source, "|") {
		w.d = append(w.d, burstyMatrix(block))
	}
	contents, _ := w.solve()
	f := orFail(orFail(NewBursty(orFail(DBMAP(w.d)), w.servers)).WithBuffer(int64(w.buffer)))
	checkMassList(t, "system", orFail(f.Distribution(System)), contents)
	checkMassList(t, "delay", orFail(f.Distribution(Delay)), orFail(DelayFromContents(t.Context(), contents, w.servers)))
}

func TestBurstyTies(t *testing.T) {
	for question, want := range map[string]string{
		"clr --arrivals dbmap:0.5|0|0.5 --buffer 50":                                 "1/100",
		"clr --arrivals onoff:2 --burst 2 --load 0.8 --buffer 1":                     "1/5",
		"tail --arrivals mmpp:0.5,0.5,0.1;0.5,0.5,0.3 --at 0":                        "1/5",
		"tail --arrivals onoff:2 --burst 3/2 --load 2/3 --of delay --at 2":           "3/32",
		"tail --arrivals dbmap:0.75|0|0.25 --of queue --at 3":                        "1/81",
		"pmf --arrivals onoff:2 --burst 3 --load 0.4 --servers 2 --of system --at 2": "4/25",
	} {
		if sign, err := burstyValue("%s", question).Cmp(t.Context(), precise.Exactly(ratOf(want))); sign != 0 || err != nil {
			t.Errorf("%s against %s: %d, %v", question, want, sign, err)
		}
	}
}

func TestBurstyRefusals(t *testing.T) {
	for question, want := range map[string]string{
		"clr --arrivals onoff:2 --burst 1 --load 1.5 --buffer 40":           "burst: 1 is too short for this load, since the off periods would last less than one slot: give a burst of 3 or",
		"clr --arrivals onoff:2 --burst 1 --load 1 --buffer 40":             "burst: with a burst of 1",
		"clr --arrivals onoff:2 --burst 0.5 --load 0.1 --buffer 40":         "burst: a source is on for at least one slot",
		"clr --arrivals onoff:2 --burst 5 --peak 2 --load 0.1 --buffer 4":   "peak:",
		"clr --arrivals onoff:2 --burst 5 --peak 0.25 --load 0.5":           "load: onoff:2 with a peak of 0.25",
		"clr --arrivals onoff:256 --burst 5 --load 0.5":                     "arrivals: 256 on-off sources",
		"clr --arrivals onoff:2 --burst 5 --load 0.5 --buffer 1000000001":   "buffer: 1000000001 is past the limit",
		"tail --arrivals onoff:2 --burst 5 --load 0.5 --at 1000000000001":   "at: 1000000000001 is past the limit",
		"mean --arrivals onoff:2 --burst 5 --load 1":                        "load: no steady state",
		"mean --arrivals onoff:2 --burst 5 --load 0.5 --of cells":           "of:",
		"mean --arrivals onoff:2 --burst 5 --load 0.5 --of wait --buffer 0": "buffer: 0 places",
		"pole --arrivals onoff:2 --burst 1 --load 0.9":                      "arrivals: the queue never holds more than 1,",
		"mean --arrivals mmpp:1,0,0.5;0.333,0.666,1":                        "arrivals: row 2 sums to 0.999, which is 0.001 below 1",
		"mean --arrivals mmpp:1.5,-0.5,0.5;0,1,1":                           "arrivals: entry 2 in row 1 of the transitions is negative",
		"mean --arrivals mmpp:1,-1":                                         "arrivals: the mean in row 1",
		"mean --arrivals mmpp:1,0,0;1,0,5":                                  "arrivals: no cells would arrive",
		"mean --arrivals mmpp:1,0,0,1;0,0,1,1;0,1,0,1":                      "arrivals: the phases form 2 closed classes, with the rows {1} and {2, 3}",
		"mean --arrivals dbmap:0.5,0;0,0.5|0.5":                             "arrivals: D1 has 1 rows but D0 has 2",
		"mean --arrivals dbmap:0.5|0.6":                                     "arrivals: row 1 of the blocks together sums to 1.1",
		"mean --arrivals trace:1,-1":                                        "arrivals: slot 2",
		"mean --arrivals trace:0,0":                                         "arrivals: no cells",
		"mean --arrivals trace:3,0":                                         "load: no steady state",
		"pole --arrivals trace:1,0":                                         "arrivals: a trace repeats",
	} {
		_, err := burstyLine(question).real()
		if _, ok := errors.AsType[*ParameterError](err); !ok || !strings.HasPrefix(err.Error(), want) {
			t.Errorf("%s: got %v, want %q", question, err, want)
		}
	}
	_, err := burstyValue("clr --arrivals onoff:100 --burst 5 --peak 0.9 --load 0.5 --servers 40 --buffer 500").Decimal(t.Context(), 20)
	if _, ok := errors.AsType[*ParameterError](err); !ok {
		t.Errorf("a chain far past the limits gives %v", err)
	}
}
