package priority

import (
	"context"

	"github.com/deeptail/deeptail/precise"
)

// A leadingTerm is constant·n^(−halves/2)·radius^(−n).
type leadingTerm struct {
	constant, radius precise.Ball
	halves           int64
}

// AsymptoticPMF returns (26) or (30) at n, if m.Waits(). Except for the wait, n is at least 1.
func (m *Low) AsymptoticPMF(ctx context.Context, of Variable, n int, prec uint) (precise.Ball, error) {
	mass, _, err := m.asymptotic(ctx, of, n, prec)
	return mass, err
}

// AsymptoticTail returns the mass at n+1 continued as a geometric series, as in (31).
func (m *Low) AsymptoticTail(ctx context.Context, of Variable, n int, prec uint) (precise.Ball, error) {
	mass, radius, err := m.asymptotic(ctx, of, n+1, prec)
	return mass.Mul(radius).Quo(radius.AddInt(-1)), err
}

func (m *Low) asymptotic(ctx context.Context, of Variable, n int, prec uint) (mass, radius precise.Ball, err error) {
	if of == Wait {
		of, n = Delay, n+1
	}
	term, err := m.constants.Get(ctx, key{of: of, prec: prec}, func() (leadingTerm, error) { return m.leadingTerm(ctx, of, prec) })
	if err != nil {
		return precise.Unknown(), precise.Unknown(), err
	}
	falling := term.radius.PowInt(int64(n)).Mul(precise.Int(int64(n), prec).Sqrt().PowInt(term.halves))
	return term.constant.Quo(falling), term.radius, nil
}

func (m *Low) leadingTerm(ctx context.Context, of Variable, prec uint) (leadingTerm, error) {
	regime, at, err := m.singularity(ctx, of, prec)
	if err != nil {
		return leadingTerm{}, err
	}
	term := leadingTerm{radius: at.z, halves: [...]int64{AtPole: 0, AtBoth: 1, AtBranchPoint: 3}[regime]}
	if of == Delay {
		term.constant = m.delayConstant(regime, at.y, at.z).MulRat(quo(m.idle, m.mean))
	} else {
		term.constant = m.contentsConstant(of, regime, at.y, at.z).MulRat(m.idle)
	}
	return term, nil
}

// contentsConstant returns the constant of (26) over 1 − λ.
func (m *Low) contentsConstant(of Variable, regime Regime, y, z precise.Ball) precise.Ball {
	low, _ := m.joint.section(z)(precise.Int(1, z.Prec()))
	common := z.AddInt(-1).Sqr().Quo(low.AddInt(-1))
	if of == System {
		common = common.Mul(low)
	}
	p := m.joint.partials(y, z)
	if regime == AtPole {
		slope := p.z.Quo(p.y.Neg().AddInt(1)) // Y′, by (24)
		return common.Quo(z.Mul(slope.AddInt(-1)))
	}
	k, pi := p.z.Ldexp(1).Quo(p.yy).Sqrt(), precise.Pi(z.Prec()) // K_Y of (25)
	if regime == AtBoth {
		return common.Quo(k.Mul(z.Mul(pi).Sqrt()))
	}
	return common.Mul(k).Ldexp(-1).Mul(z.Quo(pi).Sqrt()).Quo(z.Sub(y).Sqr())
}

// delayConstant returns the constant of (30) over (1 − λ)/λ₂. In its second case
// the root extends over π, as Theorem B.1 of the paper has it.
func (m *Low) delayConstant(regime Regime, v, z precise.Ball) precise.Ball {
	high := m.joint.High().Taylor(v, 3)
	total, slope := m.joint.Total().PGF(v)
	if regime == AtPole {
		return v.Sub(high[0]).Mul(high[0].Sub(v.Mul(high[1]))).Quo(high[0].Sqr().Mul(slope.AddInt(-1)))
	}
	k, pi := high[0].Quo(z.Mul(high[2])).Sqrt(), precise.Pi(z.Prec()) // K_V of (29)
	if regime == AtBoth {
		return z.Mul(total).Sub(v).Quo(slope.AddInt(-1).Mul(k).Mul(z.Mul(pi).Sqrt()))
	}
	return k.Ldexp(-1).Mul(z.Quo(pi).Sqrt()).Mul(z.AddInt(-1)).Mul(v.Mul(slope).Sub(total)).Quo(v.Sub(total).Sqr())
}
