package main

import (
	"fmt"
	"runtime"
	"runtime/debug"
	"strings"
)

// archiveStamp is filled in by git archive, as .gitattributes asks.
const archiveStamp = "$Format:%cs-%h$"

func (call *invocation) version() error {
	_, err := fmt.Fprintf(call.out, "deeptail %s %s %s/%s\n", version(), runtime.Version(), runtime.GOOS, runtime.GOARCH)
	return err
}

func version() string {
	var module string
	if info, ok := debug.ReadBuildInfo(); ok {
		module = info.Main.Version
	}
	return versionOf(module, archiveStamp)
}

// versionOf prefers the module's version, which a build without git's data lacks.
func versionOf(module, stamp string) string {
	const unknown = "(devel)"
	switch {
	case module != "" && module != unknown:
		return module
	case !strings.HasPrefix(stamp, "$"):
		return stamp
	}
	return unknown
}
