package sweep

// The words on a plot.

import (
	"cmp"
	"slices"
	"strings"

	"github.com/deeptail/deeptail/cmd/deeptail/internal/param"
	"github.com/deeptail/deeptail/queue"
	"github.com/deeptail/deeptail/tables"
)

// axisLabels names the parameters whose flags do not explain themselves, with their units.
var axisLabels = map[param.Param]string{
	param.Prob: "target tail probability", param.CLR: "target loss ratio", param.Percentile: "percentile (%)",
	param.Service: "service time (slots)", param.HighShare: "share of the high class",
	param.Buffer: "buffer (cells)", param.Waiting: "waiting room (cells)",
	param.Burst: "mean burst (slots)", param.Peak: "peak rate of a source (cells per slot)",
}

func inContinuousTime(point param.Point) bool {
	return point[param.Time] != nil && point[param.Time].Name == "continuous"
}

// unit returns the unit of the variable in every row, or "" if the rows have different ones or none.
func (r *Results) unit() string {
	unitAt := func(point param.Point) string {
		switch of := point[param.Of]; {
		case r.sweep.Name == "delay":
			return "slots"
		case of == nil:
			return ""
		case of.Name == string(queue.System) || of.Name == string(queue.Queue):
			return "cells"
		case inContinuousTime(point):
			return "mean service times"
		}
		return "slots"
	}
	unit := unitAt(r.rows[0].point)
	if slices.ContainsFunc(r.rows, func(other *row) bool { return unitAt(other.point) != unit }) {
		return ""
	}
	return unit
}

func withUnit(label, unit string) string {
	if unit == "" {
		return label
	}
	return label + " (" + unit + ")"
}

// labelled returns an empty plot against x, whose title has what its curves share.
func (r *Results) labelled(x param.Param, column string, others []param.Param) tables.Plot {
	s, point := r.sweep, r.rows[0].point
	fixed := slices.DeleteFunc(r.params(), func(p param.Param) bool {
		return p == x || p >= param.Method || slices.Contains(others, p) || p.Default() == point[p] && p.Numeric()
	})
	p := tables.Plot{XLabel: cmp.Or(axisLabels[x], x.Name()), YLabel: s.Label}
	without := func(y param.Param) []param.Param {
		return slices.DeleteFunc(fixed, func(z param.Param) bool { return z == y })
	}
	// The variable and its threshold go into the label, where it has a place for them.
	measuresVariable := s.Label == s.Name && s.Takes(param.Of) // as a mean or a quantile does
	if slices.Contains(fixed, param.Of) && strings.HasPrefix(p.YLabel, "P[X") {
		p.YLabel = strings.Replace(p.YLabel, "X", point[param.Of].Text, 1)
		fixed = without(param.Of)
	} else if slices.Contains(fixed, param.Of) && measuresVariable {
		p.YLabel += " of " + caption(point, []param.Param{param.Of})
		fixed = without(param.Of)
	}
	if start, ok := strings.CutSuffix(p.YLabel, " at]"); ok && x == param.At {
		if p.XLabel = "n"; point[param.Law] != nil || inContinuousTime(point) && r.unit() != "cells" {
			p.XLabel = "t"
		}
		p.YLabel = start + " " + p.XLabel + "]"
	} else if ok && slices.Contains(fixed, param.At) {
		p.YLabel = start + " " + point[param.At].Text + "]"
		fixed = without(param.At)
	}
	switch {
	case x == param.At:
		p.XLabel = withUnit(p.XLabel, r.unit())
	case x == param.Rate && inContinuousTime(point):
		p.XLabel = "offered traffic (erlangs)"
	case x == param.Rate:
		p.XLabel = "rate (cells per slot)"
	}
	switch {
	case column == errorColumn:
		p.YLabel = "relative error of " + p.YLabel
	case column != valueColumn:
		p.YLabel = column
	case s.Complex:
		p.XLabel, p.YLabel = "real part", "imaginary part"
	case s.Name == "buffer":
		p.YLabel = withUnit(p.YLabel, "cells")
	case s.Name == "variance" && r.unit() != "":
		p.YLabel = withUnit(p.YLabel, r.unit()+"²")
	case measuresVariable:
		p.YLabel = withUnit(p.YLabel, r.unit())
	}
	p.Title = strings.Trim(s.Argument+", "+caption(point, fixed), ", ")
	return p
}

// caption writes some of a point's parameters, as in "poisson arrivals, load 0.8".
func caption(point param.Point, xs []param.Param) string {
	var parts []string
	for _, x := range xs {
		switch v := point[x]; {
		case v == nil:
		case x == param.Of && v.Name == string(queue.System):
			parts = append(parts, "system contents")
		case x == param.Of || x == param.Law || x == param.Series:
			parts = append(parts, v.Text)
		case x == param.Arrivals || x == param.Class || x == param.Time:
			parts = append(parts, v.Text+" "+x.Name())
		case x == param.ServiceLaw:
			parts = append(parts, v.Text+" service")
		case x.Switch():
			parts = append(parts, x.Name())
		default:
			parts = append(parts, x.Name()+" "+v.Text)
		}
	}
	return strings.Join(parts, ", ")
}

func (r *Results) methodLabel(row *row, x param.Param) string {
	switch method, terms := row.point[param.Method], row.point[param.Terms]; {
	case method == nil:
		return ""
	case terms != nil && x != param.Terms && len(r.sweep.Grid[param.Terms]) > 0:
		return method.Text + ", terms " + terms.Text
	default:
		return method.Text
	}
}
