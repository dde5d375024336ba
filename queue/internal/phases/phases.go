// Package phases finds the closed classes and the stationary law of a small Markov chain, exactly.
//
// A matrix holds probabilities or rates. Its diagonal is never used.
package phases

import "math/big"

// Tabulate returns the n×n matrix with the given entries.
func Tabulate[T any](n int, entry func(i, j int) T) [][]T {
	rows := make([][]T, n)
	for i := range rows {
		rows[i] = make([]T, n)
		for j := range rows[i] {
			rows[i][j] = entry(i, j)
		}
	}
	return rows
}

// Closed returns the closed classes of a chain, each in rising order.
func Closed(matrix [][]*big.Rat) [][]int {
	return ClosedIn(len(matrix), func(i, j int) bool { return matrix[i][j].Sign() > 0 })
}

// ClosedIn is [Closed] for the chain of n states with the given moves.
func ClosedIn(n int, moves func(i, j int) bool) [][]int {
	reach := make([]big.Int, n) // bit j of entry i tells whether i leads to j
	for i := range n {
		for j := range n {
			if i == j || moves(i, j) {
				reach[i].SetBit(&reach[i], j, 1)
			}
		}
	}
	for k := range n {
		for i := range n {
			if reach[i].Bit(k) == 1 {
				reach[i].Or(&reach[i], &reach[k])
			}
		}
	}
	var classes [][]int
	for i := range n {
		var class []int
		closed := int(reach[i].TrailingZeroBits()) == i // a class is listed at its first state
		for j := i; j < n && closed; j++ {
			if reach[i].Bit(j) == 1 {
				class, closed = append(class, j), reach[j].Bit(i) == 1
			}
		}
		if closed {
			classes = append(classes, class)
		}
	}
	return classes
}

// Stationary returns the stationary law of a chain that has one closed class.
//
// The law is in proportion to the principal minors of the chain's Laplacian. Bareiss's
// elimination finds them in whole numbers, which saves a gcd in every step.
func Stationary(matrix [][]*big.Rat) []*big.Rat {
	class := Closed(matrix)[0]
	n := len(class)
	// Column i of a is row i of the Laplacian, times the common denominator of that row.
	a, scales := make([][]big.Int, n), make([]*big.Int, n)
	for i := range a {
		a[i] = make([]big.Int, n)
	}
	for i, from := range class {
		scales[i] = Denominator(matrix[from])
		for j, to := range class {
			if p := matrix[from][to]; j != i {
				entry := &a[j][i]
				entry.Mul(entry.Quo(scales[i], p.Denom()), p.Num())
				a[i][i].Add(&a[i][i], entry)
				entry.Neg(entry)
			}
		}
	}
	// The leading minors of an irreducible chain are positive, so no rows are exchanged.
	last := big.NewInt(1)
	var term big.Int
	for k := range n - 1 {
		for i := k + 1; i < n-1; i++ {
			for j := k + 1; j < n; j++ {
				entry := &a[i][j]
				entry.Mul(entry, &a[k][k]).Sub(entry, term.Mul(&a[i][k], &a[k][j])).Quo(entry, last)
			}
		}
		last = &a[k][k]
	}
	weights := make([]big.Int, n)
	weights[n-1].Set(last)
	for i := n - 2; i >= 0; i-- {
		for j := i + 1; j < n; j++ {
			weights[i].Sub(&weights[i], term.Mul(&a[i][j], &weights[j]))
		}
		weights[i].Quo(&weights[i], &a[i][i])
	}
	total := new(big.Int)
	for i := range weights {
		total.Add(total, weights[i].Mul(&weights[i], scales[i]))
	}
	law := make([]*big.Rat, len(matrix))
	for i := range law {
		law[i] = new(big.Rat)
	}
	for i, state := range class {
		law[state].SetFrac(&weights[i], total)
	}
	return law
}

// Denominator returns the least common denominator of some fractions.
func Denominator(xs []*big.Rat) *big.Int {
	common, factor := big.NewInt(1), new(big.Int)
	for _, x := range xs {
		factor.GCD(nil, nil, common, x.Denom())
		common.Mul(common, factor.Quo(x.Denom(), factor))
	}
	return common
}
