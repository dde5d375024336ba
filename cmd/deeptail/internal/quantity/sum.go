package quantity

// A sum of exponential variables, which --law puts in the place of a queue.

import (
	"context"

	"github.com/deeptail/deeptail/cmd/deeptail/internal/param"
	"github.com/deeptail/deeptail/queue"
)

func (p *planner) sum() (*queue.Sum, error) {
	p.subject = "a variable given by --law"
	law := p.get(param.Law)
	if law.Name == "erlang" {
		return queue.Erlang(clamp(law.Int()))
	}
	return queue.Exponentials(law.Numbers)
}

// ofSum answers with a moment of the sum.
func (p *planner) ofSum(moment func(*queue.Sum) queue.Quantity) (*Answer, error) {
	sum, err := p.sum()
	if err != nil {
		return nil, err
	}
	return answer(moment(sum), nil)
}

func planSumTail(p *planner) (*Answer, error) {
	sum, err := p.sum()
	if err != nil {
		return nil, err
	}
	at, err := p.need(param.At, "40")
	if err != nil {
		return nil, err
	}
	a, err := answer(sum.Tail(at.Rat()))
	if err != nil {
		return nil, err
	}
	return a.amend(func(ctx context.Context, m queue.Method, terms int, r *Result) error {
		if m != queue.Saddle || terms > 0 {
			return nil
		}
		terms, smallest, err := sum.CGF().SmallestTerm(ctx, at.Rat())
		r.Terms, r.Real = terms, sum.CGF().Saddle(at.Rat(), terms)
		r.Fields = []Field{{Name: "error-estimate", Number: Number{Real: smallest}, Rough: true}}
		return err
	}), nil
}
