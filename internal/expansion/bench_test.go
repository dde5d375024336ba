package expansion

import (
	"fmt"
	"testing"
)

func BenchmarkExpand(b *testing.B) {
	general := "x"
	for n := 2; n <= 20; n++ {
		general += fmt.Sprintf("+a%d*x^%[1]d", n)
	}
	for _, c := range []struct {
		name, text string
		order      int
	}{
		{"partitions", "product(1/(1-x^k), k, 1, inf)", 10_000},
		{"divisors", "sum(x^k/(1-x^k), k, 1, inf)", 10_000},
		{"trees", "A(x) = x*exp(sum(A(x^k)/k, k, 1, inf))", 500},
		{"reversion", "revert(" + general + ")", 20},
	} {
		b.Run(c.name, func(b *testing.B) {
			for b.Loop() {
				x, err := expandText(b.Context(), c.text, c.order)
				if err != nil {
					b.Fatal(err)
				}
				for n := range c.order + 1 {
					show(b.Context(), x.Coefficient(n))
				}
			}
		})
	}
}
