package quantity

// Where the search for a number of servers starts and ends.

import (
	"context"
	"errors"
	"fmt"
	"math"
	"math/big"
	"strings"

	"github.com/deeptail/deeptail/cmd/deeptail/internal/param"
	"github.com/deeptail/deeptail/precise"
	"github.com/deeptail/deeptail/queue"
)

// leastServers searches from a guess. With a fixed buffer it ends at one server for each
// place, since further servers would never have a cell to serve.
func (c constraint) leastServers(ctx context.Context, f func(int64) (precise.Real, error), from, guess int64, buffer *param.Value) (int64, error) {
	if buffer == nil {
		least, err := queue.LeastNear(ctx, f, from, guess, c.target)
		return least.N, err
	}
	places := buffer.Int()
	full := &queue.ParameterError{Parameter: param.Buffer.Name(), Reason: "every place has its server"}
	least, err := queue.LeastNear(ctx, func(servers int64) (precise.Real, error) {
		if servers > places {
			return nil, full
		}
		return f(servers)
	}, min(from, places), min(guess, places), c.target)
	if end, ok := errors.AsType[*queue.UnmetError](err); ok && strings.Contains(end.Where, full.Reason) {
		end.Where = fmt.Sprintf("with %d servers, one for each place: give a larger --buffer, or --waiting in its place", places)
	}
	return least.N, err
}

// fewestServers returns a number of servers below which the constraint cannot be met.
// For a tail it is 1. As for a loss ratio, c servers carry at most c of the offered work,
// so they lose at least the share 1 − c/work, and a target P needs c ≥ work·(1 − P).
func (c constraint) fewestServers(ctx context.Context, work *big.Rat, method queue.Method) (int64, error) {
	switch {
	case c.flag != param.CLR:
		return 1, nil
	case method != queue.Exact && method != queue.Independent:
		return wholePart(work) + 1, nil // these are made from the infinite buffer
	}
	const prec = 128
	target, err := c.target(ctx, prec)
	if err != nil {
		return 0, err
	}
	carried := precise.Rat(work, prec).Mul(precise.Int(1, prec).Sub(target))
	from := int64(min(carried.Float64(), maxWork))
	for from > 1 && !precise.Int(from-1, prec).Less(carried) {
		from--
	}
	return from, nil
}

// guessServers estimates the answer by the square-root staffing rule, as work + β·√work. In the
// normal approximation the target is about φ(β)/√work for a loss ratio, and φ(β)/β for a
// tail, with β taken as 4 in the divisor. Each cell that may wait adds the factor exp(−β/√work).
func (c constraint) guessServers(ctx context.Context, work *big.Rat, at param.Point) int64 {
	target, err := c.target(ctx, 64)
	if err != nil {
		return 0 // the search reports it
	}
	mean := float64(wholePart(work) + 1)
	root, divisor := math.Sqrt(mean), 4.0
	if c.flag == param.CLR {
		divisor = root
	}
	places := allowedQueue(at, mean) / root
	exponent := max(0, -target.Log2()*math.Ln2-math.Log(divisor*math.Sqrt(2*math.Pi)))
	beta := math.Sqrt(places*places+2*exponent) - places
	// Far out the normal approximation overshoots, and many servers are costly.
	return int64(mean + root*min(beta, root))
}

// allowedQueue estimates how many cells may wait before a target counts against them.
func allowedQueue(at param.Point, servers float64) float64 {
	if waiting := at[param.Waiting]; waiting != nil {
		return float64(waiting.Int())
	}
	if at[param.Of] == nil || at[param.At] == nil {
		return 0
	}
	n, _ := at[param.At].Rat().Float64()
	n = min(n, maxWork)
	switch queue.Variable(at[param.Of].Text) {
	case queue.Queue:
		return n
	case queue.Wait:
		return n * servers
	case queue.Delay:
		return max(0, n-1) * servers
	}
	return 0
}

// maxWork is more servers than any model allows, and is a whole float64.
const maxWork = 1 << 50

// wholePart returns ⌊r⌋, or maxWork if that is less.
func wholePart(r *big.Rat) int64 {
	if r.Cmp(big.NewRat(maxWork, 1)) >= 0 {
		return maxWork
	}
	return new(big.Int).Quo(r.Num(), r.Denom()).Int64()
}
