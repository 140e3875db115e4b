//go:build unix

package guard

import "golang.org/x/sys/unix"

// Pages returns at least size bytes with a guard on each side. They are never freed.
func Pages(size int) []byte {
	size = (size + page - 1) &^ (page - 1)
	memory, err := unix.Mmap(-1, 0, size+2*page, unix.PROT_NONE, unix.MAP_ANON|unix.MAP_PRIVATE)
	if err == nil {
		memory = memory[page : page+size : page+size]
		err = unix.Mprotect(memory, unix.PROT_READ|unix.PROT_WRITE)
	}
	if err != nil {
		panic(err)
	}
	return memory
}
