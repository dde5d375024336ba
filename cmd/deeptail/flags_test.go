package main

import (
	"encoding/json"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/deeptail/deeptail/cmd/deeptail/internal/param"
	"github.com/deeptail/deeptail/cmd/deeptail/internal/quantity"
)

// models has a command line's flags for each kind of model, none first.
var models = []string{
	"",
	"--load 0.6",
	"--load 0.6 --buffer 6",
	"--load 0.6 --time continuous",
	"--load 0.6 --time continuous --buffer 6",
	"--load 0.6 --links 2",
	"--link-loads 0.5,0.6",
	"--load 0.6 --high-share 0.3",
	"--load 0.6 --high-share 0.3 --class low",
	"--arrivals pmf:0.6,0.2,0.2",
	"--law erlang:3",
	"--load 0.6 --arrivals onoff:3 --burst 2",
	"--load 0.6 --arrivals onoff:3 --burst 2 --buffer 12",
	"--load 0.6 --time continuous --service-law exponential --waiting 12",
	"--time continuous --arrivals map:testdata/help/map.txt --service-law exponential",
}

// questions has the rest of a command line for each quantity.
var questions = []string{
	"clr", "pmf --of queue --at 4", "tail --of queue --at 4", "tail --at 4", "mean --of queue", "mean",
	"variance --of queue", "correlation", "pole", "roots --servers 3 --k 1", "delay testdata/help/histogram.csv --at 1",
	"coeffs b --n 3", "coeffs c --n 3", "coeffs g --n 3", "coeffs s --series exp(x) --k 2 --n 3", "series exp(x) --n 3",
	"buffer --clr 1e-12", "quantile --of queue --prob 1e-2",
	"maxload --buffer 6 --clr 1e-3", "maxload --of queue --at 4 --prob 1e-2", "maxload --high-share 0.3 --low-delay 9,1e-2",
	"servers --rate 2.5 --buffer 9 --clr 1e-3", "servers --rate 2.5 --of queue --at 4 --prob 1e-3",
}

// eachLine calls f with every question on every model that it has a meaning for.
func eachLine(t *testing.T, f func(t *testing.T, line string)) {
	for _, question := range questions {
		t.Run(question, func(t *testing.T) {
			t.Parallel()
			meaningful := false
			for _, model := range models {
				line := question + " " + model
				if status, _, _ := runLine(t, line+" --digits 6"); status == exitDone {
					meaningful = true
					f(t, line)
				}
			}
			if !meaningful {
				t.Error("no model takes the question")
			}
		})
	}
}

func TestEveryQuantityHasAQuestion(t *testing.T) {
	for _, q := range quantity.All() {
		if !slices.ContainsFunc(questions, func(line string) bool { return strings.HasPrefix(line, q.Name) }) {
			t.Errorf("%s has none", q.Name)
		}
	}
}

// settings has a value for each parameter that is not its default.
var settings = param.Point{
	param.Series: {Text: "sin(x)"}, param.Law: {Text: "erlang:2"}, param.Time: {Text: "continuous"},
	param.Arrivals: {Text: "geometric"}, param.Links: {Text: "3"}, param.LinkLoads: {Text: "0.4,0.7"},
	param.Load: {Text: "0.7"}, param.HighShare: {Text: "0.9"}, param.Servers: {Text: "2"}, param.Service: {Text: "2"},
	param.ServiceLaw: {Text: "exponential"}, param.Buffer: {Text: "7"}, param.Class: {Text: "high"}, param.Of: {Text: "delay"},
	param.At: {Text: "2"}, param.Prob: {Text: "1e-8"}, param.CLR: {Text: "1e-8"}, param.HighDelay: {Text: "1,1e-4"},
	param.LowDelay: {Text: "2,1e-4"}, param.Shift: {Text: "1"}, param.K: {Text: "1"}, param.N: {Text: "2"},
	param.Burst: {Text: "3"}, param.Peak: {Text: "0.9"}, param.Rate: {Text: "0.7"}, param.Waiting: {Text: "3"}, param.Percentile: {Text: "99.99"},
	param.Var: {Text: "y"}, param.Power: {Text: "2*n"}, param.EGF: {Text: param.On}, param.Part: {Text: "denominator"}, param.Symbolic: {Text: param.On},
	param.Method: {Text: "heavy"}, param.Terms: {Text: "3"},
}

