package verify_test

import (
	"context"
	"fmt"
	"log"
	"os"
	"path/filepath"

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

func ExampleReport_WriteDir() {
	ctx := context.Background()
	report, err := verify.Run(ctx, verify.Options{Only: []string{"van-mieghem/table-b"}})
	if err != nil {
		log.Fatal(err)
	}
	dir, err := os.MkdirTemp("", "report")
	if err != nil {
		log.Fatal(err)
	}
	defer func() { _ = os.RemoveAll(dir) }()

	paths, err := report.WriteDir(ctx, dir, nil)
	for _, path := range paths {
		fmt.Println(filepath.Base(path))
	}
	fmt.Println(err)
	// Output:
	// van-mieghem-b.csv
	// van-mieghem-b.tex
	// report.html
	// <nil>
}
