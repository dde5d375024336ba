// Package param defines the parameters of deeptail's quantities. Each is a flag
// on the command line and a column in a table, and is read the same way from both.
package param

import (
	"fmt"
	"math/big"
	"slices"
	"strings"

	"github.com/deeptail/deeptail/precise"
	"github.com/deeptail/deeptail/queue"
)

// A Param names a parameter. Columns stand in this order, and in a sweep the
// later parameter varies faster.
type Param int

// The parameters.
const (
	Series Param = iota
	Law
	Time
	Arrivals
	Burst
	Peak
	Links
	LinkLoads
	Load
	Rate
	HighShare
	Servers
	Service
	ServiceLaw
	Buffer
	Waiting
	Class
	Of
	At
	Prob
	Percentile
	CLR
	HighDelay
	LowDelay
	Var
	Power
	EGF
	Part
	Symbolic
	Shift
	K
	N
	Method
	Terms
	count
)

// MaxValues is the most values of one parameter, and the most rows of a sweep.
// Check can read back that many rows.
const MaxValues = 200_000

// A Value is one setting of a parameter. It is never changed once made.
type Value struct {
	Text    string       // as it is printed
	Name    string       // of a choice or a law
	Path    string       // of a law kept in a file
	Numbers []*big.Rat   // the number itself, or the arguments of a law
	Target  precise.Real // a probability, which may be too small to write as a fraction
	Remark  string       // what the user may have meant instead, where that is likely

	targetKey string
}

// Rat returns the value's first number.
func (v *Value) Rat() *big.Rat { return v.Numbers[0] }

// Int returns the first number of a value that was read as a whole number.
func (v *Value) Int() int64 { return v.Rat().Num().Int64() }

// Key returns a text that is the same for equal values, however they were typed.
func (v *Value) Key() string {
	if v.Numbers == nil && v.Target == nil {
		return v.Text
	}
	return fmt.Sprint(v.Name, v.Numbers, v.targetKey)
}

// Integer returns the value n.
func Integer(n int64) *Value {
	return &Value{Text: fmt.Sprint(n), Numbers: []*big.Rat{big.NewRat(n, 1)}}
}

// A Point holds a value for each parameter, or nil where there is none.
type Point [count]*Value

// A Grid holds the values that each parameter runs through.
type Grid [count][]*Value

type definition struct {
	name, placeholder, usage string
	fallback                 string // the default, if there is one
	syntax                   syntax
}

