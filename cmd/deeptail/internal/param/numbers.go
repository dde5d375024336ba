package param

// Numbers, lists and ranges. A list joins items with commas. An item is a
// number or an inclusive range FROM:TO[:STEP], where a STEP of xF multiplies by F.

import (
	"fmt"
	"math/big"
	"strings"

	"github.com/deeptail/deeptail/internal/pattern"
	"github.com/deeptail/deeptail/precise"
)

// The limits on the size of all the values of one range together. Those of a
// range that multiplies grow, and long fractions are slow to reduce.
const (
	maxSumBits     = 1 << 27
	maxProductBits = 1 << 23
)

// ErrTooManyRows refuses a list, or a combination of lists, past [MaxValues].
var ErrTooManyRows = fmt.Errorf("the sweep has more rows than the limit of %d: give fewer values, or split it", MaxValues)

// The ways of other notations to write a number or a range.
var (
	commaInNumber = pattern.New(`(?:^|[,:])(\d+,0\d+)`) // 1,000 and 0,05
	decimalComma  = pattern.New(`^0,\d+$`)
	foreignRange  = pattern.New(`^[\d.]*\d(?:\.\.+|-)\d[\d.]*$`)
)

func notRange(item string) error {
	return fmt.Errorf("%.40q is not a range: write FROM:TO or FROM:TO:STEP", item)
}

// withHint adds to the error for an item of a list what its writer may have meant.
func withHint(err error, item, list string) error {
	switch {
	case decimalComma().MatchString(list):
		return fmt.Errorf("%w (a comma makes a list; the decimal mark is a point)", err)
	case strings.Contains(item, "*"):
		return fmt.Errorf("%w (there is no arithmetic beyond one fraction, so multiply it out)", err)
	case foreignRange().MatchString(item):
		return notRange(item)
	}
	return err
}

// parseList reads a list, using one for each number in it.
func parseList(list string, one func(text string) (*Value, error)) ([]*Value, error) {
	if strings.Contains(list, ",0") {
		if slip := commaInNumber().FindStringSubmatch(list); slip != nil {
			return nil, fmt.Errorf("the comma in %.40s would make a list: write one number as 1000 or 0.05", slip[1])
		}
	}
	var values []*Value
	for item := range strings.SplitSeq(list, ",") {
		texts, err := expand(strings.TrimSpace(item))
		if err != nil {
			return nil, err
		}
		if len(values)+len(texts) > MaxValues {
			return nil, ErrTooManyRows
		}
		for _, text := range texts {
			v, err := one(text)
			if err != nil {
				return nil, withHint(err, item, list)
			}
			values = append(values, v)
		}
		if parts := strings.Split(item, ":"); len(parts) == 3 && len(texts) == 1 && !strings.Contains(parts[2], "x") {
			// Its ends are equal, so it was probably typed in MATLAB's order, with the step in the middle.
			values[len(values)-1].Remark = fmt.Sprintf("the range %.40s is the one value %.40s, since the step comes last: for steps of %.40s, write %.40[4]s:%.40[5]s:%.40[3]s",
				item, texts[0], parts[1], parts[0], parts[2])
		}
	}
	return values, nil
}

// leastCount returns a lower bound on the length of a list, without writing it out.
func leastCount(text string) (count float64) {
	for item := range strings.SplitSeq(text, ",") {
		count++
		if r, err := parseSpan(strings.TrimSpace(item)); err == nil && !r.geometric {
			count += r.steps()
		}
	}
	return count
}

// expand writes out the numbers that an item stands for.
func expand(item string) ([]string, error) {
	if !strings.Contains(item, ":") {
		return []string{item}, nil
	}
	r, err := parseSpan(item)
	if err != nil {
		return nil, err
	}
	numbers, err := r.values()
	texts := make([]string, len(numbers))
	fractions, powers := strings.Contains(item, "/"), r.geometric && strings.ContainsAny(item, "eE")
	for i, number := range numbers {
		texts[i] = spell(number, fractions, powers)
	}
	return texts, err
}

