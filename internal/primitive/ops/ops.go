// Package ops gives every primitive glyph its behaviour as a value.
//
// [Define] makes [core.Primitive] work, and links every primitive into the program,
// so a program that can tell which ones it needs defines just those. The Ops are static data, generated from
// the table in package catalog, and each entry point calls the function that
// compiled code would call directly.
package ops

import (
	"sync"

	"github.com/bqnc/bqnc/internal/value/core"
)

//go:generate go run ./gen

var defined sync.Once

// Define makes the primitives available from core.Primitive, unless they are already.
func Define() { defined.Do(define) }

// Primitive is core.Primitive after Define.
func Primitive(glyph rune) core.Value {
	Define()
	return core.Primitive(glyph)
}

func define() {
	for _, op := range ops {
		core.DefinePrimitive(op)
	}
}
