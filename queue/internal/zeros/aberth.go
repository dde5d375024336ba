package zeros

import (
	"context"
	"fmt"
	"math"
	"math/cmplx"
	"slices"

	"github.com/deeptail/deeptail/internal/parallel"
	"github.com/deeptail/deeptail/precise"
)

// maxEffort bounds Aberth's iteration, in complex products of 128 bits: about half an hour.
const maxEffort = 1e9

// aberth improves all the guesses together. Each takes Newton's step for f with
// the other guesses and the pole divided out, so no two settle on one simple zero.
// A guess that leaves the unit disc is reflected back.
func (f *Finder) aberth(ctx context.Context, pole precise.Ball, prec uint) error {
	points := make([]precise.Complex, f.c, f.c+1)
	active := make([]int, f.c)
	for i, z := range f.guesses {
		// Guesses that coincide, or lie on the axis, would stay so.
		nudge := precise.Complex128(cmplx.Rect(1, float64(i+1)), prec).Scale(precise.Int(1, prec).Ldexp(-int64(z.Prec() / 2)))
		points[i], active[i] = z.WithPrec(prec).Mul(nudge.AddInt(1)).Mid(), i
	}
	if !pole.IsZero() {
		points = append(points, precise.Rect(pole.Mid(), precise.Ball{}))
	}
	rough := make([]complex128, len(points))
	for i, z := range points {
		rough[i] = z.Complex128()
	}
	stepEffort := (f.b.Products(prec)+25)*math.Pow(max(1, float64(prec)/512), 1.6) + float64(f.c)/100
	next, settled := make([]precise.Complex, f.c), make([]bool, f.c)
	for round := uint(0); round < 100+4*prec && len(active) > 0; round++ {
		if f.effort += float64(len(active)) * stepEffort; f.effort > maxEffort {
			return fmt.Errorf("%w: the search for the %d zeros in the unit disc reached its limit of work", precise.ErrNotCertified, f.c)
		}
		err := parallel.For(ctx, len(active), func(k int) {
			i := active[k]
			next[i], settled[i] = f.aberthStep(points, rough, i)
		})
		if err != nil {
			return err
		}
		for _, i := range active {
			points[i], rough[i] = next[i], next[i].Complex128()
		}
		active = slices.DeleteFunc(active, func(i int) bool { return settled[i] })
	}
	f.guesses = points[:f.c]
	return nil
}

// aberthStep returns the next value of points[i], and whether its precision is used up.
func (f *Finder) aberthStep(points []precise.Complex, rough []complex128, i int) (next precise.Complex, settled bool) {
	z := points[i]
	value, slope := f.evaluate(z)
	if value.ContainsZero() {
		return z, true
	}
	var near precise.Complex
	var far complex128
	blur := 1e-12*(real(rough[i])*real(rough[i])+imag(rough[i])*imag(rough[i])) + 1e-280
	for j, other := range rough {
		d := rough[i] - other
		switch square := real(d)*real(d) + imag(d)*imag(d); {
		case j == i || math.IsInf(square, 0):
		case square > blur:
			far += complex(real(d)/square, -imag(d)/square)
		default:
			near = near.Add(z.Sub(points[j]).Inv())
		}
	}
	value = value.Mid()
	step := value.Quo(slope.Mid().Sub(value.Mul(near.Add(precise.Complex128(far, z.Prec())))))
	if !step.IsFinite() {
		return z, true
	}
	next = z.Sub(step).Mid()
	if cmplx.Abs(next.Complex128()) > 1+1e-15 {
		next = next.Conj().Inv().Mid()
	}
	size := func(z precise.Complex) float64 { return max(z.Real().Log2(), z.Imag().Log2()) }
	return next, size(step) < size(z)-float64(z.Prec())+8
}
