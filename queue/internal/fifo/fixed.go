package fifo

import (
	"context"
	"math/big"
	"math/bits"

	"github.com/remyoudompheng/bigfft"

	"github.com/deeptail/deeptail/precise"
)

// renewalSequence returns the first len(h) coefficients u_k of 1/(1 − H(z)), each to about
// 2^−prec times len(h)². The coefficients h_k of H are not negative, h_0 is 0, and their sum is
// at most 1. So every u_k is a probability.
//
// An estimate U is found in fixed point, and proven afterwards. Its error is the product of
// 1/(1 − H) and the residual 1 + H·U − U. As no u_k is above 1, the error of coefficient k is at
// most the sum of the sizes of the residual's coefficients up to k.
func renewalSequence(ctx context.Context, h []precise.Ball, prec uint) ([]precise.Ball, error) {
	one, heights := new(big.Int).Lsh(big.NewInt(1), prec), make([]*big.Int, len(h))
	ball := func(x *big.Int) precise.Ball { return precise.BigInt(x, prec+1).Ldexp(-int64(prec)) }
	var rounding precise.Ball // Σ |h_k − heights[k]|, which bounds their share of the residual since U ≤ 1
	for k, x := range h {
		if heights[k] = new(big.Int); x.Positive() && x.Log2() > -float64(prec) {
			scaled := x.Ldexp(int64(prec)).Rat()
			heights[k].Quo(scaled.Num(), scaled.Denom())
		}
		rounding = rounding.Add(x.Sub(ball(heights[k])).Abs())
	}
	// A renewal from n up follows a first one from n up, which is one height above a renewal below n.
	estimate := []*big.Int{one}
	for n := 1; n < len(h) && ctx.Err() == nil; n = len(estimate) {
		first := fixedProduct(heights[:min(2*n, len(h))], estimate, prec)[n:]
		for _, x := range fixedProduct(first, estimate[:len(first)], prec) {
			if x.Cmp(one) > 0 {
				x = one
			}
			estimate = append(estimate, x)
		}
	}
	if err := ctx.Err(); err != nil {
		return nil, err
	}
	u := []precise.Ball{ball(one)}
	rounding = rounding.Add(ball(big.NewInt(1))) // the product is rounded too
	var sum precise.Ball
	for k, x := range fixedProduct(heights, estimate, prec)[1:] {
		sum = sum.Add(ball(x.Sub(x, estimate[k+1])).Abs()).Add(rounding)
		u = append(u, ball(estimate[k+1]).Widen(sum))
	}
	return u, nil
}

// fixedProduct returns the first len(a) coefficients of a·b/2^prec, rounded down, for polynomials with
// no negative coefficient. It packs each into one integer, with room for the sums (Kronecker substitution).
func fixedProduct(a, b []*big.Int, prec uint) []*big.Int {
	width := 0
	for _, p := range [][]*big.Int{a, b} {
		for _, x := range p {
			width = max(width, x.BitLen())
		}
	}
	slot := (2*width+bits.Len(uint(len(a))))/bits.UintSize + 1
	pack := func(p []*big.Int) *big.Int {
		words := make([]big.Word, len(p)*slot)
		for k, x := range p {
			copy(words[k*slot:], x.Bits())
		}
		return new(big.Int).SetBits(words)
	}
	words, product := bigfft.Mul(pack(a), pack(b)).Bits(), make([]*big.Int, len(a))
	var digit big.Int
	for k := range product {
		n := min(slot, len(words))
		product[k], words = new(big.Int).Rsh(digit.SetBits(words[:n]), prec), words[n:]
	}
	return product
}
