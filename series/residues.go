package series

import (
	"context"
	"math/big"
	"sync"

	"github.com/deeptail/deeptail/internal/modular"
	"github.com/deeptail/deeptail/internal/rational"
)

// byResidues is the method for long exact series. It bounds the denominators and
// the sizes of the result (bounds.go), computes the result modulo enough
// word-sized primes to tell apart all fractions within those bounds, and
// rebuilds it by the Chinese remainder theorem. No intermediate number is long,
// the primes are shared among the processors, and each coefficient costs only
// what its own length requires. Arguments with few terms go to sparse.go
// or cancelling.go first.
type byResidues struct{}

// modularLength is the length below which finding bounds and primes costs more
// than it saves. BenchmarkElementary set it, and tests change it.
var modularLength = 24

// operand returns f in lowest terms, or refuses it if it is too large.
func operand(ctx context.Context, f Exact) (rationals, error) {
	if err := f.v.checkSize(ctx, f.Len()); err != nil {
		return rationals{}, err
	}
	return interruptibly(ctx, func() rationals { return lowest(f.v) })
}

func mulByResidues(ctx context.Context, f, g rationals) (Exact, error) {
	if err := checkSize(ctx, f.len(), max(f.bits(), g.bits())); err != nil {
		return Exact{}, err
	}
	b, err := productBound(ctx, f, g)
	if err != nil {
		return Exact{}, err
	}
	return b.reconstruct(ctx, func(p modular.Prime) []uint64 {
		return p.Ring(f.len()).Multiplier(f.residues(p))(g.residues(p))
	})
}

func (byResidues) quo(ctx context.Context, f, g Exact, inverse *big.Rat) (Exact, error) {
	f = f.Scale(inverse)
	u, err := operand(ctx, g.Scale(inverse).withoutConstant())
	switch {
	case err != nil:
		return Exact{}, err
	case f.Valuation() == f.Len():
		return f, nil
	case suitsQuoSparse(f, u):
		return quoSparse(ctx, shared(f.v), u)
	}
	above, err := operand(ctx, f)
	if err != nil {
		return Exact{}, err
	}
	if y, done, err := quoCancelling(ctx, above, u); done {
		return y, err
	}
	b, err := quotientBound(ctx, above, u)
	if err != nil {
		return Exact{}, err
	}
	return b.reconstruct(ctx, func(p modular.Prime) []uint64 { return quoModulo(p, above.residues(p), u.residues(p)) })
}

func (byResidues) exp(ctx context.Context, f Exact, _ *big.Rat) (Exact, error) {
	u, err := operand(ctx, f)
	switch {
	case err != nil:
		return Exact{}, err
	case terms(u) == 1:
		return ofMonomial(ctx, u, func(k int64) *big.Rat { return big.NewRat(1, k) })
	}
	b, err := exponentialBound(ctx, u, func(prime *big.Int) bool { return passesDwork(u, prime) })
	if err != nil {
		return Exact{}, err
	}
	return b.reconstruct(ctx, func(p modular.Prime) []uint64 { return expModulo(p, 1, slopeModulo(p, u.residues(p))) })
}

func (m byResidues) sinCos(ctx context.Context, f Exact, _, one *big.Rat) (sin, cos Exact, err error) {
	u, err := operand(ctx, f)
	if err != nil {
		return sin, cos, err
	}
	if terms(u) == 1 {
		exp, err := m.exp(ctx, Exact{u}, one)
		degree := int64(f.Valuation())
		sin = exp.weigh(func(n int64) *big.Rat { return big.NewRat([]int64{0, 1, 0, -1}[n/degree%4], 1) })
		cos = exp.weigh(func(n int64) *big.Rat { return big.NewRat([]int64{1, 0, -1, 0}[n/degree%4], 1) })
		return sin, cos, err
	}
	b, err := exponentialBound(ctx, u, func(*big.Int) bool { return false })
	if err != nil {
		return sin, cos, err
	}
	// Modulo these primes −1 has a square root i, so both are sums of exp(±iu).
	// The pass for the sine keeps the residues of the cosine, whose bound, and
	// therefore whose primes, are the same.
	var mu sync.Mutex
	cosines := map[modular.Prime][]uint64{}
	sin, err = b.reconstruct(ctx, func(p modular.Prime) []uint64 {
		slope, i, half := slopeModulo(p, u.residues(p)), p.I(), p.Inv(2)
		up, down := expModulo(p, i, slope), expModulo(p, p.Neg(i), slope)
		for n, a := range up {
			up[n], down[n] = p.Mul(p.Add(down[n], p.Neg(a)), p.Mul(i, half)), p.Mul(p.Add(a, down[n]), half)
		}
		mu.Lock()
		defer mu.Unlock()
		cosines[p] = down
		return up
	})
	if err != nil {
		return sin, cos, err
	}
	cos, err = b.reconstruct(ctx, func(p modular.Prime) []uint64 { return cosines[p] })
	return sin, cos, err
}

func (byResidues) pow(ctx context.Context, f Exact, r, first, inverse *big.Rat) (Exact, error) {
	c := chain[*big.Rat]{ctx: ctx}
	u, err := operand(ctx, f.Scale(inverse).withoutConstant())
	switch {
	case err != nil:
		return Exact{}, err
	case terms(u) == 1:
		binomial := func(k int64) *big.Rat { return rational.Product(rational.Sum(r, big.NewRat(1-k, 1)), big.NewRat(1, k)) }
		return c.result(c.keep(ofMonomial(ctx, u, binomial)).Scale(first))
	}
	if y, done, err := powCancelling(ctx, u, r); done {
		return c.result(c.keep(y, err).Scale(first))
	}
	b, err := powerBound(ctx, u, r)
	if err != nil {
		return Exact{}, err
	}
	return c.result(c.keep(b.reconstruct(ctx, func(p modular.Prime) []uint64 {
		// The power is the exponential of r·log(1 + u).
		parts, residues := p.Residues(r.Num(), r.Denom()), u.residues(p)
		return expModulo(p, p.Mul(parts[0], p.Inv(parts[1])), quoModulo(p, slopeModulo(p, residues), residues))
	})).Scale(first))
}

// quoModulo returns f/(1 + u). It does not read u[0].
func quoModulo(p modular.Prime, f, u []uint64) []uint64 {
	return p.Solve(u, func(n int, sum uint64) uint64 { return p.Add(f[n], p.Neg(sum)) })
}

// slopeModulo returns x·u′.
func slopeModulo(p modular.Prime, u []uint64) []uint64 {
	slope := make([]uint64, len(u))
	for n, c := range u {
		slope[n] = p.Mul(c, uint64(n))
	}
	return slope
}

// expModulo returns y = exp(c·u), given slope = x·u′, from x·y′ = c·slope·y.
func expModulo(p modular.Prime, c uint64, slope []uint64) []uint64 {
	reciprocals := p.Inverses(len(slope))
	return p.Solve(slope, func(n int, sum uint64) uint64 {
		if n == 0 {
			return 1
		}
		return p.Mul(sum, p.Mul(c, reciprocals[n]))
	})
}
