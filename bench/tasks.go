//go:build linux

package main

import "fmt"

// A comparison sets a run of deeptail against a peer, or against another run of its own.
type comparison struct {
	name, against string
	ours, theirs  command
	ratio         float64                        // the target for ours/theirs, or 0 for none
	same          func(ours, theirs string) bool // whether two values agree, or nil if they need not
	memory        bool                           // whether to compare peak memory in place of time
	inputs        []string                       // runs of deeptail that write the files to be read
}

func peer(name, arguments, against string, theirs command, ratio float64) comparison {
	return comparison{name: name, against: against, ours: deeptail(arguments), theirs: theirs, ratio: ratio, same: everyDigit}
}

// flint compares a series to order 2,000. The name selects it in peers/series.c.
func flint(expression, name string) comparison {
	return peer("`"+expression+"` to order 2,000", "series "+expression+" --n 0:2000", "FLINT", program("./series "+name+" 2000"), 1)
}

// growth compares two runs that differ in their last arguments.
func growth(name, common, large, small string, ratio float64) comparison {
	return comparison{name: name + ", `" + large + "`", against: "`" + small + "`", ours: deeptail(common + " " + large), theirs: deeptail(common + " " + small), ratio: ratio}
}

// search compares an inverse question with one value at about its answer.
func search(name, question, value string, ratio float64) comparison {
	return comparison{name: name, against: "one value", ours: deeptail(question), theirs: deeptail(value), ratio: ratio}
}

func checking(memory bool) comparison {
	c := growth("check", "check", "100000.csv clr", "10000.csv clr", 12)
	c.memory, c.inputs = memory, []string{"clr --load 0.8 --buffer 1:10000 --output 10000.csv", "clr --load 0.8 --buffer 1:100000 --output 100000.csv"}
	return c
}

func (c comparison) agreeingIn(same func(ours, theirs string) bool) comparison {
	c.same = same
	return c
}

// generalReversion returns the arguments that revert x + a2·x² + … to order n.
func generalReversion(n int) string {
	f := "x"
	for k := 2; k <= n; k++ {
		f += fmt.Sprintf("+a%d*x^%d", k, k)
	}
	return fmt.Sprintf("series revert(%s) --n 1:%d", f, n)
}

const (
	pole        = "pole --load 0.8 --digits 10000"
	fourServers = "clr --arrivals binomial:16 --servers 4 --load 0.8 --digits 50"
	lowClass    = "--arrivals binomial:16 --load 0.8 --high-share 0.5 --class low"
	lowDelay    = "tail --load 0.8 --high-share 0.5 --class low --of delay"
	loadSweep   = "mean --of queue --servers 16 --load 0.0009:0.9:0.0009"
	partitions  = "series product(1/(1-x^k),k,1,inf) --n 0:10000"
	rootedTrees = "series A(x)=x*exp(sum(A(x^k)/k,k,1,inf)) --n 1:500"
	onOff       = "clr --arrivals onoff:32 --burst 10 --load 0.8 --servers 4"
	erlangB     = "--time continuous --service-law exponential --waiting 0"
)

