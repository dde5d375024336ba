package queue

import (
	"errors"
	"fmt"
	"math/big"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/deeptail/deeptail/internal/trials"
)

// Some processes, as the rows of D0 and then of D1.
const (
	modulatedRates = "-2.5,0.2;0.1,-0.7;2.3,0;0,0.6"
	// Every second event of a Poisson process, so that each arrival needs a change of phase.
	renewalRates = "-1.5,1.5;0,-1.5;0,0;1.5,0"
	// Only arrivals move the phase, so that it counts them modulo 3.
	cyclicRates = "-2,0,0;0,-0.5,0;0,0,-1;0,2,0;0,0,0.5;1,0,0"
)

// randomRates returns a sparse process in which a cycle joins all phases.
func randomRates(random *rand.Rand) string {
	m, rates := 1+random.IntN(3), []string{"1e-9", "1/10", "1/2", "1", "7/3", "40"}
	d := make([][]*big.Rat, 2*m)
	for i := range d {
		for range m {
			d[i] = append(d[i], new(big.Rat))
		}
	}
	put := func(block, i, j int) {
		rate := ratOf(rates[random.IntN(len(rates))])
		d[block*m+i][j].Add(d[block*m+i][j], rate)
		d[i][i].Sub(d[i][i], rate)
	}
	put(1, 0, random.IntN(m))
	for i := range m {
		put(random.IntN(2), i, (i+1)%m)
		put(random.IntN(2), random.IntN(m), random.IntN(m))
	}
	return strings.NewReplacer("] [", ";", " ", ",", "[", "", "]", "").Replace(fmt.Sprint(d))
}

func TestMAPsAgainstTheDenseChain(t *testing.T) {
	random := rand.New(rand.NewPCG(14, 2))
	for i := range trials.Count(t, 24) {
		rates := randomRates(random)
		if named := []string{modulatedRates, renewalRates, cyclicRates}; i < len(named) {
			rates = named[i]
		}
		d0, d1 := ratesOf(rates)
		servers := 1 + random.IntN(4)
		denseQueue{d0, d1, servers, 1, random.IntN(servers + 5)}.check(t, "--arrivals "+rates, "")
		denseQueue{d0, d1, 1, 2 + random.IntN(2), random.IntN(5)}.check(t, "--arrivals "+rates, "clr")
	}
}

// Phases that all have one rate of arrivals make a Poisson process, however they move.
func TestAMAPThatIsPoisson(t *testing.T) {
	// The first has one phase besides one that it leaves for good.
	all := []string{"-5,1;0,-0.8;4,0;0,0.8", "-0.8,0;0,-0.8;0,0.8;0.8,0", "-0.8;0.8", "-3.8,3;0.5,-1.3;0.8,0;0.1,0.7"}
	for _, rates := range all[:min(len(all), trials.Count(t, 2))] {
		for model, questions := range map[string][]string{
			" --service-law exponential --servers 3":         append(lawQuestions, "pole", "tail --of delay --at 1e12", "quantile --of wait --prob 1e-9"),
			" --service-law exponential --buffer 1000000000": {"clr", "mean --of wait", "tail --of delay --at 9"},
			" --service-law erlang:3 --buffer 1000000000":    {"clr"},
			" --servers 2":         append(lawQuestions[:11:11], "pole", "mean --of delay", "tail --of queue --at 1000000000"),
			" --buffer 1":          {"clr"},
			" --buffer 2":          {"clr"},
			" --buffer 1000000000": {"clr"},
		} {
			checkSameLaws(t, "--arrivals "+rates+model, "--rate 0.8"+model, questions)
		}
	}
}

func TestAMAPThatIsPoissonAtAnyLoad(t *testing.T) {
	for _, rate := range []string{"1e-12", "1", "7"} {
		for _, buffer := range []string{"3", "1000000000"} {
			checkSameLaws(t, "--buffer "+buffer+" --arrivals -"+rate+";"+rate, "--buffer "+buffer+" --rate "+rate, []string{"clr"})
		}
	}
}

func TestAMAPThatIsPoissonWithFastPhases(t *testing.T) {
	const rates = "--arrivals -1000000000000.8,1e12;1e4,-10000.8;0.8,0;0,0.8"
	checkSameLaws(t, rates+" --buffer 5", "--rate 0.8 --buffer 5", []string{"clr"})
	checkSameLaws(t, rates+" --servers 2", "--rate 0.8 --servers 2", []string{"mean --of wait", "tail --of queue --at 9"})
}

func TestAMAPThatIsPoissonOnManyServers(t *testing.T) {
	questions := append(lawQuestions[:11:11], "tail --of queue --at 1000000000")
	checkSameLaws(t, "--servers 12 --arrivals -13,3;0.5,-10.5;10,0;1,9", "--servers 12 --rate 10", questions)
}

func TestAHugeBufferActsAsAnInfiniteOneForAMAP(t *testing.T) {
	for _, model := range []string{modulatedRates + " --servers 2", renewalRates, cyclicRates + " --servers 5"} {
		model = "--service-law exponential --arrivals " + model
		checkSameLaws(t, model, model+" --buffer 1000000000", lawQuestions)
	}
}

