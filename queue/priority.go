package queue

import (
	"context"
	"math/big"

	"github.com/deeptail/deeptail/internal/law"
	"github.com/deeptail/deeptail/precise"
	"github.com/deeptail/deeptail/queue/internal/oneserver"
	"github.com/deeptail/deeptail/queue/internal/priority"
)

const (
	maxClassBatch  = 1000    // cells in a slot, for a listed law that is split by a share
	maxJointCounts = 256     // cells of one class in a slot, for a joint pmf
	maxJointBits   = 1 << 28 // in all masses of a joint pmf, over their common denominator
)

// A Class is one of the two priority classes.
type Class string

// The classes.
const (
	High Class = "high"
	Low  Class = "low"
)

// A Priority is a slotted queue with an infinite buffer and one server, which takes
// one slot for a cell. It serves a low cell only when no high cell is present, and
// each class in the order of arrival. It is the model of Walraevens, Steyaert and
// Bruneel, whose equation numbers are used here.
type Priority struct {
	total *FIFO
	high  *FIFO         // nil if there are no high cells
	low   *priority.Low // nil unless there are cells of both classes
	// classes is the parameter that divides the cells between the classes.
	classes string
}

// NewPriority returns the queue in which each arriving cell is of the high class
// with probability highShare, independently of the others. With a share of 0 or 1
// one class has no cells, and the other is a plain [FIFO].
func NewPriority(a Arrivals, highShare *big.Rat) (*Priority, error) {
	if _, err := NewFIFO(a, 1, 1); err != nil {
		return nil, err
	}
	if highShare == nil || highShare.Sign() < 0 || highShare.Cmp(big.NewRat(1, 1)) > 0 {
		return nil, invalid("high-share", "the share is not a probability: give 0 to 1")
	}
	// A listed law has its own load, and the high class gets a list of longer fractions.
	listed, isListed := a.law.(law.Listed)
	if a.Mean().Cmp(big.NewRat(1, 1)) >= 0 {
		return nil, unstableClasses(isListed, a.Mean())
	}
	if isListed {
		if err := checkThinning(listed.Support().Greatest, highShare); err != nil {
			return nil, err
		}
	}
	return newPriority(priority.NewSplit(a.law, highShare), "high-share")
}

func checkThinning(batch int64, share *big.Rat) error {
	if batch > maxClassBatch {
		return invalid("arrivals", "a batch of %d cells is past the limit of %d with priority classes: list fewer masses", batch, maxClassBatch)
	}
	if batch*int64(share.Denom().BitLen()) > maxListedBits {
		return invalid("high-share", "the high class's masses would pass the limit of %d bits: round the share", maxListedBits)
	}
	return nil
}

// NewJointPriority returns the queue in which i high and j low cells arrive in a
// slot with probability masses[i][j]. The rows are equally long, and the masses sum
// to exactly 1. Errors count rows and columns from 1.
func NewJointPriority(masses [][]*big.Rat) (*Priority, error) {
	if err := checkJoint(masses); err != nil {
		return nil, err
	}
	joint := priority.NewTable(masses)
	switch load := joint.Total().Mean(); {
	case load.Sign() == 0:
		return nil, invalid("arrivals", "no cells would arrive: give some mass to a number above 0")
	case load.Cmp(big.NewRat(1, 1)) >= 0:
		return nil, unstableClasses(true, load)
	}
	return newPriority(joint, "arrivals")
}

func unstableClasses(listed bool, load *big.Rat) error {
	if listed {
		return invalid("arrivals", "the masses give a load of %s, so there is no steady state: make the mean arrivals of both classes together less than 1", briefRat(load))
	}
	return invalid("load", "there is no steady state at a load of %s: give a load below 1", briefRat(load))
}

