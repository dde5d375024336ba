package audit

// When most of a table fails, it often follows another convention than the flags
// that were given. These are the usual ones.

import (
	"slices"

	"github.com/deeptail/deeptail/cmd/deeptail/internal/param"
)

// A convention says what entry n of a table stands for.
type convention struct {
	step, shift int64 // the value at the index step·n + shift
	keepsPower  bool  // that index goes through the --power that was given
	egf         bool
	part        string
	period      int64  // the sign changes after so many entries; 0 for never
	factor      string // a formula; empty for 1
}

// given returns the convention of the flags.
func (a *Audit) given() convention {
	c := convention{step: 1, keepsPower: a.Flags[param.Power] != nil, egf: a.Flags[param.EGF] != nil}
	if parts := a.Flags[param.Part]; parts != nil {
		c.part = parts[0].Text
	}
	return c
}

// conventions returns the usual ones for a table with the indices first to last,
// but for signs and factors, which are read off the entries.
func (a *Audit) conventions(first, last int64, indexed bool) []convention {
	given := a.given()
	all := []convention{given}
	add := func(step, shift int64) {
		c := given
		c.step, c.shift, c.keepsPower = step, shift, false
		if max(step*first, step*last)+shift <= max(cheapOrder, last+3) && !slices.Contains(all, c) {
			all = append(all, c)
		}
	}
	if !indexed {
		return all
	}
	for _, shift := range []int64{0, 1, -1, 2, -2} {
		add(1, shift)
	}
	if a.Index != param.N {
		return all
	}
	for _, step := range []int64{1, 2, 3, -1, -2} {
		lowest := first // the entry with the lowest power
		if step < 0 {
			lowest = last
		}
		for _, power := range []int64{0, 1, 2, 3, 4, 5, -1, -2} {
			add(step, power-step*lowest)
		}
	}
	for _, shift := range []int64{0, 1, -1} {
		add(2, shift)
	}
	vary := func(x param.Param, change func(c *convention) bool) {
		for _, c := range all {
			if a.Takes(x) && !slices.Contains(a.columns, x.Name()) && change(&c) {
				all = append(all, c)
			}
		}
	}
	vary(param.EGF, func(c *convention) bool { c.egf = !c.egf; return true })
	for _, part := range []string{"", "numerator", "denominator"} {
		vary(param.Part, func(c *convention) bool { fresh := c.part == given.part && part != c.part; c.part = part; return fresh })
	}
	return all
}

// reindexes reports whether c changes which value an index selects.
func (c convention) reindexes(given convention) bool {
	return c.step != 1 || c.shift != 0 || c.keepsPower != given.keepsPower
}

// sign returns the sign that c gives to entry n.
func (c convention) sign(n int64) int64 {
	if c.period > 0 && n&c.period != 0 {
		return -1
	}
	return 1
}
