package quantity

// How much traffic a model is offered: --load, --rate, or a law that has its own.

import (
	"math/big"

	"github.com/deeptail/deeptail/cmd/deeptail/internal/param"
)

// loaded adds the load or the rate to m, unless its arrivals have their own.
func (p *planner) loaded(m model) (_ model, err error) {
	traffic := param.Load
	if p.has(param.Rate) {
		traffic = param.Rate
	}
	switch unequal := m.Point[param.LinkLoads] != nil; {
	case p.has(param.Load) && p.has(param.Rate):
		err = param.Rate.Errorf("sets the load, as --load does, since load = rate × service / servers: give one of the two")
	case m.listed() && p.has(traffic):
		err = traffic.Errorf("%s has its own load, and scaling it is not supported: for that load leave the flag out, or give a law such as poisson", m.lawName())
	case m.listed() && unequal:
		err = param.LinkLoads.Errorf("%s has its own load: give --links instead", m.lawName())
	case unequal && p.has(traffic):
		err = traffic.Errorf("sets the load of every link, as --link-loads does: give one of the two")
	case !m.listed() && !unequal:
		m.Point[traffic], err = p.need(traffic, "0.8")
	}
	return m, err
}

// trafficFlag returns the flag that sets how much arrives.
func (p *planner) trafficFlag() param.Param {
	switch {
	case p.has(param.Rate):
		return param.Rate
	case model{Point: p.used}.listed() && !p.has(param.Load):
		return param.Arrivals
	}
	return param.Load
}

// listed reports whether the arrivals are given by their masses or by a file, and so have a load of their own.
func (m model) listed() bool {
	law := m.Point[param.Arrivals]
	return law != nil && (law.Name == "pmf" || law.Path != "")
}

// lawName names a listed law in a message.
func (m model) lawName() string {
	if m.Point[param.Arrivals].Path != "" {
		return "a law from a file"
	}
	return "a listed law"
}

// rate returns the mean arrivals in a slot or a unit of time, of a model that is not listed.
func (m model) rate() *big.Rat {
	if rate := m.Point[param.Rate]; rate != nil {
		return rate.Rat()
	}
	return new(big.Rat).Quo(m.Point[param.Load].Rat(), m.slotsPerServer())
}

// load returns the load of each server, of a model that is not listed.
func (m model) load() *big.Rat { return new(big.Rat).Mul(m.rate(), m.slotsPerServer()) }

func loadValue(load *big.Rat) *param.Value { return &param.Value{Numbers: []*big.Rat{load}} }
