//go:build linux

package main

import (
	"encoding/csv"
	"fmt"
	"math/big"
	"slices"
	"strings"

	"github.com/deeptail/deeptail/precise"
)

// agree compares the value column of deeptail's CSV with a peer's lines. Fractions
// must be equal, and decimals within one unit of deeptail's last digit.
func agree(ours, theirs string) error {
	rows, err := csv.NewReader(strings.NewReader(ours)).ReadAll()
	if err != nil {
		return err
	}
	lines := strings.Fields(strings.ReplaceAll(theirs, " E", "e"))
	if len(lines) == 0 || len(rows) != len(lines)+1 {
		return fmt.Errorf("deeptail gave %d values and its peer %d", len(rows)-1, len(lines))
	}
	column := slices.Index(rows[0], "value")
	for i, line := range lines {
		if value := rows[i+1][column]; value != line && !withinOneUnit(value, line) {
			return fmt.Errorf("value %d: deeptail gave %.60s and its peer %.60s", i+1, value, line)
		}
	}
	return nil
}

func withinOneUnit(ours, theirs string) bool {
	a, errA := precise.ParseDecimal(ours)
	b, errB := precise.ParseDecimal(theirs)
	if errA != nil || errB != nil || !strings.Contains(ours, ".") {
		return false
	}
	unit, err := precise.ParseRat(fmt.Sprintf("1e%d", a.Exponent()-int64(len(a.Digits()))+1))
	gap := new(big.Rat).Sub(a.Rat(), b.Rat())
	return err == nil && gap.Abs(gap).Cmp(unit) <= 0
}
