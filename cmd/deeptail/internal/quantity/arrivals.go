package quantity

import (
	"context"
	"math/big"
	"slices"

	"github.com/deeptail/deeptail/cmd/deeptail/internal/param"
	"github.com/deeptail/deeptail/queue"
	"github.com/deeptail/deeptail/tables"
)

// arrivals returns the law of the arrivals to one queue or link of m.
func (s *Session) arrivals(ctx context.Context, m model) (queue.Arrivals, error) {
	law := m.Point[param.Arrivals]
	if m.listed() {
		return s.listed.Get(ctx, law, func() (queue.Arrivals, error) { return s.listedLaw(ctx, law) })
	}
	mean := new(big.Rat).Quo(m.Point[param.Load].Rat(), m.slotsPerServer())
	switch law.Name {
	case "geometric":
		return queue.Geometric(mean)
	case "binomial":
		return queue.Binomial(clamp(law.Int()), mean)
	case "negbinomial":
		return queue.NegBinomial(clamp(law.Int()), mean)
	}
	return queue.Poisson(mean)
}

func (s *Session) listedLaw(ctx context.Context, law *param.Value) (queue.Arrivals, error) {
	switch law.Name {
	case "pmf":
		return queue.Listed(law.Numbers)
	case "joint":
		return queue.Arrivals{}, param.Arrivals.Errorf("a joint law is for the priority classes of one queue: give a law of one class")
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
