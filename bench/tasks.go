//go:build linux

package main

// A comparison sets a run of deeptail against a peer, or against another run of its own.
type comparison struct {
	name, against string
	ours, theirs  command
	ratio         float64 // the target for ours/theirs, or 0 for none
	sameAnswer    bool    // whether the two must agree
	memory        bool    // whether to compare peak memory in place of time
}

func peer(name, arguments, against string, theirs command, ratio float64) comparison {
	return comparison{name: name, against: against, ours: deeptail(arguments), theirs: theirs, ratio: ratio, sameAnswer: true}
}

// growth compares two runs that differ in their last arguments.
func growth(name, common, large, small string, ratio float64) comparison {
	return comparison{name: name + ", `" + large + "`", against: "`" + small + "`", ours: deeptail(common + " " + large), theirs: deeptail(common + " " + small), ratio: ratio}
}

func (c comparison) inMemory() comparison {
	c.memory = true
	return c
}

const (
	pole        = "pole --load 0.8 --digits 10000"
	fourServers = "clr --arrivals binomial:16 --servers 4 --load 0.8 --digits 50"
	lowClass    = "--arrivals binomial:16 --load 0.8 --high-share 0.5 --class low"
	loadSweep   = "mean --of queue --servers 16 --load 0.0009:0.9:0.0009"
)

var comparisons = []comparison{
	peer("b₁ to b₁₀₀₀", "coeffs b --n 1:1000", "FLINT", program("./revert", "b 1000"), 0.2),
	peer("c₀ to c₉₉₉", "coeffs c --n 0:999", "FLINT", program("./revert", "c 1000"), 0.2),
	peer("general reversion to order 400", "series revert((exp(x)-1)/x-1) --n 1:400", "FLINT", program("./revert", "series 400"), 2),
	peer("pole to 10,000 digits", pole, "PARI `lambertw`", pari("pole(10000)"), 2),
	peer("pole to 10,000 digits", pole, "Arb `arb_lambertw`", program("./lambertw", "10000"), 0),
	peer("pole to 10,000 digits", pole, "mpmath `lambertw`", program("/usr/bin/python3 peers/lambertw.py", "10000"), 0),
	peer("mean queue of 1,000 servers", "mean --of queue --servers 1000 --load 0.95 --digits 50", "PARI, Newton on each root", pari("meanqueue(1000, 19/20, 50)"), 2),
	peer("loss of 4 servers, K = 1,000", fourServers+" --buffer 1000", "PARI, full state reduction", pari("lossratio(16, 4, 4/5, 1000, 50)"), 0.1),
	peer("1,000 masses of the low class's delay", "pmf --of delay --at 1:1000 --digits 50 "+lowClass, "PARI series, 300 digits", pari("lowdelay(16, 4/5, 1/2, 1000, 300)"), 1),

	growth("loss of one server", "clr --load 0.8", "--buffer 1000000000", "--buffer 1000", 3),
	growth("loss of 4 servers", fourServers, "--buffer 100000", "--buffer 10000", 12),
	growth("sweep of one server", "clr --load 0.8", "--buffer 1:1000", "--buffer 1000", 5),
	growth("sweep of 4 servers", fourServers, "--buffer 1:1000", "--buffer 1000", 5),
	growth("least buffer", "buffer --load 0.8", "--clr 1e-1000", "--clr 1e-10", 5),
	growth("check", "check", "100000.csv clr", "10000.csv clr", 12),
	growth("check", "check", "100000.csv clr", "10000.csv clr", 12).inMemory(),
	{name: "sweep of 1,000 loads on two cores", against: "one core", ours: deeptail(loadSweep, "GOMAXPROCS=2"), theirs: deeptail(loadSweep, "GOMAXPROCS=1"), ratio: 0.625},
}

// sizes are runs at large sizes, with a target for memory or 0 for none.
var sizes = []struct {
	arguments string
	megabytes float64
}{
	{"coeffs b --n 1:1000", 500},
	{"coeffs c --n 0:999", 500},
	{"coeffs b --n 1:2000", 0},
	{"pole --load 0.8 --digits 100000", 0},
	{"roots --servers 2000 --load 0.95", 0},
	{"tail --servers 2000 --load 0.95 --of queue --at 1000000000", 0},
	{"tail --servers 8 --service 1000 --load 0.9 --of delay --at 1000000000", 0},
	{fourServers + " --buffer 100000", 1000},
	{"clr --load 1.2 --servers 2 --buffer 100000", 1000},
	{"tail --links 256 --load 0.8 --of queue --at 100000", 2000},
	{"tail --of delay --at 5000 " + lowClass, 2000},
	{"tail --of system --at 5000 " + lowClass, 2000},
	{"clr --load 0.8 --servers 2000 --buffer 100000", 1000},
	{"coeffs b --n 1:5000", 0},
	{"series revert((exp(x)-1)/x-1) --n 1:2000", 0},
	{"clr --load 0.8 --buffer 1:200000", 0},
	{"verify", 0},
	{"verify --out report", 0},
}
