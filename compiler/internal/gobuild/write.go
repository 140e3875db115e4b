package gobuild

import (
	"errors"
	"io/fs"
	"math/rand/v2"
	"os"
	"path/filepath"
	"strconv"
)

// WriteFile replaces path in one step, so that a reader, or a failure, finds the
// old content or the new and nothing between. A link is written through, and so
// is a device or pipe.
func WriteFile(path string, data []byte, perm fs.FileMode) error {
	target := path
	if info, err := os.Stat(path); err == nil && !info.Mode().IsRegular() {
		return os.WriteFile(path, data, perm)
	} else if resolved, err := filepath.EvalSymlinks(path); err == nil {
		target = resolved
	}
	temporary := filepath.Join(filepath.Dir(target), ".bqnc"+strconv.FormatUint(rand.Uint64(), 36))
	err := os.WriteFile(temporary, data, perm)
	if err == nil {
		err = os.Rename(temporary, target)
	}
	if err != nil {
		os.Remove(temporary)
		return &fs.PathError{Op: "write", Path: path, Err: errors.Unwrap(err)}
	}
	return nil
}
