package trace

import (
	"fmt"
	"math/big"
	"math/rand/v2"
	"testing"

	"github.com/deeptail/deeptail/internal/trials"
)

// A sample is every observation of the four variables, and the cells lost.
type sample struct {
	system, queue, delay, wait []int64
	offered, lost              int64
}

// simulate follows each cell through the given rounds, and then observes one more.
func simulate(cells []int64, servers, buffer int64, rounds int) sample {
	var s sample
	var line []int // the slots in which the cells present arrived
	for slot := range (rounds + 1) * len(cells) {
		if slot == rounds*len(cells) {
			s = sample{}
		}
		present := int64(len(line))
		s.system, s.queue = append(s.system, present), append(s.queue, max(present-servers, 0))
		for range min(servers, present) {
			s.delay, s.wait = append(s.delay, int64(slot-line[0])), append(s.wait, int64(slot-line[0]-1))
			line = line[1:]
		}
		for range cells[slot%len(cells)] {
			if s.offered++; int64(len(line)) < buffer {
				line = append(line, slot)
			} else {
				s.lost++
			}
		}
	}
	return s
}

func checkLaw(t *testing.T, what string, got *Law, seen []int64) {
	t.Helper()
	counts, total := map[int64]int64{}, int64(len(seen))
	var sum, squares int64
	for _, x := range seen {
		counts[x]++
		sum, squares = sum+x, squares+x*x
	}
	for n, above := int64(0), total; above > 0; n++ {
		if above -= counts[n]; got.Mass(n).Cmp(big.NewRat(counts[n], total)) != 0 || got.Tail(n).Cmp(big.NewRat(above, total)) != 0 {
			t.Fatalf("%s at %d: mass %v and tail %v, but %d and %d of %d", what, n, got.Mass(n), got.Tail(n), counts[n], above, total)
		}
	}
	if mean, variance := got.Moments(); mean.Cmp(big.NewRat(sum, total)) != 0 || variance.Cmp(big.NewRat(squares*total-sum*sum, total*total)) != 0 {
		t.Fatalf("%s: mean %v and variance %v of %v", what, mean, variance, seen)
	}
}

func TestAgainstASimulationOfEachCell(t *testing.T) {
	random := rand.New(rand.NewPCG(13, 1))
	for range trials.Count(t, 1000) {
		servers, buffer := 1+random.Int64N(4), random.Int64N(25)
		cells := make([]int64, 1+random.IntN(9))
		cells[0] = 1
		var total int64
		for i := range cells {
			cells[i] += random.Int64N(2) * random.Int64N(4*servers+2)
			total += cells[i]
		}
		random.Shuffle(len(cells), func(i, j int) { cells[i], cells[j] = cells[j], cells[i] })
		if total <= servers*int64(len(cells)) && random.IntN(3) == 0 {
			buffer = Unlimited
		}
		// Contents settle within 25 rounds, and then the cells that are present leave within 25 more.
		what, got, want := fmt.Sprint(cells, servers, buffer), Solve(cells, servers, buffer), simulate(cells, servers, buffer, 52)
		if got.Loss().Cmp(big.NewRat(want.lost, want.offered)) != 0 {
			t.Fatalf("%s: loss %v, but %d of %d", what, got.Loss(), want.lost, want.offered)
		}
		checkLaw(t, what+" system", got.System(), want.system)
		checkLaw(t, what+" queue", got.Queue(), want.queue)
		if buffer > 0 {
			checkLaw(t, what+" delay", got.Delay(), want.delay)
			checkLaw(t, what+" wait", got.Wait(), want.wait)
		}
	}
}

// One cell too many in a round fills 10^15 places only after as many rounds.
func TestSlightOverloadOfAHugeBuffer(t *testing.T) {
	const buffer = 1e15
	s := Solve([]int64{0, 4, 0}, 1, buffer)
	mean, variance := s.System().Moments()
	if got, want := fmt.Sprint(s.Loss(), mean, variance, s.Delay().Tail(buffer-1)), "1/4 999999999999999/1 2/3 1/3"; got != want {
		t.Errorf("got %s, want %s", got, want)
	}
}

func BenchmarkMillionSlots(b *testing.B) {
	random, cells := rand.New(rand.NewPCG(13, 2)), make([]int64, 1_000_000)
	for i := range cells {
		cells[i] = random.Int64N(2000)
	}
	for b.Loop() {
		Solve(cells, 1000, 1e9).Wait().Moments()
	}
}
