package verify_test

import (
	"context"
	"fmt"
	"log"

	"github.com/deeptail/deeptail/verify"
)

func ExampleRun() {
	report, err := verify.Run(context.Background(), verify.Options{Only: []string{"van-mieghem/39"}})
	if err != nil {
		log.Fatal(err)
	}
	finding := report.Findings[0]
	fmt.Println(finding.Verdict)
	fmt.Println(finding.Correction)
	fmt.Println(finding.Evidence)
	// Output:
	// misprint
	// The sum gives −2c_n, not c_n.
	// At n = 0 it gives -2 instead of 1. Corrected, it is exact at 21 points. Judged on sample points.
}
