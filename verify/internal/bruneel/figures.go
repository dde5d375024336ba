package bruneel

import (
	"fmt"

	"github.com/deeptail/deeptail/precise"
	"github.com/deeptail/deeptail/queue"
	"github.com/deeptail/deeptail/tables"
	"github.com/deeptail/deeptail/verify/internal/claim"
	"github.com/deeptail/deeptail/verify/internal/model"
)

// floor is the decimal logarithm of the smallest probability drawn.
const floor = -12

const chosen = claim.Hidden + " The copy checked lacks the figure, so the loads and the range are our choice."

func figures() []claim.Figure {
	var queues, waits []claim.Figure
	for i, servers := range serverCounts {
		queues = append(queues, claim.Figure{
			ID: fmt.Sprint(1 + i),
			Caption: fmt.Sprintf("Tail of the queue, P[q > X], for N = 16 and c = %d, exactly and by (7), with the exact loss ratio of a queue with X waiting places (marks).", servers) +
				chosen,
			Plot: func(c *claim.Check) tables.Plot { return queuePlot(c, servers) },
		})
		waits = append(waits, claim.Figure{
			ID:      fmt.Sprint(4 + i),
			Caption: fmt.Sprintf("P[wait > X] for N = 16 and c = %d, exactly and by (12).", servers) + chosen,
			Plot:    func(c *claim.Check) tables.Plot { return waitPlot(c, servers) },
		})
	}
	return append(queues, waits...)
}

func queuePlot(c *claim.Check, servers int) tables.Plot {
	const last = 50
	plot := tables.Plot{XLabel: "X (cells)", YLabel: "P[q > X] and loss ratio", LogY: true}
	for _, load := range claim.Range("0.1", "0.9", "0.2") {
		m, name := output(load, servers), "load "+claim.Label(load)
		exact := m.Of(queue.Queue)
		loss := claim.Decay(c, name, "loss ratio", 0, last, 1, floor, func(x int64) precise.Real { return m.Loss(int(x) + servers) })
		loss.Marks = true
		plot.Curves = append(plot.Curves,
			claim.Decay(c, name, "", 0, last, 1, floor, func(x int64) precise.Real { return model.Tail(exact, x) }),
			claim.Decay(c, name, "(7)", 0, last, 1, floor, func(x int64) precise.Real { return queueTail(m, x) }),
			loss)
	}
	return plot
}

func waitPlot(c *claim.Check, servers int) tables.Plot {
	last := int64(60 / servers)
	plot := tables.Plot{XLabel: "X (slots)", YLabel: "P[wait > X]", LogY: true}
	for _, load := range claim.Range("0.1", "0.9", "0.2") {
		m, name := output(load, servers), "load "+claim.Label(load)
		exact := m.Of(queue.Wait)
		plot.Curves = append(plot.Curves,
			claim.Decay(c, name, "", 0, last, 1, floor, func(x int64) precise.Real { return model.Tail(exact, x) }),
			claim.Decay(c, name, "(12)", 0, last, 1, floor, func(x int64) precise.Real { return delayTail(m, x+1) }))
	}
	return plot
}
