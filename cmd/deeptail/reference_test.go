package main

import (
	"bytes"
	"cmp"
	"encoding/json"
	"math"
	"math/big"
	"os"
	"slices"
	"strconv"
	"strings"
	"testing"
)

// runLine runs a command line that needs no quotes, in this process.
func runLine(t *testing.T, line string) (status int, stdout, stderr string) {
	var out, err strings.Builder
	status = run(t.Context(), strings.Fields(line), console{new(bytes.Buffer), &out, &err})
	return status, out.String(), err.String()
}

// rowsOf returns the rows of a command line that must succeed.
func rowsOf(t *testing.T, line string) (rows []map[string]string) {
	t.Helper()
	status, stdout, stderr := runLine(t, line+" --format json")
	if err := json.Unmarshal([]byte(stdout), &rows); status != exitDone || err != nil || len(rows) == 0 {
		t.Fatalf("%s: exit status %d, %s%v", line, status, stderr, err)
	}
	return rows
}

func cutExponent(t *testing.T, number string) (significand string, exponent int) {
	t.Helper()
	significand, text, _ := strings.Cut(number, "e")
	exponent, err := strconv.Atoi(cmp.Or(text, "0"))
	if err != nil {
		t.Fatal(err)
	}
	return significand, exponent
}

// scaled returns number/10^power.
func scaled(t *testing.T, number string, power int) *big.Rat {
	t.Helper()
	significand, exponent := cutExponent(t, number)
	r, ok := new(big.Rat).SetString(significand + "e" + strconv.Itoa(exponent-power))
	if !ok {
		t.Fatalf("%q is no number near 1e%d", number, power)
	}
	return r
}

// expectRow compares the value of a row, its bounds and its float64 with a
// number of 40 digits, which is written as in 1.5e-3.
func expectRow(t *testing.T, row map[string]string, digits int, want string) {
	t.Helper()
	_, power := cutExponent(t, want)
	minus := func(a, b string) *big.Rat { return new(big.Rat).Sub(scaled(t, a, power), scaled(t, b, power)) }
	units := func(n string) *big.Rat { return scaled(t, n, digits-1) }
	slack := scaled(t, "1", 39)
	if off := minus(row["value"], want); off.Abs(off).Sub(off, slack).Cmp(units("0.5")) > 0 {
		t.Errorf("the value is %s, want %s", row["value"], want)
	}
	width := units("2")
	if scaled(t, row["upper"], power+1).Cmp(big.NewRat(1, 1)) >= 0 { // the bounds straddle a power of ten
		width = units("20")
	}
	if minus(row["lower"], want).Cmp(slack) > 0 || minus(want, row["upper"]).Cmp(slack) > 0 || minus(row["upper"], row["lower"]).Cmp(width) > 0 {
		t.Errorf("%s to %s is no tight enclosure of %s", row["lower"], row["upper"], want)
	}
	got, err := strconv.ParseFloat(row["float64"], 64)
	if nearest, _ := strconv.ParseFloat(want, 64); err != nil || got != nearest {
		t.Errorf("the float64 is %s, want %x", row["float64"], nearest)
	}
}

func TestReferenceValues(t *testing.T) {
	data, err := os.ReadFile("testdata/reference.txt")
	if err != nil {
		t.Fatal(err)
	}
	for _, line := range strings.Split(strings.TrimSpace(string(data)), "\n")[1:] {
		arguments, want, _ := strings.Cut(strings.TrimSpace(line), " = ")
		t.Run(arguments, func(t *testing.T) {
			t.Parallel()
			expectRow(t, rowsOf(t, arguments+" --digits 30")[0], 30, want)
		})
	}
}

// The values are closed forms, evaluated by PARI/GP.
func TestBoundsAtTheEdges(t *testing.T) {
	for arguments, want := range map[string]string{
		"clr --load 0.8 --buffer 50 --method heavy":               "4.074071952668972172536891376818756322103e-11",
		"clr --load 0.8 --buffer 1600 --method heavy":             "1.545213059209301076816120443143300945459e-311",
		"clr --load 0.8 --buffer 1664 --method heavy":             "6.088449453371455031993842049205276745067e-324",
		"clr --load 0.8 --buffer 1e6 --method heavy":              "1.883709303950414354760204213631845343162e-193821",
		"pole --load 1e-400":                                      "9.278669255208986529957701205849516109144e402",
		"tail --law erlang:10 --at 40":                            "3.925932226286188194712801227387990784194e-9",
		"tail --law erlang:10 --at 40 --method chernoff":          "9.812178862174554926524223689461550803801e-8",
		"tail --law erlang:1 --at 1e-30":                          "9.999999999999999999999999999990000000000e-1",
		"tail --arrivals geometric --load 1/2 --of system --at 2": "1.250000000000000000000000000000000000000e-1",
		"maxload --of system --at 0 --prob 1/3":                   "3.333333333333333333333333333333333333333e-1",
	} {
		t.Run(arguments, func(t *testing.T) {
			for _, digits := range []int{1, 2, 20} {
				expectRow(t, rowsOf(t, arguments+" --digits "+strconv.Itoa(digits))[0], digits, want)
			}
		})
	}
}

// Rows of a sweep share their work, in an order that depends on the cores.
func TestSweepEqualsItsRows(t *testing.T) {
	for _, sweep := range []string{
		"clr --load 0.7,1.1 --servers 1,2 --buffer 30,3,12",
		"tail --load 0.5,0.9 --service 1,3 --of queue,wait --at 400,0,7",
		"pmf --load 0.6 --high-share 0.3,0.7 --class high,low --of system,delay --at 20,2",
		"coeffs s --series exp(x) --shift 0,2 --k 1,3 --n 9,4",
	} {
		command := strings.Fields(sweep[:strings.Index(sweep, "--")])
		for _, row := range rowsOf(t, sweep) {
			line := strings.Join(command, " ")
			for word := range strings.FieldsSeq(sweep) {
				if name, ok := strings.CutPrefix(word, "--"); ok {
					line += " " + word + " " + row[name]
				}
			}
			if alone := rowsOf(t, line)[0]["value"]; alone != row["value"] {
				t.Errorf("%s gives %s alone, and %s in a sweep", line, alone, row["value"])
			}
		}
	}
}

// The float64 root differs between processors, so that no transcript can show it.
func TestUlpsOfThePole(t *testing.T) {
	rows := rowsOf(t, "pole --load 0.05:0.95:0.05 --method float64 --compare")
	for pair := range slices.Chunk(rows, 2) {
		polished, errA := strconv.ParseFloat(pair[0]["float64"], 64)
		found, errB := strconv.ParseFloat(pair[1]["float64"], 64)
		steps := 0
		for x := found; x != polished && steps < 100; x = math.Nextafter(x, polished) {
			steps++
		}
		if errA != nil || errB != nil || pair[1]["ulps"] != strconv.Itoa(steps) {
			t.Errorf("%d steps lie between %v and %v", steps, pair[0], pair[1])
		}
	}
}
