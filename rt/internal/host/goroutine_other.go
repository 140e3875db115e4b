//go:build !amd64 && !arm64

package host

import (
	"bytes"
	"runtime"
	"strconv"
)

// goroutine returns the caller's number. Without assembly only a stack trace gives it, which takes microseconds.
func goroutine() uintptr {
	var buf [40]byte
	number, _, _ := bytes.Cut(bytes.TrimPrefix(buf[:runtime.Stack(buf[:], false)], []byte("goroutine ")), []byte(" "))
	n, _ := strconv.ParseUint(string(number), 10, 64)
	return uintptr(n)
}
