package audit

// What tables call their columns.

import (
	"errors"
	"maps"
	"slices"
	"strings"

	"github.com/deeptail/deeptail/cmd/deeptail/internal/param"
	"github.com/deeptail/deeptail/cmd/deeptail/internal/spelling"
	"github.com/deeptail/deeptail/tables"
)

const lambda, mu = "lambda", "mu"

// The names of the traffic. Erlangs count arrivals in one mean service, and so are
// the rate only if a service takes one unit of time.
func arrivalRates() []string { return []string{lambda, "λ", "arrival-rate"} }

func erlangs() []string {
	return []string{"erlangs", "erlang", "erl", "traffic", "offered-traffic", "offered-erlangs"}
}

// serviceTimes are the columns that set another unit of time than one mean service.
func serviceTimes() []string {
	return []string{mu, "μ", "service-rate", "aht", "handle-time", "handling-time", "holding-time"}
}

// offeredLoad is the load of one server in the papers on slotted queues, and the
// traffic in erlangs wherever Erlang's formulas are used.
const offeredLoad = "offered-load"

// entries reads the sheet, with every name for a column that is not ambiguous there.
func (a *Audit) entries(sheet *tables.Sheet) (*tables.Listing, error) {
	query, rate := a.query(), param.Rate.Name()
	var named []string
	if a.Takes(param.Rate) {
		named = namedColumns(sheet, query)
	}
	has := func(name string) bool { return slices.Contains(named, name) }
	given := func(x param.Param) bool { return a.Flags[x] != nil || has(x.Name()) }
	switch {
	case !a.Takes(param.Rate) || given(param.Load) || a.Flags[param.Rate] != nil:
	case has(rate) && !given(param.Service):
		query.Synonyms[rate] = append(query.Synonyms[rate], erlangs()...)
	case has(lambda) && has(mu):
		return nil, errors.New(`the table has an arrival rate and a service rate or time, but the unit of time here is one mean service: ` +
			`add a column "erlangs" with the arrivals in one mean service`)
	case has(lambda):
		query.Synonyms[rate], named = arrivalRates(), append(named, rate)
	}
	query.Index = a.unnamedColumn(has)
	return sheet.Entries(query)
}

// namedColumns returns the parameters that the sheet's header names, and lambda and
// mu if it has those. It is empty if the sheet cannot be read by its header alone.
func namedColumns(sheet *tables.Sheet, query tables.Query) []string {
	query.Parameters, query.Synonyms = append(slices.Clip(query.Parameters), lambda, mu), maps.Clone(query.Synonyms)
	query.Synonyms[lambda], query.Synonyms[mu] = arrivalRates(), serviceTimes()
	query.Synonyms[param.Rate.Name()] = slices.Concat(query.Synonyms[param.Rate.Name()], erlangs())
	listing, err := sheet.Entries(query)
	if err != nil {
		return nil
	}
	return listing.Parameters
}

// query returns what to look for. A flag takes the place of a column's other names.
func (a *Audit) query() tables.Query {
	query := a.Part
	query.Names, query.Synonyms = slices.Clone(a.Aliases), map[string][]string{}
	for _, x := range a.Params {
		if query.Parameters = append(query.Parameters, x.Name()); !x.Numeric() {
			query.Verbatim = append(query.Verbatim, x.Name())
		}
		if a.Flags[x] == nil && x != param.Rate {
			query.Synonyms[x.Name()] = spelling.Synonyms(x.Name())
		}
	}
	// The quantities clr, servers and buffer are parameters of others, under the same names.
	query.Names = append(query.Names, spelling.Synonyms(a.Name)...)
	if a.inErlangs() && a.Flags[param.Rate] == nil && a.Flags[param.Load] == nil {
		load := param.Load.Name()
		query.Synonyms[load] = slices.DeleteFunc(slices.Clone(query.Synonyms[load]), func(name string) bool { return name == offeredLoad })
		query.Synonyms[param.Rate.Name()] = []string{offeredLoad}
	}
	return query
}

// inErlangs reports whether the question is one of Erlang's: it has exponential
// service, or asks for the number of servers.
func (a *Audit) inErlangs() bool {
	exponential := func(v *param.Value) bool { return strings.HasPrefix(v.Name, "exponential") }
	return a.Takes(param.Rate) && (!a.Takes(param.Load) || slices.ContainsFunc(a.Flags[param.ServiceLaw], exponential))
}

// unnamedColumn returns the parameter that a first column without a name holds:
// the first likely one that no flag fixes, and no column gives in another form.
func (a *Audit) unnamedColumn(hasColumn func(name string) bool) string {
	otherForms := map[param.Param]param.Param{param.Load: param.Rate, param.Buffer: param.Waiting, param.Prob: param.Percentile}
	for _, x := range []param.Param{a.Index, param.Load, param.CLR, param.Prob, param.Buffer} {
		if other, ok := otherForms[x]; ok && (a.Flags[other] != nil || hasColumn(other.Name())) {
			x = other
		}
		if a.Takes(x) && (len(a.Flags[x]) != 1 || x == param.N) {
			return x.Name()
		}
	}
	if a.Flags[param.Waiting] != nil && a.Takes(param.Servers) && a.Flags[param.Servers] == nil {
		return param.Servers.Name()
	}
	return a.Index.Name()
}
