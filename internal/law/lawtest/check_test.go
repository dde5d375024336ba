package lawtest

import (
	"math/big"
	"testing"
)

func TestShareZero(t *testing.T) {
	polynomial := func(coefficients ...int64) (p []*big.Int) {
		for _, c := range coefficients {
			p = append(p, big.NewInt(c))
		}
		return p
	}
	cubic := polynomial(3, -1, 6, -2) // (3 − z)·(1 + 2z²)
	for _, c := range []struct {
		other []*big.Int
		want  bool
	}{{polynomial(5), false}, {polynomial(2, -1), false}, {polynomial(6, -2), true}, {polynomial(1, 1, 2, 2), true}, {polynomial(1, 0, 3), false}} {
		if shareZero(cubic, c.other) != c.want || shareZero(c.other, cubic) != c.want {
			t.Errorf("%v and %v: want %v", cubic, c.other, c.want)
		}
	}
}
