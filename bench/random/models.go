package main

import (
	"fmt"
	"strings"
)

// A model is a queue about which any question may be asked.
type model struct {
	flags      string   // all but the load, the servers and the buffer
	variables  []string // the choices for --of
	servers    int64    // 0 if the model has no such flag
	mostBuffer int64    // 0 if the buffer is always infinite
	mostAt     int64
	ownLoad    bool // whether a file or a list sets the load
	onlyFinite bool
}

var everyVariable = []string{"system", "queue", "delay", "wait"}

// ask draws a question about m.
func (d *dice) ask(m model) string {
	finite := m.onlyFinite || m.mostBuffer > 0 && d.oneIn(2)
	var load, servers, buffer string
	if !m.ownLoad {
		load = " --load " + d.load(finite)
	}
	if m.servers > 0 {
		servers = fmt.Sprint(" --servers ", m.servers)
	}
	mostAt := m.mostAt
	if finite {
		k := m.servers + d.size(0, m.mostBuffer-m.servers)
		buffer, mostAt = fmt.Sprint(" --buffer ", k), min(mostAt, k)
	}
	of, at := " --of "+pick(d, m.variables...), fmt.Sprint(" --at ", d.size(0, mostAt))
	prob, clr, all := " --prob "+d.probability(), " --clr "+d.probability(), load+servers+buffer

	questions := []string{"tail" + all + of + at, "pmf" + all + of + at, "mean" + all + of, "variance" + all + of, "quantile" + all + of + prob}
	target := of + at + prob
	if finite {
		questions, target = append(questions, "clr"+all, "clr"+all, "buffer"+load+servers+clr), clr
	} else {
		questions = append(questions, "tail"+all+of+at, "pole"+all)
	}
	if !m.ownLoad {
		questions = append(questions, "maxload"+servers+buffer+target)
	}
	if m.servers > 0 && !m.ownLoad {
		if finite {
			buffer = fmt.Sprint(" --waiting ", d.size(0, 1000))
		}
		questions = append(questions, fmt.Sprintf("servers --rate %g", 0.5*float64(m.servers))+buffer+target)
	}
	line := pick(d, questions...) + " " + m.flags
	if d.oneIn(8) {
		line += " --compare"
	}
	return line
}

// law draws independent arrivals that can keep the given number of servers busy.
func (d *dice) law(servers int64) string {
	return "--arrivals " + pick(d, "poisson", "poisson", "geometric",
		fmt.Sprint("binomial:", 2*servers+d.size(1, 1e6)), fmt.Sprint("negbinomial:", d.size(1, 1000)), "negbinomial:1/3")
}

func (d *dice) slotted() string {
	m := model{variables: everyVariable, servers: d.size(1, 2000), mostBuffer: 1e9, mostAt: 1e12}
	m.flags = d.law(m.servers)
	switch d.IntN(6) {
	case 0:
		m.mostBuffer, m.flags = 0, fmt.Sprint(m.flags, " --service ", d.size(2, 1000))
	case 1:
		batches := d.size(3, 200)
		m.servers, m.ownLoad = batches*2/3, true
		m.flags = "--arrivals pmf:" + strings.Join(d.shares(int(batches)), ",")
	}
	return d.ask(m)
}

func (d *dice) bursty() string {
	m := model{variables: everyVariable, servers: d.size(1, 8), mostBuffer: 1e9, mostAt: 1e9, ownLoad: true}
	phases := int(d.size(2, 64))
	var rows [][]string
	switch d.IntN(5) {
	case 0:
		for range phases {
			rows = append(rows, append(d.shares(phases), fmt.Sprintf("%d/10", d.Int64N(15*m.servers))))
		}
		m.flags = "--arrivals mmpp:" + d.save(rows)
	case 1: // D0, D1, … side by side
		for range phases {
			rows = append(rows, d.shares(phases*int(2*m.servers)))
		}
		m.flags = "--arrivals dbmap:" + d.save(rows)
	case 2:
		for range d.size(10, 1e6) {
			rows = append(rows, []string{fmt.Sprint(d.Int64N(2) * d.Int64N(3*m.servers+1))})
		}
		m.flags = "--arrivals trace:" + d.save(rows)
	default:
		m.ownLoad = false
		m.flags = fmt.Sprintf("--arrivals onoff:%d --burst %d", 4*m.servers+d.size(1, 90), d.size(2, 1e6))
		if d.oneIn(3) {
			m.flags += " --peak 0.8"
		}
	}
	return d.ask(m)
}

