// Package claim turns the statements of a paper into code.
//
// A [Claim] carries a formula as printed and a check. The check compares the
// formula with an independent route to the truth, records numbers as evidence
// and returns the verdict that those numbers support. No verdict is stored.
//
// A check has four routes that share no code: exact or ball arithmetic, which
// proves ([Check.Agree]); bigfloat ([Check.Confirm]); the balance equations in
// float64 ([Check.Witness]); and simulation. Only the first gives unlabelled digits.
//
// Checks are written in straight lines: a failure (cancellation, a number that
// cannot be certified) ends the check through [Must], and [Run] returns it as
// an error.
package claim

import (
	"context"
	"errors"
	"fmt"
	"math/big"
)

// A Verdict is the outcome of a check.
type Verdict string

// The first four verdicts judge the paper. Conflict judges this program.
const (
	Holds       Verdict = "holds"       // equal, or within the accuracy that the paper states
	Approximate Verdict = "approximate" // no accuracy is stated, and the formula tends to the truth in its limit
	Misprint    Verdict = "misprint"    // fails as printed, holds with the stated correction
	Fails       Verdict = "fails"       // there is a counterexample
	Conflict    Verdict = "conflict"    // two of our own routes disagree
)

// HoldsIf returns Holds when ok, and Fails otherwise.
func HoldsIf(ok bool) Verdict {
	if ok {
		return Holds
	}
	return Fails
}

// Both returns the verdict on a claim with two parts, neither with a correction.
func Both(a, b Verdict) Verdict { return HoldsIf(a == Holds && b == Holds) }

// Decide returns the verdict on a formula that comes with a proposed correction.
func Decide(printedHolds, correctedHolds bool) Verdict {
	switch {
	case printedHolds:
		return Holds
	case correctedHolds:
		return Misprint
	}
	return Fails
}

// A Paper is a set of claims and figures.
type Paper struct {
	ID      string // as on the command line: "van-mieghem"
	Authors string
	Title   string
	Source  string // the journal, volume, year and pages; empty if they are not known
	Remark  string // on the copy checked, if it needs one
	Claims  []Claim
	Figures []Figure
}

// A Claim is one statement of a paper.
type Claim struct {
	ID        string // the equation number, or a name for a statement in prose
	Statement string // one short sentence of our own, in plain text
	Formula   string // as printed, in the TeX subset of package mathml

	// Correction says in a few plain words what to change, and Corrected is the
	// formula after that change. They are shown only if the verdict is Misprint.
	Correction string
	Corrected  string

	// Command, if any, holds the arguments of a deeptail command that computes
	// the central number of the evidence: "tail --law erlang:10 --at 40".
	Command string

	// Featured puts the first note in the summary whatever the verdict. That
	// note must make sense without the statement.
	Featured bool

	Check Test
}

// A Test gathers evidence, and returns the verdict that it supports.
type Test func(c *Check) Verdict

// A Result is a verdict with its evidence.
type Result struct {
	Verdict Verdict
	Notes   []string // sentences; the first can stand alone as a summary
	Grids   []*Grid
	Sampled bool // the verdict rests on sample points
}

// Run performs the check of a claim.
func Run(ctx context.Context, cl Claim) (Result, error) { return RunScaled(ctx, cl, nil) }

// RunScaled is [Run] with the claim's formula multiplied by a factor, unless that
// is nil. It lets a test show that the check can fail.
func RunScaled(ctx context.Context, cl Claim, factor *big.Rat) (Result, error) {
	c := &Check{ctx: ctx, factor: factor}
	verdict, err := Catch(func() Verdict { return cl.Check(c) })
	if err != nil {
		return Result{}, err
	}
	if len(c.conflicts) > 0 {
		verdict = Conflict
	}
	notes := append(c.conflicts, c.notes...)
	if c.chain.count > 0 {
		notes = append(notes, c.chain.String())
	}
	if len(notes) == 0 {
		return Result{}, errors.New("the check gave no evidence")
	}
	return Result{Verdict: verdict, Notes: notes, Grids: c.grids, Sampled: c.sampled}, nil
}

// abort is the panic with which Must ends a check. It never leaves Catch.
type abort struct{ err error }

// Must returns v, or ends the enclosing check, figure or [Formula] with err.
// It must be called on their goroutine.
func Must[T any](v T, err error) T {
	if err != nil {
		panic(abort{err})
	}
	return v
}

// Abortf ends the enclosing check with an error.
func Abortf(format string, args ...any) {
	panic(abort{fmt.Errorf(format, args...)})
}

// Catch returns the value of f, or the error with which [Must] ended it.
func Catch[T any](f func() T) (v T, err error) {
	defer func() {
		switch p := recover().(type) {
		case nil:
		case abort:
			err = p.err
		default:
			panic(p)
		}
	}()
	return f(), nil
}
