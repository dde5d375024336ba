package quantity

// The slotted first-come-first-served queue whose slots are independent.

import (
	"context"
	"slices"

	"github.com/deeptail/deeptail/cmd/deeptail/internal/param"
	"github.com/deeptail/deeptail/internal/memo"
	"github.com/deeptail/deeptail/queue"
)

var slottedQueue = family{
	name:     "a slotted queue without links or classes",
	selected: func(*param.Point) bool { return true },
	read: func(p *planner) error {
		p.getAll(param.Arrivals, param.Servers, param.Service)
		return nil
	},
	open: func(ctx context.Context, s *Session, m model) (system, error) {
		a, err := s.arrivals(ctx, m)
		if err != nil {
			return nil, err
		}
		fifo, err := queue.NewFIFO(a, m.count(param.Servers), m.count(param.Service))
		return &slotted{FIFO: fifo}, err
	},
	unsupported: map[param.Param]string{param.ServiceLaw: randomServices},
}

const randomServices = "a slotted service has a fixed length, so for random service times add --time continuous"

type slotted struct {
	*queue.FIFO
	listedRoots memo.Cache[struct{}, []queue.Root]
}

func (q *slotted) law(v variable, k int64) (law, error) {
	if k == unlimited {
		return wholeLaw(q.Distribution(v.of))
	}
	finite, err := q.WithBuffer(k)
	if err != nil {
		return law{}, err
	}
	return wholeLaw(finite.Distribution(v.of))
}

func (q *slotted) lossRatio(k int64) (queue.Quantity, error) {
	finite, err := q.WithBuffer(k)
	if err != nil {
		return queue.Quantity{}, err
	}
	return finite.LossRatio()
}

func (q *slotted) pole(*planner) (*Answer, error) { return simplePole(q.Pole()) }

// roots lists each zero in the unit disc as often as its multiplicity.
func (q *slotted) roots(ctx context.Context) ([]queue.Root, error) {
	return q.listedRoots.Get(ctx, struct{}{}, func() (all []queue.Root, err error) {
		distinct, err := q.Roots(ctx)
		for _, r := range distinct {
			all = append(all, slices.Repeat([]queue.Root{r}, r.Multiplicity)...)
		}
		return all, err
	})
}
