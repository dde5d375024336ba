package queue

import (
	"context"
	"errors"
	"math/big"
	"strings"
	"testing"

	"github.com/deeptail/deeptail/precise"
)

func continuousValue(line string) precise.Real { return orFail(continuousQuantity(line)).Real }

// lawQuestions asks for every quantity of the contents and of the times.
var lawQuestions = []string{
	"mean --of system", "variance --of system", "pmf --of system --at 0", "pmf --of system --at 7", "tail --of system --at 1", "tail --of system --at 30",
	"mean --of queue", "variance --of queue", "pmf --of queue --at 0", "tail --of queue --at 2",
	"mean --of wait", "variance --of wait", "pmf --of wait --at 0", "tail --of wait --at 0", "tail --of wait --at 1/3", "tail --of wait --at 40",
	"mean --of delay", "variance --of delay", "tail --of delay --at 1e-9", "tail --of delay --at 1/3", "tail --of delay --at 40",
}

// checkSameLaws checks that two models agree to 90 bits on the given questions.
func checkSameLaws(t *testing.T, first, second string, questions []string) {
	t.Helper()
	a, b := orFail(continuousQueue(first)), orFail(continuousQueue(second))
	for _, question := range questions {
		checkClose(t, question+" "+first, orFail(askContinuous(a, question)).Real, orFail(askContinuous(b, question)).Real, 90)
	}
}

func TestAHugeBufferActsAsAnInfiniteOne(t *testing.T) {
	for _, model := range []string{
		"--service-law exponential --load 0.8", "--service-law exponential --rate 3 --servers 4",
		"--service-law exponential --rate 3.5 --servers 4", "--service-law exponential --rate 1 --servers 9",
		"--service-law erlang:3 --load 0.6",
	} {
		checkSameLaws(t, model, model+" --buffer 300000000", lawQuestions)
	}
	checkSameLaws(t, "--load 0.6", "--load 0.6 --buffer 1000000000", lawQuestions[:11])
}

// By Little's law the mean contents are the rate of accepted cells times the mean delay.
func checkLittlesLaw(t *testing.T, model string) {
	t.Helper()
	c := orFail(continuousQueue(model))
	carried := precise.Exactly(c.traffic.rate)
	if loss, err := c.Loss(); err == nil {
		carried = combined(carried, loss.Real, func(rate, loss precise.Ball) precise.Ball { return rate.Sub(rate.Mul(loss)) })
	}
	for cells, time := range map[Variable]Variable{System: Delay, Queue: Wait} {
		checkMeet(t, model, orFail(c.Distribution(cells)).Mean().Real, combined(carried, orFail(c.Time(time)).Mean().Real, precise.Ball.Mul))
	}
}

func TestLittlesLawInContinuousTime(t *testing.T) {
	for _, model := range []string{
		"--load 2/3 --buffer 5", "--load 3 --buffer 1", "--load 1 --buffer 40", "--service-law erlang:1000000000 --load 0.9",
		"--service-law exponential --load 0.999 --servers 100000", "--service-law exponential --load 1 --servers 100000 --buffer 1000000000",
	} {
		checkLittlesLaw(t, model)
	}
}

// Erlang's recurrence 1/B(n) = 1 + n/(a·B(n−1)) visits every server.
func TestErlangBAgainstItsRecurrence(t *testing.T) {
	for _, rate := range []string{"1e-9", "4000", "4950", "4999", "5000", "5001", "1e9"} {
		a, inverse := precise.Rat(ratOf(rate), 200), precise.Int(1, 200)
		for n := range int64(5000) {
			inverse = inverse.MulInt(n + 1).Quo(a).AddInt(1)
		}
		want := func(context.Context, uint) (precise.Ball, error) { return inverse.Inv(), nil }
		checkMeet(t, rate, continuousValue("clr --service-law exponential --servers 5000 --buffer 5000 --rate "+rate), want)
	}
}

// checkContinuousTies checks that the answer to each question is found equal to a fraction.
func checkContinuousTies(t *testing.T, ties map[string]string) {
	t.Helper()
	for question, want := range ties {
		if order, err := continuousValue(question).Cmp(t.Context(), precise.Exactly(ratOf(want))); order != 0 || err != nil {
			t.Errorf("%s is not found equal to %s: %d, %v", question, want, order, err)
		}
	}
}

