package field

import (
	"context"
	"fmt"
)

// Limits on exact series: of one coefficient, and of a product's length times
// the bits of its two factors' coefficients.
const (
	MaxBits        = 1 << 18
	MaxProductBits = 200_000_000
)

// A Meter holds the greatest sizes that CheckSize has seen, from which a
// caller can tell how a longer computation would fare against the limits.
type Meter struct{ Bits, ProductBits int64 }

type meterKey struct{}

// WithMeter returns a context under which CheckSize updates m. It serves one
// goroutine at a time.
func WithMeter(ctx context.Context, m *Meter) context.Context {
	return context.WithValue(ctx, meterKey{}, m)
}

// CheckSize refuses a product of n terms whose factors have a and b bits.
func CheckSize(ctx context.Context, n, a, b int) error {
	bits, product := int64(max(a, b)), int64(n)*int64(a+b)
	if m, ok := ctx.Value(meterKey{}).(*Meter); ok {
		m.Bits, m.ProductBits = max(m.Bits, bits), max(m.ProductBits, product)
	}
	switch {
	case bits > MaxBits:
		return fmt.Errorf("%w: a coefficient passes the limit of %d bits; ask for fewer terms", ErrTooLarge, MaxBits)
	case product > MaxProductBits:
		return fmt.Errorf("%w: %d terms of %d bits pass the limit of %d bits in all; ask for fewer terms", ErrTooLarge, n, a+b, MaxProductBits)
	}
	return nil
}
