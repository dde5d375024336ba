package tables

import (
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/deeptail/deeptail/internal/trials"
)

// The properties of the fuzz targets hold for files that are cut and pasted
// together from the samples, in every language.
func TestSplicedFiles(t *testing.T) {
	var names, texts []string
	for _, c := range sources {
		names, texts = append(names, c.name), append(texts, c.text)
	}
	for _, c := range blockFiles {
		texts = append(texts, c.text)
	}
	for _, c := range readings {
		texts = append(texts, c.text)
	}
	random := rand.New(rand.NewPCG(1, 2))
	var name, text string
	defer func() {
		if fault := recover(); fault != nil || t.Failed() {
			t.Errorf("in %s %q", name, text)
			if fault != nil {
				panic(fault)
			}
		}
	}()
	for range trials.Count(t, 1000) {
		i := random.IntN(len(texts))
		if name, text = names[random.IntN(len(names))], texts[i]; i < len(names) && random.IntN(3) > 0 {
			name = names[i]
		}
		for range 1 + random.IntN(3) {
			other, at := texts[random.IntN(len(texts))], random.IntN(len(text)+1)
			from := random.IntN(len(other))
			piece := other[from:min(len(other), from+random.IntN(1<<random.IntN(6)))]
			text = text[:at] + piece + text[min(len(text), at+random.IntN(1<<random.IntN(7))):]
		}
		checkSource(t, name, text)
		checkTraffic(t, text)
		if sheet, err := Read("f", strings.NewReader(text)); err == nil {
			if masses, err := sheet.Masses(); err == nil && len(masses) == 0 {
				t.Fatal("a distribution without masses")
			}
			if matrix, err := sheet.Matrix(); err == nil && len(matrix) == 0 {
				t.Fatal("a matrix without rows")
			}
		}
	}
}
