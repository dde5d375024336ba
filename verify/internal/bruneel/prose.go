package bruneel

import (
	"fmt"
	"math/big"
	"slices"
	"strings"

	"github.com/deeptail/deeptail/queue"
	"github.com/deeptail/deeptail/verify/internal/claim"
	"github.com/deeptail/deeptail/verify/internal/model"
)

// checkSixthDecimal takes the first five decimals to be right if the error is below 10⁻⁵.
func checkSixthDecimal(c *claim.Check) claim.Verdict {
	const x = 4
	c.Sampled()
	grid := c.Grid("|(7) − exact| at X = 4, N = 16", "load", "c = 1", "c = 2", "c = 4")
	var misses []string
	for _, load := range claim.Range("0.1", "0.9", "0.1") {
		row := []string{claim.Label(load)}
		for _, servers := range serverCounts {
			m := output(load, servers)
			gap := claim.Abs(claim.Difference(c.Printed(queueTail(m, x)), model.Tail(m.Of(queue.Queue), x)))
			row = append(row, c.Show(gap, 2))
			if !c.Less(gap, claim.Num("1e-5")) {
				misses = append(misses, fmt.Sprintf("For c = %d at load %s it is off by %s.", servers, row[0], c.Show(gap, 2)))
			}
		}
		grid.Row(row...)
	}
	for _, miss := range slices.Backward(misses) {
		c.Notef("%s", miss)
	}
	points := len(grid.Rows) * len(serverCounts)
	c.Notef("The error is below 1e-5 at %d of %d points. The copy checked lacks the figures and their loads, so 0.1 to 0.9 are our choice.", points-len(misses), points)
	return claim.HoldsIf(len(misses) == 0)
}

// capacity is the X at which the loss ratio meets the tail.
const capacity = 20

// crossingSteps is the number of loads among which the crossing is sought.
const crossingSteps = 10000

// tailExceedsLoss reports whether P[q > X] lies above the loss ratio of a buffer
// for the given number of cells.
func tailExceedsLoss(c *claim.Check, m model.FIFO, buffer int) bool {
	return c.Less(m.Loss(buffer), c.Printed(model.Tail(m.Of(queue.Queue), capacity)))
}

// checkLossVersusTail takes a capacity of X to mean X waiting places, since q
// leaves out the cells in service. It also gives the crossing for X in all.
func checkLossVersusTail(c *claim.Check) claim.Verdict {
	crossings := c.Grid(fmt.Sprintf("Load at which P[q > %d] overtakes the loss ratio, N = 16", capacity),
		"c", "X waiting places", "X places in all")
	ratios := c.Grid("Tail divided by loss ratio, with X waiting places", "c", "load 0.1", "0.3", "0.5", "0.7", "0.9")
	holds := true
	var found []string
	for _, servers := range serverCounts {
		buffer := capacity + servers
		crossing := func(buffer int) (*big.Rat, string) {
			below, above := claim.Threshold(crossingSteps, func(load *big.Rat) bool { return tailExceedsLoss(c, output(load, servers), buffer) })
			return above, below.FloatString(4) + " to " + above.FloatString(4)
		}
		above, waiting := crossing(buffer)
		_, inAll := crossing(capacity)
		crossings.Row(fmt.Sprint(servers), waiting, inAll)
		found = append(found, fmt.Sprintf("%s for c = %d", waiting, servers))

		// The claim needs loads on both sides of the crossing, each in the stated order.
		row, sides := []string{fmt.Sprint(servers)}, map[bool]bool{}
		for _, load := range claim.Range("0.1", "0.9", "0.2") {
			m, high := output(load, servers), load.Cmp(above) >= 0
			holds, sides[high] = holds && tailExceedsLoss(c, m, buffer) == high, true
			row = append(row, c.Show(claim.Ratio(model.Tail(m.Of(queue.Queue), capacity), m.Loss(buffer)), 4))
		}
		holds = holds && len(sides) == 2
		ratios.Row(row...)

		m := output(claim.Rat("0.9"), servers)
		c.Witness(m.String(), m.Loss(buffer), m.FiniteChain(buffer).Loss)
	}
	c.Notef("The tail P[q > %d] overtakes the loss ratio at a load of %s.", capacity, strings.Join(found, ", "))
	c.Notef("The order is proven at both ends of each interval. A capacity of X is read as X waiting places, since q leaves out the cells in service; the table also has the other reading.")
	return claim.HoldsIf(holds)
}
