package series

import "context"

// A chain lets a formula be written without a check after each step. It keeps
// the first error. A failed step yields the empty series, on which the
// remaining steps cost nothing.
type chain[T Number] struct {
	ctx context.Context
	err error
}

func (c *chain[T]) keep(f Series[T], err error) Series[T] {
	if c.err == nil {
		c.err = err
	}
	if c.err != nil {
		return Series[T]{}
	}
	return f
}

func (c *chain[T]) mul(f, g Series[T]) Series[T] { return c.keep(f.Mul(c.ctx, g)) }
func (c *chain[T]) inv(f Series[T]) Series[T]    { return c.keep(f.Inv(c.ctx)) }
func (c *chain[T]) exp(f Series[T]) Series[T]    { return c.keep(f.Exp(c.ctx)) }

// powers returns f⁰, f¹, ..., fⁿ.
func (c *chain[T]) powers(f Series[T], n int) []Series[T] {
	f = f.forSums()
	powers := []Series[T]{f.constant(f.field().Int(1)), f}
	for i := 2; i <= n; i++ {
		powers = append(powers, c.mul(powers[i-1], f))
	}
	return powers[:n+1]
}

func (c *chain[T]) result(f Series[T]) (Series[T], error) { return c.keep(f, nil), c.err }
