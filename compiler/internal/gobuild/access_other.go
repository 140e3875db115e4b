//go:build !unix

package gobuild

import "os"

// makePrivate has nothing to do here: the folder inherits the access rules of the user's profile.
func makePrivate(string) error { return nil }

func canWrite(dir string) bool {
	probe, err := os.MkdirTemp(dir, ".probe")
	return err == nil && os.Remove(probe) == nil
}
