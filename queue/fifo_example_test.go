package queue_test

import (
	"context"
	"fmt"
	"log"
	"math/big"

	"github.com/deeptail/deeptail/queue"
)

// Two servers take five slots for each cell, and eight inputs load them to 0.7.
func ExampleFIFO_Distribution() {
	arrivals, err := queue.Binomial(8, big.NewRat(28, 100))
	if err != nil {
		log.Fatal(err)
	}
	q, err := queue.NewFIFO(arrivals, 2, 5)
	if err != nil {
		log.Fatal(err)
	}
	delay, err := q.Distribution(queue.Delay)
	if err != nil {
		log.Fatal(err)
	}
	for _, n := range []int64{52, 1_000_000_000} {
		tail, err := delay.Tail(n)
		if err != nil {
			log.Fatal(err)
		}
		value, err := tail.Decimal(context.Background(), 10)
		if err != nil {
			log.Fatal(err)
		}
		fmt.Printf("P[delay > %d] = %s\n", n, value)
	}
	// Output:
	// P[delay > 52] = 1.002671701e-6
	// P[delay > 1000000000] = 1.063988779e-122870937
}

// For these masses z³ − A(z) = (z − 1)·(z + 1/3)².
func ExamplePolya() {
	// With shape 1/2 the variance of the arrivals is 5.32 at a mean of 1.4.
	arrivals, _ := queue.Polya(big.NewRat(1, 2), big.NewRat(7, 5))
	q, _ := queue.NewFIFO(arrivals, 2, 1)
	buffer, _ := q.WithBuffer(60)
	loss, _ := buffer.LossRatio()
	fmt.Println(loss.Decimal(context.Background(), 12))
	// Output: 3.93122248582e-5 <nil>
}

func ExampleFIFO_Roots() {
	arrivals, err := queue.Listed([]*big.Rat{big.NewRat(1, 9), big.NewRat(5, 9), big.NewRat(1, 3)})
	if err != nil {
		log.Fatal(err)
	}
	q, err := queue.NewFIFO(arrivals, 3, 1)
	if err != nil {
		log.Fatal(err)
	}
	ctx := context.Background()
	roots, err := q.Roots(ctx)
	if err != nil {
		log.Fatal(err)
	}
	for _, root := range roots {
		value, err := root.Real.Decimal(ctx, 5)
		if err != nil {
			log.Fatal(err)
		}
		fmt.Println(value, "with multiplicity", root.Multiplicity)
	}
	// Output:
	// 1.0000 with multiplicity 1
	// -0.33333 with multiplicity 2
}
