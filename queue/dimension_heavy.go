package queue

import (
	"math/big"

	"github.com/deeptail/deeptail/precise"
	"github.com/deeptail/deeptail/queue/internal/search"
)

// HeavyTrafficBuffer returns the whole number ⌊(log clr − log(1−λ)) / (2 log λ)⌋ + 1,
// the buffer that Van Mieghem (75) proposes for one server and Poisson arrivals
// at a load λ in (0, 1). It is an approximation, and can miss the target.
func HeavyTrafficBuffer(load *big.Rat, clr precise.Real) precise.Real {
	one := big.NewRat(1, 1)
	switch {
	case clr == nil:
		return refusing(search.ErrNil)
	case load == nil || load.Sign() <= 0 || load.Cmp(one) >= 0:
		return refusing(invalid("load", "Van Mieghem (75) needs a load between 0 and 1"))
	}
	return search.HeavyTrafficBuffer(new(big.Rat).Set(load), clr)
}

// HeavyTrafficLoad returns the limit of Van Mieghem's iteration (76), the load at
// which the approximation (72) gives the loss ratio clr with k places.
func HeavyTrafficLoad(k int64, clr precise.Real) precise.Real {
	switch {
	case clr == nil:
		return refusing(search.ErrNil)
	case k < 1:
		return refusing(invalid("buffer", "%d is too small: give 1 or more", k))
	}
	return search.HeavyTrafficLoad(k, clr, invalid("clr", "Van Mieghem (76) has no limit, since (72) never reaches this loss ratio: lower it"))
}
