package expr_test

import (
	"context"
	"fmt"
	"log"

	"github.com/deeptail/deeptail/series/expr"
)

func Example() {
	e, err := expr.Parse("1/sin(x) - 1/x", nil)
	if err != nil {
		log.Fatal(err)
	}
	f, err := e.Expand(context.Background(), 5)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(f)
	// Output: 1/6*x + 7/360*x^3 + 31/15120*x^5 + O(x^6)
}
