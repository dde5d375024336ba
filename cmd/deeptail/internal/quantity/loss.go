package quantity

import (
	"github.com/deeptail/deeptail/cmd/deeptail/internal/param"
	"github.com/deeptail/deeptail/queue"
)

// A lossRatio gives the loss ratio of an instance without a buffer, were it to have k places.
type lossRatio func(in *instance, k int64) (queue.Quantity, error)

// lossRatio reads what the loss ratio of m depends on beyond the model.
func (p *planner) lossRatio(m model) (lossRatio, error) {
	switch m.kind {
	case sharedBuffer, priorityClasses:
		return nil, param.CLR.Errorf("links and priority classes have infinite buffers, which lose nothing: set a target for a tail, with --of, --at and --prob")
	case slotted:
		if p.has(param.ServiceLaw) && p.get(param.ServiceLaw).Name != "deterministic" {
			return nil, param.ServiceLaw.Errorf("a slotted service is deterministic: add --time continuous, or leave it out")
		}
		return slottedLoss, nil
	}
	service, err := queue.DeterministicService(), error(nil)
	switch law := p.get(param.ServiceLaw); law.Name {
	case "exponential":
		service = queue.ExponentialService()
	case "erlang":
		service, err = queue.ErlangService(clamp(law.Int()))
	}
	return func(in *instance, k int64) (queue.Quantity, error) { return in.continuous.LossRatio(k, service) }, err
}

func slottedLoss(in *instance, k int64) (queue.Quantity, error) {
	finite, err := in.fifo.WithBuffer(k)
	if err != nil {
		return queue.Quantity{}, err
	}
	return finite.LossRatio()
}

// lossy reads a model that can lose cells.
func (p *planner) lossy() (*instance, lossRatio, error) {
	m, err := p.model()
	if err != nil {
		return nil, nil, err
	}
	if m.kind == priorityClasses {
		return nil, nil, p.lossless(param.Arrivals)
	}
	loss, err := p.lossRatio(m)
	if err != nil {
		return nil, nil, err
	}
	in, err := p.open(m)
	return in, loss, err
}

func planLoss(p *planner) (*Answer, error) {
	in, loss, err := p.lossy()
	if err != nil {
		return nil, err
	}
	k, err := p.need(param.Buffer, "50")
	if err != nil {
		return nil, err
	}
	return answer(loss(in, k.Int()))
}
