// Package atomicfile replaces a file in one step, so that a failed or
// interrupted run leaves the old contents and nothing partial.
package atomicfile

import (
	"bufio"
	"bytes"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
)

// maxLinks is the longest chain of symbolic links that is followed.
const maxLinks = 40

// Write replaces the file at path with what fill writes, provided that fill
// succeeds. The file keeps its permissions, and a symbolic link to it stays a
// link. A device or a pipe cannot be replaced: it is written to once fill has
// succeeded.
func Write(path string, fill func(io.Writer) error) error {
	old, err := inspect(path)
	if err != nil {
		return failure(path, err)
	}
	if old != nil && !old.Mode().IsRegular() {
		var contents bytes.Buffer
		if err := fill(&contents); err != nil {
			return err
		}
		return failure(path, os.WriteFile(path, contents.Bytes(), 0o666))
	}

	target := followLinks(path)
	draft, err := createBeside(target)
	if err != nil {
		return failure(path, err)
	}
	defer discard(draft) // no effect after the rename
	if old != nil {
		// Some file systems have no permissions, and refuse.
		_ = draft.Chmod(old.Mode().Perm())
	}
	w := bufio.NewWriter(draft)
	if err := fill(w); err != nil {
		return err
	}
	for _, step := range []func() error{w.Flush, draft.Sync, draft.Close} {
		if err := step(); err != nil {
			return failure(path, err)
		}
	}
	return failure(path, os.Rename(draft.Name(), target))
}

// Check reports whether Write could replace the file, and changes nothing.
// It lets a caller fail before long work and not after it.
func Check(path string) error {
	old, err := inspect(path)
	if err != nil || old != nil && !old.Mode().IsRegular() {
		return failure(path, err)
	}
	draft, err := createBeside(followLinks(path))
	if err == nil {
		discard(draft)
	}
	return failure(path, err)
}

// inspect describes what is at path, or returns nil if nothing is there.
func inspect(path string) (fs.FileInfo, error) {
	info, err := os.Stat(path)
	switch {
	case path == "":
		return nil, errors.New("the name is empty; name a file")
	case errors.Is(err, fs.ErrNotExist):
		return nil, nil
	case err != nil:
		return nil, err
	case info.IsDir():
		return nil, errors.New("it is a folder; name a file in it")
	case info.Mode().Perm()&0o222 == 0:
		return nil, errors.New("it is read-only; make it writable or name another file")
	}
	return info, nil
}

// followLinks returns the name that path leads to, which need not exist yet.
func followLinks(path string) string {
	for range maxLinks {
		next, err := os.Readlink(path)
		if err != nil {
			break
		}
		if !filepath.IsAbs(next) {
			folder, _ := filepath.Split(path)
			next = folder + next // not cleaned: the folder may itself be a link
		}
		path = next
	}
	return path
}

// failure names the user's file in err, in place of the draft.
func failure(path string, err error) error {
	if err == nil {
		return nil
	}
	if cause := errors.Unwrap(err); cause != nil {
		err = cause
	}
	return fmt.Errorf("cannot write %q: %w", path, err)
}