func TestLittlesLawAndQuantilesForAMAP(t *testing.T) {
	for _, rates := range []string{modulatedRates, renewalRates, cyclicRates} {
		checkLittlesLaw(t, "--servers 2 --arrivals "+rates)
		checkLittlesLaw(t, "--service-law exponential --servers 3 --arrivals "+rates)
		checkLittlesLaw(t, "--service-law exponential --buffer 70 --arrivals "+rates)
	}
	checkQuantiles(t, "--service-law exponential --servers 2 --arrivals "+modulatedRates, "1/8", "1e9")
	checkQuantiles(t, "--service-law exponential --buffer 30 --arrivals "+modulatedRates, "25")
}

// Deterministic servers take turns, so a cell waits for the one c places ahead of it. That is
// the same cell if 2c servers take every event of a Poisson process, or c take every second.
func TestRenewalArrivalsWaitAsPoissonOnesOnTwiceTheServers(t *testing.T) {
	checkSameLaws(t, "--servers 2 --arrivals "+renewalRates, "--servers 4 --rate 1.5", []string{"mean --of wait"})
}

// The loss with r stages differs from that with deterministic service by a series in 1/r.
// Richardson's extrapolation removes its first two terms.
func TestErlangServiceTendsToDeterministic(t *testing.T) {
	for _, rates := range []string{modulatedRates, renewalRates, cyclicRates} {
		loss := func(service string) float64 {
			return orFail(continuousValue("clr --buffer 3 --arrivals " + rates + service).NearestFloat64(t.Context()))
		}
		limit := (8*loss(" --service-law erlang:40") - 6*loss(" --service-law erlang:20") + loss(" --service-law erlang:10")) / 3
		if ratio := limit / loss(""); ratio < 0.998 || ratio > 1.002 {
			t.Errorf("%s: the losses tend to %v, not %v", rates, limit, loss(""))
		}
	}
}

func TestMAPTies(t *testing.T) {
	checkContinuousTies(t, map[string]string{
		"clr --service-law exponential --arrivals -1;1 --buffer 99":                      "0.01",
		"clr --service-law exponential --buffer 1 --arrivals " + renewalRates:            "9/25",
		"tail --service-law exponential --of system --at 0 --arrivals " + renewalRates:   "3/4",
		"tail --service-law exponential --of wait --at 0 --buffer 2 --arrivals -1/2;1/2": "1/3",
	})
}

func TestMAPRefusals(t *testing.T) {
	for rates, phrase := range map[string]string{
		"-2.5,0.2;0.1,-0.6;2.3,0;0,0.6": "row 2 of D0 + D1 sums to 0.1, not to 0: give rates, with minus the sum of the others on the diagonal of D0, which here is -0.7",
		"1,-2;1,-2;1,0;0,1":             "row 1 of D0 has the negative rate -2 in column 2",
		"1;-1":                          "row 1 of D1 has the negative rate -1 in column 1",
		"-1;1;1":                        "D0 has 1 rows and D1 has 2",
		"-1,0;0,-1;1,0;1":               "row 2 of D1 has 1 entries",
		"-1,0;0,-2;1,0;0,2":             "2 closed classes",
		"-2,1;0,0;1,0;0,0":              "no cells would arrive: give D1 a positive rate in row 2",
		"-2e9;2e9":                      "past the limit",
		"1":                             "D0 has no row",
	} {
		_, err := NewMAP(ratesOf(rates))
		if refusal, ok := errors.AsType[*ParameterError](err); !ok || refusal.Parameter != "arrivals" || !strings.Contains(refusal.Reason, phrase) {
			t.Errorf("%s: got %v, want %q", rates, err, phrase)
		}
	}
	for _, err := range []error{errorOf(NewMAP([][]*big.Rat{{nil}}, [][]*big.Rat{{nil}})), errorOf(NewContinuousMAP(nil, 1)), errorOf(NewContinuousMAP(new(MAP), 1))} {
		if _, ok := errors.AsType[*ParameterError](err); !ok {
			t.Errorf("got %v for something missing", err)
		}
	}
	const arrivals = " --arrivals " + renewalRates
	checkContinuousRefusals(t, map[string]string{
		"mean --of system --servers 101" + arrivals:           "servers: limit of 100",
		"mean --of system --buffer 5" + arrivals:              "service-law: not supported",
		"mean --of wait --service-law erlang:2" + arrivals:    "service-law: not supported",
		"pole --service-law erlang:2" + arrivals:              "service-law: not supported",
		"tail --of wait --at 1" + arrivals:                    "of: not supported",
		"clr --buffer 5 --servers 2" + arrivals:               "servers: not supported",
		"clr --buffer 5 --service-law erlang:513" + arrivals:  "service-law: limit of 512",
		"clr --buffer 5 --arrivals -1000001,1;1,-2;1e6,0;0,1": "arrivals: past the limit",
		"mean --of system --arrivals " + modulatedRates:       "load: no steady state",
	})
}
