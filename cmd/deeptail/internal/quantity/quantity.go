// Package quantity defines what deeptail can compute. Each quantity turns a
// point, which is one value for each of its parameters, into calls on the
// libraries. That one definition serves sweeps, check and plots.
package quantity

import (
	"cmp"
	"context"
	"slices"

	"github.com/deeptail/deeptail/cmd/deeptail/internal/param"
	"github.com/deeptail/deeptail/cmd/deeptail/internal/spelling"
	"github.com/deeptail/deeptail/queue"
)

// A Quantity is something that has a value at each point.
type Quantity struct {
	Name    string        // the words that select it, such as "clr" or "coeffs b"
	Operand string        // the placeholder of the word that follows them, if one does
	Label   string        // what the values are, on the axis of a plot
	Params  []param.Param // those that have a meaning at some point
	Index   param.Param   // what a table's unnamed first column holds
	Aliases []string      // what a table may call its column of values

	Probability bool // the values are best seen on a logarithmic axis
	Complex     bool // the value is a real part, and the field Imaginary goes with it

	// unsupported has the flags that make sense for this quantity but are not
	// implemented for it, each with the nearest thing that is.
	unsupported map[param.Param]string

	plan func(*planner) (*Answer, error)
	// span, if not nil, gives the range of the index where the user gives none.
	span func(*planner) (from, to int64, err error)
}

// Imaginary names the field that completes the value of a complex quantity.
const Imaginary = "imag"

// A Solver computes a result.
type Solver func(context.Context) (Result, error)

// An Answer is a quantity at a point that has a meaning. Making one is cheap:
// all work is left to its solvers.
type Answer struct {
	Point   param.Point    // the parameters that shape the value, defaults included
	Methods []queue.Method // the approximations that apply

	solver func(m queue.Method, terms int) (Solver, error)
	kept   func() // holds the work that other answers can share while this one lives
}

// By returns the solver for a method. Terms is nil for the method's default.
func (a *Answer) By(m queue.Method, terms *param.Value) (Solver, error) {
	if terms == nil {
		return a.solver(m, 0)
	}
	return a.solver(m, clamp(terms.Int()))
}

// only returns the answer of a quantity that has no approximations.
func only(solve Solver) *Answer {
	return restricted(nil, func(queue.Method) Solver { return solve })
}

// restricted returns an answer whose approximations take no terms.
func restricted(methods []queue.Method, solver func(queue.Method) Solver) *Answer {
	return &Answer{Methods: methods, solver: func(m queue.Method, terms int) (Solver, error) {
		if m != queue.Exact && !slices.Contains(methods, m) {
			names := []string{string(queue.Exact)}
			for _, other := range methods {
				names = append(names, string(other))
			}
			return nil, param.Method.Errorf("%s does not apply to this quantity of this model: use %s", m, spelling.List(names, "or"))
		}
		if terms > 0 {
			return nil, param.Terms.Errorf("the method %s sums no series: leave the terms out", m)
		}
		return solver(m), nil
	}}
}

// defaultTerms are the lengths at which Van Mieghem cuts his series. They are
// passed on explicitly, so that each row can say which it used.
var defaultTerms = map[queue.Method]int{queue.Lagrange: 5, queue.Euler: 11}

// answer returns the answer that is q, with its approximations.
func answer(q queue.Quantity, err error) (*Answer, error) {
	if err != nil {
		return nil, err
	}
	return &Answer{Methods: q.Methods(), solver: func(m queue.Method, terms int) (Solver, error) {
		terms = cmp.Or(terms, defaultTerms[m])
		value, err := q.By(m, terms)
		return func(context.Context) (Result, error) { return Result{Number: Number{Real: value}, Terms: terms}, nil }, err
	}}, nil
}

// amend has each of a's solvers pass its result through change.
func (a *Answer) amend(change func(ctx context.Context, m queue.Method, terms int, r *Result) error) *Answer {
	plain := a.solver
	a.solver = func(m queue.Method, terms int) (Solver, error) {
		solve, err := plain(m, terms)
		return func(ctx context.Context) (Result, error) {
			r, err := solve(ctx)
			if err == nil {
				err = change(ctx, m, terms, &r)
			}
			return r, err
		}, err
	}
	return a
}
