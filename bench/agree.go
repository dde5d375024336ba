//go:build linux

package main

import (
	"encoding/csv"
	"fmt"
	"math"
	"math/big"
	"os/exec"
	"slices"
	"strconv"
	"strings"

	"github.com/deeptail/deeptail/precise"
)

// agree compares the value column of deeptail's CSV with a peer's lines.
func agree(ours, theirs string, same func(ours, theirs string) bool) error {
	rows, err := csv.NewReader(strings.NewReader(ours)).ReadAll()
	if err != nil {
		return err
	}
	lines := strings.Split(strings.TrimSpace(strings.ReplaceAll(theirs, " E", "e")), "\n")
	if len(rows) != len(lines)+1 {
		return fmt.Errorf("deeptail gave %d values and its peer %d", len(rows)-1, len(lines))
	}
	column := slices.Index(rows[0], "value")
	if column < 0 {
		return fmt.Errorf("deeptail gave the columns %q, without value", rows[0])
	}
	for i, line := range lines {
		if value := rows[i+1][column]; !same(value, line) {
			return fmt.Errorf("value %d: deeptail gave %.60s and its peer %.60s", i+1, value, line)
		}
	}
	return nil
}

// nineDigits is the agreement asked of a peer that works in float64.
func nineDigits(ours, theirs string) bool {
	a, errA := strconv.ParseFloat(ours, 64)
	b, errB := strconv.ParseFloat(theirs, 64)
	return errA == nil && errB == nil && math.Abs(b/a-1) <= 1e-9
}

// samePolynomial has PARI/GP compare the two, since the terms come in different orders.
// In CSV, an apostrophe keeps a spreadsheet from taking -a2 for a formula.
func samePolynomial(ours, theirs string) bool {
	gp := exec.Command("gp", "--quiet", "--fast", "--stacksize", "100M")
	gp.Stdin = strings.NewReader(fmt.Sprintf("print((%s) == (%s))\n", strings.TrimPrefix(ours, "'"), theirs))
	answer, err := gp.Output()
	return err == nil && string(answer) == "1\n"
}

// everyDigit wants fractions equal, and decimals within one unit of deeptail's last digit.
func everyDigit(ours, theirs string) bool {
	if ours == theirs {
		return true
	}
	a, errA := precise.ParseDecimal(ours)
	b, errB := precise.ParseDecimal(theirs)
	if errA != nil || errB != nil || !strings.Contains(ours, ".") {
		return false
	}
	unit, err := precise.ParseRat(fmt.Sprintf("1e%d", a.Exponent()-int64(len(a.Digits()))+1))
	gap := new(big.Rat).Sub(a.Rat(), b.Rat())
	return err == nil && gap.Abs(gap).Cmp(unit) <= 0
}
