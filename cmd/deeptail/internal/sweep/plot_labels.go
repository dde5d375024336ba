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

// axisLabels names the parameters whose flags do not explain themselves.
var axisLabels = map[param.Param]string{
	param.Prob: "target tail probability", param.CLR: "target loss ratio",
	param.Service: "service time (slots)", param.HighShare: "share of the high class",
}

// labelled returns an empty plot against x, whose title has what its curves share.
func (r *Results) labelled(x param.Param, others []param.Param) tables.Plot {
	s, point := r.sweep, r.rows[0].point
	fixed := slices.DeleteFunc(r.params(), func(p param.Param) bool {
		return p == x || p >= param.Method || slices.Contains(others, p) || p.Default() == point[p] && p.Numeric()
	})
	p := tables.Plot{XLabel: cmp.Or(axisLabels[x], x.Name()), YLabel: s.Label}
	without := func(y param.Param) []param.Param {
		return slices.DeleteFunc(fixed, func(z param.Param) bool { return z == y })
	}
	// The variable and its threshold go into the label, where it has a place for them.
	if slices.Contains(fixed, param.Of) && strings.HasPrefix(p.YLabel, "P[X") {
		p.YLabel = strings.Replace(p.YLabel, "X", point[param.Of].Text, 1)
		fixed = without(param.Of)
	} else if slices.Contains(fixed, param.Of) && s.Label == s.Name {
		p.YLabel += " of " + caption(point, []param.Param{param.Of})
		fixed = without(param.Of)
	}
	if start, ok := strings.CutSuffix(p.YLabel, " at]"); ok && x == param.At {
		if p.XLabel = "n"; point[param.Law] != nil || point[param.Time] != nil && point[param.Time].Name == "continuous" {
			p.XLabel = "t"
		}
		p.YLabel = start + " " + p.XLabel + "]"
	} else if ok && slices.Contains(fixed, param.At) {
		p.YLabel = start + " " + point[param.At].Text + "]"
		fixed = without(param.At)
	}
	if s.Complex {
		p.XLabel, p.YLabel = "real part", "imaginary part"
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
