package shared

import (
	"context"
	"math/big"
	"strings"
	"testing"

	"github.com/deeptail/deeptail/internal/law"
	"github.com/deeptail/deeptail/internal/trials"
	"github.com/deeptail/deeptail/precise"
)

func poissonGroups(counts []int, loads ...string) (groups []Group) {
	for i, load := range loads {
		groups = append(groups, group(law.Poisson(must(precise.ParseRat(load))), counts[i%len(counts)]))
	}
	return groups
}

// Far out the residues are the value, to all digits. The table knows nothing of them.
func TestFarValuesOfATableAreTheResidues(t *testing.T) {
	n := min(3000, trials.Count(t, 700))
	heavy, near := "0."+strings.Repeat("9", 30), "0.8"+strings.Repeat("0", 38)
	for name, groups := range map[string][]Group{
		"one":          poissonGroups([]int{1}, "0.8"),
		"equal":        poissonGroups([]int{24}, "0.8"),
		"light":        poissonGroups([]int{3}, "0.001"),
		"heavy":        poissonGroups([]int{7}, heavy),
		"many heavy":   poissonGroups([]int{40, 1}, heavy, "0.5"),
		"far apart":    poissonGroups([]int{1, 2}, "0.8", "1e-40", "0.3"),
		"unequal":      poissonGroups([]int{1}, "0.5", "0.7", "0.8"),
		"partly equal": poissonGroups([]int{3, 1, 2, 1}, "0.9", "0.5", "0.7", "0.05"),
		"nearly equal": poissonGroups([]int{1}, near, near+"1", near+"2", near+"3", near+"4", near+"5"),
		"binomial":     {group(law.Binomial(8, big.NewRat(3, 5)), 4)},
	} {
		for i := range 4 {
			s, tail := NewSum(groups, i < 2), i%2 == 0
			want := must(s.table(t.Context(), request{sizeAbove(n), tail, 123}))[n]
			for route, f := range map[string]func(context.Context, int, bool, uint) (precise.Ball, error){"residues": s.ByPoles, "single value": s.Exact} {
				value := precise.Real(func(ctx context.Context, prec uint) (precise.Ball, error) { return f(ctx, n, tail, prec) })
				if digits, settled := want.Round(25, precise.Nearest); !settled || digits != must(value.Decimal(t.Context(), 25)) {
					t.Errorf("%s, case %d: the table has %v, which is not the %s", name, i, want, route)
				}
			}
		}
	}
}

// Both laws have the pole 3, at different loads. The residue of neither exists alone.
func TestLinksOfDifferentLawsShareAPole(t *testing.T) {
	const n = 3000
	listed := func(none, one, two int64) law.Law {
		return law.FromMasses([]*big.Rat{big.NewRat(none, 1), big.NewRat(one, 1), big.NewRat(two, 1)})
	}
	s := NewSum([]Group{group(listed(3, 0, 1), 1), group(listed(3, 4, 1), 1)}, false)
	// Each queue is geometric with the ratio 1/3, so their sum has the masses (n + 1)·4/3ⁿ⁺².
	want := precise.Int(4*(n+1), 200).Quo(precise.Int(3, 200).PowInt(n + 2))
	if got, err := s.Exact(t.Context(), n, false, 64); err != nil || !got.Overlaps(want) || got.Accuracy() < 40 {
		t.Errorf("got %v, %v; want %v", got, err, want)
	}
}
