package expr_test

import (
	"context"
	"fmt"
	"log"
	"math/big"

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

func ExampleExpr_Coefficients() {
	ctx := context.Background()
	e, err := expr.Parse("1/(2^x-1)", nil)
	if err != nil {
		log.Fatal(err)
	}
	list, err := e.Coefficients(ctx, -1, 0)
	if err != nil {
		log.Fatal(err)
	}
	residue, err := list[0].Real.Decimal(ctx, 10)
	fmt.Println(residue, list[1].Exact, err)
	// Output: 1.442695041 -1/2 <nil>
}

func ExampleParseIn() {
	e, err := expr.ParseIn("1/sqrt(1-2*x*t+t^2)", "t", nil)
	if err != nil {
		log.Fatal(err)
	}
	list, err := e.Coefficients(context.Background(), 3, 3)
	if err != nil {
		log.Fatal(err)
	}
	legendre := list[0].Polynomial
	fmt.Println(legendre, "is", legendre.At(map[string]*big.Rat{"x": big.NewRat(1, 2)}), "at 1/2")
	for coeff, powers := range legendre.Terms() {
		fmt.Println(coeff, powers["x"])
	}
	// Output:
	// 5*x^3/2 - 3*x/2 is -7/16 at 1/2
	// 5/2 3
	// -3/2 1
}
