package queue_test

import (
	"context"
	"fmt"
	"math/big"

	"github.com/deeptail/deeptail/precise"
	"github.com/deeptail/deeptail/queue"
)

// The fewest servers with which 40 cells a slot lose at most one in a million, when ten
// cells can wait. The search starts at a rough guess.
func ExampleLeastNear() {
	arrivals, _ := queue.Poisson(big.NewRat(40, 1))
	loss := func(servers int64) (precise.Real, error) {
		q, err := queue.NewFIFO(arrivals, int(servers), 1)
		if err != nil {
			return nil, err
		}
		finite, err := q.WithBuffer(servers + 10)
		if err != nil {
			return nil, err
		}
		ratio, err := finite.LossRatio()
		return ratio.Real, err
	}
	least, err := queue.LeastNear(context.Background(), loss, 1, 60, precise.Exactly(big.NewRat(1, 1e6)))
	fmt.Println(least.N, err)
	// Output: 59 <nil>
}
