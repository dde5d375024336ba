package balance

import (
	"fmt"
	"iter"

	"gonum.org/v1/gonum/mat"
)

// Limits of the chain for a first-come-first-served queue.
const (
	maxService = 8    // slots; the state has a counter for each
	maxStates  = 2000 // the equations are solved as a dense matrix
)

// FIFO is a first-come-first-served queue. A buffer large enough stands in for an
// infinite one.
type FIFO struct {
	Arrivals PMF // of each slot, if the slots are independent
	// Source takes the place of Arrivals if they are not. Source[i][j][k] is the
	// probability of k cells in a slot that starts in phase i, and of phase j next.
	Source [][]PMF

	Servers int
	Service int // slots that one service takes
	Buffer  int // most cells present, those in service included
}

// Steady is the steady state of a [FIFO].
type Steady struct {
	System PMF     // cells present at the start of a slot
	Queue  PMF     // those that the slot does not serve
	Served []PMF   // Served[j]: those that have had at most j slots of service
	Delay  PMF     // of an accepted cell
	Loss   float64 // the share of cells that are lost
}

// A state describes the start of a slot, after free servers have taken cells.
type state struct {
	phase, waiting int
	serving        [maxService]int // serving[j] cells in service have had j slots of it
}

// Solve finds the steady state by one dense solve.
func (q FIFO) Solve() (*Steady, error) {
	if q.Servers < 1 || q.Buffer < 1 || q.Service < 1 || q.Service > maxService {
		return nil, fmt.Errorf("balance: need a server, a buffer and a service of 1 to %d slots; got %d, %d and %d", maxService, q.Servers, q.Buffer, q.Service)
	}
	if q.Source == nil {
		q.Source = [][]PMF{{q.Arrivals}}
	}
	states, index := []state{{}}, map[state]int{{}: 0}
	for i := 0; i < len(states); i++ {
		for next := range q.moves(states[i]) {
			if _, seen := index[next]; !seen {
				index[next], states = len(states), append(states, next)
			}
		}
		if len(states) > maxStates {
			return nil, fmt.Errorf("balance: the chain has more than %d states; use a smaller buffer", maxStates)
		}
	}

	// Row j says that the flow into state j equals its mass. One such row is
	// redundant, and the first gives way to the sum of all masses.
	n := len(states)
	equations, right := mat.NewDense(n, n, nil), mat.NewVecDense(n, nil)
	for i, from := range states {
		equations.Set(i, i, -1)
		for next, mass := range q.moves(from) {
			equations.Set(index[next], i, equations.At(index[next], i)+mass)
		}
		equations.Set(0, i, 1)
	}
	right.SetVec(0, 1)
	var masses mat.VecDense
	if err := masses.SolveVec(equations, right); err != nil {
		return nil, fmt.Errorf("balance: %w", err)
	}
	return q.measure(states, masses.RawVector().Data), nil
}

// moves yields the states that can follow one, each with its probability.
func (q FIFO) moves(from state) iter.Seq2[state, float64] {
	return func(yield func(state, float64) bool) {
		for phase, law := range q.Source[from.phase] {
			for arrivals, mass := range law {
				next, _ := q.step(from, arrivals)
				if next.phase = phase; !yield(next, mass) {
					return
				}
			}
		}
	}
}

// step moves on by one slot in which the given number of cells arrive.
func (q FIFO) step(from state, arrivals int) (to state, accepted int) {
	busy := 0
	for j := 1; j < q.Service; j++ {
		to.serving[j] = from.serving[j-1]
		busy += to.serving[j]
	}
	accepted = min(arrivals, q.Buffer-busy-from.waiting)
	to.serving[0] = min(from.waiting+accepted, q.Servers-busy)
	to.waiting = from.waiting + accepted - to.serving[0]
	return to, accepted
}

// delays gives the delay of the first, second, ... of n cells that arrive in a
// slot. Later cells do not matter to them, so it runs the queue with none.
func (q FIFO) delays(from state, n int) []int {
	var delays []int
	now, _ := q.step(from, n)
	for wait := 0; len(delays) < n; wait++ {
		for len(delays) < n-now.waiting {
			delays = append(delays, wait+q.Service)
		}
		now, _ = q.step(now, 0)
	}
	return delays
}

func (q FIFO) measure(states []state, masses []float64) *Steady {
	s := &Steady{Served: make([]PMF, q.Service)}
	laws := make([]PMF, len(q.Source)) // of the arrivals in each phase
	for phase, row := range q.Source {
		for _, law := range row {
			for arrivals, mass := range law {
				laws[phase].add(arrivals, mass)
			}
		}
	}
	carried, offered := 0.0, 0.0
	for i, at := range states {
		s.Queue.add(at.waiting, masses[i])
		cells := at.waiting
		for j := range s.Served {
			cells += at.serving[j]
			s.Served[j].add(cells, masses[i])
		}
		law := laws[at.phase]
		offered += masses[i] * law.Mean()
		_, room := q.step(at, len(law)-1)
		for ahead, delay := range q.delays(at, room) {
			flow := masses[i] * law.Tail(ahead)
			s.Delay.add(delay, flow)
			carried += flow
		}
		for ahead := room; ahead < len(law); ahead++ {
			s.Loss += masses[i] * law.Tail(ahead)
		}
	}
	s.System = s.Served[q.Service-1]
	s.Loss /= offered
	for n := range s.Delay {
		s.Delay[n] /= carried
	}
	return s
}
