package atomicfile

import (
	"errors"
	"io"
	"os"
	"path/filepath"
	"runtime"
	"strings"
	"testing"
)

func text(s string) func(io.Writer) error {
	return func(w io.Writer) error {
		_, err := io.WriteString(w, s)
		return err
	}
}

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

// expect checks a file's contents, and how many files its folder has.
func expect(t *testing.T, path, contents string, files int) {
	t.Helper()
	data, _ := os.ReadFile(path)
	if entries, _ := os.ReadDir(filepath.Dir(path)); string(data) != contents || len(entries) != files {
		t.Errorf("got %.20q among %v, want %q among %d files", data, entries, contents, files)
	}
}

func TestFailureLeavesTheOldFile(t *testing.T) {
	path := filepath.Join(t.TempDir(), "out")
	must(t, Check(path))
	expect(t, path, "", 0)
	must(t, Write(path, text("old")))
	stopped := errors.New("stopped")
	err := Write(path, func(w io.Writer) error { return errors.Join(text(strings.Repeat("new", 10_000))(w), stopped) })
	if !errors.Is(err, stopped) {
		t.Errorf("got %v", err)
	}
	expect(t, path, "old", 1)
}

func TestLinksAndPermissionsStay(t *testing.T) {
	if runtime.GOOS == "windows" {
		t.Skip("needs links and permission bits")
	}
	folder := t.TempDir()
	path, link := filepath.Join(folder, "out"), filepath.Join(folder, "link")
	must(t, os.WriteFile(path, []byte("old"), 0o600))
	must(t, os.Symlink("out", link))
	must(t, Write(link, text("new")))
	expect(t, path, "new", 2)
	if info, _ := os.Stat(path); info.Mode().Perm() != 0o600 {
		t.Errorf("the permissions became %v", info.Mode())
	}
}

func TestRefusals(t *testing.T) {
	folder := t.TempDir()
	locked := filepath.Join(folder, "locked")
	must(t, os.WriteFile(locked, nil, 0o444))
	for path, want := range map[string]string{
		"": "empty", folder: "is a folder", locked: "read-only", filepath.Join(folder, "no", "out"): "folder does not exist",
	} {
		for _, err := range []error{Check(path), Write(path, text("new"))} {
			if err == nil || !strings.Contains(err.Error(), want) {
				t.Errorf("%q: got %v, want %q", path, err, want)
			}
		}
	}
}

func TestAbandon(t *testing.T) {
	folder := t.TempDir()
	err := Write(filepath.Join(folder, "new"), func(io.Writer) error {
		Abandon()
		if left, _ := os.ReadDir(folder); len(left) > 0 {
			t.Errorf("%s is left behind", left[0].Name())
		}
		return nil
	})
	if err == nil {
		t.Error("an abandoned write succeeded")
	}
}
