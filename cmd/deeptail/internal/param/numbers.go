package param

// Numbers, lists and ranges. A list joins items with commas. An item is a
// number or an inclusive range FROM:TO[:STEP], where a STEP of xF multiplies by F.

import (
	"fmt"
	"math"
	"math/big"
	"strings"

	"github.com/deeptail/deeptail/precise"
)

// maxRangeBits bounds the size of all the values of one range together.
const maxRangeBits = 1 << 27

var errTooManyValues = fmt.Errorf("more values than the limit of %d rows: take larger steps or split the sweep", MaxValues)

// parseList reads a list, using one for each number in it.
func parseList(text string, one func(text string) (*Value, error)) ([]*Value, error) {
	var values []*Value
	for item := range strings.SplitSeq(text, ",") {
		texts, err := expand(strings.TrimSpace(item))
		if err != nil {
			return nil, err
		}
		if len(values)+len(texts) > MaxValues {
			return nil, errTooManyValues
		}
		for _, text := range texts {
			v, err := one(text)
			if err != nil {
				return nil, err
			}
			values = append(values, v)
		}
	}
	return values, nil
}

// expand writes out the numbers that an item stands for.
func expand(item string) ([]string, error) {
	parts := strings.Split(item, ":")
	switch len(parts) {
	case 1:
		return parts, nil
	case 2:
		parts = append(parts, "1")
	case 3:
	default:
		return nil, fmt.Errorf("%.40q is not a range: write FROM:TO or FROM:TO:STEP", item)
	}
	var geometric bool
	parts[2], geometric = strings.CutPrefix(strings.TrimSpace(parts[2]), "x")
	numbers, err := parseRats(parts)
	if err != nil {
		return nil, err
	}
	r := span{item: item, from: numbers[0], to: numbers[1], step: numbers[2], geometric: geometric}
	if numbers, err = r.values(); err != nil {
		return nil, err
	}
	texts := make([]string, len(numbers))
	fractions, powers := strings.Contains(item, "/"), geometric && strings.ContainsAny(item, "eE")
	for i, number := range numbers {
		texts[i] = spell(number, fractions, powers)
	}
	return texts, nil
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

func (r span) values() ([]*big.Rat, error) {
	direction := r.next(r.from).Cmp(r.from)
	switch {
	case r.geometric && min(r.from.Sign(), r.to.Sign(), r.step.Sign()) <= 0:
		return nil, fmt.Errorf("the range %.40s multiplies: give ends and a factor above 0", r.item)
	case direction == 0:
		return nil, fmt.Errorf("the range %.40s never moves: give another step", r.item)
	case r.from.Cmp(r.to) == direction:
		return nil, fmt.Errorf("the range %.40s is empty: swap its ends, or give a step that leads from the first to the second", r.item)
	case strings.Count(r.item, ":") == 1 && !new(big.Rat).Sub(r.to, r.from).IsInt():
		return nil, fmt.Errorf("steps of 1 miss the end of the range %.40s: write FROM:TO:STEP", r.item)
	case !r.geometric && r.steps() >= MaxValues:
		return nil, errTooManyValues
	}
	var values []*big.Rat
	bits := 0
	for x := r.from; x.Cmp(r.to) != direction; x = r.next(x) {
		if bits += x.Num().BitLen() + x.Denom().BitLen(); bits > maxRangeBits {
			return nil, fmt.Errorf("the numbers of the range %.40s are past the limit of %d bits in all: take larger steps or shorter numbers", r.item, maxRangeBits)
		}
		values = append(values, x)
	}
	return values, nil
}

// steps returns the number of whole steps of a range that adds.
func (r span) steps() float64 {
	length := new(big.Rat).Sub(r.to, r.from)
	steps, _ := length.Quo(length, r.step).Float64()
	return math.Floor(steps)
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
	digits := strings.TrimRight(d.Digits(), "0")
	return fmt.Sprintf("%se%d", strings.TrimSuffix(digits[:1]+"."+digits[1:], "."), d.Exponent())
}
