package wide

import (
	"math"
	"math/big"
	"math/bits"
	"slices"
)

// schoolbookWords is the greatest width at which a loop in Go multiplies faster than
// math/big does, as BenchmarkMul shows.
const schoolbookWords = 4

// unused is the exponent of a sum that has no term yet.
const unused = -3 * maxExp

// sums adds up multiples of rows, with one fixed-point sum for each column.
//
// A sum has the words of a mantissa, a word for carries, and the exponent e of its
// greatest term. Its last bit is worth δ = 2^(e−64·words). A product of two mantissas is
// at least 1/4, so the sum is at least 2^e/4, and 4δ is at most one unit of it. A term
// loses less than 3δ in its product and less than δ in a shift. With the final cut, a
// sum of t terms is therefore within t + 1 units of the true one.
type sums struct {
	words    int
	data     []uint64
	used     []int32 // the columns that have a term
	overflow bool    // whether an exponent has left its range

	product  []uint64
	x, y, xy big.Int
	store    row // room for the rows that take returns
}

// newSums returns sums that expect to return about the given number of entries.
func newSums(cols, words, entries int) *sums {
	s := &sums{words: words, data: make([]uint64, cols*(words+2)), product: make([]uint64, 2*words)}
	s.store = row{make([]int32, 0, entries), make([]uint64, 0, entries*(words+1))}
	for j := range cols {
		s.reset(s.column(int32(j)))
	}
	return s
}

func (s *sums) column(j int32) []uint64 { return s.data[int(j)*(s.words+2):][:s.words+2] }

func (s *sums) reset(sum []uint64) {
	exp := int64(unused)
	sum[s.words+1] = uint64(exp)
}

// addRow adds r.
func (s *sums) addRow(r row) {
	for k, j := range r.at {
		s.addNumber(j, r.entry(k, s.words))
	}
}

func (s *sums) addNumber(j int32, x number) { s.add(j, x[:s.words], x.exp()) }

// addMultiple adds x·r.
func (s *sums) addMultiple(x number, r row) {
	n := s.words
	switch {
	case n == 2:
		s.addMultiple2(x, r)
	case x.isOne():
		s.addRow(r)
	case n <= schoolbookWords:
		for k, j := range r.at {
			y := r.entry(k, n)
			schoolbook(s.product, x[:n], y[:n])
			s.add(j, s.product[n:], x.exp()+y.exp())
		}
	default:
		x.mantissa(&s.x)
		for k, j := range r.at {
			y := r.entry(k, n)
			copyWords(s.product[:n], s.xy.Mul(&s.x, y.mantissa(&s.y)), n)
			s.add(j, s.product[:n], x.exp()+y.exp())
		}
	}
}

// addMultiple2 is addMultiple for two words, which serve 20 digits.
func (s *sums) addMultiple2(x number, r row) {
	x0, x1, xExp := x[0], x[1], x.exp()
	data := s.data
	for k, j := range r.at {
		y := (*[3]uint64)(r.data[3*k:])
		cross0, _ := bits.Mul64(x0, y[1])
		cross1, _ := bits.Mul64(x1, y[0])
		hi, lo := bits.Mul64(x1, y[1])
		lo, carry := bits.Add64(lo, cross0, 0)
		hi, _ = bits.Add64(hi, 0, carry)
		lo, carry = bits.Add64(lo, cross1, 0)
		hi, _ = bits.Add64(hi, 0, carry)

		sum, exp := (*[4]uint64)(data[4*int(j):]), xExp+int64(y[2])
		switch gap := int64(sum[3]) - exp; {
		case uint64(gap) < 64:
			hi, lo = hi>>(gap&63), lo>>(gap&63)|hi<<1<<(^gap&63)
		case gap > 0:
			hi, lo = 0, hi>>uint64(gap-64)
		case gap > -64:
			down, up := -gap&63, gap&63
			*sum = [4]uint64{sum[0]>>down | sum[1]<<up, sum[1]>>down | sum[2]<<up, sum[2] >> down, uint64(exp)}
		case int64(sum[3]) == unused:
			*sum = [4]uint64{lo, hi, 0, uint64(exp)}
			s.used = append(s.used, j)
			continue
		default:
			shiftDown(sum[:3], uint64(-gap))
			sum[3] = uint64(exp)
		}
		sum[0], carry = bits.Add64(sum[0], lo, 0)
		sum[1], carry = bits.Add64(sum[1], hi, carry)
		sum[2] += carry
	}
}

// add adds a term to column j, given its mantissa, which is at least 1/4, and its exponent.
func (s *sums) add(j int32, mantissa []uint64, exp int64) {
	n, sum := s.words, s.column(j)
	gap := int64(sum[n+1]) - exp
	switch {
	case int64(sum[n+1]) == unused:
		for i, w := range mantissa {
			sum[i] = w
		}
		sum[n], sum[n+1] = 0, uint64(exp)
		s.used = append(s.used, j)
		return
	case gap >= int64(64*n):
		return
	case gap < 0:
		shiftDown(sum[:n+1], uint64(-gap))
		sum[n+1], gap = uint64(exp), 0
	}
	mantissa = mantissa[gap>>6:]
	down, last := gap&63, len(mantissa)-1
	var carry uint64
	for i := range last {
		sum[i], carry = bits.Add64(sum[i], mantissa[i]>>down|mantissa[i+1]<<1<<(^down&63), carry)
	}
	sum[last], carry = bits.Add64(sum[last], mantissa[last]>>down, carry)
	for i := last + 1; i <= n; i++ {
		sum[i], carry = bits.Add64(sum[i], 0, carry)
	}
}

// take returns the sums as a row, and starts afresh.
func (s *sums) take() row {
	n, count := s.words, len(s.used)
	if cap(s.store.at) < count {
		s.store = row{make([]int32, 0, 4*count), make([]uint64, 0, 4*count*(n+1))}
	}
	r := row{s.store.at[:count:count], s.store.data[: count*(n+1) : count*(n+1)]}
	s.store = row{s.store.at[count:count], s.store.data[count*(n+1) : count*(n+1)]}
	if !slices.IsSorted(s.used) {
		slices.Sort(s.used)
	}
	for k, j := range s.used {
		sum, x := s.column(j), r.entry(k, n)
		exp := int64(sum[n+1])
		if up := bits.LeadingZeros64(sum[n]); up < 64 {
			for i := range n {
				x[i] = sum[i+1]<<(up&63) | sum[i]>>1>>(^up&63)
			}
			exp += int64(64 - up)
		} else {
			up, below := bits.LeadingZeros64(sum[n-1]), uint64(0)
			for i := range n {
				x[i], below = sum[i]<<(up&63)|below>>1>>(^up&63), sum[i]
			}
			exp -= int64(up)
		}
		if exp < -maxExp || exp > maxExp {
			exp, s.overflow = 0, true
		}
		r.at[k], x[n] = j, uint64(exp)
		s.reset(sum)
	}
	s.used = s.used[:0]
	return r
}

// rounding returns the units of error of sums with at most the given number of terms.
func (s *sums) rounding(terms int) float64 {
	if s.overflow {
		return math.Inf(1)
	}
	return float64(terms + 1)
}
