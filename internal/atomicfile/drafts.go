package atomicfile

import (
	"crypto/rand"
	"errors"
	"io/fs"
	"os"
	"path/filepath"
	"sync"
)

// drafts holds the files that are being written.
var drafts = struct {
	sync.Mutex
	open map[*os.File]bool
}{open: map[*os.File]bool{}}

// Abandon removes the drafts of all writes under way, which then fail. It is
// for a program that must exit without waiting for them.
func Abandon() {
	drafts.Lock()
	defer drafts.Unlock()
	for draft := range drafts.open {
		remove(draft)
	}
}

// createBeside opens a new file in target's folder, as a rename cannot cross
// file systems. Unlike os.CreateTemp, it leaves the permissions to the umask.
func createBeside(target string) (*os.File, error) {
	drafts.Lock()
	defer drafts.Unlock()
	folder, _ := filepath.Split(target)
	f, err := os.OpenFile(folder+".deeptail-"+rand.Text(), os.O_WRONLY|os.O_CREATE|os.O_EXCL, 0o666)
	switch {
	case errors.Is(err, fs.ErrNotExist):
		return nil, errors.New("its folder does not exist; create the folder first")
	case err != nil:
		return nil, err
	}
	drafts.open[f] = true
	return f, nil
}

func discard(draft *os.File) {
	drafts.Lock()
	defer drafts.Unlock()
	delete(drafts.open, draft)
	remove(draft)
}

func remove(draft *os.File) {
	_ = draft.Close() // Windows removes no open file
	_ = os.Remove(draft.Name())
}
