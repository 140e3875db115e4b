package ffi

import "syscall"

const atExit = "_crt_atexit"

// checkHandlers has nothing to do, since no handler here interrupts a thread.
func checkHandlers() {}

func findInLibrary(path, name string) (uintptr, error) {
	library, err := syscall.LoadLibrary(path)
	if err != nil {
		return 0, err
	}
	return syscall.GetProcAddress(library, name)
}

// findInProcess looks in the C runtime, since Windows has no search of all loaded libraries.
func findInProcess(name string) (uintptr, error) { return findInLibrary("ucrtbase.dll", name) }
