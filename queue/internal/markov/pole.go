package markov

import (
	"context"
	"math/big"

	"github.com/deeptail/deeptail/precise"
	"github.com/deeptail/deeptail/queue/internal/cost"
	"github.com/deeptail/deeptail/queue/internal/levels"
	"github.com/deeptail/deeptail/queue/internal/slotted"
)

// poleEliminations is about how many eliminations the search for a pole takes.
const poleEliminations = 40

// HasPole reports whether the queue drains, and yet can grow without bound.
func (q *Queue) HasPole() bool { return q.Drains() && q.Rise() == levels.Unbounded }

// poleMatrix returns a matrix function whose spectral radius is 1 at z = 1 and at the pole.
// It is D(z)/z^c. The spectral radius for n independent sources is the n-th power of that
// for one, so there it is the matrix of one source, with c/n servers.
func (q *Queue) poleMatrix() (size int, matrix func(z precise.Ball) [][]precise.Ball) {
	source, servers := q.source, big.NewRat(int64(q.servers), 1)
	if s, ok := source.(*onOff); ok {
		source, servers = s.one, big.NewRat(int64(q.servers), int64(s.Phases()-1))
	}
	return source.Phases(), func(z precise.Ball) [][]precise.Ball {
		value, _ := source.transform(z)
		return scaled(value, z.Log().MulRat(servers).Neg().Exp())
	}
}

// scaled multiplies m by a factor in place.
func scaled(m [][]precise.Ball, factor precise.Ball) [][]precise.Ball {
	for _, row := range m {
		for j := range row {
			row[j] = row[j].Mul(factor)
		}
	}
	return m
}

// Pole returns the z > 1 at which the spectral radius of D(z) is z^c, for a queue that has one.
func (q *Queue) Pole(ctx context.Context, prec uint) (precise.Ball, error) {
	return q.poles.Get(ctx, prec, func() (precise.Ball, error) {
		size, matrix := q.poleMatrix()
		n := float64(size)
		if err := cost.Products(poleEliminations*n*n*n/3, prec).Check(""); err != nil {
			return precise.Unknown(), err
		}
		return levels.Pole(ctx, matrix, prec)
	})
}

// constants describes the dominant pole ζ, with χ(z) the spectral radius of M(z) = D(z)/z^c.
type constants struct {
	pole precise.Ball
	// tail is the C in P[waiting ≥ n] ≈ C·ζ^−n.
	tail precise.Ball
	// slope is χ′(ζ)/A, where the steps of n slots have E[ζ^sum] ≈ A·χ(ζ)ⁿ.
	slope precise.Ball
}

// dominant returns the constants of the pole.
//
// Let P(z) generate the waiting cells by phase, and let s_k hold by phase the chances that a
// step would end at level −k. Then P(z)·(I − M(z)) = Σ s_k·(1 − z^−k) = B(z). With the left and
// right eigenvectors l and h of M(ζ), the residue at ζ gives C = (B·h)(l·1)/((ζ − 1)·l·M′·h).
func (q *Queue) dominant(ctx context.Context, prec uint) (constants, error) {
	return q.constants.Get(ctx, prec, func() (constants, error) {
		pole, err := q.Pole(ctx, prec)
		if err != nil || !pole.IsFinite() {
			return constants{pole, pole, pole}, err
		}
		solver, err := q.For(ctx, levels.Unbounded, 0, prec)
		if err != nil {
			return constants{}, err
		}
		law, err := solver.Law(ctx, levels.Unbounded, prec)
		if err != nil {
			return constants{}, err
		}
		c, one := int64(q.servers), precise.Int(1, pole.Prec())
		value, slope := q.source.transform(pole)
		left, right := levels.Eigenvectors(ctx, scaled(value, pole.PowInt(-c)))
		atOne, _ := q.source.transform(one)
		stationary, _ := levels.Eigenvectors(ctx, atOne)

		var boundary, rise precise.Ball
		for k, s := range law.WeightedShortfall(right) {
			boundary = boundary.Add(s.Mul(one.Sub(pole.PowInt(-int64(k)))))
		}
		for i, row := range slope {
			rise = rise.Add(left[i].Mul(precise.Dot(row, right)))
		}
		// l·M′·h, with M′ = D′/z^c − c·M/z.
		rise = rise.Mul(pole.PowInt(-c)).Sub(precise.Dot(left, right).MulInt(c).Quo(pole))
		total := precise.Sum(left)
		return constants{
			pole:  pole,
			tail:  boundary.Mul(total).Quo(rise.Mul(pole.Sub(one))),
			slope: rise.Mul(precise.Sum(stationary)).Quo(precise.Dot(stationary, right).Mul(total)),
		}, ctx.Err()
	})
}

// PoleTail returns the part of P[of > n] in an infinite buffer that is due to the dominant
// pole, and its ratio to that at n + 1.
func (q *Queue) PoleTail(ctx context.Context, of slotted.Variable, n int64, prec uint) (tail, ratio precise.Ball, err error) {
	k, err := q.dominant(ctx, prec)
	c := int64(q.servers)
	switch of {
	case slotted.System:
		return k.tail.Mul(k.pole.PowInt(c - n - 1)), k.pole, err
	case slotted.Waiting:
		return k.tail.Mul(k.pole.PowInt(-n - 1)), k.pole, err
	case slotted.Delay:
		n--
	}
	// The cells that wait for more than n slots are Σ P[waiting ≥ c·n + i] over i = 1, ..., c.
	ratio = k.pole.PowInt(c)
	sum := ratio.Inv().Neg().AddInt(1).Quo(k.pole.AddInt(-1))
	return k.tail.Mul(sum).Mul(ratio.PowInt(-n)).MulRat(new(big.Rat).Inv(q.source.Mean())), ratio, err
}

// PoleLoss returns C·C̃·χ′(ζ)/A·ζ^(c−K) for the cells lost in a slot, where C̃ is the C of the
// source with time reversed. It extends Van Mieghem's (71): the lower barrier contributes
// C, and the upper one, which is the lower one of the reversed walk, C̃.
func (q *Queue) PoleLoss(ctx context.Context, buffer int64, prec uint) (precise.Ball, error) {
	forward, err := q.dominant(ctx, prec)
	if err != nil {
		return precise.Unknown(), err
	}
	backward, err := q.reversed().dominant(ctx, prec)
	return forward.tail.Mul(backward.tail).Mul(forward.slope).Mul(forward.pole.PowInt(int64(q.servers) - buffer)), err
}
