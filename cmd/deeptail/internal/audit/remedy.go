package audit

// A convention in words, and as a change to the command line.

import (
	"fmt"
	"strings"

	"github.com/deeptail/deeptail/cmd/deeptail/internal/param"
	"github.com/deeptail/deeptail/cmd/deeptail/internal/spelling"
)

// describe returns a clause for each way in which c differs from the given flags.
func (a *Audit) describe(c convention) (clauses []string) {
	given, index := a.given(), a.Index.Name()
	add := func(differs bool, clause string) {
		if differs {
			clauses = append(clauses, clause)
		}
	}
	if a.Takes(param.Power) {
		add(c.reindexes(given), "entry n belongs to the power "+c.formula("n"))
	} else {
		add(c.reindexes(given), "each is the value for "+c.formula(index))
	}
	add(c.egf && !given.egf, "each is multiplied by the factorial of its power")
	add(!c.egf && given.egf, "no factorial multiplies them")
	add(c.part != given.part && c.part != "", "they are the "+c.part+"s alone")
	add(c.part != given.part && c.part == "", "they are the whole coefficients")
	add(c.period == 1, "every second sign is changed")
	add(c.period == 2, "every second pair of signs is changed")
	add(c.factor == "-1" && c.period == 0, "every sign is changed")
	add(c.factor != "" && c.factor != "-1", "they are "+c.factor+" times the values")
	return clauses
}

// formula writes step·n + shift.
func (c convention) formula(n string) string {
	term := n
	if size := max(c.step, -c.step); size != 1 {
		term = fmt.Sprintf("%d*%s", size, n)
	}
	switch {
	case c.step < 0:
		return fmt.Sprintf("%d-%s", c.shift, term)
	case c.shift == 0:
		return term
	}
	return fmt.Sprintf("%s%+d", term, c.shift)
}

// remedy returns the change to the command line that makes it follow c, or "" if
// there is none. A series takes its signs and its factor from the expression, if that is not empty.
func (a *Audit) remedy(c convention, expression string, first, last int64) string {
	given := a.given()
	var pass, drop []string
	switch {
	case expression != "":
		pass = append(pass, fmt.Sprintf("series %q", expression))
	case c.period != 0 || c.factor != "":
		return ""
	}
	power := fmt.Sprintf("%v %q", param.Power, c.formula("n"))
	switch {
	case !c.reindexes(given):
	case c.step == 1 && c.shift == 0:
		drop = append(drop, param.Power.String())
	case a.counted && !given.keepsPower && (c.step == 1 || !a.Takes(param.Power)):
		pass = append(pass, rangeFlag(a.Index, c.step*first+c.shift, c.step*last+c.shift, c.step))
	case a.Takes(param.Power):
		pass = append(pass, power)
	default:
		return ""
	}
	if c.part != given.part && c.part != "" {
		pass = append(pass, param.Part.String()+" "+c.part)
	} else if c.part != given.part {
		drop = append(drop, param.Part.String())
	}
	if c.egf && !given.egf {
		pass = append(pass, param.EGF.String())
	} else if given.egf && !c.egf {
		drop = append(drop, param.EGF.String())
	}
	var steps []string
	if pass != nil {
		steps = append(steps, "pass "+strings.Join(pass, " "))
	}
	if drop != nil {
		steps = append(steps, "drop "+spelling.List(drop, "and"))
	}
	return strings.Join(steps, ", and ")
}

func rangeFlag(x param.Param, from, to, step int64) string {
	text := fmt.Sprintf("%v %d:%d", x, from, to)
	if step != 1 {
		text += fmt.Sprint(":", step)
	}
	return text
}
