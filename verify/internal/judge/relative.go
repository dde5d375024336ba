package judge

// The relative error of an entry, and the tolerance that floating-point output needs.

import (
	"context"
	"errors"
	"fmt"
	"math"
	"math/big"
	"strings"
	"sync"

	"github.com/deeptail/deeptail/precise"
)

// relativeError returns claim/value − 1 to two proven digits. Where the two agree
// in 20 digits beyond the claim's, it returns a proven bound, such as <1e-30, and
// computes no further. It returns "" if the value is 0 and the claim is not.
func (v *value) relativeError(ctx context.Context, c claim) (text string, err error) {
	const spare = 20
	if v.Exact != nil && c.equalsExactly(v.Exact) {
		return "0", nil
	}
	least := min(c.digits()+spare, precise.MaxDigits)
	bound := fmt.Sprintf("1e-%d", least)
	limit, _ := precise.ParseDecimal(bound)
	_, err = v.refine(ctx, c.digits(), func(x precise.Ball) bool {
		gap := c.minus(x)
		if gap.IsZero() {
			text = "0"
			return true
		}
		ratio := gap.Quo(x)
		// An error of exactly 0.125 straddles a rounding tie for ever, and either neighbour serves.
		if d, settled := ratio.Round(2, precise.Nearest); settled || ratio.Accuracy() > 64 {
			text = d.String()
		} else if ratio.Abs().Less(limit.Ball(64)) {
			text = "<" + bound
		}
		return text != "" || x.IsZero() || atTie(x, c.digits())
	})
	return text, err
}

// ErrorSize returns the logarithm of the size of a relative error, as a
// [Judgement] has it, or −Inf if it is 0, a bound or absent.
func ErrorSize(text string) float64 {
	d, err := precise.ParseDecimal(text)
	if err != nil || d.Sign() == 0 {
		return math.Inf(-1)
	}
	return d.Log10()
}

// looksComputed reports whether a wrong claim may be the output of floating-point
// code: it has the digits of a float32 and is off in the last of them, or has
// nearly those of a float64 and has lost some. The size is that of its relative error.
func (v *value) looksComputed(ctx context.Context, c claim, size float64) bool {
	digits := c.digits()
	switch {
	case c.kind == fraction, c.kind == integer, math.IsInf(size, -1): // no relative tolerance admits an error in 0
		return false
	case c.kind == constant:
		digits = c.expression.roundedDigits()
	}
	return (digits >= 7 && size < -6.5 || digits >= 12 && size < -4) && !v.endsAgree(ctx, c)
}

// endsAgree reports whether a decimal has the right digits again at its end. That marks
// a typo, since a rounding error spoils every digit after the first that it spoils.
func (v *value) endsAgree(ctx context.Context, c claim) bool {
	const run = 5 // digits, before the last one, which may have been cut off
	given := c.dec.Digits()
	if c.kind != decimal {
		return false
	}
	right, err := v.round(ctx, len(given))
	if err != nil || len(right.Digits()) != len(given) {
		return false
	}
	last := len(given) - 1
	at, extra, _ := differences(given[:last], right.Digits()[:last])
	return extra != "" && at+len(extra)+run <= last
}

// advise names the least tolerance that passes the values which are wrong only in
// their last digits. A tolerance replaces the standard of every decimal, so it
// must also admit those that pass now.
func (k *checking) advise(ctx context.Context) error {
	var worst string
	computed, covered := 0, make([]bool, len(k.rows))
	for i, r := range k.rows {
		j := k.Judgements[i]
		if covered[i] = r.inexact && (j.Grade != Wrong || r.computed); !covered[i] {
			continue
		}
		if j.Grade == Wrong {
			computed++
		}
		if ErrorSize(j.RelativeError) > ErrorSize(worst) {
			worst = j.RelativeError
		}
	}
	d, err := precise.ParseDecimal(worst)
	if computed == 0 || err != nil || d.Exponent() > -4 {
		return nil
	}
	var flags []string
	if d.Exponent() < -13 {
		ulps, err := k.mostULPs(ctx, covered)
		if err != nil {
			return err
		}
		if k.wouldPass(ctx, Tolerance{ULPs: &ulps}) {
			flags = append(flags, fmt.Sprint("--ulps ", ulps))
		}
	}
	// The error was rounded to two digits, so one more in the first exceeds it.
	rtol := fmt.Sprintf("%ce%d", d.Digits()[0]+1, d.Exponent())
	if d.Digits()[0] == '9' {
		rtol = fmt.Sprintf("1e%d", d.Exponent()+1)
	}
	if r, ok := new(big.Rat).SetString(rtol); ok && k.wouldPass(ctx, Tolerance{Relative: r}) {
		flags = append(flags, "--rtol "+rtol)
	}
	if flags == nil {
		return nil
	}
	subject := fmt.Sprintf("%d wrong entries are", computed)
	if computed == 1 {
		subject = "1 wrong entry is"
	}
	k.Advice = fmt.Sprintf("%s off only in the last digits, as floating-point results are, and would pass with %s", subject, strings.Join(flags, " or "))
	return nil
}

// wouldPass judges the table again, and reports whether a tolerance passes the entries
// that look computed and fails none that passes now. The errors alone do not tell,
// because the tolerance also applies to polynomials and to the numbers beside a value.
func (k *checking) wouldPass(ctx context.Context, t Tolerance) bool {
	checker := k.Checker
	checker.Tolerance = t
	trial := checker.start(k.Listing)
	err := trial.forEach(ctx, func(ctx context.Context, i int) error {
		if grade := k.Judgements[i].Grade; grade != Correct && grade != Truncated && !k.rows[i].computed {
			return nil
		}
		if err := trial.grade(ctx, i); err != nil || trial.Judgements[i].Grade == Correct {
			return err
		}
		return errors.New("the entry fails")
	}, nil)
	return err == nil
}

// mostULPs returns the greatest distance in float64 steps among the chosen entries.
func (k *checking) mostULPs(ctx context.Context, chosen []bool) (most uint64, err error) {
	var mu sync.Mutex
	err = k.forEach(ctx, func(ctx context.Context, i int) error {
		if !chosen[i] {
			return nil
		}
		truth, err := k.truthAt(ctx, k.Entries[i].Parameters)
		if err != nil {
			return err
		}
		c, err := readClaim(ctx, k.rows[i].measured)
		if err != nil {
			return err
		}
		distance, _, err := newValue(truth, k.Digits).ulps(ctx, c)
		mu.Lock()
		defer mu.Unlock()
		most = max(most, distance)
		return err
	}, nil)
	return most, err
}
