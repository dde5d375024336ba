package queue

import (
	"math/big"

	"github.com/deeptail/deeptail/internal/law"
	"github.com/deeptail/deeptail/precise"
)

const (
	maxMeanArrivals = 1_000_000_000 // cells in a slot
	maxLawOrder     = 1_000_000_000 // n of a binomial law, r of a negative binomial one
	maxShapeBits    = 256           // in the denominator of r
	maxListedMasses = 10_001
	maxListedBits   = 1 << 16 // in the common denominator of listed masses
)

// Arrivals is the law of the number of cells that arrive in one slot. Slots are
// independent of each other. The zero value is no law: use a constructor.
type Arrivals struct{ law law.Law }

// Poisson returns the Poisson law with the given mean. That is the mean of all the cells that
// arrive in a slot, and not the load: with c servers and services of s slots, it is load·c/s.
func Poisson(mean *big.Rat) (Arrivals, error) {
	if err := checkMeanArrivals(mean); err != nil {
		return Arrivals{}, err
	}
	return Arrivals{law.Poisson(mean)}, nil
}

// Geometric returns the geometric law on 0, 1, 2, ... with the given mean.
func Geometric(mean *big.Rat) (Arrivals, error) { return NegBinomial(1, mean) }

// Binomial returns the law of n inputs that each bring a cell with probability mean/n.
func Binomial(n int, mean *big.Rat) (Arrivals, error) {
	if n < 1 || n > maxLawOrder {
		return Arrivals{}, invalid("arrivals", "a binomial law cannot have %d inputs: give 1 to the limit of %d", n, maxLawOrder)
	}
	if err := checkMeanArrivals(mean); err != nil {
		return Arrivals{}, err
	}
	if mean.Cmp(big.NewRat(int64(n), 1)) > 0 {
		return Arrivals{}, invalid("load", "binomial:%d cannot bring %s cells a slot: lower the load or add inputs", n, briefRat(mean))
	}
	return Arrivals{law.Binomial(int64(n), mean)}, nil
}

// NegBinomial returns the law of a sum of r geometric variables. The mean is that of the sum.
func NegBinomial(r int, mean *big.Rat) (Arrivals, error) {
	if r < 1 || r > maxLawOrder {
		return Arrivals{}, invalid("arrivals", "a negative binomial law cannot have order %d: give 1 to the limit of %d", r, maxLawOrder)
	}
	if err := checkMeanArrivals(mean); err != nil {
		return Arrivals{}, err
	}
	return Arrivals{law.NegBinomial(int64(r), mean)}, nil
}

// Polya returns the negative binomial law of any positive shape r, whose variance is
// mean·(1 + mean/r). For a whole r it is [NegBinomial]. Below 1 it is burstier than [Geometric].
func Polya(r, mean *big.Rat) (Arrivals, error) {
	switch {
	case r == nil || r.Sign() <= 0:
		return Arrivals{}, invalid("arrivals", "a negative binomial law needs a positive order: give one above 0")
	case r.Cmp(big.NewRat(maxLawOrder, 1)) > 0 || r.Denom().BitLen() > maxShapeBits:
		return Arrivals{}, invalid("arrivals", "a negative binomial law cannot have order %s: the limits are %d, and %d bits in the denominator", briefRat(r), maxLawOrder, maxShapeBits)
	}
	if err := checkMeanArrivals(mean); err != nil {
		return Arrivals{}, err
	}
	return Arrivals{law.Polya(r, mean)}, nil
}

func checkMeanArrivals(mean *big.Rat) error {
	switch {
	case mean == nil || mean.Sign() <= 0:
		return invalid("load", "no cells would arrive: give a load above 0")
	case mean.Cmp(big.NewRat(maxMeanArrivals, 1)) > 0:
		return invalid("load", "%s cells a slot is past the limit of %d: lower the load", briefRat(mean), maxMeanArrivals)
	}
	return nil
}

// Listed returns the law with P[a = k] = masses[k]. The masses sum to exactly 1.
func Listed(masses []*big.Rat) (Arrivals, error) {
	sum, greatest := new(big.Rat), 0
	denominator, common := big.NewInt(1), new(big.Int)
	for k, m := range masses {
		if m == nil || m.Sign() < 0 {
			return Arrivals{}, invalid("arrivals", "the mass at %d is negative or missing: give probabilities", k)
		}
		if m.Sign() == 0 {
			continue
		}
		if greatest = k; k >= maxListedMasses {
			return Arrivals{}, invalid("arrivals", "a batch of %d cells is past the limit of %d: list fewer masses", k, maxListedMasses-1)
		}
		common.GCD(nil, nil, denominator, m.Denom())
		if denominator.Mul(denominator, common.Quo(m.Denom(), common)).BitLen() > maxListedBits {
			return Arrivals{}, invalid("arrivals", "the masses' common denominator is past the limit of %d bits: round them", maxListedBits)
		}
		sum.Add(sum, m)
	}
	if gap := new(big.Rat).Sub(sum, big.NewRat(1, 1)); gap.Sign() != 0 {
		side := "above"
		if gap.Sign() < 0 {
			side = "below"
		}
		return Arrivals{}, invalid("arrivals", "the masses sum to %s, which is %s %s 1: make them sum to exactly 1", briefRat(sum), briefRat(gap.Abs(gap)), side)
	}
	if greatest == 0 {
		return Arrivals{}, invalid("arrivals", "no cells would arrive: give some mass to a number above 0")
	}
	return Arrivals{law.FromMasses(masses)}, nil
}

// Mean returns the mean number of cells in a slot.
func (a Arrivals) Mean() *big.Rat {
	if a.law == nil {
		return new(big.Rat)
	}
	return a.law.Mean()
}

// TaylorAtOne returns the first n Taylor coefficients of the generating function
// at 1, which are u_0(1) to u_{n−1}(1) in Van Mieghem (27).
func (a Arrivals) TaylorAtOne(n int) []*big.Rat {
	if a.law == nil || n <= 0 {
		return nil
	}
	return a.law.TaylorAtOne(n)
}

// briefRat writes r for a message, in the fewest digits that are exact or else in twelve.
func briefRat(r *big.Rat) string {
	const most = 12
	if places, exact := r.FloatPrec(); exact && places <= most && r.Num().BitLen() < 64 {
		return r.FloatString(places)
	}
	var d precise.Decimal
	for digits := 1; digits <= most; digits++ {
		d, _ = precise.Rat(r, 128).Round(digits, precise.Nearest)
		if value := d.Rat(); value != nil && value.Cmp(r) == 0 {
			break
		}
	}
	return d.String()
}
