// Package verify judges published numbers against proven ones.
//
// A [Checker] grades anyone's table entry by entry. [Run] judges the claims of
// the papers that deeptail implements: each claim is a formula as printed, an
// independent route to the truth and the points where the two are compared. Its
// verdict is computed on every run. Every digit of its evidence is proven, except
// where the evidence calls a figure float64 or simulated.
//
// The papers were read in machine-transcribed copies, so a fault may be the
// copy's and not the journal's.
package verify
