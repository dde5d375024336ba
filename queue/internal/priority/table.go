package priority

import (
	"context"
	"math/big"
	"slices"
	"sync/atomic"

	"github.com/deeptail/deeptail/internal/law"
	"github.com/deeptail/deeptail/precise"
)

// A Table is a joint law given by its masses.
type Table struct {
	// weights[i][j]/sum is the probability of i high and j low cells. No row ends
	// in a zero, and the last row is not empty.
	weights     [][]*big.Int
	sum         *big.Int
	width       int // of the longest row
	total, high law.Law
	last        atomic.Pointer[roundedMasses]
}

type roundedMasses struct {
	prec   uint
	masses [][]precise.Ball
}

// NewTable returns the law under which i high and j low cells arrive with
// probability masses[i][j]. No mass is negative, and they sum to 1.
func NewTable(masses [][]*big.Rat) *Table {
	t := &Table{sum: commonDenominator(slices.Concat(masses...))}
	high, total := make([]big.Int, len(masses)), make([]big.Int, len(masses)+len(masses[0]))
	for i, row := range masses {
		for len(row) > 0 && row[len(row)-1].Sign() == 0 {
			row = row[:len(row)-1]
		}
		weights := make([]*big.Int, len(row))
		for j, mass := range row {
			w := new(big.Int).Quo(t.sum, mass.Denom())
			weights[j] = w.Mul(w, mass.Num())
			high[i].Add(&high[i], w)
			total[i+j].Add(&total[i+j], w)
		}
		t.weights, t.width = append(t.weights, weights), max(t.width, len(row))
	}
	t.total, t.high = fromWeights(total), fromWeights(high)
	t.weights = t.weights[:t.high.Support().Greatest+1]
	return t
}

func fromWeights(weights []big.Int) law.Law {
	masses := make([]*big.Rat, len(weights))
	for k := range weights {
		masses[k] = new(big.Rat).SetInt(&weights[k])
	}
	return law.FromMasses(masses)
}

func commonDenominator(rs []*big.Rat) *big.Int {
	denominator, common := big.NewInt(1), new(big.Int)
	for _, r := range rs {
		common.GCD(nil, nil, denominator, r.Denom())
		denominator.Mul(denominator, common.Quo(r.Denom(), common))
	}
	return denominator
}

// Total implements [Joint].
func (t *Table) Total() law.Law { return t.total }

// High implements [Joint].
func (t *Table) High() law.Law { return t.high }

// masses returns the probabilities. It caches those of the latest precision, at which a root
// finder makes many calls in a row.
func (t *Table) masses(prec uint) [][]precise.Ball {
	if last := t.last.Load(); last != nil && last.prec == prec {
		return last.masses
	}
	scale := precise.BigInt(t.sum, prec).Inv()
	masses := make([][]precise.Ball, len(t.weights))
	for i, row := range t.weights {
		for _, w := range row {
			masses[i] = append(masses[i], precise.BigInt(w, prec).Mul(scale))
		}
	}
	t.last.Store(&roundedMasses{prec, masses})
	return masses
}

// inY returns A(y, z) and its first n−1 derivatives in z, as polynomials in y.
func (t *Table) inY(z precise.Ball, n int) [][]precise.Ball {
	powers := make([]precise.Ball, t.width)
	powers[0] = precise.Int(1, z.Prec())
	for j := 1; j < t.width; j++ {
		powers[j] = powers[j-1].Mul(z)
	}
	polynomials, masses := make([][]precise.Ball, n), t.masses(z.Prec())
	for order := range polynomials {
		for _, row := range masses {
			polynomials[order] = append(polynomials[order], precise.Dot(row, powers))
		}
		for j := t.width - 1; j > 0; j-- {
			powers[j] = powers[j-1].MulInt(int64(j))
		}
		powers[0] = precise.Ball{}
	}
	return polynomials
}

type ring[T any] interface {
	Add(T) T
	Mul(T) T
}

// horner returns the value and the slope of a polynomial.
func horner[T ring[T]](coefficients []T, y T) (value, slope T) {
	for _, c := range slices.Backward(coefficients) {
		value, slope = value.Mul(y).Add(c), slope.Mul(y).Add(value)
	}
	return value, slope
}

func derivative(coefficients []precise.Ball) []precise.Ball {
	d := make([]precise.Ball, len(coefficients)-1)
	for k := range d {
		d[k] = coefficients[k+1].MulInt(int64(k + 1))
	}
	return d
}

