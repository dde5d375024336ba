// Package expansion turns a formula into the coefficients of its series.
//
// [Compile] gives the names of a syntax tree their meanings. [Program.Expand] then
// evaluates the tree in passes, each at one working order, with the series of
// package laurent. These know how far they are right, so a pass can only fall
// short, never mislead; the next one then has a higher order. There is one
// evaluator, and each coefficient moves by itself to the ring that it needs:
// rationals, polynomials in the parameters, or balls (package ring).
//
// Two things need more than arithmetic. An infinite sum or product is cut where
// the expression proves that no later term matters (shape.go and tail.go). An
// equation is solved once its right side is proven to gain an order (equation.go).
package expansion

// MaxOrder limits the highest power that is asked for.
const MaxOrder = 10_000

const (
	// maxLength limits the text, in bytes.
	maxLength = 100_000
	// maxDigits limits the length of all numbers together, written without exponents.
	maxDigits = 1_000_000
	// maxParameters limits the number of parameters.
	maxParameters = 100
	// maxPower limits the numerator and the denominator of an exponent, and the
	// power with which a part starts. Inside a sum or a product they may be larger.
	maxPower = 1_000_000
	// maxCancellation limits the search for the first term of a divisor, and how
	// far the working order may rise above MaxOrder.
	maxCancellation = 512
	// maxRoot limits the denominator of the powers of x in a part.
	maxRoot = 24
	// maxDepth limits the nesting of sums and products.
	maxDepth = 6
	// maxRange limits the terms of one sum or product.
	maxRange = 100_000
	// maxSummands limits those of all of them together, each time that the
	// expression is evaluated.
	maxSummands = 2_000_000
)
