package rational

import (
	"math/big"
	"math/rand/v2"
	"testing"
)

// Strings are compared, since they show a fraction that is not in lowest terms.
func TestAgainstMathBig(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 2))
	for range 5000 {
		x, y := big.NewRat(rng.Int64N(25)-12, 1+rng.Int64N(12)), big.NewRat(rng.Int64N(25)-12, 1+rng.Int64N(12))
		sum, product := new(big.Rat).Add(x, y), new(big.Rat).Mul(x, y)
		before := x.String() + y.String()
		if Sum(x, y).String() != sum.String() || Product(x, y).String() != product.String() || x.String()+y.String() != before {
			t.Fatalf("%v and %v give the sum %v and the product %v", x, y, Sum(x, y), Product(x, y))
		}
	}
}
