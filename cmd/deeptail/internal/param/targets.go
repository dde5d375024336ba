package param

// Targets for a probability, in their three forms: a probability, a percentile and a deadline.

import (
	"errors"
	"fmt"
	"math/big"
	"strings"

	"github.com/deeptail/deeptail/precise"
)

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

// parseTailProbability remarks on a target above 1/2, which is more often meant as a percentile.
func parseTailProbability(text string) (*Value, error) {
	v, err := parseProbability(text)
	if err != nil || len(text) > 40 || strings.ContainsAny(text, "eE") {
		return v, err
	}
	if r, err := precise.ParseRat(text); err == nil && r.Cmp(big.NewRat(1, 2)) > 0 {
		v.Remark = fmt.Sprintf("%s is the probability of exceeding the value: if you meant that of staying within it, give --percentile %s",
			text, spell(r.Mul(r, hundred()), strings.Contains(text, "/"), false))
	}
	return v, nil
}

// parsePercentile reads a percentage Q as the target 1 − Q/100 for a tail.
func parsePercentile(text string) (*Value, error) {
	q, err := precise.ParseRat(text)
	if err != nil {
		return nil, err
	}
	if q.Sign() <= 0 || q.Cmp(hundred()) >= 0 {
		return nil, fmt.Errorf("%.40s is no percentile: give a number above 0 and below 100, such as 99.9", text)
	}
	tail := new(big.Rat).Sub(hundred(), q)
	v := &Value{Text: text, Numbers: []*big.Rat{q}, Target: precise.Exactly(tail.Quo(tail, hundred()))}
	if q.Cmp(big.NewRat(1, 2)) >= 0 && q.Cmp(big.NewRat(1, 1)) < 0 {
		v.Remark = fmt.Sprintf("%.40s is taken in per cent: if you meant a fraction of 1, give %.40s",
			text, spell(new(big.Rat).Mul(q, hundred()), strings.Contains(text, "/"), false))
	}
	return v, nil
}