func checkJoint(masses [][]*big.Rat) error {
	if len(masses) == 0 || len(masses[0]) == 0 {
		return invalid("arrivals", "the joint pmf is empty: give a row for each number of high cells, with a mass for each number of low cells")
	}
	if most := max(len(masses), len(masses[0])) - 1; most > maxJointCounts {
		return invalid("arrivals", "a joint pmf with up to %d cells of a class is past the limit of %d: list fewer masses", most, maxJointCounts)
	}
	// The sum is kept over the common denominator, which spares a GCD of long numbers for each mass.
	sum, denominator := new(big.Int), big.NewInt(1)
	var part, rest big.Int
	for i, row := range masses {
		if len(row) != len(masses[0]) {
			return invalid("arrivals", "row %d of the joint pmf has %d masses and row 1 has %d: fill the rows with zeros to one length", i+1, len(row), len(masses[0]))
		}
		for j, mass := range row {
			if mass == nil || mass.Sign() < 0 {
				return invalid("arrivals", "the mass in row %d, column %d of the joint pmf is negative or missing: give probabilities", i+1, j+1)
			}
			part.Quo(mass.Denom(), part.GCD(nil, nil, rest.Rem(denominator, mass.Denom()), mass.Denom()))
			if denominator.Mul(denominator, &part).BitLen()*len(masses)*len(row) > maxJointBits || denominator.BitLen() > maxListedBits {
				return invalid("arrivals", "the joint pmf's common denominator is past the limit of %d bits: round the masses", min(maxListedBits, maxJointBits/len(masses)/len(row)))
			}
			sum.Mul(sum, &part).Add(sum, rest.Mul(rest.Quo(denominator, mass.Denom()), mass.Num()))
		}
	}
	if sum.Cmp(denominator) != 0 {
		total := new(big.Rat).SetFrac(sum, denominator)
		gap := new(big.Rat).Sub(total, big.NewRat(1, 1))
		return invalid("arrivals", "the joint pmf sums to %s, which misses 1 by %s: make the masses sum to exactly 1", briefRat(total), briefRat(gap.Abs(gap)))
	}
	return nil
}

func newPriority(joint priority.Joint, classes string) (p *Priority, err error) {
	p = &Priority{classes: classes}
	if p.total, err = NewFIFO(Arrivals{joint.Total()}, 1, 1); err != nil {
		return nil, err
	}
	switch high := joint.High().Mean(); {
	case high.Sign() == 0:
	case high.Cmp(p.Load()) == 0:
		p.high = p.total
	default:
		p.low = priority.NewLow(joint, plainPole(p.total))
		p.high, err = NewFIFO(Arrivals{joint.High()}, 1, 1)
	}
	return p, err
}

// plainPole returns the dominant pole of a stable queue, and nil if it has none.
func plainPole(q *FIFO) precise.Real {
	pole, err := q.Pole()
	if err != nil {
		return nil
	}
	return pole.Real
}

// Load returns the mean arrivals of both classes in a slot.
func (p *Priority) Load() *big.Rat { return p.total.Load() }

// alone returns the plain queue that a class forms, and nil for a low class that high cells hold up.
func (p *Priority) alone(class Class) (*FIFO, error) {
	switch {
	case class != High && class != Low:
		return nil, invalid("class", "%q is not a class: give high or low", string(class))
	case class == High && p.high == nil:
		return nil, invalid("class", "no high cells arrive: ask for the low class, or change the %s", p.classes)
	case class == Low && p.high == p.total:
		return nil, invalid("class", "no low cells arrive: ask for the high class, or change the %s", p.classes)
	case class == High:
		return p.high, nil
	case p.high == nil:
		return p.total, nil
	}
	return nil, nil
}

// Correlation returns the correlation coefficient of the numbers of high and of low
// cells that are present at the start of a slot.
func (p *Priority) Correlation() (Quantity, error) {
	if p.low == nil {
		return Quantity{}, invalid(p.classes, "only one class has cells, so there is no correlation: give cells to both")
	}
	covariance, variances := p.low.Covariance()
	return exactly(func(_ context.Context, prec uint) (precise.Ball, error) {
		return precise.Rat(covariance, prec).Quo(precise.Rat(variances, prec).Sqrt()), nil
	}), nil
}

// withMoments returns a distribution that has its mean and variance.
func withMoments(m oneserver.Moments) *Distribution {
	return &Distribution{mean: exactly(precise.Exactly(m.Mean)), variance: exactly(precise.Exactly(m.Variance))}
}
