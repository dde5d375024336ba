package verify

import (
	"cmp"
	"context"
	"fmt"
	"runtime"
	"slices"
	"strings"
	"sync"

	"golang.org/x/sync/errgroup"

	"github.com/deeptail/deeptail/tables"
	"github.com/deeptail/deeptail/verify/internal/claim"
)

// An Outcome is the verdict on a claim.
type Outcome string

// The first four outcomes judge a paper. Conflict judges this program.
const (
	Holds       Outcome = "holds"       // equal, or within the accuracy that the paper states
	Approximate Outcome = "approximate" // no accuracy is stated; the evidence is the measured error
	Misprint    Outcome = "misprint"    // fails as printed, holds with the stated correction
	Fails       Outcome = "fails"       // there is a counterexample
	Conflict    Outcome = "conflict"    // two of deeptail's own routes disagree
)

// outcomes runs from the gravest to the mildest.
var outcomes = []Outcome{Conflict, Fails, Misprint, Approximate, Holds}

// faults are the outcomes that say something is wrong, with the paper or with us.
var faults = []Outcome{Conflict, Fails, Misprint}

// A Finding is the judgement of one claim.
type Finding struct {
	ID         string // "van-mieghem/17": the paper, then an equation number or a name
	Statement  string
	Outcome    Outcome
	Correction string // what to change; only for a Misprint
	Evidence   string
	Sampled    bool   // the outcome rests on sample points
	Command    string // the command line that repeats this judgement

	paper  string
	claim  claim.Claim
	result claim.Result
}

// A Report holds the findings of a run.
type Report struct {
	Findings []Finding // the gravest first, then in the order of the papers

	papers   []claim.Paper
	detailed bool // claims were asked for by name
}

// Options select the work of [Run]. The zero value judges every claim.
type Options struct {
	Only     []string              // IDs of papers or of single claims
	Progress func(done, total int) // if not nil, called after each claim, never concurrently
}

// Run judges claims, on all cores. A paper's fault is a finding, not an error.
func Run(ctx context.Context, options Options) (*Report, error) {
	return run(ctx, library(), options)
}

func run(ctx context.Context, papers []claim.Paper, options Options) (*Report, error) {
	papers, err := choose(papers, options.Only)
	if err != nil {
		return nil, err
	}
	r := &Report{papers: papers}
	r.detailed = slices.ContainsFunc(options.Only, func(name string) bool { return strings.Contains(name, "/") })
	for _, p := range papers {
		for _, cl := range p.Claims {
			id := claimID(p, cl)
			r.Findings = append(r.Findings, Finding{
				ID: id, Statement: cl.Statement, Command: "deeptail verify " + id, paper: p.ID, claim: cl,
			})
		}
	}
	if err := inParallel(ctx, r.Findings, options.Progress, (*Finding).judge); err != nil {
		return nil, err
	}
	slices.SortStableFunc(r.Findings, func(a, b Finding) int {
		return cmp.Compare(slices.Index(outcomes, a.Outcome), slices.Index(outcomes, b.Outcome))
	})
	return r, nil
}

const sampledNote = "Judged on sample points."

func (f *Finding) judge(ctx context.Context) (err error) {
	if f.result, err = claim.Run(ctx, f.claim); err != nil {
		return fmt.Errorf("%s: %w", f.ID, err)
	}
	f.Outcome, f.Sampled = Outcome(f.result.Verdict), f.result.Sampled
	f.Evidence = strings.Join(f.result.Notes, " ")
	if f.Sampled {
		f.Evidence += " " + sampledNote
	}
	if f.Outcome == Misprint {
		f.Correction = f.claim.Correction
	}
	return nil
}

// inParallel does the work on each item, and stops at the first error.
func inParallel[T any](ctx context.Context, items []T, progress func(done, total int), work func(*T, context.Context) error) error {
	group, ctx := errgroup.WithContext(ctx)
	group.SetLimit(runtime.GOMAXPROCS(0))
	var mu sync.Mutex
	done := 0
	for i := range items {
		group.Go(func() error {
			if err := ctx.Err(); err != nil {
				return err
			}
			if err := work(&items[i], ctx); err != nil || progress == nil {
				return err
			}
			mu.Lock()
			defer mu.Unlock()
			done++
			progress(done, len(items))
			return nil
		})
	}
	return group.Wait()
}

// Consistent reports whether all of deeptail's own routes agreed with each other.
func (r *Report) Consistent() bool { return len(r.filter("", Conflict)) == 0 }

// filter returns the findings with one of the given outcomes, in one paper or ("") in all.
func (r *Report) filter(paper string, among ...Outcome) []Finding {
	return slices.DeleteFunc(slices.Clone(r.Findings), func(f Finding) bool {
		return paper != "" && f.paper != paper || !slices.Contains(among, f.Outcome)
	})
}

// Table returns a row for each finding, with the columns id, statement,
// verdict, evidence, correction and command.
func (r *Report) Table() *tables.Table {
	t := &tables.Table{Columns: []string{"id", "statement", "verdict", "evidence", "correction", "command"}}
	for _, f := range r.Findings {
		t.Rows = append(t.Rows, textCells(f.ID, f.Statement, string(f.Outcome), f.Evidence, f.Correction, f.Command))
	}
	return t
}

func textCells(texts ...string) []tables.Cell {
	cells := make([]tables.Cell, len(texts))
	for i, text := range texts {
		cells[i] = tables.Text(text)
	}
	return cells
}
