package quantity

// Coefficients. All of a sequence's come from one expansion, to the
// highest order that any planned point asks for.

import (
	"context"
	"math/big"
	"sync"

	"github.com/deeptail/deeptail/charcoef"
	"github.com/deeptail/deeptail/cmd/deeptail/internal/param"
	"github.com/deeptail/deeptail/internal/expansion"
	"github.com/deeptail/deeptail/internal/memo"
	"github.com/deeptail/deeptail/internal/poly"
	"github.com/deeptail/deeptail/series"
	"github.com/deeptail/deeptail/series/expr"
)

// What coeffs does not support.
var (
	oneServerOnly = all("the expansion is that of one server whose service takes one slot, and pole gives the pole of any queue",
		param.Time, param.Servers, param.Service, param.ServiceLaw, param.Links, param.LinkLoads, param.HighShare, param.Burst, param.Peak)
	plainCoefficients = all("it gives the coefficients as they are defined, and series has the other conventions", param.Power, param.EGF, param.Part)
	poissonOnly       = merged(oneServerOnly, plainCoefficients,
		all("these are the coefficients for Poisson arrivals, and coeffs g has those for any law", param.Arrivals, param.Symbolic))
)

var coefficientQuantities = []*Quantity{
	{
		Name: "coeffs b", Label: "b_n", Aliases: []string{"b", "b_n"},
		Params: []param.Param{param.N}, Index: param.N, plan: planB, unsupported: poissonOnly,
	}, {
		Name: "coeffs c", Label: "c_n", Aliases: []string{"c", "c_n"},
		Params: []param.Param{param.N}, Index: param.N, plan: planC, unsupported: poissonOnly,
	}, {
		Name: "coeffs g", Label: "g_n", Aliases: []string{"g", "g_n"},
		Params: []param.Param{param.Arrivals, param.Load, param.Rate, param.Symbolic, param.N}, Index: param.N, plan: planG,
		unsupported: merged(oneServerOnly, plainCoefficients),
	}, {
		Name: "coeffs s", Label: "s[k,n]", Aliases: []string{"s"},
		Params: []param.Param{param.Series, param.Var, param.Shift, param.K, param.N}, Index: param.N, plan: planS, unsupported: plainCoefficients,
	}, {
		Name: "series", Operand: "EXPR", Label: "coefficient", Aliases: []string{"coefficient", "a", "a_n"},
		Params: []param.Param{param.Var, param.Power, param.EGF, param.Part, param.N}, Index: param.N, plan: planSeries,
	},
}

// A sequence gives the coefficients up to some order.
type sequence func(n int) Number

// expansions holds a sequence, by the order that it reaches. It holds a refusal too,
// so that no other row repeats the work that led to it.
type expansions = memo.Cache[int, func() (sequence, error)]

// coefficientWork is what the points of a session share when they ask for coefficients.
type coefficientWork struct {
	sequences shelf[expansions]
	orders    orders
	programs  memo.Cache[source, *expansion.Program]
	powers    memo.Cache[string, poly.Poly]
	expanded  memo.Cache[truncation, series.Exact]
}

// orders knows the highest index that is asked of each sequence.
type orders struct {
	mu      sync.Mutex
	highest map[param.Point]int
}

// raise records that index n is wanted, and returns the highest so far.
func (o *orders) raise(key param.Point, n int) int {
	o.mu.Lock()
	defer o.mu.Unlock()
	if o.highest == nil {
		o.highest = map[param.Point]int{}
	}
	o.highest[key] = max(o.highest[key], n)
	return o.highest[key]
}

// entry returns the solver for entry n of the sequence that key selects.
func (p *planner) entry(key param.Point, n int, expand func(ctx context.Context, order int) (sequence, error)) (func(context.Context) (Number, error), error) {
	s := p.Session
	s.orders.raise(key, n)
	in, err := s.sequences.get(key, func() (*expansions, error) { return &expansions{}, nil })
	keep(p, in)
	return func(ctx context.Context) (Number, error) {
		order := s.orders.raise(key, 0)
		outcome, err := in.Get(ctx, order, func() (func() (sequence, error), error) {
			entry, err := expand(ctx, order)
			return func() (sequence, error) { return entry, err }, ctx.Err()
		})
		if err != nil {
			return Number{}, err
		}
		entry, err := outcome()
		if err != nil {
			return Number{}, err
		}
		return entry(n), nil
	}, err
}

// coefficient answers with entry --n of the sequence that the parameters read so far select.
func (p *planner) coefficient(limit int64, symbolic bool, expand func(ctx context.Context, order int) (sequence, error)) (*Answer, error) {
	key := p.used
	n, err := p.needWhole(param.N, "1:10", limit)
	if err != nil {
		return nil, err
	}
	entry, err := p.entry(key, int(n), expand)
	return coefficientAnswer(entry, symbolic), err
}

// coefficientAnswer answers with a value, and with its decimal unless the column may
// hold polynomials.
func coefficientAnswer(solve func(context.Context) (Number, error), symbolic bool) *Answer {
	return only(func(ctx context.Context) (Result, error) {
		value, err := solve(ctx)
		if symbolic {
			return Result{Number: value}, err
		}
		return besideDecimal(value), err
	})
}

// withDecimal returns a fraction with its decimal beside it.
func withDecimal(r *big.Rat) Result { return besideDecimal(fraction(r)) }

func besideDecimal(value Number) Result {
	return Result{Number: value, Fields: []Field{{Name: "decimal", Number: Number{Real: value.Real}}}}
}

func fractions(f series.Exact) sequence { return func(n int) Number { return fraction(f.Coeff(n)) } }

func planB(p *planner) (*Answer, error) { return planPoisson(p, charcoef.B) }
func planC(p *planner) (*Answer, error) { return planPoisson(p, charcoef.C) }

func planPoisson(p *planner, compute func(context.Context, int) ([]*big.Rat, error)) (*Answer, error) {
	return p.coefficient(charcoef.MaxOrder, false, func(ctx context.Context, order int) (sequence, error) {
		list, err := compute(ctx, order)
		return func(n int) Number { return fraction(list[n]) }, err
	})
}

func planG(p *planner) (*Answer, error) {
	if p.get(param.Symbolic) != nil {
		p.subject = "the general formula of --symbolic"
		n, err := p.needWhole(param.N, "1:10", charcoef.MaxSymbolicOrder)
		return general(func(ctx context.Context) (expr.Polynomial, error) { return charcoef.SymbolicG(ctx, int(n)) }), err
	}
	m, err := p.model()
	if err != nil {
		return nil, err
	}
	p.used[param.Servers], p.used[param.Service] = nil, nil // g is defined for one server only
	a, err := p.arrivals(p.ctx, m)
	if err != nil {
		return nil, err
	}
	if a.TaylorAtOne(3)[2].Sign() == 0 {
		return nil, param.Arrivals.Errorf("with at most one cell a slot there is no queue and no pole to expand: give a law that can bring two")
	}
	return p.coefficient(charcoef.MaxReversionOrder, false, func(ctx context.Context, order int) (sequence, error) {
		g, err := charcoef.G(ctx, series.New(a.TaylorAtOne(max(order, 1)+2)))
		return fractions(g), because("--n", err)
	})
}

// general answers with one of Van Mieghem's general formulas.
func general(formula func(context.Context) (expr.Polynomial, error)) *Answer {
	return coefficientAnswer(func(ctx context.Context) (Number, error) {
		f, err := formula(ctx)
		return polynomial(poly.Poly(f)), because("--n", err)
	}, true)
}