func TestContinuousTies(t *testing.T) {
	checkContinuousTies(t, map[string]string{
		"clr --service-law exponential --rate 1 --buffer 1":                            "1/2",
		"clr --service-law exponential --rate 1 --servers 2 --buffer 2":                "1/5",
		"clr --service-law exponential --rate 1 --buffer 999999999":                    "1e-9",
		"clr --service-law exponential --rate 2 --servers 2 --buffer 1000000000":       "2/2000000001",
		"tail --service-law exponential --rate 1 --servers 2 --of wait --at 0":         "1/3",
		"tail --service-law exponential --load 0.1 --of system --at 99":                "1e-100",
		"tail --service-law exponential --rate 1 --buffer 9 --of queue --at 3":         "1/2",
		"quantile --service-law exponential --load 0.3 --of wait --prob 0.3":           "0",
		"quantile --service-law erlang:2 --load 0.3 --of wait --prob 0.3":              "0",
		"tail --service-law erlang:2 --load 1/2 --buffer 1 --of system --at 0":         "1/3",
		"tail --service-law erlang:2 --load 1 --buffer 2 --of wait --at 0":             "5/9",
		"quantile --service-law exponential --rate 9 --buffer 1 --of wait --prob 1e-9": "0",
	})
}

// checkQuantiles checks that the quantile of the tail at a time is that time.
func checkQuantiles(t *testing.T, model string, times ...string) {
	t.Helper()
	for _, of := range []Variable{Wait, Delay} {
		d := orFail(orFail(continuousQueue(model)).Time(of))
		for _, at := range times {
			got, err := d.Quantile(orFail(d.Tail(ratOf(at))).Real).Decimal(t.Context(), 15)
			if err != nil || got.Rat().Cmp(ratOf(at)) != 0 {
				t.Errorf("%s, %s at %s: got %v, %v", model, of, at, got, err)
			}
		}
	}
}

func TestContinuousQuantilesInvertTheTails(t *testing.T) {
	checkQuantiles(t, "--service-law exponential --load 0.9 --servers 30", "1e-12", "2", "1e15")
	checkQuantiles(t, "--service-law exponential --load "+nearlyOne, "3e30")
	checkQuantiles(t, "--service-law exponential --load 2 --servers 3 --buffer 3000", "1024", "1e9")
	checkQuantiles(t, "--service-law erlang:2 --load 0.7", "1/4", "1e12")
	checkQuantiles(t, "--service-law erlang:2 --load 1 --buffer 20", "5", "1e6")
}

// checkContinuousRefusals checks questions against the parameter and a phrase of their refusals.
func checkContinuousRefusals(t *testing.T, refusals map[string]string) {
	t.Helper()
	for question, want := range refusals {
		q, err := continuousQuantity(question)
		if err == nil {
			_, err = q.Decimal(t.Context(), 5)
		}
		parameter, phrase, _ := strings.Cut(want, ": ")
		if refusal, ok := errors.AsType[*ParameterError](err); !ok || refusal.Parameter != parameter || !strings.Contains(refusal.Reason, phrase) {
			t.Errorf("%s: got %v, want %s", question, err, want)
		}
	}
}

func TestContinuousRefusals(t *testing.T) {
	checkContinuousRefusals(t, map[string]string{
		"mean --service-law erlang:2 --load 0.5 --servers 2 --of system":              "servers: not supported",
		"clr --load 0.5 --servers 2 --buffer 5":                                       "servers: not supported",
		"tail --load 0.5 --buffer 5 --of wait --at 1":                                 "of: not supported",
		"variance --load 0.5 --buffer 5 --of delay":                                   "of: not supported",
		"quantile --load 0.5 --buffer 5 --of delay --prob 0.1":                        "of: not supported",
		"mean --load 0.5 --servers 2001 --of system":                                  "servers: limit of 2000",
		"mean --service-law exponential --load 0.5 --servers 1000001 --of system":     "servers: limit of 1000000",
		"clr --service-law exponential --load 0.5 --buffer 1000000001":                "buffer: limit of 1000000000",
		"clr --service-law exponential --load 0.5":                                    "buffer: give a finite one",
		"mean --service-law exponential --load 1 --of wait":                           "load: no steady state",
		"pole --service-law exponential --load 1 --buffer 5":                          "load: no steady state",
		"mean --service-law exponential --load 1 --buffer 0 --of wait":                "buffer: accept no cell",
		"tail --service-law exponential --load 0.5 --of wait --at 1e30":               "at: past the limit",
		"tail --service-law erlang:2 --load 0.5 --of delay --at 1e30":                 "at: past the limit",
		"tail --service-law erlang:2 --load 0.5 --buffer 9 --of wait --at 1e30":       "at: past the limit",
		"tail --service-law erlang:100000 --load 0.5 --of wait --at 1":                "service-law: past the limit",
		"tail --service-law exponential --load 0.5 --of system --at 1000000000000001": "at: past the limit",
	})
}

func BenchmarkErlangB(b *testing.B) {
	for b.Loop() {
		c := orFail(NewContinuous(big.NewRat(99, 100), 1_000_000))
		orFail(orFail(c.LossRatio(1_000_000, ExponentialService())).Decimal(b.Context(), 20))
	}
}
