package trace

import (
	"math/big"
	"slices"
)

// A Law is the exact distribution of a whole number X. It lists only the values that
// occur, so its size does not depend on how large they are.
type Law struct {
	values []int64 // rising
	upTo   []int64 // how often X is at most each value
}

// add counts a value that is at least every earlier one.
func (l *Law) add(value, count int64) {
	switch last := len(l.values) - 1; {
	case count == 0:
	case last >= 0 && l.values[last] == value:
		l.upTo[last] += count
	default:
		l.values, l.upTo = append(l.values, value), append(l.upTo, l.total()+count)
	}
}

// counts yields each value with how often it occurs.
func (l *Law) counts(yield func(value, count int64) bool) {
	for i, value := range l.values {
		if !yield(value, l.upTo[i]-l.before(i)) {
			return
		}
	}
}

// before returns how often X is one of the first i values.
func (l *Law) before(i int) int64 {
	if i == 0 {
		return 0
	}
	return l.upTo[i-1]
}

func (l *Law) total() int64 { return l.before(len(l.values)) }

// atMost returns how often X ≤ n.
func (l *Law) atMost(n int64) int64 {
	i, found := slices.BinarySearch(l.values, n)
	if found {
		i++
	}
	return l.before(i)
}

// less returns the law of max(X − n, 0).
func (l *Law) less(n int64) *Law {
	var less Law
	for value, count := range l.counts {
		less.add(max(value-n, 0), count)
	}
	return &less
}

// Mass returns P[X = n], for n ≥ 0.
func (l *Law) Mass(n int64) *big.Rat { return big.NewRat(l.atMost(n)-l.atMost(n-1), l.total()) }

// Tail returns P[X > n].
func (l *Law) Tail(n int64) *big.Rat { return big.NewRat(l.total()-l.atMost(n), l.total()) }

// Moments returns the mean and the variance.
func (l *Law) Moments() (mean, variance *big.Rat) {
	var first, second, x, count, once, twice big.Int
	for value, n := range l.counts {
		once.Mul(x.SetInt64(value), count.SetInt64(n))
		first.Add(&first, &once)
		second.Add(&second, twice.Mul(&once, &x))
	}
	total := big.NewInt(l.total())
	mean, variance = new(big.Rat).SetFrac(&first, total), new(big.Rat).SetFrac(&second, total)
	return mean, variance.Sub(variance, new(big.Rat).Mul(mean, mean))
}
