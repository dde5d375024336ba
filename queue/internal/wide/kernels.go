package wide

import "math/bits"

// Two words serve 20 digits, and three serve 30 digits or 10⁹ levels. For these widths the
// loops over the words are written out, which BenchmarkMul shows to be several times faster.
// They leave out the partial products that lie below the last bit of a sum.

// addProducts2 is [sums.addProducts] for two words. A product loses less than δ in each of
// two low halves, and in the one partial product that it leaves out.
func (s *sums) addProducts2(a row, b []row) {
	data := s.data
	for t, i := range a.at {
		r := &b[i]
		if len(r.at) == 0 {
			continue
		}
		x, ys := (*[3]uint64)(a.data[3*t:]), r.data
		for _, j := range r.at {
			y := (*[3]uint64)(ys)
			ys = ys[3:]
			cross0, _ := bits.Mul64(x[0], y[1])
			cross1, _ := bits.Mul64(x[1], y[0])
			hi, lo := bits.Mul64(x[1], y[1])
			lo, carry := bits.Add64(lo, cross0, 0)
			hi, _ = bits.Add64(hi, 0, carry)
			lo, carry = bits.Add64(lo, cross1, 0)
			hi, _ = bits.Add64(hi, 0, carry)

			sum, exp := (*[4]uint64)(data[4*int(j):]), x[2]+y[2]
			if gap := sum[3] - exp; gap < 64 {
				hi, lo = hi>>(gap&63), lo>>(gap&63)|hi<<1<<(^gap&63)
			} else if int64(gap) > 0 {
				hi, lo = 0, hi>>(gap-64)
			} else if int64(sum[3]) == unused {
				sum[0], sum[1], sum[2], sum[3] = lo, hi, 0, exp
				s.used = append(s.used, j)
				continue
			} else if int64(gap) > -64 {
				down, up := -gap&63, gap&63
				sum[0], sum[1], sum[2], sum[3] = sum[0]>>down|sum[1]<<up, sum[1]>>down|sum[2]<<up, sum[2]>>down, exp
			} else {
				shiftDown(sum[:3], -gap)
				sum[3] = exp
			}
			lo, carry = bits.Add64(sum[0], lo, 0)
			hi, carry = bits.Add64(sum[1], hi, carry)
			sum[0], sum[1], sum[2] = lo, hi, sum[2]+carry
		}
	}
}

// addProducts3 is [sums.addProducts] for three words. A product loses less than δ in the
// word below its last, and in each of two partial products. The third that it leaves out is
// below 2^−64·δ, which is the least by which the first of those losses falls short of δ.
func (s *sums) addProducts3(a row, b []row) {
	data := s.data
	for t, i := range a.at {
		r := &b[i]
		if len(r.at) == 0 {
			continue
		}
		x, ys := (*[4]uint64)(a.data[4*t:]), r.data
		for _, j := range r.at {
			y := (*[4]uint64)(ys)
			ys = ys[4:]
			lo, guard := bits.Mul64(x[0], y[2])
			mid, lo, guard := addProduct(0, lo, guard, x[1], y[1])
			mid, lo, _ = addProduct(mid, lo, guard, x[2], y[0])
			hi, mid, lo := addProduct(0, mid, lo, x[1], y[2])
			hi, mid, lo = addProduct(hi, mid, lo, x[2], y[1])
			_, hi, mid = addProduct(0, hi, mid, x[2], y[2])

			sum, exp := (*[5]uint64)(data[5*int(j):]), x[3]+y[3]
			gap := sum[4] - exp
			if gap >= 64 {
				if int64(sum[4]) == unused {
					sum[0], sum[1], sum[2], sum[3], sum[4] = lo, mid, hi, 0, exp
					s.used = append(s.used, j)
				} else {
					s.add(j, []uint64{lo, mid, hi}, int64(exp))
				}
				continue
			}
			down, up := gap&63, ^gap&63
			lo, mid, hi = lo>>down|mid<<1<<up, mid>>down|hi<<1<<up, hi>>down
			lo, carry := bits.Add64(sum[0], lo, 0)
			mid, carry = bits.Add64(sum[1], mid, carry)
			hi, carry = bits.Add64(sum[2], hi, carry)
			sum[0], sum[1], sum[2], sum[3] = lo, mid, hi, sum[3]+carry
		}
	}
}

// addProduct returns the three words of (top, high, low) + x·y.
func addProduct(top, high, low, x, y uint64) (uint64, uint64, uint64) {
	hi, lo := bits.Mul64(x, y)
	low, carry := bits.Add64(low, lo, 0)
	high, carry = bits.Add64(high, hi, carry)
	top, _ = bits.Add64(top, 0, carry)
	return top, high, low
}

// take2 writes the sums to r and resets them, as [sums.take] does for more words.
func (s *sums) take2(r row) {
	data, out, empty := s.data, r.data, int64(unused)
	for k, j := range s.used {
		sum, x := (*[4]uint64)(data[4*int(j):]), (*[3]uint64)(out[3*k:])
		top, high, low, exp := sum[2], sum[1], sum[0], sum[3]+64
		if top == 0 {
			top, high, low, exp = high, low, 0, sum[3]
		}
		up := uint64(bits.LeadingZeros64(top)) & 63
		x[0], x[1], x[2] = high<<up|low>>1>>(^up&63), top<<up|high>>1>>(^up&63), s.inRange(exp-up)
		r.at[k], sum[3] = j, uint64(empty)
	}
}
