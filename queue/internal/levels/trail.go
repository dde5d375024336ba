package levels

import "context"

const (
	// trailBytes is the memory for the checkpoints of a trail, and again for its latest terms.
	trailBytes = 100e6
	// fewTerms is how many terms of each kind a short trail keeps.
	fewTerms = 16
)

// A trail is a sequence in which each term follows from the one before, and which is too
// large to keep. It keeps checkpoints at equal distances, and the terms that it has computed
// last. With about √n of each, reading n terms backward costs one more pass.
type trail[T any] struct {
	next func(ctx context.Context, term T) (T, error)
	room int64 // the most terms of each kind

	saved   []T // the terms 0, spacing, 2·spacing, ...
	spacing int64
	recent  []T // the terms up to last
	last    int64
}

// newTrail returns the trail from a first term, whose terms take about the given memory.
func newTrail[T any](first T, bytes float64, next func(context.Context, T) (T, error)) *trail[T] {
	return &trail[T]{next: next, room: int64(max(2, trailBytes/bytes)), saved: []T{first}, spacing: 1, recent: []T{first}}
}

// at returns term n.
func (t *trail[T]) at(ctx context.Context, n int64) (T, error) {
	checkpoint := min(n/t.spacing, int64(len(t.saved)-1))
	if n <= t.last-int64(len(t.recent)) || t.last < checkpoint*t.spacing {
		t.recent, t.last = []T{t.saved[checkpoint]}, checkpoint*t.spacing
	}
	for t.last < n {
		term, err := t.next(ctx, t.recent[len(t.recent)-1])
		if err != nil {
			return term, err
		}
		t.keep(term)
	}
	return t.recent[int64(len(t.recent)-1)-(t.last-n)], nil
}

// keep adds the term after the last.
func (t *trail[T]) keep(term T) {
	most := int(min(t.room, max(fewTerms, t.spacing)))
	if len(t.recent) >= most {
		clear(t.recent[:1])
		t.recent = t.recent[1:]
	}
	t.recent, t.last = append(t.recent, term), t.last+1
	if t.last != int64(len(t.saved))*t.spacing {
		return
	}
	if t.saved = append(t.saved, term); len(t.saved) > most {
		var half []T
		for i := 0; i < len(t.saved); i += 2 {
			half = append(half, t.saved[i])
		}
		t.saved, t.spacing = half, 2*t.spacing
	}
}
