// Package bqnc is the root of the BQN compiler's module. The command is in
// cmd/bqnc, its API in package compiler, and the values that generated
// packages exchange with Go in package rt.
package bqnc

import (
	"embed"
	"io/fs"
)

//go:embed go.mod go.sum compiler internal rt stdlib
var sources embed.FS

// Sources returns the module's own source tree. The compiler builds programs
// against it, so that it needs neither a checkout nor a download.
func Sources() fs.FS { return sources }
