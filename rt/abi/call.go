package abi

import "github.com/bqnc/bqnc/internal/value/core"

// Operands returns the parts of the derived function self: F, the modifier G, and H.
func Operands(self Value) *core.Compound { return core.As[core.Compound](self) }

// Compiled returns the train or derived function f, but with calls going to a block that does the same.
func Compiled(_ *Instance, f, block Value) Value { return core.WithCode(f, block) }

// CallMaybe is a call in which either argument may be Nothing.
func CallMaybe(in *Instance, f, w, x Value) Value {
	if x.IsNothing() {
		return in.Done1(x, w)
	}
	return in.Call(f, w, x)
}

// CallModifier1 and CallModifier2 are the entry points of a modifier, and fail.
func CallModifier1(in *Instance, self, x Value) Value    { return core.CallModifier1(in, self, x) }
func CallModifier2(in *Instance, self, w, x Value) Value { return core.CallModifier2(in, self, w, x) }

// IgnoreLeft is the Call2 of a block that makes no use of 𝕨.
func IgnoreLeft(in *Instance, self, w, x Value) Value { return in.Call1(self, in.Done1(x, w)) }

// CallWithNothing and UndoWithNothing are the monadic entry points of a block whose dyadic ones allow Nothing.
func CallWithNothing(in *Instance, self, x Value) Value {
	return self.Op().Call2(in, self, core.Nothing, x)
}
func UndoWithNothing(in *Instance, self, x Value) Value {
	return self.Op().Undo2(in, self, core.Nothing, x)
}

// maxTurns bounds the tail calls that a loop stands for, so that runaway recursion is still an error.
const maxTurns = 1 << 22

// Turn counts one tail call.
func Turn(turns int) int {
	if turns >= maxTurns {
		panic(core.ErrStackOverflow)
	}
	return turns + 1
}

// HasOp reports whether a closure or namespace of this program has its Op number i.
func HasOp(v Value, i int) bool { return v.HasOp(i) }
