package param

import "slices"

// LeastRows returns a lower bound on the combinations of the flags' values, and
// refuses too many. It is quick, where to write out long ranges takes gigabytes.
func LeastRows(texts func(Param) []string) (int, error) {
	rows := 1.0
	for _, p := range All() {
		values := 0.0
		for _, text := range texts(p) {
			values += definitions[p].syntax.count(text)
		}
		if p == Method && len(texts(Terms)) > 0 { // not every method takes the terms
			continue
		}
		if rows *= max(values, 1); rows > MaxValues {
			return 0, p.Errorf("%v", ErrTooManyRows)
		}
	}
	return int(rows), nil
}

// ParseGrid reads the texts of each parameter's flag. Those of a repeated flag make one list.
func ParseGrid(texts func(Param) []string) (grid Grid, err error) {
	if _, err := LeastRows(texts); err != nil {
		return grid, err
	}
	for _, p := range All() {
		for _, text := range texts(p) {
			values, err := p.Parse(text)
			if err != nil {
				return grid, err
			}
			if grid[p] = append(grid[p], values...); len(grid[p]) > MaxValues {
				return grid, p.Errorf("%v", ErrTooManyRows)
			}
		}
	}
	return grid, nil
}

// Remarks returns, for each parameter, the first remark on one of its values.
func (g *Grid) Remarks() (remarks []string) {
	for p, values := range g {
		if i := slices.IndexFunc(values, func(v *Value) bool { return v.Remark != "" }); i >= 0 {
			remarks = append(remarks, Param(p).String()+": "+values[i].Remark)
		}
	}
	return remarks
}
