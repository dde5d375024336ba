package series_test

import (
	"context"
	"fmt"
	"log"
	"math/big"

	"github.com/deeptail/deeptail/precise"
	"github.com/deeptail/deeptail/series"
)

// The inverse function of x − x² generates the Catalan numbers.
func Example() {
	f := series.Polynomial([]*big.Rat{big.NewRat(0, 1), big.NewRat(1, 1), big.NewRat(-1, 1)}, 6)
	g, err := f.Revert(context.Background())
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(g)
	// Output: x + x^2 + 2*x^3 + 5*x^4 + 14*x^5 + O(x^6)
}

// The coefficients of exp(x − 1) are Poisson probabilities.
func ExampleBall() {
	f := series.Polynomial([]precise.Ball{precise.Int(-1, 100), precise.Int(1, 100)}, 501)
	p, err := f.Exp(context.Background())
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(p.Coeff(500).Round(10, precise.Nearest))
	// Output: 3.015067108e-1135 true
}
