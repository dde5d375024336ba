package param

// Numbers written in per cent.

import (
	"math/big"
	"strings"

	"github.com/deeptail/deeptail/precise"
)

func hundred() *big.Rat { return big.NewRat(100, 1) }

// ParseNumber reads one exact number, which may be written as 80%.
func ParseNumber(text string) (*big.Rat, error) { return precise.ParseRat(withoutPercents(text)) }

// withoutPercents rewrites each percentage in a list or a range as a plain number,
// so that 80% becomes 0.8. What is no number stays as it is, for the caller to refuse.
func withoutPercents(list string) string {
	var plain strings.Builder
	for {
		before, after, found := strings.Cut(list, "%")
		if !found {
			return plain.String() + list
		}
		start := strings.LastIndexAny(before, ",:x") + 1 // x opens a step that multiplies
		number := strings.TrimSpace(before[start:])
		r, err := precise.ParseRat(number)
		if rest := strings.TrimSpace(after); err != nil || rest != "" && rest[0] != ',' && rest[0] != ':' {
			return plain.String() + list
		}
		powers := r.Sign() > 0 && strings.ContainsAny(number, "eE")
		plain.WriteString(before[:start] + spell(r.Quo(r, hundred()), strings.Contains(number, "/"), powers))
		list = after
	}
}

// inPercent returns the syntax of numbers that are percentages already, so that 99.9% is 99.9.
func inPercent(s syntax) syntax {
	bare := strings.NewReplacer("%,", ",", "%:", ":")
	strip := func(text string) string { return bare.Replace(strings.TrimSuffix(text, "%")) }
	return syntax{
		parse:   func(text string) ([]*Value, error) { return s.parse(strip(text)) },
		count:   func(text string) float64 { return s.count(strip(text)) },
		numeric: true,
	}
}
