package queue

import (
	"fmt"
	"math/big"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/deeptail/deeptail/internal/trials"
	"github.com/deeptail/deeptail/precise"
)

// randomBlocks returns D_0, D_1, ... with few positive entries, so that periodic sources,
// transient phases and bounded queues are all common.
func randomBlocks(random *rand.Rand, phases, greatest, entries int) [][][]*big.Rat {
	d := make([][][]*big.Rat, greatest+1)
	for k := range d {
		for range phases {
			row := make([]*big.Rat, phases)
			for j := range row {
				row[j] = new(big.Rat)
			}
			d[k] = append(d[k], row)
		}
	}
	for i := range phases {
		parts := int64(1 + random.IntN(entries))
		for range parts {
			p := d[random.IntN(len(d))][i][random.IntN(phases)]
			p.Add(p, big.NewRat(1, parts))
		}
	}
	return d
}

// A burstyTwin is the chain of contents and phase, written out and solved in fractions.
type burstyTwin struct {
	d               [][][]*big.Rat
	servers, buffer int
}

type burstyState struct{ contents, phase int }

// moves lists the moves from a state, with the cells that each loses.
func (w burstyTwin) moves(s burstyState, move func(next burstyState, lost int, p *big.Rat)) {
	for cells, block := range w.d {
		for phase, p := range block[s.phase] {
			if offered := max(s.contents-w.servers, 0) + cells; p.Sign() > 0 {
				move(burstyState{min(offered, w.buffer), phase}, max(offered-w.buffer, 0), p)
			}
		}
	}
}

func (w burstyTwin) reach(from burstyState) []burstyState {
	states := []burstyState{from}
	for i := 0; i < len(states); i++ {
		w.moves(states[i], func(next burstyState, _ int, _ *big.Rat) {
			if !slices.Contains(states, next) {
				states = append(states, next)
			}
		})
	}
	return states
}

// recurrent returns a closed class that a state leads to.
func (w burstyTwin) recurrent(from burstyState) []burstyState {
	states := w.reach(from)
	for _, s := range states {
		if later := w.reach(s); len(later) < len(states) {
			return w.recurrent(s)
		}
	}
	return states
}

// solve returns the masses of the contents and the lost cells, from an empty start in a
// recurrent phase. It removes the states one by one.
func (w burstyTwin) solve() (contents []*big.Rat, lost *big.Rat) {
	states := w.recurrent(burstyState{0, w.recurrent(burstyState{})[0].phase})
	p := make([][]big.Rat, len(states))
	for i, s := range states {
		p[i] = make([]big.Rat, len(states))
		w.moves(s, func(next burstyState, _ int, chance *big.Rat) {
			entry := &p[i][slices.Index(states, next)]
			entry.Add(entry, chance)
		})
	}
	var term big.Rat
	for k := len(states) - 1; k > 0; k-- {
		leave := new(big.Rat).Sub(big.NewRat(1, 1), &p[k][k])
		for i := range k {
			if p[i][k].Quo(&p[i][k], leave).Sign() == 0 {
				continue
			}
			for j := range k {
				p[i][j].Add(&p[i][j], term.Mul(&p[i][k], &p[k][j]))
			}
		}
	}
	masses, total := make([]big.Rat, len(states)), new(big.Rat)
	masses[0].SetInt64(1)
	for k := range masses {
		for i := range k {
			masses[k].Add(&masses[k], term.Mul(&masses[i], &p[i][k]))
		}
		total.Add(total, &masses[k])
	}
	for range w.buffer + 1 {
		contents = append(contents, new(big.Rat))
	}
	lost = new(big.Rat)
	for k, s := range states {
		mass := masses[k].Quo(&masses[k], total)
		contents[s.contents].Add(contents[s.contents], mass)
		w.moves(s, func(_ burstyState, cells int, chance *big.Rat) {
			lost.Add(lost, term.Mul(mass, chance).Mul(&term, big.NewRat(int64(cells), 1)))
		})
	}
	return contents, lost
}

// checkFraction requires that x contains a fraction tightly, and is exactly 0 if that is.
func checkFraction(t *testing.T, what string, x Quantity, want *big.Rat) {
	t.Helper()
	got := orFail(x.Real(t.Context(), 100))
	if !got.Overlaps(precise.Rat(want, 1000)) || got.Accuracy() < 70 || want.Sign() == 0 && !got.IsZero() {
		t.Errorf("%s = %v, want %s", what, got, want.FloatString(35))
	}
}

func checkMassList(t *testing.T, what string, d *Distribution, masses []*big.Rat) {
	t.Helper()
	tail, mean, square := big.NewRat(1, 1), new(big.Rat), new(big.Rat)
	for n, mass := range append(slices.Clone(masses), new(big.Rat)) {
		checkFraction(t, fmt.Sprint(what, " mass ", n), orFail(d.PMF(int64(n))), mass)
		checkFraction(t, fmt.Sprint(what, " tail ", n), orFail(d.Tail(int64(n))), tail.Sub(tail, mass))
		mean.Add(mean, new(big.Rat).Mul(mass, big.NewRat(int64(n), 1)))
		square.Add(square, new(big.Rat).Mul(mass, big.NewRat(int64(n*n), 1)))
	}
	checkFraction(t, what+" mean", d.Mean(), mean)
	checkFraction(t, what+" variance", d.Variance(), square.Sub(square, mean.Mul(mean, mean)))
}

func TestBurstyAgainstExactChain(t *testing.T) {
	random := rand.New(rand.NewPCG(13, 1))
	for range trials.Count(t, 150) {
		w := burstyTwin{randomBlocks(random, 1+random.IntN(4), 1+random.IntN(5), 1+random.IntN(4)), 1 + random.IntN(3), 1 + random.IntN(12)}
		source, err := DBMAP(w.d)
		if err != nil {
			continue // several closed classes, or no cells
		}
		what := fmt.Sprint(w)
		f := orFail(orFail(NewBursty(source, w.servers)).WithBuffer(int64(w.buffer)))
		contents, lost := w.solve()
		checkFraction(t, what+" loss", orFail(f.LossRatio()), lost.Quo(lost, source.Mean()))

		served := min(w.servers+1, len(contents))
		waiting := append([]*big.Rat{new(big.Rat)}, contents[served:]...)
		for _, mass := range contents[:served] {
			waiting[0].Add(waiting[0], mass)
		}
		delays := orFail(DelayFromContents(t.Context(), contents, w.servers))
		for of, masses := range map[Variable][]*big.Rat{System: contents, Queue: waiting, Delay: delays, Wait: delays[1:]} {
			checkMassList(t, what+" "+string(of), orFail(f.Distribution(of)), masses)
		}
	}
}
