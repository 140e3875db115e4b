package core

import (
	"math"
	"math/bits"
	"runtime"
	"runtime/debug"
	"sync"
)

// Go doubles a goroutine's stack as it fills, and dies if the new one would be too
// large or finds no memory. So an instance keeps an estimate that is never too low,
// and a bound on it, which it revises whenever it looks at the heap. A guest starts
// each call with a low bound, and asks what its host allows only when it reaches that.

const (
	// FrameCost is what a recursive function of the runtime passes to Enter. It
	// covers the function and the few small ones between it and its next call.
	FrameCost = 384
	// A stack of leastStack is taken for granted. mostStack is the largest that Go allows by default.
	leastStack, mostStack = 4 << 20, 512 << 20
	// guestStack is a guest's first bound.
	guestStack = 128 << 10
)

// ErrStackOverflow is raised by runaway recursion and by values nested too deeply.
var ErrStackOverflow = &Error{Text: "stack overflow: calls or values are nested too deeply"}

// Enter counts cost bytes of stack until the matching Leave, and fails if there
// are too many. Every cycle of calls must pass through it. An error needs no Leave.
func (in *Instance) Enter(cost int) {
	if in.stackLeft -= cost; in.stackLeft < 0 {
		in.deepen()
	}
}

// deepen fails, unless the instance is a guest that may have more stack than it has so far.
//
//go:noinline
func (in *Instance) deepen() {
	if g := in.guest; g != nil {
		in.boundStack(stackBound(hostStack(), g.limit, usage{heap: g.recount()}))
	}
	if in.stackLeft < 0 {
		panic(ErrStackOverflow)
	}
}

// maxStackLock keeps one reading of the host's limit from undoing another.
var maxStackLock sync.Mutex

// hostStack returns the largest stack that the process allows now. Only setting the limit tells what it is.
func hostStack() int64 {
	maxStackLock.Lock()
	defer maxStackLock.Unlock()
	limit := debug.SetMaxStack(math.MaxInt32)
	debug.SetMaxStack(limit)
	return min(int64(1)<<(bits.Len(uint(limit))-1), mostStack)
}

// Leave undoes Enter.
func (in *Instance) Leave(cost int) { in.stackLeft += cost }

// StackLeft returns how many more bytes Enter would allow.
func (in *Instance) StackLeft() int { return in.stackLeft }

func (in *Instance) stackUsed() int { return in.maxStack - in.stackLeft }

func (in *Instance) boundStack(bound int) { in.stackLeft, in.maxStack = bound-in.stackUsed(), bound }

// stackBound returns how much Enter may count of a stack of at most this size, under a limit on
// memory. Growing a stack needs the old one too, and some of the new is left for frames that nothing counts.
func stackBound(size, limit int64, used usage) int {
	if runtime.GOARCH == "wasm" {
		size = min(size, mostStack/32) // each call also takes some of the host's own stack, and overflowing that cannot be caught
	}
	for size > max(leastStack, used.stacks) && used.heap+size+size/2 > limit {
		size /= 2
	}
	return int(size / 32 * 25)
}
