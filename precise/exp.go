package precise

import (
	"math"
	"math/big"
	"math/bits"
)

// The exponential and the circular functions share one method: halve the
// argument s times, sum a Taylor series, and undo the halving with s doubling
// steps. All of it runs in ball arithmetic, but for the short sums of fixed.go, so
// only those and the cut series need a bound. Guard bits affect tightness alone.

// taylor returns Σ_{k≥0} x^k / (d(1)·d(2)···d(k)) for |x| ≤ 1/2 and d ≥ 1.
func taylor(x Ball, d func(k int64) int64) Ball { return cutTaylor(x, d, x.Prec()) }

// cutTaylor is taylor with the terms below 2^−cut left to the radius.
//
// It splits the sum into blocks of m terms (Paterson and Stockmeyer; Smith). Over
// its common denominator a block has short integer coefficients, so n terms take
// about 2√n full multiplications.
func cutTaylor(x Ball, d func(k int64) int64, cut uint) Ball {
	prec, size := x.Prec(), x.upper()
	// terms[k] bounds term k. Each is at most half the one before, so those
	// from k on, or any of them that are left out, sum to at most 2·terms[k].
	terms := append(make([]mag, 0, 64), magPow2(0))
	for last := terms[0]; !last.isZero() && last.exp > -int64(cut); {
		last = last.mul(size).quo(magDown(uint64(d(int64(len(terms)))), 0))
		terms = append(terms, last)
	}
	n := len(terms) - 1
	m := min(int(math.Sqrt(float64(n)/2))+3, n)
	powers := make([]Ball, m+1)
	powers[0], powers[1] = Int(1, prec), x
	for j := 2; j <= m; j++ {
		powers[j] = powers[j/2].Mul(powers[j-j/2])
	}
	var sum Ball
	integers, block := make([]big.Int, m+1), make([]Ball, m+1)
	for start := (n - 1) / m * m; start >= 0; start -= m {
		// With c_j = d(start+j+1)···d(start+m), sum becomes (Σ_{j<m} c_j·x^j + sum·x^m)/c_0.
		integers[m].SetInt64(1)
		for j := m - 1; j >= 0; j-- {
			integers[j].Mul(&integers[j+1], big.NewInt(d(int64(start+j+1))))
			block[j] = Ball{mid: dyadic{man: &integers[j]}}
		}
		// A block needs only the bits by which its first term reaches the result.
		needed := uint(int64(prec) + terms[start].exp + 4)
		last := powers[m].WithPrec(needed).Mul(sum)
		sum = Dot(block[:m], powers).WithPrec(needed).Add(last).Quo(block[0])
	}
	return sum.widen(terms[n].ldexp(1))
}

// halvings returns the number of halvings, below size 1/2, that balances the
// series against the doubling steps.
func halvings(prec uint) int64 {
	if prec < fixedBits/2 {
		return fixedHalvings
	}
	return int64(math.Cbrt(float64(prec)))
}

// halve returns x/2^s, of size at most 2^−(1+extra), with guard bits for
// doubling steps that each lose loss bits.
func halve(x Ball, extra int64, loss uint) (r Ball, s int) {
	prec := x.Prec()
	s = int(max(0, x.upper().exp+1+extra))
	return x.Ldexp(-int64(s)).WithPrec(prec + loss*uint(s) + uint(bits.Len(prec)) + 8), s
}

// smallExpm1 returns e^x − 1 for |x| ≤ 1/2.
func smallExpm1(x Ball) Ball {
	if point, suits := fixedPoint(x); suits {
		odd, even := fixedSeries(x, point, false)
		return odd.Add(even)
	}
	return x.Mul(taylor(x, func(k int64) int64 { return k + 1 }))
}

// smallSinVersin returns sin x and 1 − cos x for |x| ≤ 1/2.
func smallSinVersin(x Ball) (sin, versin Ball) {
	if point, suits := fixedPoint(x); suits {
		odd, even := fixedSeries(x, point, true)
		return odd, even.Neg()
	}
	square := x.Sqr()
	sin = x.Mul(taylor(square.Neg(), func(k int64) int64 { return 2 * k * (2*k + 1) }))
	return sin, square.Ldexp(-1).Mul(taylor(square.Neg(), func(k int64) int64 { return (2*k + 1) * (2*k + 2) }))
}

