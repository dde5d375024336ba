package vanmieghem

import (
	"math/big"

	"github.com/deeptail/deeptail/precise"
	"github.com/deeptail/deeptail/queue"
	"github.com/deeptail/deeptail/series"
	"github.com/deeptail/deeptail/verify/internal/claim"
	"github.com/deeptail/deeptail/verify/internal/model"
)

// lossFormClaims covers the equivalent forms of the loss ratio in section 7. Each
// is evaluated on the finite queue's distribution, and compared with (52) as
// solved from the balance equations.
func lossFormClaims() []claim.Claim {
	const binomial, geometric, poisson = model.Law(4), model.Geometric, model.Poisson
	return []claim.Claim{{
		ID:        "52",
		Statement: "What is not lost is served. Here q(0) must mean an idle server, while the q of (53) counts waiting cells.",
		Formula:   `(1-\mathrm{clr})\lambda = (1-q(0))\mu`,
		Command:   "clr --load 0.8 --buffer 30",
		Check:     checkLossForm(conservation, binomial, geometric, poisson),
	}, {
		ID:        "53",
		Statement: "The loss ratio counts the arrivals that find no room.",
		Formula:   `\mathrm{clr} = \frac{1}{U'(1)} \sum_{i=0}^\infty i \sum_{j=0}^K q(K-j) u(j+i)`,
		Check:     checkLossForm(counting, binomial, largestBatch),
	}, {
		ID:        "55",
		Statement: "By (54), the lost cells of a slot are the slope at 1 of a generating function.",
		Formula:   `\mathrm{clr} = \frac{S'(1)}{U'(1)} \\ S(z) = z^{-K} U(z) Q(z) - z^{-K} \sum_{j=0}^K q(j) z^j \sum_{i=0}^{K-j-1} u(i) z^i`,
		Check:     checkLossForm(slopeAtOne, binomial, geometric, poisson),
	}, {
		ID:        "60",
		Statement: "The loss ratio is a contour integral around 0 and 1.",
		Formula:   `\mathrm{clr} = \frac{1}{2\pi i \, U'(1)} \oint \frac{U(\omega)Q(\omega)}{(\omega-1)^2\omega^K} \, d\omega`,
		Check:     checkLossForm(innerResidues, binomial, geometric),
	}, {
		ID:        "62",
		Statement: "If U decays, the contour closes outwards, around the poles p of U.",
		Formula:   `\mathrm{clr} = -\frac{1}{U'(1)} \sum_p \frac{Q(p)}{p^K (p-1)^2} \Res_{\omega\to p} U(\omega)`,
		Check:     checkLossForm(outerResidue, geometric),
	}, {
		ID:        "63",
		Statement: "For geometric arrivals with ratio α, one value of Q gives the loss ratio.",
		Formula:   `\mathrm{clr} = \alpha^K Q(1/\alpha)`,
		Command:   "clr --arrivals geometric --load 0.8 --buffer 30",
		Check:     checkLossForm(geometricForm, geometric),
	}, {
		ID:        "64",
		Statement: "For Poisson arrivals the integral (60) is an inverse Laplace transform, with the same residues in (65) and (66).",
		Formula:   `\mathrm{clr} = \frac{e^{-\lambda}}{2\pi i \lambda} \oint \frac{e^{\lambda\omega}Q(\omega)}{(\omega-1)^2\omega^K} \, d\omega`,
		Check:     checkLossForm(innerResidues, poisson),
	}}
}

// largestBatch is the most arrivals in a slot that the sum (53) must count.
const largestBatch = 16

// A buffer is a finite queue at one working precision.
type buffer struct {
	claim.Env
	load *big.Rat
	k    int
	u, q []precise.Ball // masses of the arrivals, and of 0 to K waiting cells
	idle precise.Ball
}

func checkLossForm(form func(buffer) precise.Ball, laws ...model.Law) claim.Test {
	return func(c *claim.Check) claim.Verdict {
		var points []claim.Point
		for _, law := range laws {
			s := single(law, "0.8")
			for _, k := range smallBuffers {
				f := s.Finite(k)
				waiting, system := claim.Must(f.Distribution(queue.Queue)), claim.Must(f.Distribution(queue.System))
				points = append(points, claim.Point{
					At: claim.At("%s, K = %d", s, k),
					Printed: claim.Formula(func(e claim.Env) precise.Ball {
						q := list(k+1, func(j int) precise.Ball { return e.Of(model.PMF(waiting, j)) })
						return form(buffer{e, s.Load, k, arrivalMasses(e, s, k+largestBatch+1), q, e.Of(model.PMF(system, 0))})
					}),
					Truth: balancedLoss(s, k),
				})
			}
		}
		return c.Identity(points)
	}
}

func conservation(b buffer) precise.Ball { return b.idle.AddInt(-1).Quo(b.Rat(b.load)).AddInt(1) }

func counting(b buffer) precise.Ball {
	return sumBalls(0, largestBatch, func(i int) precise.Ball {
		return precise.Convolve(b.u[i:i+b.k+1], b.q).MulInt(int64(i))
	}).Quo(b.Rat(b.load))
}

// drift returns the slope of z⁻ᴷ·U(z)·Q(z) at 1.
func (b buffer) drift() precise.Ball {
	mean := sumBalls(0, b.k, func(j int) precise.Ball { return b.q[j].MulInt(int64(j)) })
	return mean.Add(b.Rat(b.load)).AddInt(int64(-b.k))
}

func slopeAtOne(b buffer) precise.Ball {
	room := sumBalls(0, b.k, func(j int) precise.Ball {
		return b.q[j].Mul(sumBalls(0, b.k-j-1, func(i int) precise.Ball { return b.u[i].MulInt(int64(i + j - b.k)) }))
	})
	return b.drift().Sub(room).Quo(b.Rat(b.load))
}

func innerResidues(b buffer) precise.Ball {
	product := claim.Must(series.New(b.u).Mul(b.Ctx, series.New(b.q)))
	square := series.Polynomial([]precise.Ball{b.Int(1), b.Int(-2), b.Int(1)}, b.k+1)
	atZero := claim.Must(product.Quo(b.Ctx, square)).Coeff(b.k - 1)
	return atZero.Add(b.drift()).Quo(b.Rat(b.load))
}

// ratio returns α, for geometric arrivals.
func (b buffer) ratio() *big.Rat { return quo(b.load, add(b.load, integer(1))) }

func (b buffer) pgf(z *big.Rat) precise.Ball {
	return sumBalls(0, b.k, func(j int) precise.Ball { return b.q[j].MulRat(claim.Pow(z, j)) })
}

func outerResidue(b buffer) precise.Ball {
	alpha := b.ratio()
	p := claim.Pow(alpha, -1)
	residue := quo(sub(alpha, integer(1)), alpha) // of (1−α)/(1−αz)
	return b.pgf(p).MulRat(quo(neg(residue), mul(b.load, claim.Pow(p, b.k), claim.Pow(sub(p, integer(1)), 2))))
}

func geometricForm(b buffer) precise.Ball {
	return b.pgf(claim.Pow(b.ratio(), -1)).MulRat(claim.Pow(b.ratio(), b.k))
}
