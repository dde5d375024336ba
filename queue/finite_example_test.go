package queue_test

import (
	"context"
	"fmt"
	"log"
	"math/big"

	"github.com/deeptail/deeptail/queue"
)

func ExampleFIFO_WithBuffer() {
	arrivals, err := queue.Binomial(16, big.NewRat(16, 5))
	if err != nil {
		log.Fatal(err)
	}
	q, err := queue.NewFIFO(arrivals, 4, 1)
	if err != nil {
		log.Fatal(err)
	}
	buffer, err := q.WithBuffer(60)
	if err != nil {
		log.Fatal(err)
	}
	loss, err := buffer.LossRatio()
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(loss.Decimal(context.Background(), 12))
	// Output: 1.63815192164e-15 <nil>
}

func ExampleContinuous_Time() {
	q, err := queue.NewContinuous(big.NewRat(9, 10), 1)
	if err != nil {
		log.Fatal(err)
	}
	wait, err := q.Time(queue.Wait)
	if err != nil {
		log.Fatal(err)
	}
	tail, err := wait.Tail(big.NewRat(30, 1))
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(tail.Decimal(context.Background(), 12))
	// Output: 1.86700079853e-3 <nil>
}

func ExampleDelayFromContents() {
	// Of ten slots, four started empty, three with one cell, and so on.
	slots := []*big.Rat{big.NewRat(4, 1), big.NewRat(3, 1), big.NewRat(2, 1), big.NewRat(1, 1)}
	fmt.Println(queue.DelayFromContents(context.Background(), slots, 2))
	// Output: [0/1 8/9 1/9] <nil>
}
