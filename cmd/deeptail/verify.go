package main

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os"

	"github.com/deeptail/deeptail/tables"
	"github.com/deeptail/deeptail/verify"
)

var verifyFlags = []string{"out", "format", "output"}

func (call *invocation) verify(ctx context.Context, names []string) error {
	if err := call.allow("verify", verifyFlags); err != nil {
		return err
	}
	format, err := call.format()
	if err != nil {
		return err
	}
	if format == tables.BFile {
		return errors.New("--format: a b-file holds numbers, and findings are text: use table, csv or json")
	}
	dir := call.option("out")
	if info, err := os.Stat(dir); err == nil && !info.IsDir() {
		return fmt.Errorf("--out: %s is a file: name a directory", dir)
	}
	meter := call.startMeter("verify", "claims")
	defer meter.stop()
	report, err := verify.Run(ctx, verify.Options{Only: names, Progress: meter.report})
	if err != nil {
		return err
	}
	if dir != "" {
		report.Version = version()
		meter.restart("figures")
		paths, err := report.WriteDir(ctx, dir, meter.report)
		if err != nil {
			return fmt.Errorf("--out: %w", err)
		}
		for _, path := range paths {
			call.remarks.add("wrote " + path)
		}
	}
	findings := call.tableDocument(report.Table(), format)
	if format == tables.Terminal {
		width := 0
		if findings.path == "" {
			width = terminalWidth(call.out)
		}
		findings.render = func(w io.Writer) error { return report.WriteSummary(w, width) }
	}
	if err := call.publish(ctx, meter, findings); err != nil || report.Consistent() {
		return err
	}
	return errWrong
}
