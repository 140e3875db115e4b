//go:build bqnstatic

package main

import (
	"github.com/bqnc/bqnc/internal/system/native"
	"github.com/bqnc/bqnc/internal/value/core"
)

// foreignFunctions makes the •FFI of a bqnc that needs no C library.
func foreignFunctions(*core.Instance, *core.File) core.Value {
	return native.Ambivalent("•FFI", func(*core.Instance, core.Value, core.Value) core.Value {
		panic(core.Errorf("•FFI: this bqnc is static, so it cannot load C libraries; use `bqnc run`, or the usual bqnc"))
	})
}
