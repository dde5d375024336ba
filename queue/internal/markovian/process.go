package markovian

import (
	"math/big"

	"github.com/deeptail/deeptail/precise"
	"github.com/deeptail/deeptail/queue/internal/levels"
	"github.com/deeptail/deeptail/queue/internal/phases"
)

// A Process is a MAP in which each phase leads to every other. It is immutable.
type Process struct {
	d0, d1 [][]*big.Rat
	rate   *big.Rat // of arrivals
	// pace is the greatest rate at which a phase is left or brings an arrival, so that
	// D0 + pace·I has no negative entry.
	pace *big.Rat
}

// Generator returns D0 + D1, the rates at which the phase moves.
func Generator(d0, d1 [][]*big.Rat) [][]*big.Rat {
	return phases.Tabulate(len(d0), func(i, j int) *big.Rat { return new(big.Rat).Add(d0[i][j], d1[i][j]) })
}

// New returns the process on a closed class of the phases of a valid pair of matrices.
// The other phases are left for good, so the steady state does not see them.
func New(d0, d1 [][]*big.Rat, class []int) *Process {
	within := func(d [][]*big.Rat) [][]*big.Rat {
		return phases.Tabulate(len(class), func(i, j int) *big.Rat { return new(big.Rat).Set(d[class[i]][class[j]]) })
	}
	p := &Process{d0: within(d0), d1: within(d1), rate: new(big.Rat), pace: new(big.Rat)}
	for i, share := range phases.Stationary(Generator(p.d0, p.d1)) {
		p.rate.Add(p.rate, share.Mul(share, p.arrivalRate(i)))
		if leaving := new(big.Rat).Neg(p.d0[i][i]); leaving.Cmp(p.pace) > 0 {
			p.pace = leaving
		}
	}
	return p
}

// Rate returns the mean arrivals in a unit of time.
func (p *Process) Rate() *big.Rat { return new(big.Rat).Set(p.rate) }

// Phases returns the number of phases.
func (p *Process) Phases() int { return len(p.d0) }

// arrivalRate returns the rate of arrivals in phase i.
func (p *Process) arrivalRate(i int) *big.Rat {
	sum := new(big.Rat)
	for _, rate := range p.d1[i] {
		sum.Add(sum, rate)
	}
	return sum
}

// quiet returns D0 + pace·I.
func (p *Process) quiet(prec uint) [][]precise.Ball {
	return phases.Tabulate(p.Phases(), func(i, j int) precise.Ball {
		if i == j {
			return precise.Rat(new(big.Rat).Add(p.d0[i][i], p.pace), prec)
		}
		return precise.Rat(p.d0[i][j], prec)
	})
}

// arriving returns D1.
func (p *Process) arriving(prec uint) [][]precise.Ball {
	return phases.Tabulate(p.Phases(), func(i, j int) precise.Ball { return precise.Rat(p.d1[i][j], prec) })
}

// ratesAt returns D0 + pace·I + z·D1, at the precision of z.
func (p *Process) ratesAt(z precise.Ball) [][]precise.Ball {
	quiet := p.quiet(z.Prec())
	return phases.Tabulate(p.Phases(), func(i, j int) precise.Ball { return quiet[i][j].Add(z.MulRat(p.d1[i][j])) })
}

// moves returns the moves of the process, in which an arrival is a step of 1. The phases
// are numbered from first.
func (p *Process) moves(first int, prec uint) (moves []levels.Move) {
	for step, d := range [][][]*big.Rat{p.d0, p.d1} {
		for i, row := range d {
			for j, rate := range row {
				if rate.Sign() > 0 {
					moves = append(moves, levels.Move{From: first + i, To: first + j, Step: step, Rate: precise.Rat(rate, prec)})
				}
			}
		}
	}
	return moves
}
