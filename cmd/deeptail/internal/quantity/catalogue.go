package quantity

import (
	"maps"
	"slices"

	"github.com/deeptail/deeptail/cmd/deeptail/internal/param"
)

// The groups of parameters that quantities have in common.
var (
	queueParams     = []param.Param{param.Time, param.Arrivals, param.Burst, param.Peak, param.Load, param.Rate, param.Servers, param.Service, param.ServiceLaw}
	sharingParams   = []param.Param{param.Links, param.LinkLoads, param.HighShare, param.Class, param.Of}
	methodParams    = []param.Param{param.Method, param.Terms}
	bufferParams    = []param.Param{param.Buffer, param.Waiting}
	tailTargets     = []param.Param{param.Prob, param.Percentile}
	linksAndClasses = []param.Param{param.Links, param.LinkLoads, param.HighShare, param.Class}
	// variableParams choose a random variable of any model.
	variableParams = slices.Concat(queueParams, sharingParams, bufferParams, methodParams)
	momentParams   = with(without(variableParams, param.Terms), param.Law)
)

func with(group []param.Param, more ...param.Param) []param.Param { return slices.Concat(group, more) }

func without(group []param.Param, less ...param.Param) []param.Param {
	return slices.DeleteFunc(slices.Clone(group), func(x param.Param) bool { return slices.Contains(less, x) })
}

// all gives several parameters the same remedy.
func all(remedy string, xs ...param.Param) map[param.Param]string {
	remedies := map[param.Param]string{}
	for _, x := range xs {
		remedies[x] = remedy
	}
	return remedies
}

func merged(groups ...map[param.Param]string) map[param.Param]string {
	remedies := map[param.Param]string{}
	for _, group := range groups {
		maps.Copy(remedies, group)
	}
	return remedies
}

const modelledDelay = "it reads measured contents of a queue whose service takes one slot, and for the delay of a model use tail --of delay"

// All returns the quantities.
func All() []*Quantity { return catalogue }

var catalogue = slices.Concat(queueQuantities, coefficientQuantities, inverseQuestions)

var queueQuantities = []*Quantity{
	{
		Name: "clr", Label: "cell loss ratio", Aliases: []string{"clr", "loss", "loss ratio"}, Probability: true,
		Params: slices.Concat(queueParams, bufferParams, methodParams), Index: param.Buffer, plan: planLoss,
		unsupported: all("links and priority classes have infinite buffers here, so for the chance of exceeding K cells use tail --of system --at K", linksAndClasses...),
	}, {
		Name: "pmf", Label: "P[X = at]", Aliases: []string{"pmf", "probability", "p"}, Probability: true,
		Params: with(variableParams, param.At), Index: param.At, plan: planPMF,
		unsupported: all("a sum of exponentials has tail, mean and variance", param.Law),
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
		unsupported: all("it is given for the contents of the two classes of one link with an infinite buffer", param.Of, param.Links, param.LinkLoads, param.Buffer, param.Waiting),
	}, {
		Name: "pole", Label: "dominant singularity", Aliases: []string{"pole", "zeta"},
		Params: without(variableParams, bufferParams...), Index: param.Load, plan: planPole,
		unsupported: all("a sum of exponentials has tail, mean and variance", param.Law),
	}, {
		Name: "roots", Aliases: []string{"real", "re"}, Complex: true,
		Params: with(without(queueParams, param.ServiceLaw), param.K), Index: param.K, plan: planRoot, span: spanRoots,
		unsupported: all("they are given for one queue with a fixed service time, and pole gives the dominant singularity of any", with(linksAndClasses, param.ServiceLaw)...),
	}, {
		Name: "delay", Operand: "FILE", Label: "P[delay = at]", Aliases: []string{"pmf", "probability", "p"}, Probability: true,
		Params: []param.Param{param.Servers, param.At}, Index: param.At, plan: planDelay, span: spanDelay,
		unsupported: merged(all(modelledDelay, slices.Concat(without(queueParams, param.Servers), linksAndClasses)...),
			all("it gives the delay, and the wait is one slot less", param.Of)),
	},
}

var inverseQuestions = []*Quantity{
	{
		Name: "buffer", Label: "least buffer", Aliases: []string{"buffer", "k"},
		Params: with(queueParams, param.CLR, param.Method), Index: param.Load, plan: planBuffer,
		unsupported: all("links and priority classes have infinite buffers here, and for the size that an infinite buffer exceeds with probability P use quantile --of system --prob P",
			slices.Concat(linksAndClasses, tailTargets)...),
	}, {
		Name: "quantile", Label: "quantile", Aliases: []string{"quantile"},
		Params: with(without(variableParams, param.Terms), tailTargets...), Index: param.Prob, plan: planQuantile,
		unsupported: all("a sum of exponentials has tail, mean and variance, so sweep --at in tail", param.Law),
	}, {
		Name: "maxload", Label: "greatest load", Aliases: []string{"maxload", "load"},
		Params: with(without(variableParams, param.Load, param.Rate, param.LinkLoads, param.Terms),
			param.At, param.Prob, param.Percentile, param.CLR, param.HighDelay, param.LowDelay),
		Index: param.Buffer, plan: planMaxLoad,
		unsupported: all("it varies one load, so give equal links with --links N", param.LinkLoads),
	}, {
		Name: "servers", Label: "least number of servers", Aliases: []string{"servers", "agents", "c"},
		Params: slices.Concat(without(queueParams, param.Load, param.Servers), bufferParams, tailTargets,
			[]param.Param{param.Of, param.At, param.CLR, param.Method}),
		Index: param.Rate, plan: planServers,
		unsupported: merged(
			all("links and priority classes have one server each here, so ask about all cells together", linksAndClasses...),
			all("the load depends on the number of servers, so give the traffic as --rate, the mean arrivals in a slot or a unit of time", param.Load)),
	},
}
