package markov

import (
	"math/big"

	"github.com/deeptail/deeptail/internal/law"
	"github.com/deeptail/deeptail/precise"
	"github.com/deeptail/deeptail/queue/internal/phases"
	"github.com/deeptail/deeptail/queue/internal/tie"
)

// onOff is a number of independent copies of one source. Its phase counts those that are on.
type onOff struct {
	modulation
	one *modulated
}

// OnOff returns n independent sources. After a slot, one that is on stops with probability
// stop, and one that is off starts with probability start. While it is on, it sends a cell
// in a slot with probability peak. The three are positive, and stop and start are both 1
// only if n is.
func OnOff(n int, stop, start, peak *big.Rat) Source {
	not := func(p *big.Rat) *big.Rat { return new(big.Rat).Sub(big.NewRat(1, 1), p) }
	cells := []law.Law{Silence()}
	for on := range int64(n) {
		cells = append(cells, law.Binomial(on+1, new(big.Rat).Mul(big.NewRat(on+1, 1), peak)))
	}
	matrix := [][]*big.Rat{{not(start), start}, {stop, not(stop)}}
	s := &onOff{one: Modulated(matrix, phases.Stationary(matrix), cells[:2]).(*modulated)}
	s.mean, s.cells = new(big.Rat).Mul(big.NewRat(int64(n), 1), s.one.mean), cells
	s.transitions = func(prec uint) [][]precise.Ball {
		// Row i lists the coefficients of (row of an on source)^i·(row of an off source)^(n−i).
		var powers [2][][]precise.Ball
		for state, row := range s.one.matrix(prec) {
			powers[state] = [][]precise.Ball{{precise.Int(1, prec)}}
			for k := range n {
				powers[state] = append(powers[state], law.Product(powers[state][k], row, k+2))
			}
		}
		t := make([][]precise.Ball, n+1)
		for i := range t {
			t[i] = law.Product(powers[1][i], powers[0][n-i], n+1)
		}
		return t
	}
	return s
}

// reversed returns s, since a chain of two states is reversible.
func (s *onOff) reversed() Source { return s }

func (s *onOff) denominatorBits() float64 {
	t := s.one.exact
	common := phases.Denominator([]*big.Rat{t[0][1], t[1][0]})
	return float64(s.Phases()-1) * tie.Bits(common.Mul(common, s.one.cells[1].Mean().Denom()))
}
