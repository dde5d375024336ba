package charcoef_test

import (
	"context"
	"fmt"
	"log"
	"math/big"

	"github.com/deeptail/deeptail/charcoef"
	"github.com/deeptail/deeptail/series"
)

func ExampleB() {
	b, err := charcoef.B(context.Background(), 5)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(b[1:])
	// Output: [2/1 4/3 10/9 136/135 386/405]
}

// With a₁ = … = a₆ = 1, s[k,m] counts the ways to roll a total of m with k dice.
func ExampleNewTable() {
	one := big.NewRat(1, 1)
	die := series.Polynomial([]*big.Rat{new(big.Rat), one, one, one, one, one, one}, 19)
	table, err := charcoef.NewTable(context.Background(), die, 0)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(table.At(3, 10).RatString())
	// Output: 27
}
