package expansion

// The names of the functions. Their letter case does not matter.

import (
	"cmp"
	"maps"
	"slices"
	"strings"
	"sync"

	"github.com/deeptail/deeptail/internal/formula"
)

// definitions are the functions that are formulas in the others, with x for the argument.
var definitions = sync.OnceValue(func() map[string]*formula.Node {
	trees := map[string]*formula.Node{}
	for name, text := range map[string]string{
		"sqrt": "x^(1/2)", "cbrt": "x^(1/3)", "expm1": "exp(x)-1", "log1p": "log(1+x)",
		"cot": "cos(x)/sin(x)", "csc": "1/sin(x)", "sec": "1/cos(x)",
		"coth": "cosh(x)/sinh(x)", "csch": "1/sinh(x)", "sech": "1/cosh(x)",
		"acos": "pi/2-asin(x)", "acosh": "log(x+sqrt(x^2-1))", "erfc": "1-erf(x)",
		"eta":    "sum((-1)^k*x^(k*(3*k-1)/2), k, -inf, inf)",
		"theta3": "sum(x^(k^2), k, -inf, inf)",
		"theta4": "sum((-1)^k*x^(k^2), k, -inf, inf)",
	} {
		trees[name], _ = formula.Parse(text) // a test expands each
	}
	return trees
})

// canonical returns our name for a function as other systems spell it.
func canonical(name string) string {
	name = strings.ReplaceAll(strings.ToLower(name), "_", "")
	for _, prefix := range []string{"arc", "ar"} {
		if rest, ok := strings.CutPrefix(name, prefix); ok {
			return "a" + rest
		}
	}
	switch name {
	case "ln":
		return "log"
	case "cosec":
		return "csc"
	case "cotan":
		return "cot"
	case "serreverse", "seriesreversion", "reversion", "inverseseries":
		return "revert"
	case "deriv", "diff":
		return "derivative"
	case "intformal", "integrate":
		return "integral"
	case "prod", "mul":
		return "product"
	case "add", "summation":
		return "sum"
	case "productlog":
		return "lambertw"
	case "hyper", "hypergeometric", "hypergeometricpfq":
		return "hypergeom"
	case "bernfrac", "bernoullib":
		return "bernoulli"
	case "mu", "mobius", "moebiusmu":
		return "moebius"
	case "totient":
		return "eulerphi"
	}
	return name
}

func functionNames() []string {
	names := slices.AppendSeq(slices.Collect(maps.Keys(functions())), maps.Keys(definitions()))
	return slices.Sorted(slices.Values(append(names, "sum", "product")))
}

func function(name string) *operation { return functions()[name] }

func isFunction(name string) bool {
	name = canonical(name)
	return function(name) != nil || definitions()[name] != nil || name == "sum" || name == "product"
}

// usage shows how a function is called.
func usage(name string) string {
	switch name = canonical(name); {
	case name == "sum" || name == "product":
		return name + "(F, k, 1, inf)"
	case function(name) == nil:
		return name + "(f)"
	}
	return name + cmp.Or(function(name).usage, "(f)")
}
