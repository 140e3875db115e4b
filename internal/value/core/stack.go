package core

import "runtime"

// Go doubles a goroutine's stack as it fills, and dies if the new one would be too
// large or finds no memory. So an instance keeps an estimate that is never too low,
// and a bound on it, which it revises whenever it looks at the heap.

const (
	// FrameCost is what a recursive function of the runtime passes to Enter. It
	// covers the function and the few small ones between it and its next call.
	FrameCost = 384
	// A stack of leastStack is taken for granted. mostStack is the largest that Go allows by default.
	leastStack, mostStack = 4 << 20, 512 << 20
)

// ErrStackOverflow is raised by runaway recursion and by values nested too deeply.
var ErrStackOverflow = &Error{Text: "stack overflow: calls or values are nested too deeply"}

// Enter counts cost bytes of stack until the matching Leave, and fails if there
// are too many. Every cycle of calls must pass through it. An error needs no Leave.
func (in *Instance) Enter(cost int) {
	if in.stackLeft -= cost; in.stackLeft < 0 {
		panic(ErrStackOverflow)
	}
}

// Leave undoes Enter.
func (in *Instance) Leave(cost int) { in.stackLeft += cost }

// StackLeft returns how many more bytes Enter would allow.
func (in *Instance) StackLeft() int { return in.stackLeft }

func (in *Instance) stackUsed() int { return in.maxStack - in.stackLeft }

func (in *Instance) boundStack(bound int) { in.stackLeft, in.maxStack = bound-in.stackUsed(), bound }

// stackBound returns how much Enter may count under a limit on memory. Growing a
// stack needs the old one too, and some of the new is left for frames that nothing counts.
func stackBound(limit int64, used usage) int {
	size := int64(mostStack)
	if runtime.GOARCH == "wasm" {
		size /= 32 // each call also takes some of the host's own stack, and overflowing that cannot be caught
	}
	for size > max(leastStack, used.stacks) && used.heap+size+size/2 > limit {
		size /= 2
	}
	return int(size / 32 * 25)
}
