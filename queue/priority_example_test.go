package queue_test

import (
	"context"
	"fmt"
	"math/big"

	"github.com/deeptail/deeptail/queue"
)

func ExamplePriority() {
	ctx := context.Background()
	arrivals, _ := queue.Binomial(16, big.NewRat(1, 2))
	p, _ := queue.NewPriority(arrivals, big.NewRat(4, 5))
	delay, _ := p.Distribution(queue.Low, queue.Delay)
	tail, _ := delay.Tail(40)
	value, _ := tail.Decimal(ctx, 12)
	s, _ := p.Singularities(ctx, queue.Low, queue.Delay)
	fmt.Println(value, s.Regime)
	// Output: 8.12303176317e-8 branch point
}

// Row i and column j hold the probability that i high and j low cells arrive in a slot.
func ExampleNewJointPriority() {
	p, _ := queue.NewJointPriority([][]*big.Rat{
		{big.NewRat(1, 2), big.NewRat(1, 10)},
		{big.NewRat(1, 5), big.NewRat(1, 5)},
	})
	delay, _ := p.Distribution(queue.Low, queue.Delay)
	mean, _ := delay.Mean().Decimal(context.Background(), 6)
	fmt.Println(mean)
	// Output: 3.22222
}
