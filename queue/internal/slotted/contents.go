package slotted

import (
	"context"

	"github.com/deeptail/deeptail/precise"
	"github.com/deeptail/deeptail/queue/internal/levels"
)

// contents evaluates one question about one buffer. It keeps the first error of the law.
type contents struct {
	ctx                  context.Context
	law                  *levels.Law
	servers, buffer, top int64
	prec                 uint
	err                  error
}

// only returns the result of the law's one mark.
func (c *contents) only(sums []precise.Ball, err error) precise.Ball {
	if err != nil {
		c.err = err
		return precise.Unknown()
	}
	return sums[0]
}

func (c *contents) at(level int64) precise.Ball    { return c.only(c.law.Mass(c.ctx, level)) }
func (c *contents) above(level int64) precise.Ball { return c.only(c.law.Above(c.ctx, level)) }
func (c *contents) below(level int64) precise.Ball { return c.only(c.law.Below(c.ctx, level)) }

// moments returns the mean and the mean square of the level.
func (c *contents) moments() (first, second precise.Ball) {
	m, err := c.law.Moments(c.ctx, 0)
	if err != nil {
		c.err = err
		return precise.Unknown(), precise.Unknown()
	}
	return m[0][1], m[0][2]
}

// served returns the sum of f(v)·P[v] over the contents v with which no cell waits.
// A buffer below the servers has the chain of one that equals them, and cuts v down.
func (c *contents) served(f func(v int64) int64) precise.Ball {
	return c.offered(func(v int64) int64 { return f(min(v, c.buffer)) })
}

// offered is served before that cut.
func (c *contents) offered(f func(v int64) int64) precise.Ball {
	var sum precise.Ball
	for k, mass := range c.law.Shortfall() {
		if weight := f(c.servers - int64(k)); weight != 0 {
			sum = sum.Add(mass.MulInt(weight))
		}
	}
	return sum
}

func count(condition bool) int64 {
	if condition {
		return 1
	}
	return 0
}

func identity(v int64) int64 { return v }

func (c *contents) lost() precise.Ball {
	if c.buffer >= c.servers {
		return c.law.Overflow()
	}
	return c.law.Overflow().Add(c.offered(func(v int64) int64 { return max(0, v-c.buffer) }))
}

// carried returns the mean number of cells in service, which is that accepted in a slot.
func (c *contents) carried() precise.Ball {
	return c.served(identity).Add(c.above(0).MulInt(c.servers))
}

// share returns a number of cells in a slot as a share of those accepted.
func (c *contents) share(cells precise.Ball) precise.Ball {
	if cells.IsZero() {
		return cells
	}
	return cells.Quo(c.carried())
}

// around returns the sum of weight(i)·P[level = centre + i] over |i| < servers and levels above 0.
func (c *contents) around(centre int64, weight func(i int64) int64) precise.Ball {
	var sum precise.Ball
	for i := max(1-c.servers, 1-centre); i < c.servers && centre+i <= c.top && c.err == nil; i++ {
		if w := weight(i); w > 0 {
			sum = sum.Add(c.at(centre + i).MulInt(w))
		}
	}
	return sum
}

func (c *contents) mass(of Variable, n int64) precise.Ball {
	switch {
	case n < 0:
		return precise.Ball{}
	case of == Delay:
		return c.mass(Wait, n-1)
	case of == Waiting:
		return c.at(n)
	case of == System && n > c.servers:
		return c.at(n - c.servers)
	case of == System:
		return c.served(func(v int64) int64 { return count(v == n) })
	}
	cells := c.around(n*c.servers, func(i int64) int64 { return c.servers - max(i, -i) })
	if n == 0 {
		cells = cells.Add(c.served(identity))
	}
	return c.share(cells)
}

func (c *contents) tail(of Variable, n int64) precise.Ball {
	switch {
	case n < 0:
		return precise.Int(1, c.prec)
	case of == Delay:
		return c.tail(Wait, n-1)
	case of == Waiting:
		return c.above(n)
	case of == System && n >= c.servers:
		return c.above(n - c.servers)
	case of == System:
		return c.above(0).Add(c.served(func(v int64) int64 { return count(v > n) }))
	}
	return c.share(c.around(n*c.servers, identity).Add(c.above((n+1)*c.servers - 1).MulInt(c.servers)))
}
