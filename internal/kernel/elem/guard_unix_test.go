//go:build unix

package elem

import (
	"testing"

	"golang.org/x/sys/unix"
)

// guarded returns memory that is followed by a page that faults.
func guarded(t *testing.T, size int) []byte {
	const page = 1 << 16
	size = (size + page - 1) &^ (page - 1)
	memory, err := unix.Mmap(-1, 0, size+page, unix.PROT_READ|unix.PROT_WRITE, unix.MAP_ANON|unix.MAP_PRIVATE)
	if err == nil {
		err = unix.Mprotect(memory[size:], unix.PROT_NONE)
	}
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() { unix.Munmap(memory) })
	return memory[:size]
}
