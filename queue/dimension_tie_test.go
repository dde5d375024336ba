package queue_test

import (
	"math/big"
	"slices"
	"testing"

	"github.com/deeptail/deeptail/precise"
	"github.com/deeptail/deeptail/queue"
)

// Each target is exactly a tail, so that balls alone could not decide the quantile.
func TestQuantilesOfLinksAndClassesAtATie(t *testing.T) {
	half := big.NewRat(1, 2)
	geometric := granted(queue.NewShared(slices.Repeat([]queue.Arrivals{granted(queue.Geometric(half))}, 2)))
	classes := granted(queue.NewPriority(granted(queue.Geometric(big.NewRat(3, 4))), half))
	for _, c := range []struct {
		name   string
		law    *queue.Distribution
		target *big.Rat
		want   int64
	}{
		{"the median of two geometric links", granted(geometric.Distribution(queue.System)), half, 1},
		{"two empty Poisson links", granted(equalLinks(2, "0.4").Distribution(queue.System)), big.NewRat(16, 25), 0},
		// Y(0) = 2/3 and A₂(0) = 8/11, so (6) leaves the class empty with probability 1/3.
		{"the low class's contents", granted(classes.Distribution(queue.Low, queue.System)), big.NewRat(2, 3), 0},
		// No cell is queued with probability 7/16, and none of the same slot is ahead with (A₁(0) − A_T(0))/λ₂ = 32/77.
		{"the low class's wait", granted(classes.Distribution(queue.Low, queue.Wait)), big.NewRat(9, 11), 0},
	} {
		got, err := queue.Least(t.Context(), func(n int64) (precise.Real, error) {
			q, err := c.law.Tail(n)
			return q.Real, err
		}, 0, precise.Exactly(c.target))
		if err != nil || got.N != c.want {
			t.Errorf("%s: got %d, %v; want %d", c.name, got.N, err, c.want)
		} else if order, err := got.At.Cmp(t.Context(), precise.Exactly(c.target)); order != 0 || err != nil {
			t.Errorf("%s: the tail is not the target: %d, %v", c.name, order, err)
		}
	}
}
