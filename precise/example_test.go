package precise_test

import (
	"context"
	"fmt"

	"github.com/deeptail/deeptail/precise"
)

// e^(π√163) misses a whole number by less than 1e-12.
func ExampleReal_Decimal() {
	ramanujan := precise.Real(func(_ context.Context, prec uint) (precise.Ball, error) {
		return precise.Int(163, prec).Sqrt().Mul(precise.Pi(prec)).Exp(), nil
	})
	fmt.Println(ramanujan.Decimal(context.Background(), 33))
	// Output: 262537412640768743.999999999999250 <nil>
}

func ExamplePolishRoot() {
	f := func(x precise.Ball) (value, slope precise.Ball) { return x.Sqr().AddInt(-2), x.MulInt(2) }
	root := precise.Real(func(ctx context.Context, prec uint) (precise.Ball, error) {
		return precise.PolishRoot(ctx, f, precise.Float(1.4142, prec), prec)
	})
	fmt.Println(root.Decimal(context.Background(), 40))
	// Output: 1.414213562373095048801688724209698078570 <nil>
}

// A decimal takes the verbs of a float64, but never makes up a digit.
func ExampleDecimal_Format() {
	d, _ := precise.Int(-1000, 64).Exp().Round(6, precise.Nearest)
	fmt.Printf("%v %.2e %.10e\n", d, d, d)
	// Output: 5.07596e-435 5.08e-435 5.07596e-435
}
