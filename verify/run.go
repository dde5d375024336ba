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

// A Verdict is the outcome of checking a claim.
type Verdict string

// The first four verdicts judge a paper. Conflict judges this program.
const (
	Holds       Verdict = "holds"       // equal, or within the accuracy that the paper states
	Approximate Verdict = "approximate" // no accuracy is stated, and the formula tends to the truth in its limit
	Misprint    Verdict = "misprint"    // fails as printed, holds with the stated correction
	Fails       Verdict = "fails"       // there is a counterexample
	Conflict    Verdict = "conflict"    // two of deeptail's own routes disagree
)

// verdicts runs from the gravest to the mildest.
var verdicts = []Verdict{Conflict, Fails, Misprint, Approximate, Holds}

// faults are the verdicts that say something is wrong, with the paper or with us.
var faults = []Verdict{Conflict, Fails, Misprint}

// A Finding is the judgement of one claim.
type Finding struct {
	ID         string // "van-mieghem/17": the paper, then an equation number or a name
	Statement  string // the claim, in one sentence
	Verdict    Verdict
	Correction string // what to change; only for a Misprint
	Evidence   string // its digits are proven, unless it calls them float64 or simulated
	Sampled    bool   // the verdict rests on sample points

	paper  string
	claim  claim.Claim
	result claim.Result
}

// A Report holds the findings of a run.
type Report struct {
	Findings []Finding // the gravest first, then in the order of the papers
	Version  string    // of deeptail; if the caller sets it, [Report.WriteDir] puts it in the report

	papers []claim.Paper
	only   []string // as in the options
}

// Options select the work of [Run]. The zero value judges every claim.
type Options struct {
	Only     []string              // papers (van-mieghem, bruneel, gao, vinck, walraevens) or IDs of single claims
	Progress func(done, total int) // if not nil, called after each claim, never concurrently
}

// Run judges claims, on all cores. A paper's fault is a finding, not an
// error; an unknown name in the options is one.
func Run(ctx context.Context, options Options) (*Report, error) {
	return run(ctx, library(), options)
}

func run(ctx context.Context, papers []claim.Paper, options Options) (*Report, error) {
	papers, err := choose(papers, options.Only)
	if err != nil {
		return nil, err
	}
	r := &Report{papers: papers, only: slices.Clone(options.Only)}
	for _, p := range papers {
		for _, cl := range p.Claims {
			id := claimID(p, cl)
			r.Findings = append(r.Findings, Finding{
				ID: id, Statement: cl.Statement, paper: p.ID, claim: cl,
			})
		}
	}
	if err := inParallel(ctx, r.Findings, options.Progress, (*Finding).judge); err != nil {
		return nil, err
	}
	slices.SortStableFunc(r.Findings, func(a, b Finding) int {
		return cmp.Compare(slices.Index(verdicts, a.Verdict), slices.Index(verdicts, b.Verdict))
	})
	return r, nil
}

// command returns the command line that repeats the judgement.
func (f Finding) command() string { return "deeptail verify " + f.ID }

// isTable reports whether the claim is a published table.
func (f Finding) isTable() bool { return strings.HasPrefix(f.claim.ID, tablePrefix) }

// headline returns what a list of findings says of f, in one or two short paragraphs.
func (f Finding) headline() []string {
	switch {
	case f.Verdict == Misprint && !f.isTable():
		return []string{f.Correction}
	case f.Verdict == Fails:
		return []string{"Claim: " + f.Statement, "Found: " + f.result.Notes[0]}
	}
	return f.result.Notes[:1]
}

const sampledNote = "Judged on sample points."

func (f *Finding) judge(ctx context.Context) (err error) {
	if f.result, err = claim.Run(ctx, f.claim); err != nil {
		return fmt.Errorf("%s: %w", f.ID, err)
	}
	f.Verdict, f.Sampled = Verdict(f.result.Verdict), f.result.Sampled
	f.Evidence = strings.Join(f.result.Notes, " ")
	if f.Sampled {
		f.Evidence += " " + sampledNote
	}
	if f.Verdict == Misprint {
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

// filter returns the findings with one of the given verdicts, in one paper or ("") in all.
func (r *Report) filter(paper string, among ...Verdict) []Finding {
	return keep(r.Findings, func(f Finding) bool { return (paper == "" || f.paper == paper) && slices.Contains(among, f.Verdict) })
}

// keep returns a copy of the findings that are wanted.
func keep(findings []Finding, wanted func(Finding) bool) []Finding {
	return slices.DeleteFunc(slices.Clone(findings), func(f Finding) bool { return !wanted(f) })
}

// counted returns the verdicts that an overview counts.
func (r *Report) counted() []Verdict {
	if r.Consistent() {
		return verdicts[1:]
	}
	return verdicts
}

// Table returns a row for each finding, with the columns id, statement,
// verdict, evidence, correction and command.
func (r *Report) Table() *tables.Table {
	t := &tables.Table{Columns: []string{"id", "statement", "verdict", "evidence", "correction", "command"}}
	for _, f := range r.Findings {
		t.Rows = append(t.Rows, textCells(f.ID, f.Statement, string(f.Verdict), f.Evidence, f.Correction, f.command()))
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
