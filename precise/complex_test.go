package precise

import (
	"math/big"
	"math/rand/v2"
	"testing"
)

// randomDisc returns a disc, and the coordinates of a point on its rim.
func randomDisc(r *rand.Rand) (z Complex, re, im Ball) {
	x, y := randomBall(r, 3), randomBall(r, 3)
	z = Rect(x.Mid(), y.Mid()).Widen(x.Rad())
	rim := [][2]int64{{5, 0}, {3, 4}, {-4, 3}, {0, -5}, {-3, -4}, {-5, 0}}[r.IntN(6)]
	rad := x.Rad().WithPrec(twinBits)
	return z, x.Mid().Add(rad.MulRat(big.NewRat(rim[0], 5))), y.Mid().Add(rad.MulRat(big.NewRat(rim[1], 5)))
}

func TestDiscsContainTheResultInCoordinates(t *testing.T) {
	forRandom(t, func(r *rand.Rand) {
		z, a, b := randomDisc(r)
		w, c, d := randomDisc(r)
		norm := c.Sqr().Add(d.Sqr())
		misses := func(name string, got Complex, re, im Ball) {
			x, y := got.parts()
			if got.Rad().WithPrec(twinBits).Sqr().Less(re.Sub(x).Sqr().Add(im.Sub(y).Sqr())) {
				t.Errorf("%s of %v and %v = %v misses", name, z, w, got)
			}
		}
		misses("difference", z.Sub(w), a.Sub(c), b.Sub(d))
		misses("product", z.Mul(w), a.Mul(c).Sub(b.Mul(d)), a.Mul(d).Add(b.Mul(c)))
		misses("quotient", z.Quo(w), a.Mul(c).Add(b.Mul(d)).Quo(norm), b.Mul(c).Sub(a.Mul(d)).Quo(norm))
		misses("modulus", Rect(w.Abs(), Ball{}), norm.Sqrt(), Ball{})
		if r.IntN(8) == 0 {
			misses("exp", z.Exp(), a.Exp().Mul(cosOf(b)), a.Exp().Mul(sinOf(b)))
		}
		if !z.Overlaps(Rect(a, b)) || z.Contains(Rect(a, b).Widen(Int(1, 0).Ldexp(-1000))) {
			t.Errorf("%v misplaces a point on its rim", z)
		}
	})
}

func TestRotationsLoseNoBits(t *testing.T) {
	turn := Rect(Rat(big.NewRat(3, 5), 100), Rat(big.NewRat(4, 5), 100))
	z := turn
	for range 1000 {
		z = z.Mul(turn)
	}
	if size := z.Abs(); size.Accuracy() < 85 || !size.Contains(Int(1, 0)) || !z.Overlaps(turn.PowInt(1001)) {
		t.Errorf("after 1000 rotations: %v", z)
	}
}
