package levels

import "github.com/deeptail/deeptail/precise"

// independentBits is how far below a vector its part that is orthogonal to the earlier ones may be.
// A smaller part would only magnify errors.
const independentBits = 24

// A mixer speeds up an iteration by Anderson's method. Each phase that lasts long gives the
// iteration a slow direction, which a combination of the latest results removes.
type mixer struct {
	result, change []precise.Ball // of the latest sweep
	// changes are orthogonal combinations of the differences between successive changes,
	// and results are the same combinations for the results.
	results, changes [][]precise.Ball
}

// mix returns the combination of the results, this one included, whose change is least.
// Where that is not positive, it keeps the entry of this result.
func (h *mixer) mix(result, change []precise.Ball) []precise.Ball {
	if h.result != nil {
		results, changes := difference(result, h.result), difference(change, h.change)
		shares := h.shares(changes)
		if fresh := without(changes, shares, h.changes); precise.Dot(fresh, fresh).Log2() > precise.Dot(changes, changes).Log2()-2*independentBits {
			h.results, h.changes = append(h.results, without(results, shares, h.results)), append(h.changes, fresh)
		} else {
			h.results, h.changes = nil, nil
		}
	}
	h.result, h.change = result, change
	mixed := without(result, h.shares(change), h.results)
	for i, x := range mixed {
		if !x.Positive() {
			mixed[i] = result[i]
		}
	}
	return mixed
}

// shares returns the projections of v on the changes.
func (h *mixer) shares(v []precise.Ball) (shares []precise.Ball) {
	for _, change := range h.changes {
		shares = append(shares, precise.Dot(v, change).Quo(precise.Dot(change, change)))
	}
	return shares
}

// without returns v less the given shares of the vectors.
func without(v, shares []precise.Ball, vectors [][]precise.Ball) []precise.Ball {
	rest, entries := make([]precise.Ball, len(v)), make([]precise.Ball, len(shares))
	for i := range rest {
		for k, vector := range vectors {
			entries[k] = vector[i]
		}
		rest[i] = v[i].Sub(precise.Dot(shares, entries)).Mid()
	}
	return rest
}
