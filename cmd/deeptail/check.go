package main

import (
	"context"
	"errors"
	"fmt"
	"io"
	"slices"
	"strconv"
	"strings"

	"github.com/deeptail/deeptail/cmd/deeptail/internal/audit"
	"github.com/deeptail/deeptail/cmd/deeptail/internal/param"
	"github.com/deeptail/deeptail/tables"
	"github.com/deeptail/deeptail/verify"
)

// checkOptions are the flags that check has besides those of its quantity.
var checkOptions = []string{"column", "array", "lines", "rtol", "ulps", "digits", "format", "output"}

func (call *invocation) check(ctx context.Context, words []string) error {
	if len(words) < 2 || isCommand(words[0]) && !isCommand(words[1]) {
		return errors.New("check: needs a file and then a quantity, as in deeptail check table.csv coeffs b")
	}
	a, err := call.audit(words[1:])
	if err != nil {
		return err
	}
	format, err := call.format()
	if err != nil {
		return err
	}
	if format == tables.BFile {
		return errors.New("--format: a b-file has no place for verdicts: use table, csv or json")
	}
	sheet, err := call.open(words[0])
	if err != nil {
		return err
	}
	meter := call.startMeter("check", "entries")
	defer meter.stop()
	a.Checker.Progress = meter.report
	checked, err := a.Judge(ctx, sheet)
	if err != nil {
		return err
	}
	call.remarks.add(a.Remarks()...)
	if err := call.publish(ctx, meter, call.verdicts(checked, format)); err != nil || checked.Passed() {
		return err
	}
	return errWrong
}

func isCommand(word string) bool {
	_, err := findCommand(word)
	return err == nil
}

func (call *invocation) audit(words []string) (*audit.Audit, error) {
	session, err := call.session(words)
	if err != nil {
		return nil, err
	}
	allowed := flagsOf(session.Quantity, checkOptions...)
	if session.Takes(param.Method) {
		allowed = append(allowed, "compare") // to judge the errors that it writes
	}
	if err := call.allowFor(session.Quantity, allowed); err != nil {
		return nil, err
	}
	a := &audit.Audit{Session: session, Compare: call.given("compare")}
	if a.Part, err = call.part(); err != nil {
		return nil, err
	}
	if a.Flags, err = call.grid(); err != nil {
		return nil, err
	}
	if a.Checker.Digits, err = call.digits(); err != nil {
		return nil, err
	}
	a.Checker.Tolerance, err = call.tolerance()
	return a, err
}

// part returns what the flags pick from the file.
func (call *invocation) part() (tables.Query, error) {
	part := tables.Query{Column: call.option("column"), Array: call.option("array")}
	lines := call.option("lines")
	if lines == "" {
		return part, nil
	}
	first, last, isRange := strings.Cut(lines, ":")
	if !isRange {
		last = first
	}
	ok := lines != ":"
	number := func(text string) int {
		n, err := strconv.Atoi(text)
		ok = ok && (text == "" || err == nil && n > 0)
		return n
	}
	if part.FirstLine, part.LastLine = number(first), number(last); !ok || last != "" && part.LastLine < part.FirstLine {
		return part, fmt.Errorf("--lines: %.40s is no range of lines: give the first and the last, counted from 1, as in --lines 12:40", lines)
	}
	return part, nil
}

func (call *invocation) tolerance() (t verify.Tolerance, err error) {
	rtol, ulps := call.option("rtol"), call.option("ulps")
	switch {
	case rtol != "" && ulps != "":
		return t, errors.New("--ulps: does not go with --rtol: give one of them")
	case rtol != "":
		if t.Relative, err = param.ParseNumber(rtol); err != nil || t.Relative.Sign() <= 0 {
			return t, fmt.Errorf("--rtol: %.40s is no tolerance: give one number above 0, such as 1e-12", rtol)
		}
	case ulps != "":
		v, err := param.ParseWhole(ulps, 0)
		if err != nil {
			return t, fmt.Errorf("--ulps: %w", err)
		}
		t.ULPs = new(uint64(v.Int()))
	}
	return t, nil
}

// verdicts returns the judged table. Its remarks and summary follow it in the
// terminal format, and otherwise go to standard error, apart from the data.
func (call *invocation) verdicts(checked *verify.Checked, format tables.Format) document {
	d := call.tableDocument(checked.Table(format), format)
	closing := append(slices.Clip(checked.Remarks), checked.Summary())
	if format != tables.Terminal {
		call.remarks.add(closing...)
		return d
	}
	if d.path != "" {
		call.remarks.add(checked.Summary())
	}
	table := d.render
	d.render = func(w io.Writer) error {
		err := table(w)
		for _, line := range closing {
			fmt.Fprintln(w, oneLine(line))
		}
		return err
	}
	return d
}