func parseRats(texts []string) ([]*big.Rat, error) {
	numbers := make([]*big.Rat, len(texts))
	for i, text := range texts {
		var err error
		if numbers[i], err = precise.ParseRat(strings.TrimSpace(text)); err != nil {
			return nil, err
		}
	}
	return numbers, nil
}

// A span is a range.
type span struct {
	item           string // as typed
	from, to, step *big.Rat
	geometric      bool
}

func (r span) next(x *big.Rat) *big.Rat {
	if r.geometric {
		return new(big.Rat).Mul(x, r.step)
	}
	return new(big.Rat).Add(x, r.step)
}

// direction returns the sign of a step.
func (r span) direction() int { return r.next(r.from).Cmp(r.from) }

// parseSpan returns a range that is not empty and comes to an end.
func parseSpan(item string) (r span, err error) {
	parts := strings.Split(item, ":")
	if len(parts) != 2 && len(parts) != 3 {
		return r, notRange(item)
	}
	step, geometric := strings.CutPrefix(strings.TrimSpace(append(parts, "1")[2]), "x")
	numbers, err := parseRats([]string{parts[0], parts[1], step})
	if err != nil {
		return r, err
	}
	switch r = (span{item, numbers[0], numbers[1], numbers[2], geometric}); {
	case geometric && min(r.from.Sign(), r.to.Sign(), r.step.Sign()) <= 0:
		err = fmt.Errorf("the range %.40s multiplies: give ends and a factor above 0", item)
	case r.direction() == 0:
		err = fmt.Errorf("the range %.40s never moves: give another step", item)
	case r.from.Cmp(r.to) == r.direction():
		err = fmt.Errorf("the range %.40s is empty: write FROM:TO:STEP, with a step that leads from the first to the second", item)
	case len(parts) == 3 && r.from.Cmp(r.to) != 0 && r.next(r.from).Cmp(r.to) == r.direction():
		err = fmt.Errorf("the first step passes the end of the range %.40s: write FROM:TO:STEP, with the step last", item)
	case len(parts) == 2 && !new(big.Rat).Sub(r.to, r.from).IsInt():
		err = fmt.Errorf("steps of 1 miss the end of the range %.40s: write FROM:TO:STEP", item)
	}
	return r, err
}

func (r span) values() ([]*big.Rat, error) {
	if !r.geometric && r.steps() >= MaxValues {
		return nil, ErrTooManyRows
	}
	direction, limit := r.direction(), maxSumBits
	if r.geometric {
		limit = maxProductBits
	}
	var values []*big.Rat
	bits := 0
	for x := r.from; x.Cmp(r.to) != direction; x = r.next(x) {
		if bits += x.Num().BitLen() + x.Denom().BitLen(); bits > limit {
			return nil, fmt.Errorf("the numbers of the range %.40s are past the limit of %d bits in all: take larger steps or shorter numbers", r.item, limit)
		}
		values = append(values, x)
	}
	return values, nil
}

// steps returns the number of whole steps of a range that adds.
func (r span) steps() float64 {
	length := new(big.Rat).Sub(r.to, r.from)
	length.Quo(length, r.step)
	steps, _ := new(big.Int).Quo(length.Num(), length.Denom()).Float64()
	return steps
}

// spell writes x exactly, in the style of the range that it came from.
func spell(x *big.Rat, fractions, powers bool) string {
	if fractions || x.IsInt() && !powers {
		return x.RatString()
	}
	places, _ := x.FloatPrec() // finite, since sums and products of decimals are decimals
	plain := x.FloatString(places)
	if !powers {
		return plain
	}
	d, err := precise.ParseDecimal(plain)
	if err != nil {
		return plain // too long, which the caller's own reading reports
	}
	return scientific(d)
}

// scientific writes a number above 0 as in 2.5e-3, without final zeros.
func scientific(d precise.Decimal) string {
	digits := strings.TrimRight(d.Digits(), "0")
	return fmt.Sprintf("%se%d", strings.TrimSuffix(digits[:1]+"."+digits[1:], "."), d.Exponent())
}
