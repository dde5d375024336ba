//go:build linux

package main

import (
	"embed"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
)

//go:embed peers
var peers embed.FS

const packages = "gcc libflint-dev libflint-arb-dev pari-gp python3-mpmath python3-gmpy2 octave octave-queueing time"

// prepare installs the peers, and builds every program in dir.
func prepare(dir string) error {
	if err := os.CopyFS(dir, peers); err != nil {
		return err
	}
	if exec.Command("dpkg", append([]string{"--status"}, strings.Fields(packages)...)...).Run() != nil {
		apt := "apt-get"
		if os.Geteuid() != 0 {
			apt = "sudo apt-get"
		}
		if err := shell(dir, apt+" update && "+apt+" install -y "+packages); err != nil {
			return err
		}
	}
	if err := shell(".", "go build -o '"+filepath.Join(dir, "deeptail")+"' ./cmd/deeptail"); err != nil {
		return err
	}
	return shell(dir, `gcc -O2 -o revert peers/revert.c -lflint -lgmp &&
		gcc -O2 -o series peers/series.c -lflint -lgmp &&
		gcc -O2 -o lambertw peers/lambertw.c -lflint-arb -lflint -lgmp`)
}

func shell(dir, script string) error {
	cmd := exec.Command("sh", "-c", script)
	cmd.Dir, cmd.Stdout, cmd.Stderr = dir, os.Stderr, os.Stderr
	if err := cmd.Run(); err != nil {
		return fmt.Errorf("%s: %w", script, err)
	}
	return nil
}
