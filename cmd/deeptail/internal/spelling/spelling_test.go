package spelling

import "testing"

func TestAdvice(t *testing.T) {
	known := []string{"clr", "tail", "variance"}
	const all = "use clr, tail or variance"
	for typed, want := range map[string]string{
		"TAIL":     "did you mean tail?",
		"tial":     "did you mean tail?",
		"tails":    "did you mean tail?",
		"var":      "did you mean variance?",
		"varaince": "did you mean variance?",
		"varience": "did you mean variance?",
		"cl":       all, // too short to tell
		"mean":     all,
		"":         all,
	} {
		if got := Advice(typed, known); got != want {
			t.Errorf("Advice(%q) = %q, want %q", typed, got, want)
		}
	}
}
