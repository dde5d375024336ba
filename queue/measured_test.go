package queue

import (
	"errors"
	"math/big"
	"math/rand/v2"
	"testing"

	"github.com/deeptail/deeptail/internal/trials"
)

func contentCounts(counts ...int64) []*big.Rat {
	masses := make([]*big.Rat, len(counts))
	for n, count := range counts {
		masses[n] = big.NewRat(count, 1)
	}
	return masses
}

// Over whole busy periods the relation is an identity between counts, whatever
// the arrivals and the buffer.
func TestDelayFromContentsOnSamplePaths(t *testing.T) {
	random := rand.New(rand.NewPCG(17, 9))
	for range trials.Count(t, 200) {
		servers, room := 1+random.IntN(5), 1+random.IntN(30)
		slots, delays := make([]int64, room+1), make([]int64, room+1)
		var accepted int64
		for slot, held := 0, 0; slot < 50 || held > 0; slot++ {
			held = max(held-servers, 0)
			if slot < 50 && slot%7 < 3 {
				for range min(1+random.IntN(4*servers), room-held) {
					delays[held/servers+1]++
					held++
					accepted++
				}
			}
			slots[held]++
		}
		masses := contentCounts(slots...)
		for _, mass := range masses {
			mass.Quo(mass, big.NewRat(360, 1))
		}
		pmf, err := DelayFromContents(t.Context(), masses, servers)
		if err != nil {
			t.Fatal(err)
		}
		if pmf[len(pmf)-1].Sign() == 0 {
			t.Errorf("%v ends in a zero", pmf)
		}
		for n, count := range delays {
			got := new(big.Rat)
			if n < len(pmf) {
				got = pmf[n]
			}
			if want := big.NewRat(count, accepted); got.Cmp(want) != 0 {
				t.Fatalf("%d servers, slots %v: P[delay = %d] = %v, want %v", servers, slots, n, got, want)
			}
		}
	}
}

func TestDelayFromContentsRefuses(t *testing.T) {
	harmonic := make([]*big.Rat, 100_000)
	for n := range harmonic {
		harmonic[n] = big.NewRat(1, int64(n+1))
	}
	for name, c := range map[string]struct {
		masses    []*big.Rat
		servers   int
		parameter string
	}{
		"no entries":   {nil, 1, "contents"},
		"always empty": {contentCounts(5, 0), 1, "contents"},
		"negative":     {contentCounts(5, -1, 3), 1, "contents"},
		"nil entry":    {[]*big.Rat{nil, big.NewRat(1, 1)}, 1, "contents"},
		"too long":     {harmonic, 1, "contents"},
		"no servers":   {contentCounts(1, 1), 0, "servers"},
	} {
		_, err := DelayFromContents(t.Context(), c.masses, c.servers)
		if refusal, ok := errors.AsType[*ParameterError](err); !ok || refusal.Parameter != c.parameter {
			t.Errorf("%s: got %v, want a refusal of %s", name, err, c.parameter)
		}
	}
}
