package precise

import "fmt"

// A Complex is a disc in the complex plane. Discs are used because a rotated
// rectangle loses half a bit in every product. The zero value is exactly 0.
type Complex struct {
	re, im dyadic
	rad    mag
	prec   uint
}

// Rect returns a disc that contains re + i·im.
func Rect(re, im Ball) Complex {
	_, rad := hypot(re.rad, im.rad)
	return Complex{re.mid, im.mid, mag{}, max(re.prec, im.prec)}.widen(rad)
}

// Complex128 returns z exactly, with a working precision of prec bits.
func Complex128(z complex128, prec uint) Complex {
	return Rect(Float(real(z), prec), Float(imag(z), prec))
}

// parts returns the coordinates of the centre.
func (z Complex) parts() (re, im Ball) {
	return Ball{mid: z.re, prec: z.prec}, Ball{mid: z.im, prec: z.prec}
}

// centreUpper and centreLower bound the modulus of the centre.
func (z Complex) centreUpper() mag {
	_, upper := hypot(z.re.upper(), z.im.upper())
	return upper
}

func (z Complex) centreLower() mag {
	lower, _ := hypot(z.re.lower(), z.im.lower())
	return lower
}

func (z Complex) upper() mag  { return z.centreUpper().add(z.rad) }
func (z Complex) radius() mag { return z.rad }
func (z Complex) size() uint  { return max(z.re.size(), z.im.size()) }

func (z Complex) widen(e mag) Complex {
	if z.rad = z.rad.add(e); z.rad.isInf() {
		return Complex{rad: magInf, prec: z.prec}
	}
	return z
}

// Widen returns z with its radius increased by the greatest absolute value in e.
func (z Complex) Widen(e Ball) Complex { return z.widen(e.upper()) }

// Real returns the real part of z.
func (z Complex) Real() Ball { return Ball{mid: z.re, rad: z.rad, prec: z.prec} }

// Imag returns the imaginary part of z.
func (z Complex) Imag() Ball { return Ball{mid: z.im, rad: z.rad, prec: z.prec} }

// Abs returns |z|.
func (z Complex) Abs() Ball {
	re, im := z.parts()
	return re.Sqr().Add(im.Sqr()).Sqrt().widen(z.rad)
}

// Mid returns the centre as an exact disc. An unknown disc stays unknown.
func (z Complex) Mid() Complex {
	if z.IsFinite() {
		z.rad = mag{}
	}
	return z
}

// Rad returns the radius as an exact ball.
func (z Complex) Rad() Ball { return z.rad.ball(z.prec) }

// Prec returns the working precision in bits.
func (z Complex) Prec() uint { return z.Real().Prec() }

// WithPrec returns a disc that contains z and has a working precision of prec bits.
func (z Complex) WithPrec(prec uint) Complex {
	re, im := z.parts()
	return Rect(re.WithPrec(prec), im.WithPrec(prec)).widen(z.rad)
}

// Complex128 returns the complex128 nearest to the centre.
func (z Complex) Complex128() complex128 { return complex(z.Real().Float64(), z.Imag().Float64()) }

// String returns a rectangle that contains z.
func (z Complex) String() string { return fmt.Sprintf("%s + %si", z.Real(), z.Imag()) }

// IsFinite reports whether z is bounded, that is, not unknown.
func (z Complex) IsFinite() bool { return !z.rad.isInf() }

// ContainsZero reports whether 0 may lie in z. False is a proof that it does not.
func (z Complex) ContainsZero() bool { return !z.rad.less(z.centreLower()) }

// Overlaps reports whether z and w may meet. False is a proof that they do not.
func (z Complex) Overlaps(w Complex) bool { return z.Sub(w).ContainsZero() }

// Contains reports whether w is proven to lie in z.
func (z Complex) Contains(w Complex) bool { return !z.rad.less(w.Sub(z.Mid()).upper()) }

// Neg returns −z.
func (z Complex) Neg() Complex { return Complex{z.re.neg(), z.im.neg(), z.rad, z.prec} }

// Conj returns the conjugate of z.
func (z Complex) Conj() Complex { return Complex{z.re, z.im.neg(), z.rad, z.prec} }

// Add returns z + w.
func (z Complex) Add(w Complex) Complex {
	a, b := z.parts()
	c, d := w.parts()
	return Rect(a.Add(c), b.Add(d)).widen(z.rad.add(w.rad))
}

// Sub returns z − w.
func (z Complex) Sub(w Complex) Complex { return z.Add(w.Neg()) }

// AddInt returns z + n.
func (z Complex) AddInt(n int64) Complex { return z.Add(Complex{re: Int(n, 0).mid}) }

// Mul returns z·w.
func (z Complex) Mul(w Complex) Complex {
	a, b := z.parts()
	c, d := w.parts()
	centre := Rect(a.Mul(c).Sub(b.Mul(d)), a.Mul(d).Add(b.Mul(c)))
	return centre.widen(productRadius(z.centreUpper(), z.rad, w.centreUpper(), w.rad))
}

// Sqr returns z².
func (z Complex) Sqr() Complex { return z.Mul(z) }

// Scale returns x·z.
func (z Complex) Scale(x Ball) Complex { return z.Mul(Complex{re: x.mid, rad: x.rad, prec: x.prec}) }

// Inv returns 1/z, which is unknown if z may contain 0.
func (z Complex) Inv() Complex {
	a, b := z.parts()
	norm, size := a.Sqr().Add(b.Sqr()), z.centreLower()
	// |1/t − 1/m| = |t − m|/(|t|·|m|) ≤ r/((|m| − r)·|m|).
	return Rect(a.Quo(norm), b.Quo(norm).Neg()).widen(z.rad.quo(size.subDown(z.rad).mulDown(size)))
}

// Quo returns z/w, which is unknown if w may contain 0.
func (z Complex) Quo(w Complex) Complex {
	w.prec = max(z.prec, w.prec)
	return z.Mul(w.Inv())
}

// PowInt returns z^n, with 0^0 = 1.
func (z Complex) PowInt(n int64) Complex {
	if n == 0 {
		return Complex128(1, z.prec)
	}
	return power(z, n)
}

// Exp returns e^z.
func (z Complex) Exp() Complex {
	a, b := z.parts()
	size := a.Exp()
	sin, cos := b.SinCos()
	// |e^t − e^m| = |e^m|·|e^(t−m) − 1|.
	return Rect(size.Mul(cos), size.Mul(sin)).widen(size.upper().mul(expGrowth(z.rad)))
}
