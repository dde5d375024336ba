package source

// Finding the series that a computer algebra system or a paper has printed.

import (
	"cmp"
	"slices"
	"strings"

	"github.com/deeptail/deeptail/internal/pattern"
	"github.com/deeptail/deeptail/tables/internal/scan"
)

var (
	// remainder matches the end of a series: O(x^4), or dots after a sign.
	remainder = pattern.New(`(?:\+|\\\\|^|\n)[\s&]*(?:\\math(?:cal|rm|scr) ?\{?O\}?|\\operatorname\{O\}|O|𝒪|Order)(?:\\!|\\left|\\bigl?| )*[(\[]|` +
		`[-+−][\s&\\]*(?:\.\.\.|…|⋯|\\[cl]?dots)|SeriesData\[`)
	// prompt matches a line that was typed into a session, or a comment.
	prompt = pattern.New(`^\s*(?:\? |gp ?>|\(\d+:\d+\) gp|sage:|>>>|In ?\[\d*\]|julia>|> |#|%[^\d]|%$|//)`)
	// scaffolding matches what stands around a formula in LaTeX.
	scaffolding = pattern.New(`\\(?:begin|end|label|tag)\{[^}]*\}|\\[\[\]]|\$+|\\nonumber|` + "```\\w*")
	// relation matches what parts a series from the function or the label before it.
	relation = pattern.New(`:?=|≈|∼|\\approx|\\sim(?:eq)?\b|^\s*Out ?\[\d*\]:?`)
	// raised matches a line of exponents or of fraction bars in a display of two dimensions.
	raised = pattern.New(`^\s*(?:\d+ {2,}[\d ]*|\d+|[-─ ]*[-─]{2,}[-─ ]*)$`)
	// drawn matches the main line of such a display.
	drawn = pattern.New(`\+ O[⎝\\]\w [/⎠]|\w [-+] (?:──+|--+) [-+] `)
	// equation matches the b_3 = 1 of a table that package scan reads.
	equation = pattern.New(`[A-Za-z](?:_\{? *\d+ *\}?|\(\d+\))[ &]*=[ &]*(?:[-\d]|\\[dt]?frac)`)
)

// A passage is the lines of one formula.
type passage struct {
	line int
	text string
}

// passages joins the lines that a formula runs over, and returns apart those that
// were typed. A formula goes on after an operator or an open bracket, and at a line
// that starts with a sign.
func passages(text string) (all []passage, typed []scan.Line) {
	var current strings.Builder
	first, number, depth, dangling := 0, 0, 0, false
	flush := func() {
		if current.Len() > 0 {
			all = append(all, passage{first, current.String()})
		}
		current.Reset()
		depth = 0
	}
	for line := range strings.SplitSeq(text, "\n") {
		number++
		if prompt().MatchString(line) {
			if flush(); !strings.ContainsAny(strings.TrimSpace(line)[:1], "#%/") {
				typed = append(typed, scan.Line{Number: number, Text: strings.TrimSpace(line)})
			}
			continue
		}
		if strings.ContainsAny(line, "\\$`") {
			line = scaffolding().ReplaceAllString(line, " ")
		}
		bare := strings.Trim(strings.TrimPrefix(strings.TrimLeft(line, " \t&{}"), `\quad`), " \t&\\")
		if bare == "" {
			flush()
			continue
		}
		if !dangling && depth <= 0 && !strings.ContainsAny(bare[:1], "+-=") && !strings.HasPrefix(bare, "−") {
			flush()
		}
		if current.Len() == 0 {
			first = number
		} else {
			current.WriteByte('\n')
		}
		current.WriteString(line)
		depth += strings.Count(line, "(") + strings.Count(line, "[") - strings.Count(line, ")") - strings.Count(line, "]")
		dangling = strings.ContainsAny(bare[len(bare)-1:], "+-*/^=")
	}
	flush()
	return all, typed
}

// mayBePrinted passes quickly over the files that have no series.
func mayBePrinted(text string) bool {
	return strings.ContainsAny(text, "^²") || strings.Contains(text, "**") || strings.Contains(text, "O(") || strings.Contains(text, "SeriesData") ||
		strings.Contains(text, "dots") || strings.Contains(text, "+ ...")
}

func errDrawn(line int) error {
	return scan.Errorf(line, "the series seems to be drawn over several lines, with its exponents raised; print it on one line, as 1 + x^2/2")
}

func findPrinted(text string) (*File, error) {
	if head := sample(text); strings.Contains(head, " + ") {
		if at := drawn().FindStringIndex(head); at != nil {
			return nil, errDrawn(1 + strings.Count(head[:at[0]], "\n"))
		}
	}
	if !mayBePrinted(text) || strings.Count(text, "\n") > scan.MaxRows {
		return nil, nil
	}
	all, typed := passages(text)
	file, room := &File{Aside: typed}, scan.MaxRows
	var failure error
	var other []passage
	for _, p := range all {
		// Without a remainder, only a formula that is alone in its file is a series.
		if ended := remainder().MatchString(p.text); ended || len(all) == 1 {
			t, err := readSeries(p, ended, &room)
			if t != nil {
				file.Tables = append(file.Tables, *t)
				continue
			} else if ended {
				failure = cmp.Or(failure, err)
			}
		}
		other = append(other, p)
		first, _, _ := strings.Cut(strings.TrimSpace(p.text), "\n")
		file.Aside = append(file.Aside, scan.Line{Number: p.line, Text: first})
	}
	if file.Tables == nil && failure == nil {
		return nil, nil
	}
	for _, p := range other {
		if raised().MatchString(p.text) && len(other) < 8 {
			return nil, errDrawn(p.line)
		}
	}
	if slices.ContainsFunc(other, func(p passage) bool {
		return !remainder().MatchString(p.text) && (scan.StartsWithNumber(p.text) || equation().MatchString(p.text) || strings.Contains(p.text, " & "))
	}) {
		return nil, nil // the series is only the caption of a table
	}
	if file.Tables == nil {
		return nil, failure
	}
	return file.finish(), nil
}
