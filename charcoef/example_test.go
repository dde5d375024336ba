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

func ExampleSymbolicS() {
	s, err := charcoef.SymbolicS(context.Background(), 0, 3, 6)
	fmt.Println(s, err)
	// Output: 3*a1^2*a4 + 6*a1*a2*a3 + a2^3 <nil>
}

func ExampleSymbolicG() {
	g, err := charcoef.SymbolicG(context.Background(), 3)
	fmt.Println(g, err)
	// Output: 2*u3^2/u2^5 - u4/u2^4 <nil>
}
