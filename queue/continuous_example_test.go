package queue_test

import (
	"context"
	"fmt"
	"log"
	"math/big"

	"github.com/deeptail/deeptail/precise"
	"github.com/deeptail/deeptail/queue"
)

// Erlang B: 200 erlangs on 10,000 lines, with no place to wait.
func ExampleContinuous_Loss() {
	q, err := queue.NewContinuous(big.NewRat(200, 10_000), 10_000)
	if err != nil {
		log.Fatal(err)
	}
	if q, err = q.WithService(queue.ExponentialService()); err != nil {
		log.Fatal(err)
	}
	if q, err = q.WithBuffer(10_000); err != nil {
		log.Fatal(err)
	}
	loss, err := q.Loss()
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(loss.Decimal(context.Background(), 15))
	// Output: 9.70031278798244e-12737 <nil>
}

// Erlang C: the chance of waiting with 10 erlangs on 14 servers, and the wait that 1% exceed.
func ExampleContinuous_WithService() {
	q, err := queue.NewContinuous(big.NewRat(10, 14), 14)
	if err != nil {
		log.Fatal(err)
	}
	if q, err = q.WithService(queue.ExponentialService()); err != nil {
		log.Fatal(err)
	}
	wait, err := q.Time(queue.Wait)
	if err != nil {
		log.Fatal(err)
	}
	waits, err := wait.Tail(new(big.Rat))
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(waits.Decimal(context.Background(), 6))
	fmt.Println(wait.Quantile(precise.Exactly(big.NewRat(1, 100))).Decimal(context.Background(), 6))
	// Output:
	// 0.174132 <nil>
	// 0.714307 <nil>
}

// The mean contents of M/D/1/5 at load 2/3.
func ExampleContinuous_WithBuffer() {
	q, err := queue.NewContinuous(big.NewRat(2, 3), 1)
	if err != nil {
		log.Fatal(err)
	}
	if q, err = q.WithBuffer(5); err != nil {
		log.Fatal(err)
	}
	contents, err := q.Distribution(queue.System)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(contents.Mean().Decimal(context.Background(), 15))
	// Output: 1.20833898140121 <nil>
}

// Poisson arrivals whose rate switches between 2.3 and 0.6, on two exponential servers.
func ExampleNewContinuousMAP() {
	tenths := func(a, b int64) []*big.Rat { return []*big.Rat{big.NewRat(a, 10), big.NewRat(b, 10)} }
	arrivals, err := queue.NewMAP([][]*big.Rat{tenths(-25, 2), tenths(1, -7)}, [][]*big.Rat{tenths(23, 0), tenths(0, 6)})
	if err != nil {
		log.Fatal(err)
	}
	q, err := queue.NewContinuousMAP(arrivals, 2)
	if err != nil {
		log.Fatal(err)
	}
	if q, err = q.WithService(queue.ExponentialService()); err != nil {
		log.Fatal(err)
	}
	contents, err := q.Distribution(queue.System)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(arrivals.Rate())
	fmt.Println(contents.Mean().Decimal(context.Background(), 16))
	// Output:
	// 7/6
	// 3.121850402941660 <nil>
}

// A row that does not sum to 0 is refused, with the entry that would mend it.
func ExampleNewMAP() {
	_, err := queue.NewMAP([][]*big.Rat{{big.NewRat(-2, 1)}}, [][]*big.Rat{{big.NewRat(3, 2)}})
	fmt.Println(err)
	// Output: arrivals: row 1 of D0 + D1 sums to -0.5, not to 0: give rates, with minus the sum of the others on the diagonal of D0, which here is -1.5
}