var definitions = [count]definition{
	Series: {"series", "EXPR", "a power series in x, such as exp(x)", "", verbatim},
	Law: {"law", "LAW", "a continuous variable in place of a queue: erlang:N or exponentials:R1,R2,...", "",
		laws("erlang:N", "exponentials:R1,R2,...")},
	Time: {"time", "TIME", "slotted, or continuous as in M/M/c and M/D/c", "slotted", choices("slotted", "continuous")},
	Arrivals: {"arrivals", "LAW", "independent slots: poisson, geometric, binomial:N, negbinomial:R, pmf:P0,P1,... or file:PATH; " +
		"two classes: joint:PATH; bursty: onoff:N, mmpp:PATH, dbmap:PATH or trace:PATH (a count of cells for each slot); bursty in continuous time: map:PATH", "poisson",
		laws("poisson", "geometric", "binomial:N", "negbinomial:R", "pmf:P0,P1,...", "file:PATH", "joint:PATH",
			"onoff:N", "mmpp:PATH", "dbmap:PATH", "trace:PATH", "map:PATH")},
	Burst:     {"burst", "B", "mean number of slots for which an on-off source stays on", "", positive},
	Peak:      {"peak", "P", "probability that a source that is on sends a cell in a slot", "1", positive},
	Links:     {"links", "N", "number of equal single-server links that share one buffer", "", whole(1)},
	LinkLoads: {"link-loads", "L1,L2,...", "loads of the links that share one buffer", "", vector},
	Load:      {"load", "RHO", "offered load of a server: service × mean arrivals / servers", "", positive},
	Rate:      {"rate", "A", "mean arrivals in a slot, or in continuous time in one mean service (erlangs); in place of --load", "", positive},
	HighShare: {"high-share", "H", "probability that a cell is of the high priority class", "", rational},
	Servers:   {"servers", "C", "number of servers", "1", whole(1)},
	Service:   {"service", "S", "service time in slots", "1", whole(1)},
	ServiceLaw: {"service-law", "LAW", "service times in continuous time: deterministic, exponential or erlang:R", "deterministic",
		laws("deterministic", "exponential", "erlang:R")},
	Buffer:     {"buffer", "K", "places for cells, counting those in service", "", whole(0)},
	Waiting:    {"waiting", "W", "places for waiting cells, in place of --buffer: K = servers + W", "", whole(0)},
	Class:      {"class", "CLASS", "priority class: high or low", "", choices(queue.High, queue.Low)},
	Of:         {"of", "X", "the variable: system, queue, delay or wait", "", choices(queue.System, queue.Queue, queue.Delay, queue.Wait)},
	At:         {"at", "N", "a value of the variable", "", rational},
	Prob:       {"prob", "P", "target for the tail probability P[X > n]", "", tailProbability},
	Percentile: {"percentile", "Q", "target for P[X ≤ n] in per cent: 99.9 is --prob 0.001", "", percentile},
	CLR:        {"clr", "P", "target for the cell loss ratio", "", probability},
	HighDelay:  {"high-delay", "T,P", "target for the high class: P[delay > T] ≤ P", "", deadline},
	LowDelay:   {"low-delay", "T,P", "target for the low class: P[delay > T] ≤ P", "", deadline},
	Var:        {"var", "NAME", "the variable of the series (default: x, or else the only free name)", "", verbatim},
	Power:      {"power", "EXPR", "the power of the variable in row n, such as 2*n+1", "", verbatim},
	EGF:        {"egf", "", "multiply each coefficient by the factorial of its power", "", toggle},
	Part:       {"part", "PART", "numerator or denominator: that part of each coefficient, in lowest terms", "", choices("numerator", "denominator")},
	Symbolic:   {"symbolic", "", "give the general formula, as a polynomial", "", toggle},
	Shift:      {"shift", "J", "0, 1 or 2, for s, s* or s**", "0", whole(0)},
	K:          {"k", "K", "the index k", "", whole(0)},
	N:          {"n", "N", "the index n", "", whole(-maxWhole)},
	Method:     {"method", "METHOD", "exact, or an approximation that --compare shows", "exact", choices(queue.Methods()...)},
	Terms:      {"terms", "M", "terms of the series that lagrange, euler or saddle sums", "", whole(1)},
}

// All returns the parameters in order.
func All() []Param {
	all := make([]Param, count)
	for i := range all {
		all[i] = Param(i)
	}
	return all
}

// Named returns the parameter with the given name.
func Named(name string) (Param, bool) {
	i := slices.IndexFunc(definitions[:], func(d definition) bool { return d.name == name })
	return Param(i), i >= 0
}

// Name returns the name of p's column.
func (p Param) Name() string { return definitions[p].name }

// String returns p's flag.
func (p Param) String() string { return "--" + p.Name() }

// Placeholder returns what stands for p's value in a synopsis. A switch has none.
func (p Param) Placeholder() string { return definitions[p].placeholder }

// Usage describes p in a line.
func (p Param) Usage() string { return definitions[p].usage }

// Switch reports whether p is a flag without a value. A point holds [On] for a switch that is given.
func (p Param) Switch() bool { return p.Placeholder() == "" }

// Names returns the choices of p, or how its laws begin, as in "binomial:".
func (p Param) Names() []string { return definitions[p].syntax.names }

// Numeric reports whether each value of p is a single number.
func (p Param) Numeric() bool { return definitions[p].syntax.numeric }

var defaults = func() (point Point) {
	for p, d := range definitions {
		if d.fallback != "" {
			values, _ := d.syntax.parse(d.fallback)
			point[p] = values[0]
		}
	}
	return point
}()

// Default returns the value that p has when none is given, or nil.
func (p Param) Default() *Value { return defaults[p] }

// Parse reads the text of a flag: one value, a list or a range.
func (p Param) Parse(text string) ([]*Value, error) {
	if text = strings.TrimSpace(text); text == "" || strings.HasPrefix(text, "--") {
		return nil, p.Errorf("the value is missing: write %v %s", p, p.Placeholder())
	}
	values, err := definitions[p].syntax.parse(text)
	if err != nil {
		return nil, p.Errorf("%v", err)
	}
	return values, nil
}

// Errorf returns an error that blames p. The text gives the cause and the remedy.
func (p Param) Errorf(format string, args ...any) error {
	return &queue.ParameterError{Parameter: p.Name(), Reason: fmt.Sprintf(format, args...)}
}
