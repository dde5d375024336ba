package expansion

import (
	"context"
	"errors"

	"github.com/deeptail/deeptail/internal/field"
	"github.com/deeptail/deeptail/internal/formula"
	"github.com/deeptail/deeptail/internal/laurent"
	"github.com/deeptail/deeptail/internal/ring"
)

// An evaluator makes one pass over an expression. Like its Calc it keeps the first
// error, in R.Err.
type evaluator struct {
	laurent.Calc
	unknown   series // what stands for the unknown of an equation
	exhausted *node  // the shortest file with fewer terms than the working order
	cost      cost

	// The rest belongs to one evaluation of the whole expression.
	indices  [maxDepth + 1]binding // one more for a sum inside a definition
	summands int                   // the terms of sums and products so far
	values   map[*node]remembered[series]
	partials map[*node]remembered[*partial]
}

// A binding is the value of an index. No two have the same serial number.
type binding struct {
	value  int64
	serial int
}

// A remembered result stays valid while x and the indices that it depends on stay.
type remembered[T any] struct {
	x      *series
	serial int
	result T
}

func newEvaluator(ctx context.Context, width int, prec uint) *evaluator {
	e := &evaluator{}
	e.Calc = laurent.Calc{R: &ring.Arith{Ctx: field.WithMeter(ctx, &e.cost.meter), Prec: prec}, Width: width}
	return e
}

// run evaluates a whole expression.
func (e *evaluator) run(root *node, x *series) series {
	e.summands, e.values, e.partials = 0, map[*node]remembered[series]{}, map[*node]remembered[*partial]{}
	return e.evaluate(root, x)
}

// serial identifies the values of the indices below a level. That of the innermost
// will do, since it is bound anew whenever an outer one is.
func (e *evaluator) serial(level int) int {
	if level == 0 {
		return 0
	}
	return e.indices[level-1].serial
}

// evaluate returns the value of n. If x is not nil it replaces the variable.
func (e *evaluator) evaluate(n *node, x *series) series {
	switch {
	case e.R.Err != nil:
		return series{}
	case n.kind == index:
		return laurent.Constant(ring.Int(e.indices[n.depth].value))
	case !n.varies && n.kind != substitution:
		x = nil
	}
	// A part of a sum that does not depend on its index is computed once.
	repeats, serial := n.level() < n.depth, e.serial(n.level())
	if old, ok := e.values[n]; ok && old.x == x && old.serial == serial {
		return old.result
	}
	f := e.operate(n, x)
	if order := f.Order(); order < -maxPower || order > maxPower && n.depth == 0 && !f.IsZero() {
		e.R.Fail("%w: the power of x passes the limit of %d; use smaller exponents", field.ErrTooLarge, maxPower)
	}
	e.R.Keep(e.cost.record(n, f))
	if !e.R.Spend(10) {
		e.place(n.position)
		return series{}
	}
	if repeats {
		e.values[n] = remembered[series]{x, serial, f}
	}
	return f
}

// place gives the error a position, unless it has one.
func (e *evaluator) place(position int) {
	if _, placed := errors.AsType[*formula.Error](e.R.Err); !placed && e.R.Err != nil {
		e.R.Err = &formula.Error{Position: position, Err: e.R.Err}
	}
}

// attempt runs work, and returns its error in place of keeping it. Only an error
// that no other attempt could escape is kept too.
func (e *evaluator) attempt(work func()) error {
	if e.R.Err != nil {
		return e.R.Err
	}
	work()
	err := e.R.Err
	if e.R.Err = nil; !e.R.Spend(0) {
		return e.R.Err
	}
	return err
}

func (e *evaluator) operate(n *node, x *series) series {
	switch {
	case n.kind == literal:
		return laurent.Constant(ring.Rat(n.number))
	case n.kind == parameter:
		return laurent.Constant(ring.Parameter(n.name))
	case n.kind == variable && x != nil:
		return *x
	case n.kind == variable:
		return laurent.Monomial(ring.Int(1), 1)
	case n.kind == substitution:
		inner := e.evaluate(n.args[1], x)
		return e.evaluate(n.args[0], &inner)
	case n.kind == summation || n.kind == multiplication:
		return e.loop(n, x)
	case n.kind == formal && x != nil:
		return e.Compose(e.evaluate(n, nil), *x)
	}
	args := make([]series, len(n.args))
	for i, arg := range n.args {
		args[i] = e.evaluate(arg, x)
	}
	if e.R.Err != nil {
		return series{}
	}
	return n.op.apply(e, n, args)
}
