package phases

import (
	"math/big"
	"math/rand/v2"
	"reflect"
	"testing"

	"github.com/deeptail/deeptail/internal/trials"
)

func TestClosedClasses(t *testing.T) {
	next := [][]int{{1, 5}, {3}, {2}, {4}, {3}, {0, 2}}
	got := ClosedIn(len(next), func(i, j int) bool { return next[i][0] == j || next[i][len(next[i])-1] == j })
	if want := [][]int{{2}, {3, 4}}; !reflect.DeepEqual(got, want) {
		t.Errorf("the closed classes are %v, want %v", got, want)
	}
}

func TestStationaryLawBalances(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 1))
	for range trials.Count(t, 200) {
		rates := make([][]*big.Rat, 1+random.IntN(7))
		for i := range rates {
			for range rates {
				rates[i] = append(rates[i], big.NewRat(max(0, random.Int64N(12)-6), 1+random.Int64N(9)))
			}
		}
		if len(Closed(rates)) > 1 {
			continue
		}
		law, total := Stationary(rates), new(big.Rat)
		for i, mass := range law {
			var net, flow big.Rat
			for j := range law {
				net.Add(&net, flow.Mul(mass, rates[i][j])).Sub(&net, flow.Mul(law[j], rates[j][i]))
			}
			if total.Add(total, mass); net.Sign() != 0 || mass.Sign() < 0 {
				t.Fatalf("%v: the law %v does not balance in state %d", rates, law, i)
			}
		}
		if total.Cmp(big.NewRat(1, 1)) != 0 {
			t.Fatalf("%v: the law %v sums to %v", rates, law, total)
		}
	}
}
