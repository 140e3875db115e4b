//go:build amd64 || arm64

package host

// goroutine returns a number other than 0 that no other live goroutine has: the address of its descriptor.
func goroutine() uintptr
