package pgf

import (
	"math"
	"sync"

	"github.com/deeptail/deeptail/queue/internal/cost"
)

// sweepShare is the share of a table's time that is spent on single values before the table is built.
const sweepShare = 0.25

// A Ledger chooses between two routes to a coefficient: one that gives a single value, and
// one that fills a table which later values share. It cannot know how many values will be
// asked for, so it takes single values until they have cost a share of the table. A lone value
// then takes the quicker route, and a long sweep takes little more than its table.
//
// The keys name tables. The zero Ledger is ready for use, by any number of goroutines.
type Ledger[K comparable] struct {
	mu    sync.Mutex
	spent map[K]float64
}

// PrefersSingle reports whether the next value should be computed alone, and books its work if so.
func (l *Ledger[K]) PrefersSingle(key K, single, table cost.Work) bool {
	l.mu.Lock()
	defer l.mu.Unlock()
	if l.spent == nil {
		l.spent = map[K]float64{}
	}
	if table.Affordable() && l.spent[key]/sweepShare+single.Time() >= table.Time() {
		l.spent[key] = math.Inf(1)
		return false
	}
	l.spent[key] += single.Time()
	return true
}
