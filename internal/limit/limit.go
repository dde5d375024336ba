// Package limit marks an error as a refusal for size or cost. The judge of a table
// leaves an entry unjudged for such an error, and stops at any other.
package limit

// An Error says which limit a value is past.
type Error struct{ Reason string }

func (e *Error) Error() string { return e.Reason }
