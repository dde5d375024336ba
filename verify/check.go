package verify

import (
	"context"
	"math/big"

	"github.com/deeptail/deeptail/precise"
	"github.com/deeptail/deeptail/tables"
	"github.com/deeptail/deeptail/verify/internal/judge"
)

// A Grade is the verdict on an entry of a table.
type Grade string

// The grades. [Correct] and [Truncated] pass.
const (
	Correct    Grade = "correct"    // an equal fraction, or a decimal that the value rounds to
	Truncated  Grade = "truncated"  // a decimal that has the value's first digits, not rounded
	Wrong      Grade = "wrong"      // any other number, and anything that is not one
	Incomplete Grade = "incomplete" // an entry that is empty or cut off
)

// A Truth is the right value for an entry. One of its fields is set.
type Truth struct {
	Exact *big.Rat     // a coefficient or an integer answer
	Real  precise.Real // any other number
}

// A Tolerance judges the output of floating-point code: if a field is set, a
// decimal is correct when it meets either, whatever digits it is printed with.
type Tolerance struct {
	Relative *big.Rat // the greatest |given − value| / |value|
	ULPs     *uint64  // the most steps from the float64 nearest to the value
}

// A Checker judges a table against computed values.
//
// A fraction must be equal, and a decimal is judged at its own last place. Where
// a [precise.Real] cannot be told from the border between two grades in 200
// further digits, it is taken to lie on the border and the note says so. The
// same goes for a fraction that it cannot be told from.
type Checker struct {
	// Truth returns the right value for an entry's parameters. It is called from
	// several goroutines at once. To explain a wrong entry it is also asked for
	// the next and the previous index, and may refuse those.
	Truth     func(ctx context.Context, parameters []string) (Truth, error)
	Tolerance Tolerance
	Digits    int                   // of the right values shown, at the least; 0 means 20
	Index     string                // the integer parameter in which to look for gaps, if any
	Progress  func(done, total int) // if set, called after each entry, one call at a time
}

// Checked is a judged table.
type Checked struct {
	Parameters        []string
	Judgements        []Judgement // one for each entry, in order
	Missing, Repeated []string    // indices, as "n = 29"
	Remarks           []string    // what the reader set aside
}

// A Judgement is the verdict on one entry.
type Judgement struct {
	Entry                    tables.Entry
	Grade                    Grade  // the worse of the next two
	ValueGrade, DecimalGrade Grade  // of the entry's two numbers; empty for one it lacks
	Value                    string // the right value: a fraction if it is exact
	Decimal                  string // the right value to the digits of the entry's decimal, if it has one
	RightDigits              int    // significant digits that agree, or −1 for an equal fraction
	Note                     string // what went wrong, where that can be told
}

// Check judges every entry of a listing, on all cores. An error from Truth
// comes back wrapped, with the entry's file and line.
func (c Checker) Check(ctx context.Context, listing *tables.Listing) (*Checked, error) {
	engine := judge.Checker{Tolerance: judge.Tolerance(c.Tolerance), Digits: c.Digits, Index: c.Index, Progress: c.Progress}
	if c.Truth != nil {
		engine.Truth = func(ctx context.Context, parameters []string) (judge.Truth, error) {
			t, err := c.Truth(ctx, parameters)
			return judge.Truth(t), err
		}
	}
	result, err := engine.Check(ctx, listing)
	if err != nil {
		return nil, err
	}
	checked := &Checked{Parameters: listing.Parameters, Missing: result.Missing, Repeated: result.Repeated, Remarks: listing.Remarks}
	checked.Judgements = make([]Judgement, len(result.Judgements))
	for i, j := range result.Judgements {
		checked.Judgements[i] = Judgement{j.Entry, Grade(j.Grade), Grade(j.ValueGrade), Grade(j.DecimalGrade), j.Value, j.Decimal, j.RightDigits, j.Note}
	}
	return checked, nil
}

// Passed reports whether no entry is wrong, and every incomplete one is given
// in full elsewhere in the table. Missing and repeated indices do not fail it.
func (c *Checked) Passed() bool {
	judged := make(map[string]bool)
	for _, j := range c.Judgements {
		if j.Grade != Incomplete {
			judged[judge.Key(j.Entry.Parameters)] = true
		}
	}
	for _, j := range c.Judgements {
		if j.Grade == Wrong || !judged[judge.Key(j.Entry.Parameters)] {
			return false
		}
	}
	return len(c.Judgements) > 0
}
