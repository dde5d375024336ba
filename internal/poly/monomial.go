package poly

import (
	"cmp"
	"encoding/binary"
	"strings"
)

// A monomial is a product of powers of parameters, packed into a string so that
// it can be the key of a map. Each factor is its name, a zero byte, and its power
// in four bytes. The factors are sorted by the bytes of their names, and no power
// is 0, so equal monomials are equal strings. The empty string is 1.
type monomial string

// leastFactorBytes is the length of a factor whose name is one letter.
const leastFactorBytes = 6

func appendFactor(b []byte, name string, power int) []byte {
	if power == 0 {
		return b
	}
	return binary.LittleEndian.AppendUint32(append(append(b, name...), 0), uint32(power))
}

// cut returns the first factor of m, which is not 1, and the product of the others.
func (m monomial) cut() (name string, power int, rest monomial) {
	i := 1
	for m[i] != 0 {
		i++
	}
	bits := uint32(m[i+1]) | uint32(m[i+2])<<8 | uint32(m[i+3])<<16 | uint32(m[i+4])<<24
	return string(m[:i]), int(int32(bits)), m[i+5:]
}

// factors yields each name with its power.
func (m monomial) factors(yield func(name string, power int) bool) {
	for m != "" {
		name, power, rest := m.cut()
		if m = rest; !yield(name, power) {
			return
		}
	}
}

// appendProduct appends the monomial m·n to b.
func appendProduct(b []byte, m, n monomial) []byte {
	for m != "" && n != "" {
		mName, mPower, mRest := m.cut()
		nName, nPower, nRest := n.cut()
		switch order := strings.Compare(mName, nName); {
		case order < 0:
			b, m = appendFactor(b, mName, mPower), mRest
		case order > 0:
			b, n = appendFactor(b, nName, nPower), nRest
		default:
			b, m, n = appendFactor(b, mName, mPower+nPower), mRest, nRest
		}
	}
	return append(append(b, m...), n...)
}

// compareNames puts names in the order a, a2, a10, b.
func compareNames(a, b string) int {
	if a == b {
		return 0
	}
	return cmp.Or(strings.Compare(stem(a), stem(b)), cmp.Compare(len(a), len(b)), strings.Compare(a, b))
}

// stem returns a name without the digits at its end.
func stem(name string) string {
	for name != "" && '0' <= name[len(name)-1] && name[len(name)-1] <= '9' {
		name = name[:len(name)-1]
	}
	return name
}

// power returns the power of the name in m.
func (m monomial) power(of string) int {
	for name, power := range m.factors {
		if name == of {
			return power
		}
	}
	return 0
}