func (t *Table) section(z precise.Ball) func(precise.Ball) (value, slope precise.Ball) {
	values := t.inY(z, 1)[0]
	return func(y precise.Ball) (value, slope precise.Ball) { return horner(values, y) }
}

func (t *Table) complexSection(z precise.Complex) complexFunc {
	re, im := make([]precise.Ball, t.width), make([]precise.Ball, t.width)
	power := precise.Complex128(1, z.Prec())
	for j := range t.width {
		re[j], im[j], power = power.Real(), power.Imag(), power.Mul(z)
	}
	values := make([]precise.Complex, len(t.weights))
	for i, row := range t.masses(z.Prec()) {
		values[i] = precise.Rect(precise.Dot(row, re), precise.Dot(row, im))
	}
	return func(y precise.Complex) (value, slope precise.Complex) {
		rounded := make([]precise.Complex, len(values))
		for i, v := range values {
			rounded[i] = v.WithPrec(y.Prec())
		}
		return horner(rounded, y)
	}
}

// branchPoint finds the z at which the minimum of A(y, z) − y over y ≥ 0 rises through 0.
func (t *Table) branchPoint(ctx context.Context, prec uint) (y, z precise.Ball, err error) {
	z, err = risingRoot(ctx, func(z precise.Ball) (value, slope precise.Ball) {
		y := t.minimizer(ctx, z)
		a := t.inY(z, 2)
		value, _ = horner(a[0], y)
		slope, _ = horner(a[1], y) // the moving minimizer adds nothing to the slope
		return value.Sub(y), slope
	}, 1, nil, prec)
	return t.minimizer(ctx, z), z, err
}

// minimizer returns the y ≥ 0 at which the convex A(y, z) − y is least. It is
// unknown once ctx has ended.
func (t *Table) minimizer(ctx context.Context, z precise.Ball) precise.Ball {
	switch {
	case !z.Positive():
		return precise.Unknown()
	case !z.IsExact(): // it falls as z rises
		return t.minimizer(ctx, z.Lower()).Union(t.minimizer(ctx, z.Upper()))
	}
	slopes := derivative(t.inY(z, 1)[0])
	if slopes[0] = slopes[0].AddInt(-1); !slopes[0].Negative() {
		// Some higher coefficient c·y^k makes up for slopes[0] by y = |slopes[0]/c|^(1/k).
		k := len(slopes) - 1
		y := precise.Int(0, z.Prec())
		if slopes[0].Lower().Negative() {
			y = y.Widen(slopes[0].Lower().Neg().Quo(slopes[k]).Log().QuoInt(int64(k)).Exp())
		}
		return y
	}
	y, _ := risingRoot(ctx, func(y precise.Ball) (value, slope precise.Ball) { return horner(slopes, y) }, 0, nil, z.Prec())
	return y
}

func (t *Table) cost(uint) float64 { return float64(len(t.weights)) * (3 + float64(t.width)/16) }

func (t *Table) partials(y, z precise.Ball) (p partials) {
	a := t.inY(z, 3)
	p.y, p.yy = horner(derivative(a[0]), y)
	p.z, p.yz = horner(a[1], y)
	p.zz, _ = horner(a[2], y)
	return p
}

func (t *Table) taylorAtOne(i, j int) *big.Rat {
	across := make([]big.Int, t.width)
	for low := range across {
		across[low].Binomial(int64(low), int64(j))
	}
	var sum, inRow, part big.Int
	for high, row := range t.weights {
		inRow.SetInt64(0)
		for low, w := range row {
			inRow.Add(&inRow, part.Mul(w, &across[low]))
		}
		sum.Add(&sum, part.Mul(part.Binomial(int64(high), int64(i)), &inRow))
	}
	return new(big.Rat).SetFrac(&sum, t.sum)
}

func (t *Table) contentsMargin() polynomial {
	sums := make([]big.Int, len(t.weights)+t.width)
	var part big.Int
	for high, row := range t.weights {
		for low, w := range row {
			sums[high+low].Add(&sums[high+low], part.Mul(w, big.NewInt(int64(high))))
		}
	}
	slope := make(polynomial, len(sums)-1)
	for k := range slope {
		slope[k] = new(big.Rat).SetFrac(&sums[k+1], t.sum)
	}
	return slope.minus(polynomial{big.NewRat(1, 1)})
}

func (t *Table) leastAhead() int {
	return slices.IndexFunc(t.weights, func(row []*big.Int) bool { return len(row) > 1 })
}