func (d *dice) continuous() string {
	m := model{flags: "--time continuous --service-law ", variables: everyVariable, servers: 1, mostBuffer: 1e9, mostAt: 1e6}
	switch d.IntN(7) {
	case 0:
		m.flags += fmt.Sprint("erlang:", d.size(2, 100))
	case 1:
		m.flags, m.servers, m.mostBuffer = m.flags+"deterministic", d.size(1, 2000), 0
	case 2:
		m.flags, m.variables, m.onlyFinite = m.flags+"deterministic", []string{"system", "queue"}, true
	case 3:
		m.servers, m.ownLoad = d.size(1, 100), true
		m.flags += "exponential --arrivals " + d.markovArrivals(m.servers)
	case 4:
		m.servers, m.ownLoad, m.mostBuffer, m.variables = d.size(1, 100), true, 0, []string{"system", "queue"}
		if m.flags += "deterministic --arrivals " + d.markovArrivals(m.servers); d.oneIn(3) {
			m.flags = strings.Replace(m.flags, "deterministic", pick(d, "deterministic", "erlang:3"), 1)
			return fmt.Sprint("clr --buffer ", d.size(1, 1e9), " ", m.flags)
		}
	default:
		m.flags, m.servers = m.flags+"exponential", d.size(1, 1e6)
	}
	return d.ask(m)
}

// markovArrivals draws the rates D0 and D1 of a Poisson process whose rate follows a Markov chain.
func (d *dice) markovArrivals(servers int64) string {
	phases := int(d.size(2, 16))
	rows := make([][]string, 2*phases)
	for i := range phases {
		rate := 1 + d.Int64N(140*servers) // in hundredths, like the others
		out := rate
		for j := range phases {
			move, arrival := 1+d.Int64N(50), int64(0)
			if j == i {
				move, arrival = 0, rate
			}
			out += move
			rows[i] = append(rows[i], fmt.Sprintf("%d/100", move))
			rows[phases+i] = append(rows[phases+i], fmt.Sprintf("%d/100", arrival))
		}
		rows[i][i] = fmt.Sprintf("-%d/100", out)
	}
	return "map:" + d.save(rows)
}

func (d *dice) links() string {
	m := model{flags: fmt.Sprint(d.law(1), " --links ", d.size(2, 256)), variables: []string{"system", "queue"}, mostAt: 1e5}
	if d.oneIn(3) {
		loads := make([]string, d.size(2, 32))
		for i := range loads {
			loads[i] = d.load(false)
		}
		m.flags, m.ownLoad = d.law(1)+" --link-loads "+strings.Join(loads, ","), true
	}
	return d.ask(m)
}

func (d *dice) classes() string {
	flags := fmt.Sprintf("%s --high-share 0.%02d", d.law(1), 1+d.IntN(99))
	switch d.IntN(10) {
	case 0:
		return "correlation --load " + d.load(false) + " " + flags
	case 1:
		return fmt.Sprintf("maxload %s --high-delay %d,%s --low-delay %d,%s", flags, d.size(2, 1000), d.probability(), d.size(2, 1e5), d.probability())
	case 2:
		joint := d.save([][]string{{"0.6", "0.1", "0.02"}, {"0.1", "0.05", "0.03"}, {"0.05", "0.05", "0"}})
		return d.ask(model{flags: "--arrivals joint:" + joint + " --class " + pick(d, "high", "low"), variables: everyVariable, mostAt: 1e5, ownLoad: true})
	case 3, 4:
		return d.ask(model{flags: flags + " --class low", variables: []string{"delay", "wait"}, mostAt: 1e9})
	}
	return d.ask(model{flags: flags + " --class " + pick(d, "high", "low"), variables: everyVariable, mostAt: 1e5})
}

// others draws from the commands that have few forms.
func (d *dice) others() string {
	switch servers := d.size(1, 2000); d.IntN(6) {
	case 0:
		return fmt.Sprint("roots --servers ", servers, " --load ", d.load(false), " ", d.law(servers))
	case 1:
		return fmt.Sprint("coeffs ", pick(d, "b", "c", "g --load 0.5 "+d.law(1)), " --n 1:", d.size(1, 2000))
	case 2:
		return fmt.Sprint("coeffs s --k ", d.size(1, 20), pick(d, " --n 1:20", " --n 1:200 --series "+d.expression(1)))
	case 3:
		return fmt.Sprint("delay --servers ", d.size(1, 8), " ", d.save([][]string{d.shares(int(d.size(2, 1000)))}))
	case 4:
		return fmt.Sprint("tail --law exponentials:1,2,2,", d.size(3, 1000), " --at ", d.size(1, 1e9), " --compare")
	}
	return fmt.Sprint("tail --law erlang:", d.size(1, 1e5), " --at ", d.size(1, 1e9))
}
