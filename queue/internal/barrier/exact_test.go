package barrier

import (
	"math/big"
	"slices"

	"github.com/deeptail/deeptail/internal/law"
	"github.com/deeptail/deeptail/internal/law/lawtest"
)

var listed = lawtest.Listed

// exactMasses returns P[a = k] for k below n, and then P[a ≥ n], for a law other than Poisson's.
func exactMasses(l law.Law, n int) []*big.Rat {
	masses := append(lawtest.ExactMasses(l, n), big.NewRat(1, 1))
	for _, mass := range masses[:n] {
		masses[n].Sub(masses[n], mass)
	}
	return masses
}

// exactSolution solves the balance equations of the contents that an empty start
// can reach, by Gauss-Jordan elimination, and gets the loss by conservation.
func exactSolution(l law.Law, c, k int) (contents []*big.Rat, lost *big.Rat) {
	masses := exactMasses(l, k)
	next := func(v, a int) int { return min(max(v-c, 0)+a, k) }
	states := []int{0}
	for i := 0; i < len(states); i++ {
		for a, mass := range masses {
			if to := next(states[i], a); mass.Sign() > 0 && !slices.Contains(states, to) {
				states = append(states, to)
			}
		}
	}
	n := len(states)
	rows := make([][]big.Rat, n)
	for i := range rows {
		rows[i] = make([]big.Rat, n+1)
		rows[i][i].SetInt64(-1)
	}
	for from, v := range states {
		for a, mass := range masses {
			if mass.Sign() > 0 {
				entry := &rows[slices.Index(states, next(v, a))][from]
				entry.Add(entry, mass)
			}
		}
	}
	for j := range rows[0] {
		rows[0][j].SetInt64(1)
	}
	for i := range rows {
		pivot := i + slices.IndexFunc(rows[i:], func(row []big.Rat) bool { return row[i].Sign() != 0 })
		rows[i], rows[pivot] = rows[pivot], rows[i]
		for r := range rows {
			if r == i || rows[r][i].Sign() == 0 {
				continue
			}
			factor := new(big.Rat).Quo(&rows[r][i], &rows[i][i])
			for j := i; j <= n; j++ {
				rows[r][j].Sub(&rows[r][j], new(big.Rat).Mul(factor, &rows[i][j]))
			}
		}
	}
	contents, lost = make([]*big.Rat, k+1), l.Mean()
	for v := range contents {
		contents[v] = new(big.Rat)
		if i := slices.Index(states, v); i >= 0 {
			contents[v].Quo(&rows[i][n], &rows[i][i])
		}
		lost.Sub(lost, new(big.Rat).Mul(contents[v], big.NewRat(int64(min(v, c)), 1)))
	}
	return contents, lost
}