var comparisons = []comparison{
	peer("b₁ to b₁₀₀₀", "coeffs b --n 1:1000", "FLINT", program("./revert b 1000"), 0.2),
	peer("c₀ to c₉₉₉", "coeffs c --n 0:999", "FLINT", program("./revert c 1000"), 0.2),
	peer("general reversion to order 400", "series revert((exp(x)-1)/x-1) --n 1:400", "FLINT", program("./revert series 400"), 2),
	flint("tan(x)", "tangent"),
	flint("exp(exp(x)-1)", "bell"),
	flint("x/(exp(x)-1)", "bernoulli"),
	flint("sqrt((exp(x)-1)/x)", "root"),
	peer("partitions to order 10,000, from their product", partitions, "PARI", pari("partitionnumbers(10000)"), 1),
	peer("rooted trees to order 500, from their equation", rootedTrees, "PARI", pari("rootedtrees(500)"), 1),
	peer("symbolic reversion to order 20", generalReversion(20), "PARI `serreverse`", pari("generalreversion(20)"), 1).agreeingIn(samePolynomial),

	peer("pole to 10,000 digits", pole, "PARI `lambertw`", pari("pole(10000)"), 1.25),
	peer("pole to 10,000 digits", pole, "Arb `arb_lambertw`", program("./lambertw 10000"), 0),
	peer("pole to 10,000 digits", pole, "mpmath `lambertw`", program("/usr/bin/python3 peers/lambertw.py 10000"), 0),
	peer("mean queue of 1,000 servers", "mean --of queue --servers 1000 --load 0.95 --digits 50", "PARI, Newton on each root", pari("meanqueue(1000, 19/20, 50)"), 1),
	peer("loss of 4 servers, K = 1,000", fourServers+" --buffer 1000", "PARI, full state reduction", pari("lossratio(16, 4, 4/5, 1000, 50)"), 0.1),
	peer("1,000 masses of the low class's delay", "pmf --of delay --at 1:1000 --digits 50 "+lowClass, "PARI series, 300 digits", pari("lowdelay(16, 4/5, 1/2, 1000, 300)"), 1),
	peer("loss of 32 on-off sources, K = 1,000", onOff+" --buffer 1000", "Octave, sparse float64 solve", octave("onoff.m 32 10 0.8 4 1000"), 1).agreeingIn(nineDigits),
	peer("Erlang B of 1,000,000 servers", "clr "+erlangB+" --servers 1000000 --load 0.99", "Octave `erlangb`", octave("erlang.m 1000000 0.99"), 1).agreeingIn(nineDigits),

	growth("loss of one server", "clr --load 0.8", "--buffer 1000000000", "--buffer 1000", 3),
	growth("loss of 4 servers", fourServers, "--buffer 100000", "--buffer 10000", 12),
	growth("loss of 4 servers at load 0.8", "clr --load 0.8 --servers 4", "--buffer 1000000000", "--buffer 1000", 5),
	growth("loss of 4 servers at load 1", "clr --load 1 --servers 4", "--buffer 1000000000", "--buffer 1000", 5),
	growth("loss of 4 servers at load 1.2", "clr --load 1.2 --servers 4", "--buffer 1000000000", "--buffer 1000", 5),
	growth("loss of 32 on-off sources", onOff, "--buffer 1000000000", "--buffer 1000", 5),
	growth("low class's delay", lowDelay, "--at 100000", "--at 5000", 3),
	growth("low class's delay", lowDelay, "--at 1000000000", "--at 5000", 3),
	growth("sweep of one server", "clr --load 0.8", "--buffer 1:1000", "--buffer 1000", 5),
	growth("sweep of 4 servers", fourServers, "--buffer 1:1000", "--buffer 1000", 5),
	growth("least buffer", "buffer --load 0.8", "--clr 1e-1000", "--clr 1e-10", 5),
	search("greatest load of 32 servers, K = 50,000", "maxload --servers 32 --buffer 50000 --clr 1e-9", "clr --servers 32 --buffer 50000 --load 0.99987", 8),
	search("least servers for 990,000 erlangs", "servers "+erlangB+" --rate 990000 --clr 1e-6", "clr "+erlangB+" --rate 990000 --servers 993445", 5),
	checking(false),
	checking(true),
	{name: "sweep of 1,000 loads on two cores", against: "one core", ours: deeptail(loadSweep, "GOMAXPROCS=2"), theirs: deeptail(loadSweep, "GOMAXPROCS=1"), ratio: 0.625},
}

// A size is a run on its own, with a target for memory, one for time, or neither.
type size struct {
	arguments          string
	megabytes, seconds float64
}

// aboutASecond is the target for ordinary questions that need a search.
const aboutASecond = 1.5

var sizes = []size{
	{arguments: "buffer --load 1 --clr 1e-6", seconds: aboutASecond},
	{arguments: "quantile --load 0.999 --high-share 0.9 --class low --of delay --prob 1e-9", seconds: aboutASecond},
	{arguments: "maxload --high-share 0.5 --low-delay 10000,1e-6 --digits 3", seconds: aboutASecond},
	{arguments: "quantile --arrivals geometric --load 0.999 --links 20 --of system --prob 1e-6", seconds: aboutASecond},

	{arguments: "coeffs b --n 1:1000", megabytes: 500},
	{arguments: "coeffs c --n 0:999", megabytes: 500},
	{arguments: partitions, megabytes: 1000},
	{arguments: rootedTrees, megabytes: 1000},
	{arguments: generalReversion(20), megabytes: 1000},
	{arguments: "clr --arrivals onoff:64 --burst 10 --load 0.8 --servers 8 --buffer 1000", megabytes: 1000},
	{arguments: fourServers + " --buffer 100000", megabytes: 1000},
	{arguments: "clr --load 1.2 --servers 2 --buffer 100000", megabytes: 1000},
	{arguments: "clr --load 0.8 --servers 2000 --buffer 100000", megabytes: 1000},
	{arguments: "tail --links 256 --load 0.8 --of queue --at 100000", megabytes: 2000},
	{arguments: "tail --of delay --at 5000 " + lowClass, megabytes: 2000},
	{arguments: "tail --of system --at 5000 " + lowClass, megabytes: 2000},

	{arguments: "coeffs b --n 1:2000"},
	{arguments: "coeffs b --n 1:5000"},
	{arguments: "series revert((exp(x)-1)/x-1) --n 1:2000"},
	{arguments: "series x/(exp(x)-1) --egf --n 10000"},
	{arguments: "pole --load 0.8 --digits 100000"},
	{arguments: "roots --servers 2000 --load 0.95"},
	{arguments: "tail --servers 2000 --load 0.95 --of queue --at 1000000000"},
	{arguments: "tail --servers 8 --service 1000 --load 0.9 --of delay --at 1000000000"},
	{arguments: "clr --load 0.8 --buffer 1:200000"},
	{arguments: "verify"},
	{arguments: "verify --out report"},
}
