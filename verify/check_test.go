package verify_test

import (
	"context"
	"fmt"
	"log"
	"math/big"
	"os"
	"strconv"
	"strings"
	"testing"

	"github.com/deeptail/deeptail/tables"
	"github.com/deeptail/deeptail/verify"
)

// checkReciprocals judges a table of 1/n.
func checkReciprocals(file string) *verify.Checked {
	sheet, err := tables.Read("mine.csv", strings.NewReader(file))
	if err != nil {
		log.Fatal(err)
	}
	listing, err := sheet.Entries(tables.Query{Parameters: []string{"n"}})
	if err != nil {
		log.Fatal(err)
	}
	checker := verify.Checker{Index: "n", Truth: func(_ context.Context, parameters []string) (verify.Truth, error) {
		n, err := strconv.ParseInt(parameters[0], 10, 64)
		return verify.Truth{Exact: big.NewRat(1, max(n, 1))}, err
	}}
	checked, err := checker.Check(context.Background(), listing)
	if err != nil {
		log.Fatal(err)
	}
	return checked
}

func ExampleChecker() {
	sheet, err := tables.Read("mine.csv", strings.NewReader("n,value\n5,1/5\n6,0.1666\n7,0.148257\n"))
	if err != nil {
		log.Fatal(err)
	}
	listing, err := sheet.Entries(tables.Query{Parameters: []string{"n"}})
	if err != nil {
		log.Fatal(err)
	}
	reciprocal := func(_ context.Context, parameters []string) (verify.Truth, error) {
		r, ok := new(big.Rat).SetString("1/" + parameters[0])
		if !ok {
			return verify.Truth{}, fmt.Errorf("n = %s has no reciprocal", parameters[0])
		}
		return verify.Truth{Exact: r}, nil
	}
	checked, err := verify.Checker{Truth: reciprocal, Index: "n"}.Check(context.Background(), listing)
	if err != nil {
		log.Fatal(err)
	}
	if err := checked.Table(tables.Terminal).Write(os.Stdout, tables.Terminal); err != nil {
		log.Fatal(err)
	}
	fmt.Println(checked.Summary())
	// Output:
	// n  given     value  verdict    right-digits  relative-error  line  note
	// 5  1/5       1/5    correct    all           0                  2
	// 6  0.1666    1/6    truncated  4             -4.0e-4            3
	// 7  0.148257  1/7    wrong      2             0.038              4  digits 3 and 4 are swapped; should be 0.142857
	// 3 entries: 1 correct, 1 truncated, 1 wrong; worst relative error: 0.038 on line 4
}

func TestCheckedPassed(t *testing.T) {
	for _, c := range []struct {
		rows, summary string
		passed        bool
	}{
		{"2,1/2,0.5\n3,1/3,\n5,,0.2\n", "3 entries: 3 correct, 0 wrong; missing: n = 4", true},
		{"6,1/6,0.166\n", "1 entry: 0 correct, 1 truncated, 0 wrong", true},
		{"6,1/6,0.165\n", "1 entry: 0 correct, 1 wrong; worst relative error: -0.010 on line 2", false},
		{"6,1/7,0.167\n", "1 entry: 0 correct, 1 wrong; worst relative error: -0.14 on line 2", false},
		{"2,1/2,\n3,oops,\n4,1/,\n5,1/5,\n6,x,\n", "5 entries: 2 correct, 0 wrong, 3 unjudged; unjudged: lines 3 to 4, 6", false},
		{"2,1/2,\n3,,\n", "2 entries: 1 correct, 0 wrong, 1 incomplete", false},
		{"2,,\n2,1/2,\n", "2 entries: 1 correct, 0 wrong, 1 incomplete; repeated: n = 2", true},
	} {
		checked := checkReciprocals("n,value,decimal\n" + c.rows)
		if checked.Summary() != c.summary || checked.Passed() != c.passed {
			t.Errorf("%q: got %q, %v, want %q, %v", c.rows, checked.Summary(), checked.Passed(), c.summary, c.passed)
		}
	}
}

func TestOnlyTheTerminalAbridges(t *testing.T) {
	const long = "12345678901234567890/24691357802469135780"
	checked := checkReciprocals("n,value,decimal\n2," + long + ",0.5\n")
	for f, want := range map[tables.Format]string{tables.CSV: long + " = 0.5", tables.Terminal: "123456…7890/246913…5780 = 0.5"} {
		if got := checked.Table(f).Rows[0][1].String(); got != want {
			t.Errorf("%s: got %s, want %s", f, got, want)
		}
	}
}
