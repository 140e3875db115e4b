//go:build linux || darwin

package ffi

import "github.com/ebitengine/purego"

// atExit stands for atexit, which glibc does not export.
const atExit = "__cxa_atexit"

// findInLibrary leaves the library loaded, since pointers into it may outlive any function.
func findInLibrary(path, name string) (uintptr, error) {
	library, err := purego.Dlopen(path, purego.RTLD_NOW)
	if err != nil {
		return 0, err
	}
	return purego.Dlsym(library, name)
}

// findInProcess also tries the mathematics library, which a CBQN process has and a Go one lacks.
func findInProcess(name string) (uintptr, error) {
	address, err := purego.Dlsym(purego.RTLD_DEFAULT, name)
	if err != nil {
		if address, mathErr := findInLibrary("libm.so.6", name); mathErr == nil {
			return address, nil
		}
	}
	return address, err
}
