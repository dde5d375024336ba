package quantity

import (
	"context"
	"math/big"
	"slices"

	"github.com/deeptail/deeptail/cmd/deeptail/internal/param"
	"github.com/deeptail/deeptail/queue"
	"github.com/deeptail/deeptail/tables"
)

// independentLaws names the laws of one class of cells whose slots are independent.
var independentLaws = []string{"poisson", "geometric", "binomial", "negbinomial", "pmf", "file"}

// arrivalsAre reports whether --arrivals is given as one of the named laws.
func arrivalsAre(given *param.Point, names ...string) bool {
	return given[param.Arrivals] != nil && slices.Contains(names, given[param.Arrivals].Name)
}

// arrivals returns the law of the arrivals to one queue or link of m, whose slots must be independent.
func (s *Session) arrivals(ctx context.Context, m model) (queue.Arrivals, error) {
	law := m.Point[param.Arrivals]
	if !slices.Contains(independentLaws, law.Name) {
		return queue.Arrivals{}, param.Arrivals.Errorf("%s is not supported here: give a law of one class whose slots are independent, such as poisson, binomial:N or file:PATH", law.Name)
	}
	if m.listed() {
		a, err := s.listed.Get(ctx, law, func() (queue.Arrivals, error) { return s.listedLaw(ctx, law) })
		if err == nil {
			s.loads.note(m, a.Mean())
		}
		return a, err
	}
	mean := m.rate()
	switch law.Name {
	case "geometric":
		return queue.Geometric(mean)
	case "binomial":
		return queue.Binomial(clamp(law.Int()), mean)
	case "negbinomial":
		return queue.Polya(law.Rat(), mean)
	}
	return queue.Poisson(mean)
}

func (s *Session) listedLaw(ctx context.Context, law *param.Value) (queue.Arrivals, error) {
	if law.Name == "pmf" {
		return queue.Listed(law.Numbers)
	}
	masses, err := s.readMasses(ctx, law)
	if err != nil {
		return queue.Arrivals{}, err
	}
	a, err := queue.Listed(masses[0])
	return a, inFile(err, law.Path)
}

// readMasses returns the probabilities in the file of a law: one row, or those
// of a joint law. Whole numbers are counts.
func (s *Session) readMasses(ctx context.Context, law *param.Value) ([][]*big.Rat, error) {
	return s.masses.Get(ctx, law.Text, func() (rows [][]*big.Rat, err error) {
		err = s.Read(law.Path, func(sheet *tables.Sheet) (err error) {
			if law.Name == "joint" {
				rows, err = sheet.Matrix()
				return err
			}
			row, err := sheet.Masses()
			rows = [][]*big.Rat{row}
			return err
		})
		if err != nil {
			return nil, err
		}
		total := new(big.Int)
		all := slices.Concat(rows...)
		for _, mass := range all {
			if !mass.IsInt() {
				return rows, nil
			}
			total.Add(total, mass.Num())
		}
		for _, mass := range all {
			if total.Sign() > 0 {
				mass.SetFrac(new(big.Int).Set(mass.Num()), total)
			}
		}
		return rows, nil
	})
}
