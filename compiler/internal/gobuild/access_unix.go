//go:build unix

package gobuild

import (
	"fmt"
	"os"
	"syscall"

	"golang.org/x/sys/unix"
)

// makePrivate checks that dir is the user's, and closes it to others. A link is
// followed only if it is the user's too.
func makePrivate(dir string) error {
	for _, stat := range []func(string) (os.FileInfo, error){os.Lstat, os.Stat} {
		info, err := stat(dir)
		if err != nil {
			return err
		}
		if int(info.Sys().(*syscall.Stat_t).Uid) != os.Geteuid() {
			return fmt.Errorf("%s belongs to another user", dir)
		}
		if info.IsDir() && info.Mode().Perm() != 0o700 {
			return os.Chmod(dir, 0o700)
		}
	}
	return nil
}

func canWrite(dir string) bool { return unix.Access(dir, unix.R_OK|unix.W_OK|unix.X_OK) == nil }
