package param

// The kinds of value that a parameter can take.

import (
	"errors"
	"fmt"
	"math/big"
	"slices"
	"strings"
	"unicode"

	"github.com/deeptail/deeptail/cmd/deeptail/internal/spelling"
	"github.com/deeptail/deeptail/precise"
)

// maxWhole bounds every whole number. The models have lower limits of their own.
const maxWhole = 1e18

type syntax struct {
	parse   func(text string) ([]*Value, error)
	numeric bool
}

func numbers(one func(string) (*Value, error)) syntax {
	return syntax{func(text string) ([]*Value, error) { return parseList(text, one) }, true}
}

func single(one func(string) (*Value, error)) syntax {
	return syntax{parse: func(text string) ([]*Value, error) {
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
	if strings.Contains(text, "/") {
		r, err := precise.ParseRat(text)
		if err != nil {
			return nil, err
		}
		if r.Sign() <= 0 || r.Num().Cmp(r.Denom()) >= 0 {
			return nil, outside
		}
		return &Value{Text: text, Numbers: []*big.Rat{r}, Target: precise.Exactly(r)}, nil
	}
	d, err := precise.ParseDecimal(text)
	if err != nil {
		return nil, err
	}
	if d.Sign() <= 0 || d.Exponent() >= 0 {
		return nil, outside
	}
	return &Value{Text: text, Target: d.Real()}, nil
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
	return &Value{Text: text, Numbers: t.Numbers, Target: p.Target}, nil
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
	return syntax{parse: func(text string) ([]*Value, error) {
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

// laws is the syntax of a list of laws. Each form is a bare name, NAME:PATH,
// NAME:X1,X2,... for a law of several numbers, or NAME:N for a law of one whole
// number, which may be swept.
func laws(forms ...string) syntax {
	return syntax{parse: func(text string) ([]*Value, error) {
		var values []*Value
		for text != "" {
			form, err := formOf(text, forms)
			if err != nil {
				return nil, err
			}
			item := text
			if text = ""; !strings.HasSuffix(form, ":PATH") { // a path takes the rest, commas and all
				item, text = cutLaw(item, forms)
			}
			more, err := parseLaw(item, form)
			if err != nil {
				return nil, err
			}
			values = append(values, more...)
		}
		return values, nil
	}}
}

// formOf returns the form of the law that text starts with.
func formOf(text string, forms []string) (string, error) {
	typed := strings.TrimSpace(text[:strings.IndexAny(text+":", ":,")])
	var known []string
	for _, form := range forms {
		name, _, _ := strings.Cut(form, ":")
		if strings.EqualFold(typed, name) {
			return form, nil
		}
		known = append(known, name)
	}
	if name, ok := spelling.Nearest(typed, known); ok {
		return "", fmt.Errorf("unknown law %.40q: did you mean %s?", typed, forms[slices.Index(known, name)])
	}
	return "", fmt.Errorf("unknown law %.40q: use %s", typed, spelling.List(forms, "or"))
}

// cutLaw splits a list of laws at the first comma that is not between arguments.
func cutLaw(text string, forms []string) (first, rest string) {
	inArguments := false
	for i, r := range text {
		inArguments = inArguments || r == ':'
		if rest = strings.TrimSpace(text[i+1:]); r != ',' || rest == "" {
			continue
		}
		if !inArguments {
			return text[:i], rest
		}
		if unicode.IsLetter(rune(rest[0])) {
			if _, err := formOf(rest, forms); err == nil {
				return text[:i], rest
			}
		}
	}
	return text, ""
}

func parseLaw(item, form string) ([]*Value, error) {
	name, wanted, _ := strings.Cut(form, ":")
	typed, arguments, hasArguments := strings.Cut(item, ":")
	arguments = strings.TrimSpace(arguments)
	if hasArguments != (wanted != "") || hasArguments && arguments == "" || strings.Contains(typed, ",") {
		return nil, fmt.Errorf("%.40q is not in the form of this law: write %s", item, form)
	}
	values := []*Value{{}}
	var err error
	switch {
	case wanted == "PATH":
		values[0] = &Value{Text: arguments, Path: arguments}
	case strings.HasSuffix(wanted, "..."):
		values, err = vector.parse(arguments)
	case wanted != "":
		values, err = whole(1).parse(arguments)
	}
	if err != nil {
		return nil, fmt.Errorf("in %s, %w", form, err)
	}
	for _, v := range values {
		if v.Name = name; hasArguments {
			v.Text = name + ":" + v.Text
		} else {
			v.Text = name
		}
	}
	return values, nil
}
