package tables

import (
	_ "embed"
	"strings"
)

var (
	//go:embed published/van-mieghem-b.csv
	publishedB string
	//go:embed published/van-mieghem-c.csv
	publishedC string
)

// PublishedB returns the coefficients b_n of the M/D/1 queue's dominant pole as
// they stand, faults included, in the copy checked of appendix B of P. Van
// Mieghem, "The asymptotic behavior of queueing systems: large deviations theory
// and dominant pole approximation". Its one parameter is n.
func PublishedB() *Listing { return published("van-mieghem-b.csv", publishedB) }

// PublishedC is like [PublishedB] for the coefficients c_n of the Euler series.
func PublishedC() *Listing { return published("van-mieghem-c.csv", publishedC) }

func published(name, text string) *Listing {
	sheet, err := Read(name, strings.NewReader(text))
	if err != nil {
		panic(err) // the embedded files are fixed, and tested
	}
	listing, err := sheet.Entries(Query{Parameters: []string{"n"}})
	if err != nil {
		panic(err)
	}
	return listing
}
