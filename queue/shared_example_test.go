package queue_test

import (
	"context"
	"fmt"
	"math/big"

	"github.com/deeptail/deeptail/queue"
)

func ExampleShared() {
	var links []queue.Arrivals
	for _, percent := range []int64{50, 70, 80} {
		link, _ := queue.Poisson(big.NewRat(percent, 100))
		links = append(links, link)
	}
	buffer, _ := queue.NewShared(links)
	waiting, _ := buffer.Distribution(queue.Queue)
	tail, _ := waiting.Tail(30)
	value, _ := tail.Decimal(context.Background(), 12)
	fmt.Println(value)
	// Output: 3.22189572513e-6
}
