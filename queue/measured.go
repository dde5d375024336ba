package queue

import "math/big"

// DelayFromContents returns the distribution of the delay of the cells that a
// first-come-first-served queue accepts, given that of its contents, by Vinck
// and Bruneel's relation (17). It holds for any arrival process and any buffer,
// provided that a service takes one slot.
//
// masses[n] is in proportion to the number of slots that start with n cells in
// the system, those in service included: counts serve as well as probabilities.
// Entry n of the result is P[delay = n], exactly. Entry 0 is 0, and the last
// entry is not.
//
// Gaps are accepted, although contents cannot fall by more than the number of
// servers in a slot: a sample need not have seen every value.
func DelayFromContents(masses []*big.Rat, servers int) ([]*big.Rat, error) {
	if servers < 1 {
		return nil, invalid("servers", "%d is too few: give 1 or more", servers)
	}
	greatest := 0
	for n, mass := range masses {
		switch {
		case mass == nil:
			return nil, invalid("contents", "the entry for %d cells is missing: give 0 or more", n)
		case mass.Sign() < 0:
			return nil, invalid("contents", "the entry for %d cells is negative: give counts or probabilities", n)
		case mass.Sign() > 0:
			greatest = n
		}
	}
	if greatest == 0 {
		return nil, invalid("contents", "no slot holds a cell, so there is no delay: give a positive entry for 1 cell or more")
	}
	weights := overCommonDenominator(masses[:greatest+1])
	delays := make([]big.Int, longestDelay(greatest, servers)+1)
	var carried, share big.Int
	for n, weight := range weights {
		splitContents(n, servers, func(delay, cells int) {
			share.Mul(weight, big.NewInt(int64(cells)))
			delays[delay].Add(&delays[delay], &share)
			carried.Add(&carried, &share)
		})
	}
	pmf := make([]*big.Rat, len(delays))
	for n := range pmf {
		pmf[n] = new(big.Rat).SetFrac(&delays[n], &carried)
	}
	return pmf, nil
}

// splitContents gives the terms of Vinck and Bruneel's (17) that come from slots
// with the given contents: the weight c − |contents − c·delay| for each delay
// from 1 up at which it is positive. The weights sum to the number of cells in
// service, so their mean is the carried load.
func splitContents(contents, servers int, add func(delay, cells int)) {
	delay, rest := contents/servers, contents%servers
	if delay > 0 {
		add(delay, servers-rest)
	}
	if rest > 0 {
		add(delay+1, rest)
	}
}

// longestDelay returns the delay of the last of the given contents, at least 1.
func longestDelay(contents, servers int) int { return (contents-1)/servers + 1 }

// overCommonDenominator returns integers in the same proportion as xs.
func overCommonDenominator(xs []*big.Rat) []*big.Int {
	common, factor := big.NewInt(1), new(big.Int)
	for _, x := range xs {
		factor.GCD(nil, nil, common, x.Denom())
		common.Mul(common, factor.Quo(x.Denom(), factor))
	}
	numerators := make([]*big.Int, len(xs))
	for i, x := range xs {
		numerators[i] = new(big.Int).Mul(x.Num(), factor.Quo(common, x.Denom()))
	}
	return numerators
}
