// Package modifier implements BQN's primitive modifiers and •_while_.
//
// Each modifier is a pair of functions, Name1 and Name2, that take the operands
// and then one or two arguments, so compiled code calls them without making a
// derived function. Operands are borrowed and arguments are consumed. Inside the
// package, an absent 𝕨 is [core.Nothing].
//
// A modifier that iterates first looks at its operand. If that is a primitive,
// perhaps with a constant bound to it, and another package has a whole-array form
// for it, that form runs. Otherwise the operand is called for each element or cell,
// in the specification's order. Elements of an unheld array are moved out of it
// first, and a running value is passed on unheld, so the operand can update them in place.
//
// Undo and Under work on the structure of their operand: see undo.go and under.go.
package modifier

import "github.com/bqnc/bqnc/internal/value/core"

// loopCost is the stack that a modifier with a loop uses between two calls of an operand.
const loopCost = 2 * core.FrameCost

// release ends a modifier that has held its arguments, and returns result.
func release(in *core.Instance, result, w, x core.Value) core.Value {
	return in.Done2(result, w.Unhold(), x.Unhold())
}
