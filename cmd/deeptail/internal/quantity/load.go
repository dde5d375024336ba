package quantity

// How much traffic a model is offered: --load, --rate, or a law that has its own.

import (
	"fmt"
	"maps"
	"math/big"
	"slices"
	"strings"
	"sync"

	"github.com/deeptail/deeptail/cmd/deeptail/internal/param"
	"github.com/deeptail/deeptail/precise"
)

// loaded adds the load or the rate to m, unless its arrivals have their own.
func (p *planner) loaded(m model) (_ model, err error) {
	traffic := param.Load
	if p.has(param.Rate) {
		traffic = param.Rate
	}
	switch unequal := m.Point[param.LinkLoads] != nil; {
	case p.has(param.Load) && p.has(param.Rate):
		err = param.Rate.Errorf("sets the load, as --load does, since load = rate × service / servers: give one of the two")
	case m.listed() && p.has(traffic):
		err = traffic.Errorf("%s has its own load, and scaling it is not supported: for that load leave the flag out, or give a law such as poisson", m.lawName())
	case m.listed() && unequal:
		err = param.LinkLoads.Errorf("%s has its own load: give --links instead", m.lawName())
	case unequal && p.has(traffic):
		err = traffic.Errorf("sets the load of every link, as --link-loads does: give one of the two")
	case !m.listed() && !unequal:
		m.Point[traffic], err = p.need(traffic, "0.8")
	}
	return m, err
}

// trafficFlag returns the flag that sets how much arrives.
func (p *planner) trafficFlag() param.Param {
	switch {
	case p.has(param.Rate):
		return param.Rate
	case model{Point: p.used}.listed() && !p.has(param.Load):
		return param.Arrivals
	}
	return param.Load
}

// listed reports whether the arrivals are given by their masses or by a file, and so have a load of their own.
func (m model) listed() bool {
	law := m.Point[param.Arrivals]
	return law != nil && (law.Name == "pmf" || law.Path != "")
}

// lawName names a listed law in a message.
func (m model) lawName() string {
	if m.Point[param.Arrivals].Path != "" {
		return "a law from a file"
	}
	return "a listed law"
}

// rate returns the mean arrivals in a slot or a unit of time, of a model that is not listed.
func (m model) rate() *big.Rat {
	if rate := m.Point[param.Rate]; rate != nil {
		return rate.Rat()
	}
	return new(big.Rat).Quo(m.Point[param.Load].Rat(), m.slotsPerServer())
}

// load returns the load of each server, of a model that is not listed.
func (m model) load() *big.Rat { return new(big.Rat).Mul(m.rate(), m.slotsPerServer()) }

func loadValue(load *big.Rat) *param.Value { return &param.Value{Numbers: []*big.Rat{load}} }

// fileLoads records the load of each law that came from a file. A load that
// surprises the user is the quickest sign of a file that was misunderstood.
type fileLoads struct {
	mu     sync.Mutex
	byPath map[string]fileLoad
	slots  map[string]int // the length of each trace
}

// A fileLoad is the mean arrivals of a file, with the least servers and service that it was used with.
type fileLoad struct {
	rate             *big.Rat
	servers, service int
	unit             string
}

// note records that the file of m's arrivals brings rate cells on average.
func (f *fileLoads) note(m model, rate *big.Rat) {
	path := m.Point[param.Arrivals].Path
	load := fileLoad{rate, m.count(param.Servers), m.count(param.Service), "a slot"}
	if m.realTimes {
		load.unit = "a unit of time"
	}
	f.mu.Lock()
	defer f.mu.Unlock()
	old, seen := f.byPath[path]
	if path == "" || seen && slices.Compare([]int{old.servers, old.service}, []int{load.servers, load.service}) <= 0 {
		return
	}
	if f.byPath == nil {
		f.byPath = map[string]fileLoad{}
	}
	f.byPath[path] = load
}

// noteSample records that a file is a trace of so many slots.
func (f *fileLoads) noteSample(path string, slots int) {
	f.mu.Lock()
	defer f.mu.Unlock()
	if f.slots == nil {
		f.slots = map[string]int{}
	}
	f.slots[path] = slots
}

// Remarks returns a line on the load of each law that was read from a file.
func (s *Session) Remarks() (lines []string) {
	s.loads.mu.Lock()
	defer s.loads.mu.Unlock()
	for _, path := range slices.Sorted(maps.Keys(s.loads.byPath)) {
		f := s.loads.byPath[path]
		load := new(big.Rat).Mul(f.rate, big.NewRat(int64(f.service), int64(f.servers)))
		line := fmt.Sprintf("%s: the mean is %s arrivals in %s, a load of %s", path, brief(f.rate), f.unit, brief(load))
		if f.servers > 1 {
			line += fmt.Sprintf(" on %d servers", f.servers)
		} else {
			line += " on one server"
		}
		if f.service > 1 {
			line += fmt.Sprintf(" with services of %d slots", f.service)
		}
		if slots := s.loads.slots[path]; slots > 0 {
			cells := new(big.Rat).Mul(f.rate, big.NewRat(int64(slots), 1))
			line += fmt.Sprintf("; the trace has %[1]s cells, so it cannot show a probability below about 1/%[1]s", cells.RatString())
		}
		lines = append(lines, line)
	}
	return lines
}

// brief writes r ≥ 0 exactly if it has a few decimal places, and otherwise rounded, with the word "about".
func brief(r *big.Rat) string {
	const digits = 6
	if places, finite := r.FloatPrec(); finite && places <= digits {
		return r.FloatString(places)
	}
	d, _ := precise.Rat(r, 128).Round(digits, precise.Nearest)
	return "about " + strings.TrimSuffix(d.String(), ".")
}
