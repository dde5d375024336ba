package vinck

import (
	"math/big"

	"github.com/deeptail/deeptail/internal/simulate"
	"github.com/deeptail/deeptail/verify/internal/claim"
)

func whole(n int64) *big.Rat { return big.NewRat(n, 1) }

// busySlots is (5), and (7) after a division by the number of slots.
func busySlots(_ *claim.Check, _ scenario, t tally, compare func(left, right *big.Rat)) {
	compare(whole(t.slots-t.contents[0]), whole(t.cells))
}

// equalCounts is (6), and (8) after a division by the sides of (5).
func equalCounts(_ *claim.Check, _ scenario, t tally, compare func(left, right *big.Rat)) {
	for n := 1; n < t.top(); n++ {
		compare(whole(t.contents.at(n)), whole(t.delays.at(n)))
	}
}

// singleServer is (9).
func singleServer(_ *claim.Check, _ scenario, t tally, compare func(left, right *big.Rat)) {
	contentsFromDelay(t, t.load(), compare)
}

// equivalentServer is (11).
func equivalentServer(c *claim.Check, s scenario, t tally, compare func(left, right *big.Rat)) {
	contentsFromDelay(s.minislots(c, t), new(big.Rat).Quo(t.load(), whole(int64(t.servers))), compare)
}

func contentsFromDelay(t tally, load *big.Rat, compare func(left, right *big.Rat)) {
	compare(t.u(0), new(big.Rat).Sub(whole(1), load))
	for n := 1; n < t.top(); n++ {
		compare(t.u(n), new(big.Rat).Mul(load, t.d(n)))
	}
}

// sameSlot is (12), cell by cell.
func sameSlot(c *claim.Check, s scenario, t tally, compare func(left, right *big.Rat)) {
	fine := s.minislots(c, t).Delays(simulate.Low)
	for j, delay := range t.Delays(simulate.Low) {
		compare(whole(int64(delay)), whole(int64((fine[j]+t.servers-1)/t.servers)))
	}
}

// groupedDelays is (14), and (13) before the division by the number of cells.
func groupedDelays(c *claim.Check, s scenario, t tally, compare func(left, right *big.Rat)) {
	fine := s.minislots(c, t)
	for n := 1; n < t.top(); n++ {
		sum := new(big.Rat)
		for p := range t.servers {
			sum.Add(sum, fine.d(t.servers*n-p))
		}
		compare(t.d(n), sum)
	}
}

// spreadContents is (16), and (15) before the division by the number of minislots.
func spreadContents(c *claim.Check, s scenario, t tally, compare func(left, right *big.Rat)) {
	fine := s.minislots(c, t)
	for n := 1; n < t.top(); n++ {
		sum := new(big.Rat)
		for p := range t.servers {
			sum.Add(sum, t.u(n+p))
		}
		compare(fine.u(n), sum.Quo(sum, whole(int64(t.servers))))
	}
}

// window calls add with each value and weight in the sum of (17).
func window(servers, n int, add func(contents int, weight int64)) {
	for p := 1 - servers; p < servers; p++ {
		add(servers*n+p, int64(servers-max(p, -p)))
	}
}

// manyServers is (17), with the carried load.
func manyServers(_ *claim.Check, _ scenario, t tally, compare func(left, right *big.Rat)) {
	for n := 1; n < max(len(t.delays), len(t.contents)/t.servers+2); n++ {
		sum := new(big.Rat)
		window(t.servers, n, func(contents int, weight int64) { sum.Add(sum, new(big.Rat).Mul(whole(weight), t.u(contents))) })
		compare(t.d(n), sum.Quo(sum, t.load()))
	}
}
