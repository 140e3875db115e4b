// Package builtin gives every primitive glyph its behaviour as a value.
//
// Importing it makes [core.Primitive] work. The Ops are static data, generated from
// the table in package primitive, and each entry point calls the function that
// compiled code would call directly.
package builtin

import "github.com/bqnc/bqnc/internal/core"

//go:generate go run ./gen

func init() {
	for i := range ops {
		core.DefinePrimitive(&ops[i])
	}
}
