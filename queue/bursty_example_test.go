package queue_test

import (
	"context"
	"fmt"
	"log"
	"math/big"

	"github.com/deeptail/deeptail/queue"
)

// printLoss prints the loss ratio of a source on one server, and that of independent slots.
func printLoss(source *queue.Source, places int64) {
	q, err := queue.NewBursty(source, 1)
	if err != nil {
		log.Fatal(err)
	}
	finite, err := q.WithBuffer(places)
	if err != nil {
		log.Fatal(err)
	}
	loss, err := finite.LossRatio()
	if err != nil {
		log.Fatal(err)
	}
	for _, method := range []queue.Method{queue.Exact, queue.Independent} {
		value, err := loss.By(method, 0)
		if err != nil {
			log.Fatal(err)
		}
		digits, err := value.Decimal(context.Background(), 4)
		if err != nil {
			log.Fatal(err)
		}
		fmt.Println(method, digits)
	}
}

func ExampleOnOff() {
	source, err := queue.OnOff(4, big.NewRat(5, 1), big.NewRat(1, 1), big.NewRat(1, 2))
	if err != nil {
		log.Fatal(err)
	}
	printLoss(source, 50)
	// Output:
	// exact 2.446e-5
	// independent 2.233e-35
}

func ExampleMMPP() {
	source, err := queue.MMPP(
		[][]*big.Rat{{big.NewRat(99, 100), big.NewRat(1, 100)}, {big.NewRat(1, 10), big.NewRat(9, 10)}},
		[]*big.Rat{big.NewRat(2, 5), big.NewRat(3, 2)})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println("mean", source.Mean())
	printLoss(source, 60)
	// Output:
	// mean 1/2
	// exact 1.283e-5
	// independent 1.189e-24
}

// Batches of two cells come only in every second slot, so two places lose none.
func ExampleDBMAP() {
	zero, half, one := new(big.Rat), big.NewRat(1, 2), big.NewRat(1, 1)
	source, err := queue.DBMAP([][][]*big.Rat{
		{{zero, half}, {one, zero}},
		{{zero, zero}, {zero, zero}},
		{{zero, half}, {zero, zero}},
	})
	if err != nil {
		log.Fatal(err)
	}
	printLoss(source, 2)
	// Output:
	// exact 0
	// independent 0.1250
}

func ExampleTrace() {
	source, err := queue.Trace([]int64{3, 0, 0, 1, 0, 0})
	if err != nil {
		log.Fatal(err)
	}
	printLoss(source, 2)
	// Output:
	// exact 0.2500
	// independent 0.3000
}

func ExampleBursty_Distribution() {
	source, err := queue.OnOff(3, big.NewRat(2, 1), big.NewRat(1, 1), big.NewRat(1, 2))
	if err != nil {
		log.Fatal(err)
	}
	q, err := queue.NewBursty(source, 1)
	if err != nil {
		log.Fatal(err)
	}
	contents, err := q.Distribution(queue.System)
	if err != nil {
		log.Fatal(err)
	}
	tail, err := contents.Tail(1_000_000)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(tail.Decimal(context.Background(), 10))
	// Output: 1.837577844e-285888 <nil>
}
