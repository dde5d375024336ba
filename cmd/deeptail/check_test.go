package main

import (
	"encoding/csv"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/deeptail/deeptail/cmd/deeptail/internal/quantity"
	"github.com/deeptail/deeptail/tables"
)

// roundTrips has a quantity and its flags for each kind of row that deeptail
// writes.
var roundTrips = [][2]string{
	{"clr", "--load 0.8 --buffer 50,1000000"},
	{"clr", "--load 0.8 --buffer 50 --compare"},
	{"clr", "--arrivals pmf:4/5,1/10,0,0,0,1/10 --buffer 10:11 --digits 4"},
	{"clr", "--time continuous --service-law erlang:2 --load 2/3 --buffer 30"},
	{"pmf", "--load 0.8 --of delay --at 0:2"},
	{"pmf", "--load 0.7 --high-share 0.5 --class high,low --of delay --at 3 --method asymptotic,exact"},
	{"tail", "--link-loads 0.5,0.125 --of queue --at 1:2"},
	{"tail", "--time continuous --load 0.9 --of wait --at 1/3,1.125"},
	{"tail", "--law exponentials:1,2,3 --at 4 --method saddle --terms 1:2 --compare"},
	{"mean", "--load 0.8 --of system,wait"},
	{"variance", "--links 3 --load 0.8 --of queue"},
	{"correlation", "--arrivals binomial:16 --load 0.8 --high-share 0.25,0.5"},
	{"pole", "--load 0.999999 --compare"},
	{"pole", "--arrivals binomial:16 --load 0.5,0.8 --high-share 0.8"},
	{"roots", "--load 0.8 --servers 4"},
	{"delay testdata/help/histogram.csv", "--servers 2"},
	{"coeffs b", "--n 1:4"},
	{"coeffs c", "--n 0:3 --digits 3"},
	{"coeffs g", "--load 1e-100 --n 3:4"},
	{"coeffs s", "--series compose(-LOG(1-x),x+x^2) --k 1:2 --n 2:3"},
	{"series sin(x)", "--n 0:3"},
	{"series revert(x+a*x^2+b*x^3)", "--n 1:4"},
	{"series revert(erf(x))", "--n 0:3 --digits 8"},
	{"series 1/(exp(x)-1)", "--n=-1:1"},
	{"series tan(t)", "--var t --power 2*n+1 --egf --part numerator --n 0:3"},
	{"coeffs s", "--k 2:3 --n 5:6"},
	{"coeffs g", "--symbolic --n 1:4"},
	{"clr", "--arrivals onoff:4 --burst 5,8/7 --peak 0.9 --load 0.5 --buffer 20 --compare"},
	{"servers", "--rate 2.5,4 --of wait --at 1 --percentile 99.9"},
	{"clr", "--time continuous --service-law exponential --rate 10 --servers 12,14 --waiting 0"},
	{"buffer", "--load 0.8 --clr 1e-10,1e-1000 --compare"},
	{"quantile", "--load 0.7 --servers 2 --service 5 --of delay --prob 1e-6"},
	{"maxload", "--buffer 20 --clr 1e-4 --digits 5"},
	{"maxload", "--high-share 0.5 --high-delay 4,1e-2 --low-delay 9,0.125 --digits 3"},
}

// piped runs a command line on some input.
func piped(t *testing.T, input string, line ...string) (status int, out, remarks string) {
	t.Helper()
	var stdout, stderr strings.Builder
	status = run(t.Context(), strings.Fields(strings.Join(line, " ")), console{strings.NewReader(input), &stdout, &stderr})
	return status, stdout.String(), stderr.String()
}

func written(t *testing.T, c [2]string, f tables.Format) string {
	t.Helper()
	status, out, remarks := piped(t, "", c[0], c[1], "--format", string(f))
	if status != exitDone && (f != tables.BFile || !strings.Contains(remarks, "b-file")) {
		t.Fatalf("%s as %s: %s", c, f, remarks)
	}
	return out
}

func TestWhatIsWrittenPassesCheck(t *testing.T) {
	for _, q := range quantity.All() {
		if !slices.ContainsFunc(roundTrips, func(c [2]string) bool { return strings.HasPrefix(c[0], q.Name) }) {
			t.Errorf("no round trip for %s", q.Name)
		}
	}
	for _, c := range roundTrips {
		for _, f := range tables.Formats() {
			file := written(t, c, f)
			if file == "" {
				continue
			}
			// The other formats carry all the parameters.
			flags := regexp.MustCompile(`--compare`).FindString(c[1])
			if f == tables.BFile || f == tables.Terminal {
				flags = c[1]
			}
			status, out, remarks := piped(t, file, "check -", c[0], flags)
			if status != exitDone || strings.Contains(out, "not judged") || strings.Contains(out, "truncated") {
				t.Errorf("%s as %s: status %d\n%s%s%s", c, f, status, file, out, remarks)
			}
		}
	}
}

