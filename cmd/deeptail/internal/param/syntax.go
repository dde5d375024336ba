package param

// The kinds of value that a parameter can take.

import (
	"errors"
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
}

func numbers(one func(string) (*Value, error)) syntax {
	return syntax{func(text string) ([]*Value, error) { return parseList(text, one) }, leastCount, true}
}

func single(one func(string) (*Value, error)) syntax {
	return syntax{count: func(string) float64 { return 1 }, parse: func(text string) ([]*Value, error) {
		v, err := one(text)
		return []*Value{v}, err
	}}
}

var (
	verbatim    = single(func(text string) (*Value, error) { return &Value{Text: text}, nil })
	vector      = single(parseVector)
	deadline    = single(parseDeadline)
	rational    = numbers(parseVector)
	positive    = numbers(parsePositive)
	probability = numbers(parseProbability)
)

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
	case !r.IsInt() || r.Cmp(big.NewRat(least, 1)) < 0:
		return nil, fmt.Errorf("%.40s is out of range: give a whole number from %d up", text, least)
	case r.Cmp(big.NewRat(maxWhole, 1)) > 0:
		return nil, fmt.Errorf("%.40s is past the limit of 1e18 for any whole number: give a smaller one", text)
	}
	return &Value{Text: r.RatString(), Numbers: []*big.Rat{r}}, nil
}

func parseProbability(text string) (*Value, error) {
	outside := fmt.Errorf("%.40s is no target for a probability: give a number above 0 and below 1, such as 1e-10", text)
	decimal := text
	if strings.Contains(text, "/") {
		r, err := precise.ParseRat(text)
		if err != nil {
			return nil, err
		}
		if r.Sign() <= 0 || r.Num().Cmp(r.Denom()) >= 0 {
			return nil, outside
		}
		places, finite := r.FloatPrec()
		if !finite {
			return &Value{Text: text, Target: precise.Exactly(r), targetKey: r.String()}, nil
		}
		decimal = r.FloatString(places)
	}
	d, err := precise.ParseDecimal(decimal)
	if err != nil {
		return nil, err
	}
	if d.Sign() <= 0 || d.Exponent() >= 0 {
		return nil, outside
	}
	return &Value{Text: text, Target: d.Real(), targetKey: scientific(d)}, nil
}

func parseDeadline(text string) (*Value, error) {
	slots, target, ok := strings.Cut(text, ",")
	if !ok {
		return nil, errors.New("give a delay in slots and the probability of exceeding it, as in 20,1e-9")
	}
	t, err := ParseWhole(strings.TrimSpace(slots), 0)
	if err != nil {
		return nil, err
	}
	p, err := parseProbability(strings.TrimSpace(target))
	if err != nil {
		return nil, err
	}
	return &Value{Text: text, Numbers: t.Numbers, Target: p.Target, targetKey: p.targetKey}, nil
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
	return syntax{count: leastCount, parse: func(text string) ([]*Value, error) {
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