// unmoved matches the lines whose last flag is right to leave the value as it is.
var unmoved = regexp.MustCompile(strings.Join([]string{
	`--of queue .*--service 2$`,                         // the load alone sets the queue of a Poisson server
	`--of queue .*--time continuous$`,                   // M/D/c has the slotted queue's contents,
	`^(pole|roots) .*--time continuous$`,                // and so its pole and roots
	`^pole .*--(servers|service|links|high-share) \S+$`, // the load alone sets the pole of Poisson arrivals
	`^quantile .*--method heavy$`,                       // the shortcut happens to be right
	`^roots .*--load .*--service 2$`,                    // and their roots
}, "|"))

// result returns the value of a row and, since a whole one seldom moves, its proof.
func result(row map[string]string) string { return row["value"] + " " + row["loss"] + row["tail"] }

// A flag that is added to a command line is refused in one line, or else has a
// column and moves the value.
func TestNoFlagIsIgnored(t *testing.T) {
	eachLine(t, func(t *testing.T, line string) {
		before := result(rowsOf(t, line+" --digits 6")[0])
		for _, x := range param.All() {
			if strings.Contains(line, x.String()+" ") {
				continue
			}
			longer := line + " " + x.String()
			if !x.Switch() {
				longer += " " + settings[x].Text
			}
			status, stdout, stderr := runLine(t, longer+" --digits 6 --format json")
			var rows []map[string]string
			switch {
			case status == exitBadInput:
				expectRefusal(t, longer, stdout, stderr)
			case status != exitDone || json.Unmarshal([]byte(stdout), &rows) != nil:
				t.Errorf("%s: exit status %d, %s", longer, status, stderr)
			case rows[0][x.Name()] != settings[x].Text:
				t.Errorf("%s: the flag has no column", longer)
			case result(rows[0]) == before && !unmoved.MatchString(longer):
				t.Errorf("%s: the flag leaves the value at %s", longer, before)
			}
		}
	})
}

func TestOptionsOfOtherCommandsAreRefused(t *testing.T) {
	for _, line := range []string{
		"pole --load 0.8 --column a", "pole --load 0.8 --rtol 1e-3", "pole --load 0.8 --ulps 1", "pole --load 0.8 --out d",
		"pole --load 0.8 --plot-x load", "pole --load 0.8 --version", "roots --load 0.8 --compare",
		"verify --digits 5", "verify --load 0.8", "verify --compare", "verify --plot p.svg",
		"check - coeffs b --plot p.svg", "check - coeffs b --out d", "check - coeffs b --load 0.8",
	} {
		status, stdout, stderr := runLine(t, line)
		if flag, _, _ := strings.Cut(line[strings.LastIndex(line, "--"):], " "); status != exitBadInput || !strings.Contains(stderr, flag+":") {
			t.Errorf("%s: exit status %d, %s", line, status, stderr)
		}
		expectRefusal(t, line, stdout, stderr)
	}
}

// refusal is one line with a flag, a cause and a remedy.
var refusal = regexp.MustCompile(`^deeptail: --[a-z-]+: .+: .+\n$`)

func expectRefusal(t *testing.T, line, stdout, stderr string) {
	t.Helper()
	if stdout != "" || !refusal.MatchString(stderr) {
		t.Errorf("%s: is refused with the output %q and the message %q", line, stdout, stderr)
	}
}

// Each method that --compare shows is on the command's help page, and gives the same value alone.
func TestCompareAgreesWithMethodAndHelp(t *testing.T) {
	eachLine(t, func(t *testing.T, line string) {
		command := strings.Fields(line)[0]
		_, page, _ := runLine(t, "help "+command)
		if !strings.Contains(page, "--compare") {
			return
		}
		for _, row := range rowsOf(t, line+" --digits 6 --compare")[1:] {
			if !strings.Contains(page, "\n  "+row["method"]+" ") {
				t.Errorf("%s: the help page does not list the method %s", line, row["method"])
			}
			if alone := rowsOf(t, line+" --digits 6 --method "+row["method"])[0]["value"]; alone != row["value"] {
				t.Errorf("%s: %s gives %s alone, and %s beside the others", line, row["method"], alone, row["value"])
			}
		}
	})
}
