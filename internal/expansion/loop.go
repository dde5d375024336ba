package expansion

// Sums and products.

import (
	"errors"
	"fmt"
	"math/bits"

	"github.com/deeptail/deeptail/internal/field"
	"github.com/deeptail/deeptail/internal/formula"
	"github.com/deeptail/deeptail/internal/laurent"
	"github.com/deeptail/deeptail/internal/ring"
)

// maxIndex limits a bound of a sum, far below where counting would overflow.
const maxIndex = 1_000_000_000_000

// A gatherer is a sum or a product that is under way.
type gatherer interface {
	Include(series)
	Result() series
}

// A partial has the terms from one index to another.
type partial struct {
	gatherer
	from, to int64
}

func (n *node) noun() string {
	if n.kind == summation {
		return "sum"
	}
	return "product"
}

func (e *evaluator) newGatherer(n *node) gatherer {
	if n.kind == summation {
		return e.NewSum()
	}
	return e.NewProduct()
}

func (e *evaluator) loop(n *node, x *series) series {
	from, to := e.bound(n, n.args[1]), e.bound(n, n.args[2])
	below, above := n.args[1].kind == infinity, n.args[2].kind == infinity
	if !below && !above {
		return e.finite(n, x, from, to)
	}
	switch {
	case below && above:
		from, to = -e.needed(n, x, -1, -1), e.needed(n, x, 0, +1)-1
	case below:
		from = to - e.needed(n, x, to, -1) + 1
	default:
		to = from + e.needed(n, x, from, +1) - 1
	}
	// The terms that are left out add O(x^Width), or multiply by 1 + O(x^Width).
	g, rest := e.newGatherer(n), laurent.O(e.Width)
	if n.kind == multiplication {
		rest = e.Add(rest, laurent.Constant(ring.Int(1)))
	}
	g.Include(rest)
	return e.gather(n, x, g, from, to)
}

// bound returns a bound of n, or 0 if it is infinite.
func (e *evaluator) bound(n, bound *node) int64 {
	if bound.kind == infinity {
		return 0
	}
	c, _ := e.evaluate(bound, nil).Number()
	k, whole := c.Int()
	if !whole || max(k, -k) > maxIndex {
		e.R.Fail("the bounds of a %s must be whole numbers of up to 12 digits or inf, not %v; use floor or give a value", n.noun(), c)
		return 0
	}
	return k
}

// finite evaluates a finite sum or product. If only its upper bound has risen since
// the last time, as in product(1-x^j, j, 1, k), it goes on from there.
func (e *evaluator) finite(n *node, x *series, from, to int64) series {
	serial := e.serial(bits.Len(n.args[0].indices &^ (1 << n.depth)))
	old, ok := e.partials[n]
	p := old.result
	if !ok || old.x != x || old.serial != serial || p.from != from || p.to > to {
		p = &partial{e.newGatherer(n), from, from - 1}
	}
	f := e.gather(n, x, p, p.to+1, to)
	if p.to = max(p.to, to); e.R.Err == nil {
		e.partials[n] = remembered[*partial]{x, serial, p}
	} else {
		delete(e.partials, n)
	}
	return f
}

// gather includes the terms in a range, and returns the result.
func (e *evaluator) gather(n *node, x *series, g gatherer, from, to int64) series {
	if to-from >= maxRange {
		e.R.Fail("%w: the %d terms of this %s pass the limit of %d; lower the bound, or write inf", field.ErrTooLarge, to-from+1, n.noun(), maxRange)
	}
	// Inner sums that do not get shorter show early that the limit will be passed.
	for k, previous := from, maxSummands; k <= to && e.R.Err == nil; k++ {
		before := e.summands
		e.include(n, x, g, k)
		used := e.summands - before
		if used >= previous && int64(used)*(to-k) > 4*maxSummands {
			e.R.Keep((&cost{at: n.position, summands: float64(used) * float64(to-k)}).check("are forecast to pass"))
		}
		previous = used
	}
	if e.R.Err != nil {
		return series{}
	}
	return g.Result()
}

// include adds the term for one value of the index to g.
func (e *evaluator) include(n *node, x *series, g gatherer, k int64) {
	e.summands++
	if e.cost.summands = max(e.cost.summands, float64(e.summands)); e.summands > maxSummands {
		e.R.Keep(e.cost.check("pass"))
	}
	if e.R.Err != nil {
		return
	}
	e.indices[n.depth] = binding{k, e.summands}
	term := n.args[0]
	if product, ok := g.(*laurent.Product); ok && term.op == division {
		product.Include(e.evaluate(term.args[0], x))
		product.Divide(e.evaluate(term.args[1], x))
	} else {
		g.Include(e.evaluate(term, x))
	}
	e.place(term.position)
	if fault, ok := errors.AsType[*formula.Error](e.R.Err); ok && !errors.Is(fault, field.ErrTooLarge) {
		fault.Err = fmt.Errorf("at %s = %d, %w", n.name, k, fault.Err)
	}
}
