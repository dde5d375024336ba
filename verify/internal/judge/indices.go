package judge

// Missing and repeated indices.

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"
	"strings"
)

// indexOf returns an entry's index, if it has one that is an integer.
func (k *checking) indexOf(i int) (int64, bool) {
	if k.index < 0 {
		return 0, false
	}
	n, err := strconv.ParseInt(k.Entries[i].Parameters[k.index], 10, 62)
	return n, err == nil
}

// Key identifies a combination of parameters.
func Key(parameters []string) string { return strings.Join(parameters, "\x00") }

// constant returns the parameters that are the same in every entry, and for the
// others a string that none of them is. They would only clutter a message.
func (k *checking) constant() []string {
	constant := slices.Clone(k.Entries[0].Parameters)
	varies := false
	for _, e := range k.Entries {
		for p := range constant {
			if e.Parameters[p] != constant[p] || p == k.index {
				constant[p], varies = "\x00", true
			}
		}
	}
	if !varies {
		return nil
	}
	return constant
}

func (k *checking) addNote(i int, format string, args ...any) {
	k.Judgements[i].Note = joinNotes(k.Judgements[i].Note, fmt.Sprintf(format, args...))
}

func (k *checking) findRepeats() {
	if len(k.Parameters) == 0 {
		return
	}
	constant, first, reported := k.constant(), make(map[string]int), make(map[string]bool)
	for i, e := range k.Entries {
		key := Key(e.Parameters)
		earlier, seen := first[key]
		if !seen {
			first[key] = i
			continue
		}
		name := k.describe(e.Parameters, constant)
		k.addNote(i, "%s is repeated from line %d", name, k.Entries[earlier].Line)
		if !reported[key] {
			k.Repeated, reported[key] = append(k.Repeated, name), true
		}
	}
}

// An indexed is an entry with its index.
type indexed struct {
	n     int64
	entry int
}

// findGaps looks through each run of entries that differ in their index alone.
func (k *checking) findGaps() {
	var runs [][]indexed
	runOf := make(map[string]int)
	for i, e := range k.Entries {
		if n, ok := k.indexOf(i); ok {
			key := Key(slices.Delete(slices.Clone(e.Parameters), k.index, k.index+1))
			if _, seen := runOf[key]; !seen {
				runOf[key], runs = len(runs), append(runs, nil)
			}
			runs[runOf[key]] = append(runs[runOf[key]], indexed{n, i})
		}
	}
	constant := k.constant()
	for _, run := range runs {
		slices.SortStableFunc(run, func(a, b indexed) int { return cmp.Compare(a.n, b.n) })
		run = slices.CompactFunc(run, func(a, b indexed) bool { return a.n == b.n })
		step := usualStep(run)
		for i := 1; step > 0 && i < len(run); i++ {
			from, to := run[i-1].n+step, run[i].n-step
			if from > to || (to-from)%step != 0 {
				continue
			}
			parameters := slices.Clone(k.Entries[run[i].entry].Parameters)
			if parameters[k.index] = fmt.Sprint(from); to > from {
				parameters[k.index] += fmt.Sprint(" to ", to)
			}
			name := k.describe(parameters, constant)
			k.Missing = append(k.Missing, name)
			k.addNote(run[i].entry, "%s is missing", name)
		}
	}
}

// usualStep returns the step that most of a run takes, or 0 if the run is
// irregular, as 10, 100, 1000 is, and so has no gaps. A step of 1 needs only half.
func usualStep(run []indexed) int64 {
	steps := make(map[int64]int)
	for i := 1; i < len(run); i++ {
		steps[run[i].n-run[i-1].n]++
	}
	if steps[1] > 0 && 2*steps[1] >= len(run)-1 {
		return 1
	}
	for step, times := range steps {
		if 2*times > len(run)-1 {
			return step
		}
	}
	return 0
}
