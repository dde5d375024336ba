package levels

import (
	"context"

	"github.com/deeptail/deeptail/precise"
)

// A piece is a stretch of levels of a solved chain.
type piece interface {
	// length returns the number of levels, which may be [Unbounded].
	length() int64
	// sum returns the tally of the levels from one up to but not including another, which
	// are counted from the first of the piece. Distances are counted from the first summed.
	sum(ctx context.Context, from, to int64, w weights) (tally, error)
}

// groupSize is the number of masses whose sum a list keeps, to make long sums quick.
const groupSize = 256

// A list is a piece whose masses are written out.
type list struct {
	masses, groups [][]precise.Ball // for each mark
}

func newList(marks int) *list {
	return &list{make([][]precise.Ball, marks), make([][]precise.Ball, marks)}
}

func (l *list) length() int64 { return int64(len(l.masses[0])) }

// push adds a level, given its plain tally.
func (l *list) push(t tally) {
	for k := range l.masses {
		l.masses[k] = append(l.masses[k], t[k][0])
		if n := len(l.masses[k]); n%groupSize == 0 {
			l.groups[k] = append(l.groups[k], precise.Sum(l.masses[k][n-groupSize:]))
		}
	}
}

func (l *list) sum(ctx context.Context, from, to int64, w weights) (tally, error) {
	t := newTally(len(l.masses), w)
	first, last := (from+groupSize-1)/groupSize, to/groupSize
	for k, masses := range l.masses {
		if w == plain && first < last {
			ends := precise.Sum(masses[from : first*groupSize]).Add(precise.Sum(masses[last*groupSize : to]))
			t[k][0] = ends.Add(precise.Sum(l.groups[k][first:last]))
			continue
		}
		terms := make([][]precise.Ball, w.size)
		for distance, mass := range masses[from:to] {
			if w.residues {
				terms[distance%w.size] = append(terms[distance%w.size], mass)
				continue
			}
			for power := range terms {
				if power > 0 {
					mass = mass.MulInt(int64(distance))
				}
				terms[power] = append(terms[power], mass)
			}
		}
		for i := range terms {
			t[k][i] = precise.Sum(terms[i])
		}
	}
	return t, ctx.Err()
}

// pieces is a piece that is made of others, from the bottom up.
type pieces []piece

func (p pieces) length() int64 {
	var n int64
	for _, part := range p {
		n += min(part.length(), Unbounded-n)
	}
	return n
}

func (p pieces) sum(ctx context.Context, from, to int64, w weights) (tally, error) {
	var total tally
	var base int64
	for _, part := range p {
		start, end := max(from-base, 0), part.length()
		if to != Unbounded {
			end = min(end, to-base)
		}
		if start < end {
			t, err := part.sum(ctx, start, end, w)
			if err != nil {
				return nil, err
			}
			if total == nil {
				total = newTally(len(t), w)
			}
			total.add(t, w, base+start-from)
		}
		base += min(part.length(), Unbounded-base)
	}
	return total, nil
}
