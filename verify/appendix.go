package verify

// Van Mieghem's appendix B is regenerated, and then judged like anyone's table.

import (
	"context"
	"fmt"
	"math/big"
	"slices"
	"strconv"
	"strings"

	"github.com/deeptail/deeptail/charcoef"
	"github.com/deeptail/deeptail/tables"
	"github.com/deeptail/deeptail/verify/internal/claim"
)

// appendixOrder is the last index of each table.
const appendixOrder = 40

// An appendix is a published table of exact coefficients.
type appendix struct {
	letter    string
	first     int
	statement string
	formula   string
	published func() *tables.Listing

	// Two routes to the coefficients up to index n.
	byTable, byRecurrence func(ctx context.Context, n int) ([]*big.Rat, error)
}

func appendices() []appendix {
	return []appendix{{
		letter: "b", first: 1,
		statement: "Appendix B lists the coefficients b_n of the M/D/1 pole's series (37).",
		formula:   `\zeta = 1 - \frac{1}{\lambda} \sum_{n=1}^\infty (-1)^n b_n \left(\frac{1}{\lambda}-1\right)^n`,
		published: tables.PublishedB, byTable: charcoef.BFromTable, byRecurrence: charcoef.B,
	}, {
		letter: "c", first: 0,
		statement: "Appendix B lists the coefficients c_n of the M/D/1 pole's series (38).",
		formula:   `\zeta = 1 + \frac{2}{\lambda} \sum_{n=0}^\infty c_n (1-\lambda)^{n+1}`,
		published: tables.PublishedC, byTable: charcoef.CFromTable, byRecurrence: charcoef.C,
	}}
}

// withAppendices puts the tables' claims before the others of their paper.
func withAppendices(p claim.Paper) claim.Paper {
	for i, a := range appendices() {
		p.Claims = slices.Insert(p.Claims, i, a.claim())
	}
	return p
}

func (a appendix) claim() claim.Claim {
	return claim.Claim{
		ID:         "table-" + a.letter,
		Statement:  a.statement,
		Formula:    a.formula,
		Correction: "Use the regenerated table.",
		Command:    fmt.Sprintf("coeffs %s --n %d:%d", a.letter, a.first, appendixOrder),
		Check:      a.check,
	}
}

// judge regenerates the table by characteristic coefficients and grades the published entries.
func (a appendix) judge(ctx context.Context) ([]*big.Rat, *Checked, error) {
	values, err := a.byTable(ctx, appendixOrder)
	if err != nil {
		return nil, nil, err
	}
	checker := Checker{Index: "n", Truth: func(_ context.Context, parameters []string) (Truth, error) {
		n, err := strconv.Atoi(parameters[0])
		if err != nil || n < a.first || n > appendixOrder {
			return Truth{}, fmt.Errorf("the table has no entry %s", parameters[0])
		}
		return Truth{Exact: values[n]}, nil
	}}
	checked, err := checker.Check(ctx, a.published())
	return values, checked, err
}

func (a appendix) check(c *claim.Check) claim.Verdict {
	values, checked, err := a.judge(c.Context())
	claim.Must(checked, err)
	for n, other := range claim.Must(a.byRecurrence(c.Context(), appendixOrder)) {
		if other.Cmp(values[n]) != 0 {
			c.Conflictf("Our two routes to %s_%d disagree: %s against %s.", a.letter, n, values[n].RatString(), other.RatString())
		}
	}

	var fractions, decimals []string
	wrong := 0
	grid := c.Grid("The wrong entries", "n", "fraction", "decimal", "note")
	for i, j := range checked.Judgements {
		n := j.Entry.Parameters[0]
		if i > 0 && n == checked.Judgements[i-1].Entry.Parameters[0] {
			n += " again"
		}
		if j.ValueGrade == Wrong {
			fractions = append(fractions, n)
		}
		if j.DecimalGrade == Wrong {
			decimals = append(decimals, n)
		}
		if j.Grade == Wrong {
			wrong++
			grid.Row(n, string(j.ValueGrade), string(j.DecimalGrade), j.Note)
		}
	}
	c.Notef("%d of %d entries are wrong (fractions: %s; decimals: %s).", wrong, len(checked.Judgements), listOrNone(fractions), listOrNone(decimals))
	c.Notef("Indices repeated: %s. Indices missing: %s.", listOrNone(checked.Repeated), listOrNone(checked.Missing))
	c.Notef("The table was regenerated to order %d in exact arithmetic, by characteristic coefficients and again by a recurrence.", appendixOrder)
	// The correction is the regenerated table, which stands unless our routes conflict.
	return claim.Decide(wrong == 0, true)
}

func listOrNone(items []string) string {
	if len(items) == 0 {
		return "none"
	}
	return strings.Join(items, ", ")
}
