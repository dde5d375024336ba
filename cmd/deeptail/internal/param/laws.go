package param

import (
	"fmt"
	"slices"
	"strings"
	"unicode"

	"github.com/deeptail/deeptail/cmd/deeptail/internal/spelling"
)

// laws is the syntax of a list of laws. Each form is a bare name, NAME:PATH,
// NAME:X1,X2,... for a law of several numbers, or NAME:N for a law of one
// number, which may be swept. That number is whole, except in a negative binomial law.
func laws(forms ...string) syntax {
	parse := func(text string) ([]*Value, error) {
		items, err := splitLaws(text, forms)
		if err != nil {
			return nil, err
		}
		var values []*Value
		for _, item := range items {
			more, err := parseLaw(item.text, item.form)
			if err != nil {
				return nil, err
			}
			values = append(values, more...)
		}
		return values, nil
	}
	count := func(text string) (count float64) {
		items, _ := splitLaws(text, forms)
		for _, item := range items {
			if _, arguments, _ := strings.Cut(item.text, ":"); strings.HasSuffix(item.form, "...") || strings.HasSuffix(item.form, ":PATH") {
				count++
			} else {
				count += leastCount(arguments)
			}
		}
		return count
	}
	names := make([]string, len(forms))
	for i, form := range forms {
		names[i] = strings.SplitAfter(form, ":")[0]
	}
	return syntax{parse: parse, count: count, names: names}
}

type lawItem struct{ text, form string }

func splitLaws(text string, forms []string) (items []lawItem, err error) {
	for text != "" {
		item := lawItem{text: text}
		if item.form, err = formOf(text, forms); err != nil {
			return nil, err
		}
		if text = ""; !strings.HasSuffix(item.form, ":PATH") { // a path takes the rest, commas and all
			item.text, text = cutLaw(item.text, forms)
		}
		items = append(items, item)
	}
	return items, nil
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
	case name == "negbinomial":
		values, err = positive.parse(arguments)
		for _, v := range values {
			if v.Rat().IsInt() {
				v.Text = v.Rat().RatString()
			}
		}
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
