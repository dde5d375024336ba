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

// tablePrefix starts the ID of a claim that is a table.
const tablePrefix = "table-"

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
		ID:         tablePrefix + a.letter,
		Statement:  a.statement,
		Formula:    a.formula,
		Correction: "Use the regenerated table.",
		Command:    fmt.Sprintf("coeffs %s --n %d:%d", a.letter, a.first, appendixOrder),
		Check:      a.check,
	}
}

// A judgedEntry is a published entry, judged at its place in the table.
type judgedEntry struct {
	Judgement
	n, label int // they differ if the entry repeats the label before it
}

func (e judgedEntry) wrong() bool { return e.Grade == Wrong || e.label != e.n }

// note says what is wrong.
func (e judgedEntry) note() string {
	if e.label == e.n {
		return e.Note
	}
	return strings.TrimSuffix(fmt.Sprintf("labelled %d; %s", e.label, e.Note), "; ")
}

// judge regenerates the table by characteristic coefficients and grades the published entries.
func (a appendix) judge(ctx context.Context) (values []*big.Rat, entries []judgedEntry, err error) {
	if values, err = a.byTable(ctx, appendixOrder); err != nil {
		return nil, nil, err
	}
	listing := *a.published()
	listing.Entries = slices.Clone(listing.Entries)
	for i, entry := range listing.Entries {
		label, err := strconv.Atoi(entry.Parameters[0])
		if err != nil {
			return nil, nil, err
		}
		n := label
		if i > 0 && label == entries[i-1].label {
			n++
		}
		entries = append(entries, judgedEntry{n: n, label: label})
		listing.Entries[i].Parameters = []string{strconv.Itoa(n)}
	}
	checker := Checker{Index: "n", Truth: func(_ context.Context, parameters []string) (Truth, error) {
		n, err := strconv.Atoi(parameters[0])
		if err != nil || n < a.first || n > appendixOrder {
			return Truth{}, fmt.Errorf("the table has no entry %s", parameters[0])
		}
		return Truth{Exact: values[n]}, nil
	}}
	checked, err := checker.Check(ctx, &listing)
	if err != nil {
		return nil, nil, err
	}
	for i, j := range checked.Judgements {
		entries[i].Judgement = j
	}
	return values, entries, nil
}

func (a appendix) check(c *claim.Check) claim.Verdict {
	values, entries, err := a.judge(c.Context())
	claim.Must(entries, err)
	for n, other := range claim.Must(a.byRecurrence(c.Context(), appendixOrder)) {
		if other.Cmp(values[n]) != 0 {
			c.Conflictf("Our two routes to %s_%d disagree: %s against %s.", a.letter, n, values[n].RatString(), other.RatString())
		}
	}

	var wrong, missing []string
	fractions, decimals, labels := 0, 0, 0
	name := func(n int) string { return fmt.Sprintf("%s_%d", a.letter, n) }
	grid := c.Grid("The wrong entries", "n", "what is wrong")
	for i, e := range entries {
		if e.wrong() {
			wrong = append(wrong, name(e.n))
			grid.Row(strconv.Itoa(e.n), e.note())
		}
		if e.ValueGrade == Wrong {
			fractions++
		}
		if e.DecimalGrade == Wrong {
			decimals++
		}
		if e.label != e.n {
			labels++
		}
		for n := entries[max(i-1, 0)].n + 1; n < e.n; n++ {
			missing = append(missing, name(n))
		}
	}
	c.Notef("%d of %d entries are wrong%s.", len(wrong), len(entries), strings.TrimSuffix(": "+strings.Join(wrong, ", "), ": "))
	if len(wrong) > 0 {
		c.Notef("The faults are in %s, %s and %s.", counted(fractions, "fraction"), counted(decimals, "decimal"), counted(labels, "label"))
	}
	if len(missing) > 0 {
		c.Notef("Missing from the copy checked: %s.", strings.Join(missing, ", "))
	}
	c.Notef("The table was regenerated to order %d in exact arithmetic, by characteristic coefficients and again by a recurrence.", appendixOrder)
	// The correction is the regenerated table, which stands unless our routes conflict.
	return claim.Decide(len(wrong) == 0, true)
}