// BenchmarkExp set these three.
const (
	expHalvings = 16  // the most that pay before smallExp
	headRatio   = 5   // the bits of a head, for each leading zero bit of the argument
	restRatio   = 128 // the precision, for each such bit, below which no head is split off
)

// smallExp returns e^x for |x| ≤ 1/2. At a high precision it splits off the
// leading bits of x several times (Brent's bit-burst method). The series of a
// head is cheap because its powers are short, and that of the rest has few terms.
func smallExp(x Ball) Ball {
	prec, zeros := x.Prec(), -x.mid.top()
	if x.mid.isZero() || zeros >= int64(prec/restRatio) {
		return smallExpm1(x).AddInt(1)
	}
	head := x.WithPrec(uint(headRatio * zeros)).Mid().WithPrec(prec)
	return smallExpm1(head).AddInt(1).Mul(smallExp(x.Sub(head)))
}

// narrow is the radius up to which a bound on the derivative propagates the
// error of an argument tightly. Above it, monotone functions use the endpoints.
var narrow = magPow2(-10)

// Exp returns e^x.
func (x Ball) Exp() Ball {
	const hugeExp = 60 // past 2^60, e^x is out of range
	switch {
	case !x.IsFinite() || x.IsZero():
		return x.AddInt(1)
	case narrow.less(x.rad):
		return x.Lower().Exp().Union(x.Upper().Exp())
	case x.upper().exp > hugeExp && x.Negative():
		return Ball{rad: magPow2(-maxExp / 2), prec: x.prec}
	case x.upper().exp > hugeExp:
		return unknown(x.prec)
	}
	r, s := halve(x.Mid(), min(halvings(x.Prec()), expHalvings), 1)
	y := smallExp(r)
	for range s {
		y = y.Sqr()
	}
	return y.widen(y.upper().mul(expGrowth(x.rad))).WithPrec(x.Prec())
}

// expGrowth bounds |e^t − 1| for real or complex |t| ≤ r.
func expGrowth(r mag) mag {
	if r.less(magPow2(0)) {
		return r.add(r.mul(r)) // Σ_{k≥2} r^k/k! ≤ (e − 2)·r²
	}
	return r.ball(0).Exp().upper()
}

// Expm1 returns e^x − 1, to full relative accuracy near 0 too.
func (x Ball) Expm1() Ball {
	if !x.upper().less(magPow2(0)) {
		return x.WithPrec(x.Prec() + 4).Exp().AddInt(-1).WithPrec(x.Prec())
	}
	r, s := halve(x.Mid(), halvings(x.Prec()), 1)
	u := smallExpm1(r)
	for range s {
		u = u.Mul(u.AddInt(2)) // e^2r − 1 = (e^r − 1)(e^r + 1)
	}
	return u.widen(u.AddInt(1).upper().mul(expGrowth(x.rad))).WithPrec(x.Prec())
}

// SinCos returns sin x and cos x. Their error is small against 1, and near
// x = 0 against the sine itself.
func (x Ball) SinCos() (sin, cos Ball) {
	prec := x.Prec()
	if !x.IsFinite() {
		return x, x
	}
	if !x.rad.less(magPow2(0)) || x.upper().exp > int64(prec)+64 {
		whole := Ball{rad: magPow2(0), prec: prec}
		return whole, whole
	}
	r, s := halve(x.Mid(), halvings(prec), 2)
	sin, versin := smallSinVersin(r)
	for range s {
		// With versin = 1 − cos: sin 2r = 2·sin r·cos r and versin 2r = 2·sin² r.
		sin, versin = sin.Sub(sin.Mul(versin)).Ldexp(1), sin.Sqr().Ldexp(1)
	}
	// Both derivatives are at most 1 in size.
	return sin.widen(x.rad).WithPrec(prec), versin.Neg().AddInt(1).widen(x.rad).WithPrec(prec)
}
