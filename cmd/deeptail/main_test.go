package main

import (
	"flag"
	"strconv"
	"testing"

	"github.com/rogpeppe/go-internal/testscript"

	"github.com/deeptail/deeptail/cmd/deeptail/internal/transcript"
)

var update = flag.Bool("update", false, "rewrite the expected output of scripts, transcripts and documents")

// TestMain puts the test binary on the path as deeptail.
func TestMain(m *testing.M) {
	testscript.Main(m, map[string]func(){"deeptail": main})
}

// TestScripts runs testdata/script. Beyond the commands of package testscript,
//
//	exits STATUS ARG...
//
// runs deeptail and requires that exit status.
func TestScripts(t *testing.T) {
	testscript.Run(t, testscript.Params{
		Dir:           "testdata/script",
		UpdateScripts: *update,
		Cmds:          map[string]func(*testscript.TestScript, bool, []string){"exits": exits},
	})
}

func exits(ts *testscript.TestScript, negated bool, args []string) {
	if negated || len(args) == 0 {
		ts.Fatalf("usage: exits STATUS ARG...")
	}
	status, err := transcript.Status(ts.Exec("deeptail", args[1:]...))
	ts.Check(err)
	if strconv.Itoa(status) != args[0] {
		ts.Fatalf("exit status %d, want %s", status, args[0])
	}
}
