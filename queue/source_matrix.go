package queue

import (
	"fmt"
	"math"
	"math/big"
	"slices"
	"strings"

	"github.com/deeptail/deeptail/internal/law"
	"github.com/deeptail/deeptail/queue/internal/markov"
	"github.com/deeptail/deeptail/queue/internal/phases"
)

const (
	maxSourcePhases = 256
	// maxStationaryWork limits phases³ × (words of the rows' denominators together)^1.6,
	// which the exact stationary law takes. It is about half a minute.
	maxStationaryWork = 3e10
)

// MMPP returns the source whose phase moves from i to j with probability transitions[i][j]
// after each slot, and which brings a Poisson number of cells with the mean means[i] in a
// slot of phase i. Each row sums to exactly 1. The phases must have one closed class, and
// those outside it play no part in the steady state.
func MMPP(transitions [][]*big.Rat, means []*big.Rat) (*Source, error) {
	if err := checkBlock(transitions, len(transitions), "the transitions"); err != nil {
		return nil, err
	}
	if len(means) != len(transitions) {
		return nil, invalid("arrivals", "there are %d phases but %d means: give one mean for each phase", len(transitions), len(means))
	}
	for i, mean := range means {
		if mean == nil || mean.Sign() < 0 || mean.Cmp(big.NewRat(maxMeanArrivals, 1)) > 0 {
			return nil, invalid("arrivals", "the mean in row %d is negative, missing or too large: give 0 to the limit of %d", i+1, maxMeanArrivals)
		}
	}
	class, err := recurrentPhases(transitions, "")
	if err != nil {
		return nil, err
	}
	var cells []law.Law
	for _, i := range class {
		if cells = append(cells, markov.Silence()); means[i].Sign() > 0 {
			cells[len(cells)-1] = law.Poisson(new(big.Rat).Set(means[i]))
		}
	}
	transitions = restricted(transitions, class)
	stationary := phases.Stationary(transitions)
	return markovSource(markov.Modulated(transitions, stationary, cells), func(servers int) (slottedModel, error) {
		// A mixture of Poisson laws is the source that draws its phase afresh in each slot.
		afresh := slices.Repeat([][]*big.Rat{stationary}, len(stationary))
		return newMarkovModel(markov.Modulated(afresh, stationary, cells), servers), nil
	})
}

// DBMAP returns the discrete-time batch Markovian arrival process in which d[k][i][j] is the
// probability of k cells in a slot that starts in phase i, and of phase j next. Each row of
// the sum of the blocks sums to exactly 1. The phases must have one closed class, and those
// outside it play no part in the steady state.
func DBMAP(d [][][]*big.Rat) (*Source, error) {
	if len(d) == 0 || len(d) > maxListedMasses {
		return nil, invalid("arrivals", "there are %d blocks: give D0, D1, ..., up to the limit of D%d", len(d), maxListedMasses-1)
	}
	for k, block := range d {
		if err := checkBlock(block, len(d[0]), fmt.Sprintf("D%d", k)); err != nil {
			return nil, err
		}
	}
	sum := make([][]*big.Rat, len(d[0]))
	for i := range sum {
		for j := range sum {
			p := new(big.Rat)
			for _, block := range d {
				if block[i][j].Sign() > 0 {
					p.Add(p, block[i][j])
				}
			}
			sum[i] = append(sum[i], p)
		}
	}
	class, err := recurrentPhases(sum, " of the blocks together")
	if err != nil {
		return nil, err
	}
	var blocks [][][]*big.Rat
	for _, block := range d {
		blocks = append(blocks, restricted(block, class))
	}
	sum = restricted(sum, class)
	source, masses := markov.Blocks(blocks, sum, phases.Stationary(sum))
	return markovSource(source, independentOf(func() (Arrivals, error) { return Listed(masses) }))
}

func markovSource(s markov.Source, independent func(int) (slottedModel, error)) (*Source, error) {
	if s.Mean().Sign() == 0 {
		return nil, invalid("arrivals", "no cells would arrive in the long run: give arrivals to a phase that recurs")
	}
	return &Source{mean: s.Mean(), markov: s, independent: independent}, nil
}

// checkBlock refuses a matrix that is not n by n, or has a negative entry.
func checkBlock(block [][]*big.Rat, n int, name string) error {
	switch {
	case n < 1 || n > maxSourcePhases:
		return invalid("arrivals", "%d phases are out of range: give 1 to the limit of %d", n, maxSourcePhases)
	case len(block) != n:
		return invalid("arrivals", "%s has %d rows but D0 has %d: give square blocks of one size", name, len(block), n)
	}
	for i, row := range block {
		if len(row) != n {
			return invalid("arrivals", "row %d of %s has %d entries for %d phases: give one for each phase", i+1, name, len(row), n)
		}
		if j := slices.IndexFunc(row, func(p *big.Rat) bool { return p == nil || p.Sign() < 0 }); j >= 0 {
			return invalid("arrivals", "entry %d in row %d of %s is negative or missing: give probabilities; rates need map: in continuous time", j+1, i+1, name)
		}
	}
	return nil
}

// recurrentPhases returns the one closed class of a matrix, which must be stochastic.
func recurrentPhases(matrix [][]*big.Rat, ofWhat string) ([]int, error) {
	bits := 0
	for i, row := range matrix {
		sum := new(big.Rat)
		for _, p := range row {
			sum.Add(sum, p)
		}
		if gap := new(big.Rat).Sub(sum, big.NewRat(1, 1)); gap.Sign() != 0 {
			side, remedy := "above", "take that from"
			if gap.Sign() < 0 {
				side, remedy = "below", "add that to"
			}
			return nil, invalid("arrivals", "row %d%s sums to %s, which is %s %s 1: make it sum to exactly 1; if it was rounded, %s its largest entry, or write fractions such as 1/3",
				i+1, ofWhat, briefRat(sum), briefRat(gap.Abs(gap)), side, remedy)
		}
		bits += phases.Denominator(row).BitLen()
	}
	classes := phases.Closed(matrix)
	if len(classes) > 1 {
		return nil, invalid("arrivals", "the phases form %d closed classes, %s, so the result depends on the first phase: keep one class, or add transitions between them",
			len(classes), nameClasses(classes))
	}
	if n := float64(len(classes[0])); n*n*n*math.Pow(float64(bits)/64, 1.6) > maxStationaryWork {
		return nil, invalid("arrivals", "the entries have too many digits for %d phases, past the limit of the exact load: round them to fewer places", len(classes[0]))
	}
	return classes[0], nil
}

// nameClasses writes the first few classes by their first few rows.
func nameClasses(classes [][]int) string {
	const most = 4
	shortened := func(names []string, separator string) string {
		if len(names) > most {
			names = append(names[:most], "...")
		}
		return strings.Join(names, separator)
	}
	var names []string
	for _, class := range classes {
		var rows []string
		for _, i := range class {
			rows = append(rows, fmt.Sprint(i+1))
		}
		names = append(names, "{"+shortened(rows, ", ")+"}")
	}
	return "with the rows " + shortened(names, " and ")
}

// restricted returns a copy of the given rows and columns of a matrix.
func restricted(matrix [][]*big.Rat, class []int) [][]*big.Rat {
	part := make([][]*big.Rat, len(class))
	for k, i := range class {
		for _, j := range class {
			part[k] = append(part[k], new(big.Rat).Set(matrix[i][j]))
		}
	}
	return part
}
