package quantity

// Independent links that share one infinite buffer.

import (
	"context"
	"math/big"
	"slices"

	"github.com/deeptail/deeptail/cmd/deeptail/internal/param"
	"github.com/deeptail/deeptail/queue"
)

var sharedBuffer = family{
	name:     "links that share a buffer",
	selected: func(given *param.Point) bool { return given[param.Links] != nil || given[param.LinkLoads] != nil },
	read: func(p *planner) error {
		if p.has(param.Links) && p.has(param.LinkLoads) {
			return param.Links.Errorf("is the length of the list in --link-loads: give one of the two")
		}
		p.getAll(param.Arrivals, param.Links, param.LinkLoads)
		return nil
	},
	open: openLinks,
	unsupported: map[param.Param]string{
		param.Servers:    "each link has one server, so ask about one queue with several servers, or about links with one",
		param.Service:    "a link serves a cell in one slot, so ask about one queue with longer services, or about links with --service 1",
		param.ServiceLaw: "a link serves a cell in one slot, so for random service times ask about one queue with --time continuous",
		param.HighShare:  "ask about the classes of one link, or about all cells of the links together",
		param.Class:      "ask about the classes of one link, or about all cells of the links together",
		param.Buffer:     sharedOverflow,
		param.Waiting:    sharedOverflow,
		param.CLR:        sharedOverflow,
	},
}

const sharedOverflow = "their buffer is infinite here, and the nearest question is its chance of exceeding K cells, tail --of queue --at K"

type links struct {
	*queue.Shared
	greatest *big.Rat // the greatest load of a link
	busiest  int64    // the number of links with that load, which share the dominant pole
}

// maxLinks is the limit of package queue, checked here before the list of links is made.
const maxLinks = 256

func openLinks(ctx context.Context, s *Session, m model) (system, error) {
	if loads := m.Point[param.LinkLoads]; loads != nil {
		return openUnequalLinks(ctx, s, m, loads.Numbers)
	}
	n := m.count(param.Links)
	if n > maxLinks {
		return nil, param.Links.Errorf("%d is out of range: give 1 to the limit of %d", n, maxLinks)
	}
	a, err := s.arrivals(ctx, m)
	if err != nil {
		return nil, err
	}
	shared, err := queue.NewShared(slices.Repeat([]queue.Arrivals{a}, n))
	return links{shared, a.Mean(), int64(n)}, err
}

func openUnequalLinks(ctx context.Context, s *Session, m model, loads []*big.Rat) (system, error) {
	var laws []queue.Arrivals
	var busiest int64
	greatest := slices.MaxFunc(loads, (*big.Rat).Cmp)
	for _, load := range loads {
		a, err := s.arrivals(ctx, m.with(param.Load, loadValue(load)))
		if err != nil {
			return nil, blame(err, param.Load, param.LinkLoads)
		}
		if laws = append(laws, a); load.Cmp(greatest) == 0 {
			busiest++
		}
	}
	shared, err := queue.NewShared(laws)
	return links{shared, greatest, busiest}, blame(blame(err, param.Load, param.LinkLoads), param.Links, param.LinkLoads)
}

func (l links) Load() *big.Rat { return l.greatest }

func (l links) law(v variable, _ int64) (law, error) { return wholeLaw(l.Distribution(v.of)) }

func (links) lossRatio(int64) (queue.Quantity, error) {
	return queue.Quantity{}, notSupported(param.Links, "a loss ratio", sharedOverflow)
}

func (l links) pole(*planner) (*Answer, error) {
	pole, err := l.Pole()
	if err != nil {
		return nil, err
	}
	return poleWith(pole, Field{Name: "order", Number: integer(l.busiest)})
}
