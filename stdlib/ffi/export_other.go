//go:build !linux || !(amd64 || arm64)

package ffi

import "errors"

// Here libraries can be given no function of ours, so none calls back.

func interposeSignals(uintptr) {}

func exportServices() error { return errors.New("they are offered only on Linux, with amd64 or arm64") }

func isExported() bool { return false }

func (*link) answering(f func()) { f() }