func TestTwoWayTablesPassCheck(t *testing.T) {
	for _, c := range [][2]string{
		{"clr", "--load 0.7,0.8 --buffer 10,20 --pivot load"},
		{"clr", "--load 0.8 --buffer 10,20 --pivot method --compare"},
		{"tail", "--load 0.8 --of wait,system --at 1:2 --pivot of"},
		{"coeffs s", "--k 1:2 --n 2:3 --pivot k"},
	} {
		for _, f := range []tables.Format{tables.Terminal, tables.CSV, tables.JSON, tables.LaTeX, tables.Markdown} {
			file := written(t, c, f)
			status, out, remarks := piped(t, file, "check -", c[0])
			if status != exitDone || strings.Contains(out, "not judged") || !regexp.MustCompile(`(?m)^([4-9]|\d\d) entries`).MatchString(out) {
				t.Errorf("%s as %s: status %d\n%s%s%s", c, f, status, file, out, remarks)
			}
		}
	}
}

// spoil changes the first significant digit of a number by five.
func spoil(number string) string {
	i := max(strings.IndexAny(number, "123456789"), 0)
	return number[:i] + string('0'+(number[i]-'0'+5)%10) + number[i+1:]
}

func TestAnyChangedResultFailsCheck(t *testing.T) {
	for _, c := range roundTrips {
		rows, err := csv.NewReader(strings.NewReader(written(t, c, tables.CSV))).ReadAll()
		if err != nil {
			t.Fatal(err)
		}
		last := rows[len(rows)-1]
		for j := slices.Index(rows[0], "value"); j < len(last); j++ {
			right := last[j]
			if right == "" || strings.Trim(right[:1], "-0123456789") != "" {
				continue
			}
			last[j] = spoil(right)
			var file strings.Builder
			_ = csv.NewWriter(&file).WriteAll(rows)
			last[j] = right
			if status, out, remarks := piped(t, file.String(), "check -", c[0], c[1]); status != exitWrong || !strings.Contains(out, " 1 wrong") {
				t.Errorf("%s with a wrong %s: status %d\n%s%s", c, rows[0][j], status, out, remarks)
			}
		}
	}
}

func TestAChangedDigitFailsInEveryFormat(t *testing.T) {
	c, digits := roundTrips[0], regexp.MustCompile(`9\.5506970|1\.a40b49`)
	for _, f := range tables.Formats() {
		file := written(t, c, f)
		places := digits.FindAllStringIndex(file, -1)
		if len(places) == 0 {
			t.Errorf("the value is not in\n%s", file)
		}
		for _, at := range places {
			// Of a bound, only the direction that makes it false is a fault.
			digit := "1"
			if strings.HasSuffix(file[:at[0]], `"upper": "`) {
				at[1]--
			}
			spoilt := file[:at[1]-1] + digit + file[at[1]:]
			if status, _, remarks := piped(t, spoilt, "check -", c[0], c[1]); status != exitWrong {
				t.Errorf("status %d, %s for\n%s", status, remarks, spoilt)
			}
		}
	}
}

// Files that a release wrote must open in every later one. Add to them when a
// format changes, and never rewrite them. A folder's file "command" has the
// words that check needs.
func TestSavedFilesStillPass(t *testing.T) {
	commands, _ := filepath.Glob("testdata/saved/*/command")
	formats := map[string]bool{}
	for _, path := range commands {
		command, err := os.ReadFile(path)
		if err != nil {
			t.Fatal(err)
		}
		files, _ := filepath.Glob(filepath.Join(filepath.Dir(path), "*.txt"))
		for _, file := range files {
			formats[strings.TrimSuffix(filepath.Base(file), ".txt")] = true
			status, out, remarks := piped(t, "", "check", file, string(command))
			if status != exitDone || strings.Contains(out, "not judged") || strings.Contains(out, "not an entry") {
				t.Errorf("%s: status %d\n%s%s", file, status, out, remarks)
			}
		}
	}
	for _, f := range tables.Formats() {
		if !formats[string(f)] {
			t.Errorf("no saved file in the format %s", f)
		}
	}
}
