package zeros

import (
	"context"
	"math"
	"math/cmplx"

	"github.com/deeptail/deeptail/internal/law"
	"github.com/deeptail/deeptail/internal/parallel"
	"github.com/deeptail/deeptail/precise"
)

// maxPathSteps ends a path that float64 cannot follow.
const maxPathSteps = 1000

// follow makes the first guesses. The zeros solve g(z) = 2πik/c for k from 0 to
// c−1, where g(z) = log z − log B(z)/c. Near the origin g is easy to invert, so
// each zero is the end of a path from there along which only Re g changes.
func (f *Finder) follow(ctx context.Context) error {
	if f.guesses != nil {
		return nil
	}
	origin := path{b: f.b, c: complex(float64(f.c), 0)}
	origin.logB, origin.slopeB = f.b.LogPGF128(0)
	start := math.Log(0.05)
	if !f.b.FallsOnCircles() {
		origin.period = 2 * math.Pi // B may wind around the origin
	}
	if b, ok := f.b.Rational(); ok && b.IsPolynomial() {
		power := b.Power
		// B = W^power, where W has no zero within W(0) of the origin.
		origin.period = 2 * math.Pi * float64(power)
		start = min(start, real(origin.logB)/float64(power)-2)
	}
	guesses := make([]precise.Complex, f.c)
	// Where log B has no jumps, path c−k is the mirror image of path k.
	paths := f.c
	if origin.period == 0 {
		paths = f.c/2 + 1
	}
	err := parallel.For(ctx, paths, func(k int) {
		end := complex(0, 2*math.Pi*float64(k)/float64(f.c))
		aside := end + 0.5i/origin.c // real paths may run into a zero of g′
		p := origin.at(complex(min(start, real(origin.logB/origin.c)), 0) + aside)
		z := p.toward(aside).toward(end).z
		if !(cmplx.Abs(z) > 0 && cmplx.Abs(z) < 2) {
			z = cmplx.Exp(aside) / 2
		}
		guesses[k] = precise.Complex128(z, 64)
	})
	if err == nil {
		for k := paths; k < f.c; k++ {
			guesses[k] = guesses[f.c-k].Conj()
		}
		f.guesses = guesses
	}
	return err
}

// A path is a point that remembers its branch of the logarithms.
type path struct {
	b      law.Law
	c      complex128
	period float64 // LogPGF128 jumps by multiples of this, or never if it is 0

	u, z         complex128 // z = e^u
	logB, slopeB complex128
}

func (p path) g() complex128     { return p.u - p.logB/p.c }
func (p path) slope() complex128 { return 1 - p.z*p.slopeB/p.c }

// at moves to a nearby u.
func (p path) at(u complex128) path {
	q := p
	q.u, q.z = u, cmplx.Exp(u)
	q.logB, q.slopeB = p.b.LogPGF128(q.z)
	if p.period > 0 {
		q.logB -= complex(0, p.period*math.Round(imag(q.logB-p.logB-p.slopeB*(q.z-p.z))/p.period))
	}
	return q
}

// toward moves g in a straight line to the target, or as far as float64 allows.
func (p path) toward(target complex128) path {
	stride := 1.0
	for range maxPathSteps {
		rest := target - p.g()
		length := cmplx.Abs(rest)
		if !(stride > 1e-12 && length > 0) {
			break
		}
		last := stride >= length
		if !last {
			rest *= complex(stride/length, 0)
		}
		q, ok := p.step(p.g()+rest, last)
		switch {
		case !ok:
			stride = min(stride, length) / 3
		case last:
			return q
		default:
			p, stride = q, stride*1.5
		}
	}
	return p
}

// leadsTo reports whether g is nearly straight from p to q. A zero of W in between
// hardly shows in the slopes if c is far above the power, but it turns W by half a turn.
func (p path) leadsTo(q path) bool {
	bend := cmplx.Abs(q.logB - p.logB - p.slopeB*(q.z-p.z))
	return cmplx.Abs(q.slope()/p.slope()-1) < 0.3 && (p.period == 0 || bend < p.period/12)
}

// step solves g = target by Newton's method, and gives up if it may have left the path.
func (p path) step(target complex128, fully bool) (path, bool) {
	q, tolerance := p, 0.0
	for i := range 8 {
		move := (target - q.g()) / q.slope()
		if i == 0 {
			if tolerance = 1e-11; !fully {
				tolerance += 1e-2 * cmplx.Abs(move)
			}
		}
		if q = q.at(q.u + move); !p.leadsTo(q) {
			break
		}
		if cmplx.Abs(move) < tolerance {
			return q, true
		}
	}
	return p, false
}
