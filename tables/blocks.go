package tables

import (
	"math/big"
	"slices"
	"strconv"

	"github.com/deeptail/deeptail/internal/pattern"
	"github.com/deeptail/deeptail/tables/internal/layout"
	"github.com/deeptail/deeptail/tables/internal/scan"
)

// Blocks returns square matrices D0, D1, ... of one size, with entries of any
// sign. They stand one below the other or side by side, or they are matrices of
// MATLAB, NumPy or JSON, each with its name or all in one list. Names such as D0
// and D1 give their order, which is otherwise that of the file.
func (s *Sheet) Blocks() ([][][]*big.Rat, error) {
	all, t, err := s.rawMatrices(func(name string) bool { return blockName().MatchString(name) })
	if err != nil {
		return nil, s.named(err)
	}
	blocks, err := s.readBlocks(all, t)
	if err != nil {
		return nil, s.named(err)
	}
	s.record(t)
	return blocks, nil
}

var (
	blockName = pattern.New(`^[Dd]_?(\d{1,6})$`)
	// blockLabel matches the name of a block anywhere in a text.
	blockLabel = pattern.New(`\b[Dd](?:_\{|[_ (\[])?(\d{1,6})\b`)
	// subscript matches the position in D{2}, D(:,:,2) or D[1].
	subscript = pattern.New(`^\w+ ?([{(\[])[:, ]*(\d{1,6}) *[})\]]$`)
)

func (s *Sheet) readBlocks(all []rawMatrix, t *layout.Table) ([][][]*big.Rat, error) {
	all, order := namedBlocks(all, t)
	matrices, err := matrixValues(all, t)
	if err != nil {
		return nil, err
	}
	blocks, lines := matrices, make([]int, len(all))
	for i, r := range all {
		lines[i] = r.line()
	}
	if len(all) == 1 && order == nil {
		if blocks, err = cutSquares(matrices[0], all[0]); err != nil {
			return nil, err
		}
		lines = slices.Repeat(lines, len(blocks))
	}
	for i, block := range blocks {
		if size := len(blocks[0]); len(block) != len(block[0]) {
			return nil, scan.Errorf(lines[i], "the block has %d rows of %d entries; give square blocks of one size", len(block), len(block[0]))
		} else if len(block) != size {
			return nil, scan.Errorf(lines[i], "the block has %d rows and that on line %d has %d; give square blocks of one size", len(block), lines[0], size)
		}
	}
	if order == nil && all[0].name == "" {
		if order, err = labelledOrder(s.text, len(blocks)); err != nil {
			return nil, err
		}
	}
	return inOrder(blocks, order, lines)
}

// namedBlocks returns the matrices whose names give them a place, with those
// places. If there are none, it returns all, and no places.
func namedBlocks(all []rawMatrix, t *layout.Table) (blocks []rawMatrix, order []int) {
	var others []rawMatrix
	fromOne := false
	for _, r := range all {
		digits := ""
		if m := blockName().FindStringSubmatch(r.name); m != nil {
			digits = m[1]
		} else if m := subscript().FindStringSubmatch(r.label); m != nil {
			digits, fromOne = m[2], true
		}
		if k, err := strconv.Atoi(digits); err == nil {
			blocks, order = append(blocks, r), append(order, k)
		} else {
			others = append(others, r)
		}
	}
	switch {
	case blocks == nil && len(all) == 2 && all[0].name == "D" && all[1].name == "C": // the older names of D1 and D0
		return all, []int{1, 0}
	case blocks == nil:
		if first, last := all[0].name, all[len(all)-1].name; first != last && (first != "C" || last != "D") {
			t.Doubt("the matrices from %.20q to %.20q are read as D0, D1, ... in the order of the file", first, last)
		}
		return all, nil
	case fromOne && slices.Min(order) == 1: // as MATLAB and Julia count
		for i := range order {
			order[i]--
		}
	}
	for _, r := range others {
		t.Aside = append(t.Aside, scan.Line{Number: r.line(), Text: r.name + " = ..."})
	}
	return blocks, order
}

// cutSquares cuts a tall or a wide matrix into square ones.
func cutSquares(matrix [][]*big.Rat, r rawMatrix) (blocks [][][]*big.Rat, err error) {
	height, width := len(matrix), len(matrix[0])
	switch {
	case height%width == 0:
		return slices.Collect(slices.Chunk(matrix, width)), nil
	case width%height != 0:
		return nil, scan.Errorf(r.rows[len(r.rows)-1].Line, "%d rows of %d entries do not make square blocks of one size; "+
			"put D0, D1, ... one below the other, or side by side", height, width)
	}
	blocks = make([][][]*big.Rat, width/height)
	for _, row := range matrix {
		for k := range blocks {
			blocks[k] = append(blocks[k], row[k*height:(k+1)*height:(k+1)*height])
		}
	}
	return blocks, nil
}

// labelledOrder returns the places that titles, comments or row labels give to
// the blocks, or nil. A heading may mention the blocks before they come.
func labelledOrder(text string, count int) ([]int, error) {
	var order []int
	for _, m := range blockLabel().FindAllStringSubmatch(text, -1) {
		k, _ := strconv.Atoi(m[1]) // the pattern allows few digits
		order = append(order, k)
	}
	if order = slices.Compact(order); len(order) >= count {
		if last := order[len(order)-count:]; len(slices.Compact(slices.Sorted(slices.Values(last)))) == count && count > 1 {
			return last, nil
		}
	}
	if !slices.IsSorted(order) {
		return nil, scan.Errorf(0, "the names D0, D1, ... in the file do not fit its %d blocks; put one name above each", count)
	}
	return nil, nil
}

func inOrder(blocks [][][]*big.Rat, order, lines []int) ([][][]*big.Rat, error) {
	if order == nil {
		return blocks, nil
	}
	sorted := make([][][]*big.Rat, len(blocks))
	for i, k := range order {
		if k < len(sorted) && sorted[k] != nil {
			return nil, scan.Errorf(lines[i], "D%d is given again; keep one", k)
		} else if k < len(sorted) {
			sorted[k] = blocks[i]
		}
	}
	if k := slices.IndexFunc(sorted, func(block [][]*big.Rat) bool { return block == nil }); k >= 0 {
		return nil, scan.Errorf(0, "there is no D%d; number the blocks from 0, and write out those that are all zeros", k)
	}
	return sorted, nil
}
