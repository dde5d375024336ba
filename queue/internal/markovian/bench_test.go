package markovian

import (
	"testing"

	"github.com/deeptail/deeptail/queue/internal/levels"
	"github.com/deeptail/deeptail/queue/internal/slotted"
)

// One phase brings 130 cells in a service, and the other 50.
func BenchmarkMeanQueueOn100Servers(b *testing.B) {
	p := processOf([][]int64{{-261, 1}, {1, -101}}, [][]int64{{260, 0}, {0, 100}})
	for b.Loop() {
		q, err := p.Deterministic(100).WholeTimes(b.Context(), 0, 100)
		if err != nil {
			b.Fatal(err)
		}
		if mean, err := q.Mean(b.Context(), slotted.Waiting, levels.Unbounded, 100); err != nil || mean.Accuracy() < 75 {
			b.Fatal(mean, err)
		}
	}
}
