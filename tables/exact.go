package tables

import (
	"cmp"
	"errors"
	"fmt"
	"math/big"
	"strconv"
	"strings"

	"github.com/deeptail/deeptail/precise"
	"github.com/deeptail/deeptail/tables/internal/layout"
	"github.com/deeptail/deeptail/tables/internal/numeral"
	"github.com/deeptail/deeptail/tables/internal/scan"
)

// Limits on numbers that are read as exact rationals, where an exponent counts
// as the digits that it stands for.
const (
	maxNumberDigits = 200_000
	maxTotalDigits  = 50_000_000
	maxIndex        = scan.MaxRows
)

// An exactReader turns cells into rationals.
type exactReader struct {
	*layout.Table
	masses bool // refuse negative numbers
	digits int  // so far
}

func newExactReader(t *layout.Table, masses bool) *exactReader {
	t.WeighMarks(nil)
	return &exactReader{Table: t, masses: masses}
}

func (e *exactReader) number(row scan.Row, column int) (*big.Rat, error) {
	text := numeral.Forms(row.Cell(column))[0]
	plain, err := e.Number(text, row.Line, column)
	switch {
	case err != nil:
		return nil, err
	case row.Fault != "":
		return nil, scan.Errorf(row.Line, "%s; complete or remove it", row.Fault)
	case text == "":
		return nil, scan.Errorf(row.Line, "column %s is empty; give a number, or 0", columnTitle(e.Table, column))
	}
	var r *big.Rat
	var digits int
	if plain != "" {
		r, digits, err = exactValue(plain)
	} else if r, digits, err = formulaValue(text); row.Unread != "" || errors.Is(err, errNotRational) {
		return nil, scan.Errorf(row.Line, "%.40q is not a number; write it like 12, 0.25 or 1/4", text)
	}
	switch e.digits += digits; {
	case err != nil:
		return nil, scan.Errorf(row.Line, "%v", err)
	case e.digits > maxTotalDigits:
		return nil, scan.Errorf(row.Line, "the numbers are past the limit of %d digits in all; give fewer or shorter ones", maxTotalDigits)
	case e.masses && r.Sign() < 0:
		return nil, scan.Errorf(row.Line, "%.40s is negative; a count or a probability is 0 or more", cmp.Or(plain, text))
	}
	return r, nil
}

func (e *exactReader) index(row scan.Row, column int) (int, error) {
	plain, err := e.Number(row.Cell(column), row.Line, column)
	if err != nil {
		return 0, err
	}
	n, err := strconv.Atoi(parameter(row.Cell(column), plain))
	if err != nil && !errors.Is(err, strconv.ErrRange) || n < 0 {
		return 0, scan.Errorf(row.Line, "%.40q in column %s is not an index; give a whole number from 0", row.Cell(column), columnTitle(e.Table, column))
	}
	if n > maxIndex {
		return 0, scan.Errorf(row.Line, "index %.40s is past the limit of %d; cut the table short", plain, maxIndex)
	}
	return n, nil
}

// exactValue returns a plainly spelled number, and about how many digits it has.
func exactValue(plain string) (r *big.Rat, digits int, err error) {
	hex, marker := strings.Contains(plain, "x"), "e"
	if hex {
		marker = "p"
	}
	_, power, _ := strings.Cut(plain, marker)
	exponent, _ := strconv.ParseInt(power, 10, 24) // saturates well past the limit
	if digits = len(plain) + int(max(exponent, -exponent)); digits > maxNumberDigits {
		return nil, 0, fmt.Errorf("%.40s is past the limit of %d digits for an exact number; round it", plain, maxNumberDigits)
	}
	if hex {
		r, _ = new(big.Rat).SetString(plain)
		return r, digits, nil
	}
	r, err = precise.ParseRat(plain)
	return r, digits, err
}
