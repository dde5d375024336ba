package quantity

// The remark that tells the user the load of each file.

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
			line += fmt.Sprintf("; the trace has %[1]s cells, so it cannot show a loss ratio below about 1/%[1]s", cells.RatString())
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
