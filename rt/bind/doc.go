// Package bind joins BQN to Go in the code that bqnc generates: the wrappers of
// bqnc gen, and the namespaces of •Go. It is not meant to be called by hand.
//
// Each Go type has two converters, which generated code composes from the generic ones here:
//
//	func(*Instance, T) Value    FromX: copies or borrows a Go value, and returns it unheld
//	func(*Instance, Value) T    ToX: reads a BQN value without consuming it
//
// A conversion that would lose information raises a BQN error.
//
// Generated files are checked in by their users, so everything exported here
// keeps its meaning in later versions.
package bind

import "github.com/bqnc/bqnc/internal/value/core"

// RuntimeIsAtLeastVersion1 is named by generated files, so that they fail to compile
// against a runtime that is too old. A release that adds to what generated code
// may use adds the next such constant, and keeps the earlier ones.
const RuntimeIsAtLeastVersion1 = true

// RuntimeIsAtLeastVersion2 is the next.
const RuntimeIsAtLeastVersion2 = true

// The runtime's types, which generated code only passes along.
type (
	Instance = core.Instance
	Value    = core.Value
)
