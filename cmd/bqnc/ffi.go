//go:build !bqnstatic

package main

import "github.com/bqnc/bqnc/stdlib/ffi"

// foreignFunctions makes •FFI for the evaluator. It is why bqnc is linked with the C library.
var foreignFunctions = ffi.FFI
