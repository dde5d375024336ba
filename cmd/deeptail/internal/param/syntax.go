package param

// The kinds of value that a parameter can take.

import (
	"fmt"
	"math/big"
	"slices"
	"strings"

	"github.com/deeptail/deeptail/cmd/deeptail/internal/spelling"
	"github.com/deeptail/deeptail/precise"
)

// maxWhole bounds every whole number. The models have lower limits of their own.
const maxWhole = 1e18

type syntax struct {
	parse   func(text string) ([]*Value, error)
	count   func(text string) float64 // a quick lower bound on the number of values
	numeric bool
	names   []string // of its choices or laws, for completion
}

func numbers(one func(string) (*Value, error)) syntax {
	return syntax{
		parse:   func(text string) ([]*Value, error) { return parseList(withoutPercents(text), one) },
		count:   func(text string) float64 { return leastCount(withoutPercents(text)) },
		numeric: true,
	}
}

func single(one func(string) (*Value, error)) syntax {
	return syntax{count: func(string) float64 { return 1 }, parse: func(text string) ([]*Value, error) {
		v, err := one(text)
		return []*Value{v}, err
	}}
}

var (
	verbatim        = single(func(text string) (*Value, error) { return &Value{Text: text}, nil })
	toggle          = single(parseToggle)
	vector          = single(func(text string) (*Value, error) { return parseVector(withoutPercents(text)) })
	deadline        = single(func(text string) (*Value, error) { return parseDeadline(withoutPercents(text)) })
	rational        = numbers(parseVector)
	positive        = numbers(parsePositive)
	probability     = numbers(parseProbability)
	tailProbability = numbers(parseTailProbability)
	percentile      = inPercent(numbers(parsePercentile))
)

// On is the text of a switch that is given, as its column shows it.
const On = "true"

func parseToggle(text string) (*Value, error) {
	if !strings.EqualFold(text, On) {
		return nil, fmt.Errorf("%.40q is no setting of a switch: write %s, or nothing for off", text, On)
	}
	return &Value{Text: On}, nil
}

func whole(least int64) syntax {
	return numbers(func(text string) (*Value, error) { return ParseWhole(text, least) })
}

// parseVector reads one value that consists of numbers from 0 up.
func parseVector(text string) (*Value, error) {
	texts := strings.Split(text, ",")
	numbers, err := parseRats(texts)
	if err != nil {
		return nil, err
	}
	if i := slices.IndexFunc(numbers, func(r *big.Rat) bool { return r.Sign() < 0 }); i >= 0 {
		return nil, fmt.Errorf("%.40s is negative: give 0 or more", texts[i])
	}
	return &Value{Text: text, Numbers: numbers}, nil
}

func parsePositive(text string) (*Value, error) {
	r, err := precise.ParseRat(text)
	if err == nil && r.Sign() <= 0 {
		err = fmt.Errorf("%.40s is out of range: give a number above 0", text)
	}
	return &Value{Text: text, Numbers: []*big.Rat{r}}, err
}

// ParseWhole reads a whole number from least up, which may be written as 1e9.
func ParseWhole(text string, least int64) (*Value, error) {
	r, err := precise.ParseRat(text)
	switch {
	case err != nil:
		return nil, err
	case !r.IsInt() && least < 0:
		return nil, fmt.Errorf("%.40s is not whole: give a whole number", text)
	case !r.IsInt() || r.Cmp(big.NewRat(least, 1)) < 0:
		return nil, fmt.Errorf("%.40s is out of range: give a whole number from %d up", text, least)
	case r.Cmp(big.NewRat(maxWhole, 1)) > 0:
		return nil, fmt.Errorf("%.40s is past the limit of 1e18 for any whole number: give a smaller one", text)
	}
	return &Value{Text: r.RatString(), Numbers: []*big.Rat{r}}, nil
}

func names[S ~string](known []S) []string {
	texts := make([]string, len(known))
	for i, name := range known {
		texts[i] = string(name)
	}
	return texts
}

// choices is the syntax of a list of names.
func choices[S ~string](known ...S) syntax {
	return syntax{count: leastCount, names: names(known), parse: func(text string) ([]*Value, error) {
		var values []*Value
		for item := range strings.SplitSeq(text, ",") {
			name := strings.ToLower(strings.TrimSpace(item))
			if !slices.Contains(known, S(name)) {
				return nil, fmt.Errorf("%.40q is not known: %s", item, spelling.Advice(name, names(known)))
			}
			values = append(values, &Value{Text: name, Name: name})
		}
		return values, nil
	}}
}
