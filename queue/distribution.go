package queue

// A Variable is a random variable of a queue in its steady state.
type Variable string

// The variables.
const (
	System Variable = "system" // the cells present at the start of a slot
	Queue  Variable = "queue"  // those of them not in service
	Delay  Variable = "delay"  // the time from the end of a cell's arrival slot to the end of its service
	Wait   Variable = "wait"   // the delay less the service time
)

// A Distribution is the law of a variable X that takes whole values from 0 up.
type Distribution struct {
	pmf, tail      func(n int64) (Quantity, error) // called with n ≥ 0 only
	mean, variance Quantity
}

// PMF returns P[X = n].
func (d *Distribution) PMF(n int64) (Quantity, error) { return atPoint(d.pmf, n) }

// Tail returns P[X > n].
func (d *Distribution) Tail(n int64) (Quantity, error) { return atPoint(d.tail, n) }

// Mean returns E[X].
func (d *Distribution) Mean() Quantity { return d.mean }

// Variance returns E[X²] − E[X]².
func (d *Distribution) Variance() Quantity { return d.variance }

func atPoint(f func(n int64) (Quantity, error), n int64) (Quantity, error) {
	if n < 0 {
		return Quantity{}, invalid("at", "%d is negative: give 0 or more", n)
	}
	return f(n)
}
