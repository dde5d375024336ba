package quantity

// Exact coefficients. All of a sequence's come from one expansion, to the
// highest order that any planned point asks for.

import (
	"context"
	"math/big"
	"sync"

	"github.com/deeptail/deeptail/charcoef"
	"github.com/deeptail/deeptail/cmd/deeptail/internal/param"
	"github.com/deeptail/deeptail/internal/memo"
	"github.com/deeptail/deeptail/series"
	"github.com/deeptail/deeptail/series/expr"
	"github.com/deeptail/deeptail/tables"
)

var coefficientQuantities = []*Quantity{
	{
		Name: "coeffs b", Label: "b_n", Aliases: []string{"b", "b_n"},
		Params: []param.Param{param.N}, Index: param.N, plan: planB,
	}, {
		Name: "coeffs c", Label: "c_n", Aliases: []string{"c", "c_n"},
		Params: []param.Param{param.N}, Index: param.N, plan: planC,
	}, {
		Name: "coeffs g", Label: "g_n", Aliases: []string{"g", "g_n"},
		Params: []param.Param{param.Arrivals, param.Load, param.Rate, param.N}, Index: param.N, plan: planG,
		unsupported: all("the expansion is that of one server whose service takes one slot, and pole gives the pole of any queue",
			param.Time, param.Servers, param.Service, param.ServiceLaw, param.Links, param.LinkLoads, param.HighShare, param.Burst, param.Peak),
	}, {
		Name: "coeffs s", Label: "s[k,n]", Aliases: []string{"s"},
		Params: []param.Param{param.Series, param.Shift, param.K, param.N}, Index: param.N, plan: planS,
	}, {
		Name: "series", Operand: "EXPR", Label: "coefficient", Aliases: []string{"coefficient", "a", "a_n"},
		Params: []param.Param{param.N}, Index: param.N, plan: planSeries,
	},
}

// A sequence gives the coefficients up to some order.
type sequence func(n int) *big.Rat

// expansions holds a sequence, by the order that it reaches.
type expansions = memo.Cache[int, sequence]

// coefficientWork is what the points of a session share when they ask for coefficients.
type coefficientWork struct {
	sequences shelf[expansions]
	orders    orders
	parsed    memo.Cache[string, *expr.Expr]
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

// coefficient answers with entry --n of the sequence that the parameters read so far select.
func (p *planner) coefficient(limit int64, expand func(ctx context.Context, order int) (sequence, error)) (*Answer, error) {
	key := p.used
	n, err := p.needWhole(param.N, "1:10", limit)
	if err != nil {
		return nil, err
	}
	s := p.Session
	s.orders.raise(key, int(n))
	in, err := s.sequences.get(key, func() (*expansions, error) { return &expansions{}, nil })
	keep(p, in)
	return only(func(ctx context.Context) (Result, error) {
		order := s.orders.raise(key, 0)
		entry, err := in.Get(ctx, order, func() (sequence, error) { return expand(ctx, order) })
		if err != nil {
			return Result{}, err
		}
		return withDecimal(entry(int(n))), nil
	}), err
}

// withDecimal returns a fraction with its decimal beside it.
func withDecimal(r *big.Rat) Result {
	value := fraction(r)
	return Result{Number: value, Fields: []Field{{Name: "decimal", Number: Number{Real: value.Real}}}}
}

func planB(p *planner) (*Answer, error) { return planPoisson(p, charcoef.B) }
func planC(p *planner) (*Answer, error) { return planPoisson(p, charcoef.C) }

func planPoisson(p *planner, compute func(context.Context, int) ([]*big.Rat, error)) (*Answer, error) {
	return p.coefficient(charcoef.MaxOrder, func(ctx context.Context, order int) (sequence, error) {
		list, err := compute(ctx, order)
		return func(n int) *big.Rat { return list[n] }, err
	})
}

func planG(p *planner) (*Answer, error) {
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
	return p.coefficient(charcoef.MaxReversionOrder, func(ctx context.Context, order int) (sequence, error) {
		g, err := charcoef.G(ctx, series.New(a.TaylorAtOne(max(order, 1)+2)))
		return g.Coeff, because("--n", err)
	})
}

func planSeries(p *planner) (*Answer, error) {
	f, err := p.parse(p.Argument)
	if err != nil {
		return nil, because("series", err)
	}
	return p.coefficient(expr.MaxOrder, func(ctx context.Context, order int) (sequence, error) {
		expansion, err := f.Expand(ctx, order)
		return expansion.Coeff, because("series", err)
	})
}

func planS(p *planner) (*Answer, error) {
	text, err := p.need(param.Series, `"exp(x)"`)
	if err != nil {
		return nil, err
	}
	f, err := p.parse(text.Text)
	if err != nil {
		return nil, because("--series", err)
	}
	const maxShift = 2
	shift := clamp(p.get(param.Shift).Int())
	if shift > maxShift {
		return nil, param.Shift.Errorf("%d is out of range: give 0, 1 or 2", shift)
	}
	k, err := p.needWhole(param.K, "2", expr.MaxOrder)
	if err != nil {
		return nil, err
	}
	s := p.Session
	return p.coefficient(expr.MaxOrder-maxShift, func(ctx context.Context, order int) (sequence, error) {
		expansion, err := s.expanded.Get(ctx, truncation{f, order + shift}, func() (series.Exact, error) { return f.Expand(ctx, order+shift) })
		if err == nil {
			expansion, err = charcoef.Row(ctx, expansion, shift, int(k))
		}
		return expansion.Coeff, because("--series", err)
	})
}

// A truncation is an expression expanded to some order.
type truncation struct {
	f     *expr.Expr
	order int
}

func (p *planner) parse(text string) (*expr.Expr, error) {
	return p.parsed.Get(p.ctx, text, func() (*expr.Expr, error) {
		return expr.Parse(text, func(path string) (coefficients []*big.Rat, err error) {
			err = p.Read(path, func(sheet *tables.Sheet) (err error) {
				coefficients, err = sheet.Coefficients()
				return err
			})
			return coefficients, err
		})
	})
}
