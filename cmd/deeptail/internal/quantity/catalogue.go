package quantity

import (
	"slices"

	"github.com/deeptail/deeptail/cmd/deeptail/internal/param"
)

// The groups of parameters that quantities have in common.
var (
	queueParams   = []param.Param{param.Time, param.Arrivals, param.Load, param.Servers, param.Service}
	sharingParams = []param.Param{param.Links, param.LinkLoads, param.HighShare, param.Class, param.Of}
	methodParams  = []param.Param{param.Method, param.Terms}
	lossParams    = with(queueParams, param.ServiceLaw)
	// variableParams choose a random variable of any model.
	variableParams = slices.Concat(queueParams, sharingParams, []param.Param{param.Buffer}, methodParams)
	momentParams   = with(without(variableParams, param.Terms), param.Law)
)

func with(group []param.Param, more ...param.Param) []param.Param { return slices.Concat(group, more) }

func without(group []param.Param, less ...param.Param) []param.Param {
	return slices.DeleteFunc(slices.Clone(group), func(x param.Param) bool { return slices.Contains(less, x) })
}

// All returns the quantities.
func All() []*Quantity { return catalogue }

var catalogue = []*Quantity{
	{
		Name: "clr", Label: "cell loss ratio", Aliases: []string{"clr", "loss", "loss ratio"}, Probability: true,
		Params: with(lossParams, param.Buffer, param.Method, param.Terms), Index: param.Buffer, plan: planLoss,
		instead: "for the chance of exceeding K cells use tail --of system --at K",
	}, {
		Name: "pmf", Label: "P[X = at]", Aliases: []string{"pmf", "probability", "p"}, Probability: true,
		Params: with(variableParams, param.At), Index: param.At, plan: planPMF,
	}, {
		Name: "tail", Label: "P[X > at]", Aliases: []string{"tail", "probability", "p"}, Probability: true,
		Params: with(variableParams, param.At, param.Law), Index: param.At, plan: planTail,
	}, {
		Name: "mean", Label: "mean", Aliases: []string{"mean"},
		Params: momentParams, Index: param.Load, plan: planMean,
	}, {
		Name: "variance", Label: "variance", Aliases: []string{"variance", "var"},
		Params: momentParams, Index: param.Load, plan: planVariance,
	}, {
		Name: "correlation", Label: "correlation", Aliases: []string{"correlation"},
		Params: with(queueParams, param.HighShare, param.Method), Index: param.Load, plan: planCorrelation,
	}, {
		Name: "pole", Label: "dominant singularity", Aliases: []string{"pole", "zeta"},
		Params: without(variableParams, param.Buffer), Index: param.Load, plan: planPole,
	}, {
		Name: "roots", Aliases: []string{"real", "re"}, Complex: true,
		Params: with(queueParams, param.K), Index: param.K, plan: planRoot, span: spanRoots,
	}, {
		Name: "delay", Operand: "FILE", Label: "P[delay = at]", Aliases: []string{"pmf", "probability", "p"}, Probability: true,
		Params: []param.Param{param.Servers, param.At}, Index: param.At, plan: planDelay, span: spanDelay,
	}, {
		Name: "coeffs b", Label: "b_n", Aliases: []string{"b", "b_n"},
		Params: []param.Param{param.N}, Index: param.N, plan: planB,
	}, {
		Name: "coeffs c", Label: "c_n", Aliases: []string{"c", "c_n"},
		Params: []param.Param{param.N}, Index: param.N, plan: planC,
	}, {
		Name: "coeffs g", Label: "g_n", Aliases: []string{"g", "g_n"},
		Params: []param.Param{param.Arrivals, param.Load, param.N}, Index: param.N, plan: planG,
	}, {
		Name: "coeffs s", Label: "s[k,n]", Aliases: []string{"s"},
		Params: []param.Param{param.Series, param.Shift, param.K, param.N}, Index: param.N, plan: planS,
	}, {
		Name: "series", Operand: "EXPR", Label: "coefficient", Aliases: []string{"coefficient", "a", "a_n"},
		Params: []param.Param{param.N}, Index: param.N, plan: planSeries,
	}, {
		Name: "buffer", Label: "least buffer", Aliases: []string{"buffer", "k"},
		Params: with(lossParams, param.CLR, param.Method), Index: param.Load, plan: planBuffer,
		instead: "for the size that is exceeded with probability P use quantile --of system --prob P",
	}, {
		Name: "quantile", Label: "quantile", Aliases: []string{"quantile"},
		Params: with(without(variableParams, param.Terms), param.Prob), Index: param.Prob, plan: planQuantile,
	}, {
		Name: "maxload", Label: "greatest load", Aliases: []string{"maxload", "load"},
		Params: with(without(variableParams, param.Load, param.LinkLoads, param.Terms),
			param.ServiceLaw, param.At, param.Prob, param.CLR, param.HighDelay, param.LowDelay),
		Index: param.Buffer, plan: planMaxLoad,
	},
}
