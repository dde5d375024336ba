package queue

import (
	"context"
	"math/big"
)

const (
	// maxMeasuredBits limits the whole numbers that measured contents are scaled to.
	maxMeasuredBits = 1 << 18
	// maxMeasuredSize limits their bits times the number of delays, and so the result's memory.
	maxMeasuredSize = 1 << 29
)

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
func DelayFromContents(ctx context.Context, masses []*big.Rat, servers int) ([]*big.Rat, error) {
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
	masses = masses[:greatest+1]
	count := longestDelay(greatest, servers) + 1
	common, err := commonDenominator(ctx, masses, min(maxMeasuredBits, maxMeasuredSize/count))
	if err != nil {
		return nil, err
	}
	delays := make([]big.Int, count)
	var carried, weight, share big.Int
	for n, mass := range masses {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		weight.Mul(weight.Quo(common, mass.Denom()), mass.Num())
		splitContents(n, servers, func(delay, cells int) {
			share.Mul(&weight, big.NewInt(int64(cells)))
			delays[delay].Add(&delays[delay], &share)
			carried.Add(&carried, &share)
		})
	}
	pmf := make([]*big.Rat, len(delays))
	for n := range pmf {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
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

// commonDenominator returns the least one of xs. It refuses if that, or its product
// with one of them, would have more than the given bits.
func commonDenominator(ctx context.Context, xs []*big.Rat, bits int) (*big.Int, error) {
	common, factor, wholeBits := big.NewInt(1), new(big.Int), 0
	for _, x := range xs {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		factor.GCD(nil, nil, common, x.Denom())
		common.Mul(common, factor.Quo(x.Denom(), factor))
		if wholeBits = max(wholeBits, x.Num().BitLen()-x.Denom().BitLen()); common.BitLen()+wholeBits > bits {
			return nil, invalid("contents", "over one denominator the entries are past the limit of %d bits, for this many: give counts, or round them to a fixed number of places", bits)
		}
	}
	return common, nil
}
