package quantity

// The slotted queue whose arrivals depend on those of earlier slots.

import (
	"context"
	"math/big"

	"github.com/deeptail/deeptail/cmd/deeptail/internal/param"
	"github.com/deeptail/deeptail/queue"
	"github.com/deeptail/deeptail/tables"
)

var burstyArrivals = family{
	name:     "bursty arrivals",
	selected: func(given *param.Point) bool { return arrivalsAre(given, "onoff", "mmpp", "dbmap", "trace") },
	read: func(p *planner) (err error) {
		p.getAll(param.Servers, param.Service)
		if p.get(param.Arrivals).Name == "onoff" && p.Takes(param.Burst) {
			p.get(param.Peak)
			_, err = p.need(param.Burst, "10")
		}
		return err
	},
	open: func(ctx context.Context, s *Session, m model) (system, error) {
		source, err := s.source(ctx, m)
		if err != nil {
			return nil, err
		}
		q, err := queue.NewBursty(source, m.count(param.Servers))
		return bursty{q}, err
	},
	unsupported: map[param.Param]string{
		param.Service:    "a service takes one slot, and longer ones exist for independent slots, as with --arrivals binomial:N",
		param.ServiceLaw: "a service takes one slot, so for random service times give --time continuous --arrivals map:PATH",
		param.Links:      independentOnly,
		param.LinkLoads:  independentOnly,
		param.HighShare:  independentOnly,
		param.Class:      independentOnly,
	},
}

const independentOnly = "links and priority classes need independent slots, as with --arrivals binomial:N"

// source returns the source of m's arrivals. A file is read once.
func (s *Session) source(ctx context.Context, m model) (*queue.Source, error) {
	law := m.Point[param.Arrivals]
	if law.Name == "onoff" {
		return queue.OnOff(clamp(law.Int()), m.Point[param.Burst].Rat(), m.Point[param.Peak].Rat(), m.rate())
	}
	source, err := s.sources.Get(ctx, law.Text, func() (source *queue.Source, err error) {
		err = s.Read(law.Path, func(sheet *tables.Sheet) (err error) {
			source, err = s.sourceIn(sheet, law)
			return inFile(err, law.Path)
		})
		return source, err
	})
	if err == nil {
		s.loads.note(m, source.Mean())
	}
	return source, err
}

// sourceIn reads a sheet as the file of a law.
func (s *Session) sourceIn(sheet *tables.Sheet, law *param.Value) (*queue.Source, error) {
	switch law.Name {
	case "trace":
		cells, err := sheet.Trace()
		if err != nil {
			return nil, err
		}
		s.loads.noteSample(law.Path, len(cells))
		return queue.Trace(cells)
	case "dbmap":
		blocks, err := sheet.Blocks()
		if err != nil {
			return nil, err
		}
		return queue.DBMAP(blocks)
	}
	rows, err := sheet.Augmented()
	if err != nil {
		return nil, err
	}
	transitions, means := make([][]*big.Rat, len(rows)), make([]*big.Rat, len(rows))
	for i, row := range rows {
		transitions[i], means[i] = row[:len(rows)], row[len(rows)]
	}
	return queue.MMPP(transitions, means)
}

type bursty struct{ *queue.Bursty }

func (q bursty) law(v variable, k int64) (law, error) {
	if k == unlimited {
		return wholeLaw(q.Distribution(v.of))
	}
	finite, err := q.WithBuffer(k)
	if err != nil {
		return law{}, err
	}
	return wholeLaw(finite.Distribution(v.of))
}

func (q bursty) lossRatio(k int64) (queue.Quantity, error) {
	finite, err := q.WithBuffer(k)
	if err != nil {
		return queue.Quantity{}, err
	}
	return finite.LossRatio()
}

func (q bursty) pole(*planner) (*Answer, error) { return simplePole(q.Pole()) }
