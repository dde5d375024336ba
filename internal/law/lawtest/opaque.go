// Package lawtest checks a law against the contract of [law.Law], and hides a law's type from a solver.
package lawtest

import (
	"math/big"

	"github.com/deeptail/deeptail/internal/law"
)

// Opaque returns l under a type that no solver knows, as are the laws derived from it.
// A solver must give the same values for it as for l, by its general routes.
func Opaque(l law.Law) law.Law { return opaque{l} }

type opaque struct{ law.Law }

func (o opaque) Sum(n int64) law.Law         { return opaque{o.Law.Sum(n)} }
func (o opaque) Thin(share *big.Rat) law.Law { return opaque{o.Law.Thin(share)} }
func (o opaque) Reduce(step int64) law.Law   { return opaque{o.Law.Reduce(step)} }
