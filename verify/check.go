package verify

import (
	"context"
	"math/big"
	"slices"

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
	Wrong      Grade = "wrong"      // any other number or polynomial, NaN, and an infinity
	Incomplete Grade = "incomplete" // an entry that is empty or cut off
	Unjudged   Grade = "unjudged"   // an entry that is not understood, or whose right value is past a limit
)

// A Truth is the right value for an entry. Set one of Exact, Real, Polynomial and Refusal.
type Truth struct {
	Exact *big.Rat     // a coefficient or an integer answer
	Real  precise.Real // any other number
	// Others has further results, such as an imaginary part, by the name of their
	// column. Letter case, dashes and underscores in a name do not matter.
	Others map[string]Truth

	Polynomial string // a polynomial in parameters, such as "2*a^2 - b"
	Refusal    string // why the value cannot be had; the entry is then [Unjudged], with this note
}

func (t Truth) internal() judge.Truth {
	others := make(map[string]judge.Truth, len(t.Others))
	for name, other := range t.Others {
		others[name] = judge.Truth{Exact: other.Exact, Real: other.Real}
	}
	return judge.Truth{Exact: t.Exact, Real: t.Real, Others: others, Polynomial: t.Polynomial, Refusal: t.Refusal}
}

// A Tolerance judges the output of floating-point code: if a field is set, a
// decimal is correct when it meets either, whatever digits it is printed with.
type Tolerance struct {
	Relative *big.Rat // the greatest |given − value| / |value|
	ULPs     *uint64  // the most steps from the float64 nearest to the value
}

// A Checker judges a table against computed values.
//
// A fraction must be equal, and a decimal is judged at its own last place. An
// entry may also be a formula, such as 1/5!, sqrt(pi)/2 or 2*a^2-b. That must be
// equal too, but for the rounding of any decimals that are factors in it. The
// other numbers of a row are judged too if [Truth.Others] has them, and so are
// the bounds and the float64 that [tables.Table.Write] adds to a value.
//
// Every grade is proven, with one exception that [Judgement.Tie] marks. An
// enclosure cannot prove an equality, so a [precise.Real] that agrees with a
// fraction, or with the border between two grades, in 200 further digits is
// taken to equal it.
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
	Remarks           []string    // what was not judged, and the tolerance that would pass floating-point output

	tolerant bool // a tolerance was set
}

// A Judgement is the verdict on one entry.
type Judgement struct {
	Entry                    tables.Entry
	Grade                    Grade  // the worst of the entry's numbers
	ValueGrade, DecimalGrade Grade  // of the value and of its decimal; empty for one it lacks
	Value                    string // the right value: a fraction if it is exact
	Decimal                  string // the right value to the digits of the entry's decimal, if it has one
	RightDigits              int    // significant digits that agree, or −1 for an equal fraction
	Tie                      bool   // the grade rests on an equality that is not proven
	Note                     string // what went wrong, where that can be told

	// RelativeError is given/value − 1 to two digits, or a bound on its size such as
	// "<1e-30". It is empty where either is no number, or only the value is 0.
	RelativeError string
}

// Check judges every entry of a listing, on all cores. An error from Truth
// comes back wrapped, with the entry's file and line.
func (c Checker) Check(ctx context.Context, listing *tables.Listing) (*Checked, error) {
	engine := judge.Checker{Tolerance: judge.Tolerance(c.Tolerance), Digits: c.Digits, Index: c.Index, Progress: c.Progress}
	if c.Truth != nil {
		engine.Truth = func(ctx context.Context, parameters []string) (judge.Truth, error) {
			t, err := c.Truth(ctx, parameters)
			return t.internal(), err
		}
	}
	result, err := engine.Check(ctx, listing)
	if err != nil {
		return nil, err
	}
	checked := &Checked{Parameters: listing.Parameters, Missing: result.Missing, Repeated: result.Repeated, Remarks: listing.Remarks}
	if result.Unjudged != nil {
		checked.Remarks = append(slices.Clip(checked.Remarks), listing.Name+": columns not judged: "+abridgeList(result.Unjudged))
	}
	if result.Advice != "" {
		checked.Remarks = append(slices.Clip(checked.Remarks), listing.Name+": "+result.Advice)
	}
	checked.tolerant = c.Tolerance != Tolerance{}
	checked.Judgements = make([]Judgement, len(result.Judgements))
	for i, j := range result.Judgements {
		checked.Judgements[i] = Judgement{j.Entry, Grade(j.Grade), Grade(j.ValueGrade), Grade(j.DecimalGrade), j.Value, j.Decimal, j.RightDigits, j.Tie, j.Note, j.RelativeError}
	}
	return checked, nil
}

// Passed reports whether no entry is wrong or unjudged, and every incomplete one is
// given in full elsewhere in the table. Missing and repeated indices do not fail it.
func (c *Checked) Passed() bool {
	judged := make(map[string]bool)
	for _, j := range c.Judgements {
		if j.Grade != Incomplete {
			judged[judge.Key(j.Entry.Parameters)] = true
		}
	}
	for _, j := range c.Judgements {
		if j.Grade == Wrong || j.Grade == Unjudged || !judged[judge.Key(j.Entry.Parameters)] {
			return false
		}
	}
	return len(c.Judgements) > 0
}
