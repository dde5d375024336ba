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

// firstColumn is the list of columns of a row that holds one number.
var firstColumn = []int32{0}

// addMultiple adds x·r.
func (s *sums) addMultiple(x number, r row) { s.addProducts(row{firstColumn, x}, []row{r}) }

// addProducts adds the product of a row and a matrix.
func (s *sums) addProducts(a row, b []row) {
	switch n := s.words; n {
	case 2:
		s.addProducts2(a, b)
	case 3:
		s.addProducts3(a, b)
	default:
		for t, i := range a.at {
			s.addLongMultiple(a.entry(t, n), b[i])
		}
	}
}

// addLongMultiple is addMultiple for any number of words.
func (s *sums) addLongMultiple(x number, r row) {
	n := s.words
	if x.isOne() {
		s.addRow(r)
		return
	}
	for k, j := range r.at {
		switch y := r.entry(k, n); {
		case y.isOne():
			s.addNumber(j, x)
		case n <= schoolbookWords:
			schoolbook(s.product, x[:n], y[:n])
			s.add(j, s.product[n:], x.exp()+y.exp())
		default:
			copyWords(s.product[:n], s.xy.Mul(x.mantissa(&s.x), y.mantissa(&s.y)), n)
			s.add(j, s.product[:n], x.exp()+y.exp())
		}
	}
}

// add adds a term to column j, given its mantissa, which is at least 1/4, and its exponent.
func (s *sums) add(j int32, mantissa []uint64, exp int64) {
	n, sum := s.words, s.column(j)
	gap := int64(sum[n+1]) - exp
	switch {
	case int64(sum[n+1]) == unused:
		copy(sum, mantissa)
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

// read sets x to the sum of column j, if that has a term.
func (s *sums) read(j int32, x number) bool {
	sum := s.column(j)
	if int64(sum[s.words+1]) == unused {
		return false
	}
	round(x, sum)
	x[s.words] = s.inRange(x[s.words])
	return true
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
	if n == 2 {
		s.take2(r)
	} else {
		for k, j := range s.used {
			sum, x := s.column(j), r.entry(k, n)
			round(x, sum)
			r.at[k], x[n] = j, s.inRange(x[n])
			s.reset(sum)
		}
	}
	s.used = s.used[:0]
	return r
}

// inRange returns an exponent, or notes that it has left the range and returns 0.
func (s *sums) inRange(exp uint64) uint64 {
	if exp+maxExp > 2*maxExp {
		exp, s.overflow = 0, true
	}
	return exp
}

// round sets x to a sum, cut down to a number.
func round(x number, sum []uint64) {
	n := x.words()
	top, below := n, sum[0]
	if sum[n] == 0 {
		top, below = n-1, 0
	}
	up := uint64(bits.LeadingZeros64(sum[top])) & 63
	for i, w := range sum[top+1-n : top+1] {
		x[i], below = w<<up|below>>1>>(^up&63), w
	}
	x[n] = sum[n+1] + uint64(64*(top+1-n)) - up
}

// rounding returns the units of error of sums with at most the given number of terms.
func (s *sums) rounding(terms int) float64 {
	if s.overflow {
		return math.Inf(1)
	}
	return float64(terms + 1)
}

// plainRounding is rounding for terms that are numbers, and not products. Such a term loses
// less than δ, in a shift, and the sum is at least 2^e/2, so δ is at most 1/8 of a unit of it.
func (s *sums) plainRounding(terms int) float64 { return s.rounding(0) + float64(terms)/8 }
