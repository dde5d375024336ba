package quantity

// The delay that follows from measured contents.

import (
	"context"
	"errors"
	"fmt"
	"math"
	"math/big"

	"github.com/deeptail/deeptail/cmd/deeptail/internal/param"
	"github.com/deeptail/deeptail/queue"
	"github.com/deeptail/deeptail/tables"
)

// A measuredDelay is the distribution of the delay, from 0 up.
type measuredDelay struct{ masses, tails []*big.Rat }

func (p *planner) measuredDelay() (*measuredDelay, error) {
	servers := p.get(param.Servers)
	return p.delays.get(param.Point{param.Servers: servers}, func() (*measuredDelay, error) {
		contents, err := p.measured.Get(p.ctx, p.Argument, func() (contents []*big.Rat, err error) {
			err = p.Read(p.Argument, func(sheet *tables.Sheet) (err error) {
				contents, err = sheet.Masses()
				return err
			})
			return contents, err
		})
		if err != nil {
			return nil, err
		}
		masses, err := queue.DelayFromContents(p.ctx, contents, clamp(servers.Int()))
		if refusal, ok := errors.AsType[*queue.ParameterError](err); ok && refusal.Parameter == "contents" {
			return nil, fmt.Errorf("%s: %s", p.Argument, refusal.Reason)
		}
		tails, beyond := make([]*big.Rat, len(masses)), new(big.Rat)
		for n := len(masses) - 1; n >= 0; n-- {
			tails[n], beyond = beyond, new(big.Rat).Add(beyond, masses[n])
		}
		return &measuredDelay{masses, tails}, err
	})
}

func spanDelay(p *planner) (from, to int64, err error) {
	in, err := p.measuredDelay()
	if err != nil {
		return 0, 0, err
	}
	return 1, int64(len(in.masses)) - 1, nil
}

func planDelay(p *planner) (*Answer, error) {
	in, err := p.measuredDelay()
	if err != nil {
		return nil, err
	}
	keep(p, in)
	n, err := p.needWhole(param.At, "3", math.MaxInt64)
	return only(func(context.Context) (Result, error) {
		mass, tail := new(big.Rat), new(big.Rat)
		if n < int64(len(in.masses)) {
			mass, tail = in.masses[n], in.tails[n]
		}
		r := withDecimal(mass)
		r.Fields = append(r.Fields, Field{Name: "tail", Number: Number{Real: fraction(tail).Real}})
		return r, nil
	}), err
}
