package queue_test

import (
	"context"
	"fmt"
	"log"
	"math/big"

	"github.com/deeptail/deeptail/queue"
)

// A quantity gives its exact value, and the published approximations to it.
func Example() {
	// Poisson takes the mean number of cells in a slot, which is the load times the servers.
	// At this load of 0.8, four servers would need a mean of 3.2.
	const servers, serviceSlots = 1, 1
	arrivals, err := queue.Poisson(big.NewRat(4*servers, 5))
	if err != nil {
		log.Fatal(err)
	}
	fifo, err := queue.NewFIFO(arrivals, servers, serviceSlots)
	if err != nil {
		log.Fatal(err)
	}
	finite, err := fifo.WithBuffer(50)
	if err != nil {
		log.Fatal(err)
	}
	loss, err := finite.LossRatio()
	if err != nil {
		log.Fatal(err)
	}
	for _, method := range []queue.Method{queue.Exact, queue.Heavy} {
		value, err := loss.By(method, 0)
		if err != nil {
			log.Fatal(err)
		}
		digits, err := value.Decimal(context.Background(), 3)
		if err != nil {
			log.Fatal(err)
		}
		fmt.Println(method, digits)
	}
	// Output:
	// exact 9.55e-11
	// heavy 4.07e-11
}
