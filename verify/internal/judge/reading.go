package judge

import "math/big"

// A reading is the number n·10^place on a ruler.
type reading struct {
	n     *big.Int
	place int64
}

func powerOfTen(e int64) *big.Int { return new(big.Int).Exp(big.NewInt(10), big.NewInt(e), nil) }

// in returns x in units of 10^place, for a place at or below its own.
func (x reading) in(place int64) *big.Int { return new(big.Int).Mul(x.n, powerOfTen(x.place-place)) }

func (x reading) minus(y reading) reading {
	place := min(x.place, y.place)
	n := x.in(place)
	return reading{n.Sub(n, y.in(place)), place}
}

// leadingPlace returns the exponent of the first digit.
func (x reading) leadingPlace() int64 {
	return x.place + int64(len(new(big.Int).Abs(x.n).String())) - 1
}

// cut returns x in units of 10^place, rounded toward zero.
func (x reading) cut(place int64) *big.Int {
	if place <= x.place {
		return x.in(place)
	}
	return new(big.Int).Quo(x.n, powerOfTen(place-x.place))
}

// round returns x in units of 10^place, rounded to nearest with ties to even.
func (x reading) round(place int64) *big.Int {
	if place <= x.place {
		return x.in(place)
	}
	unit := powerOfTen(place - x.place)
	n, rest := new(big.Int).QuoRem(x.n, unit, new(big.Int))
	if order := rest.Lsh(rest, 1).CmpAbs(unit); order > 0 || order == 0 && n.Bit(0) == 1 {
		n.Add(n, big.NewInt(int64(x.n.Sign())))
	}
	return n
}
