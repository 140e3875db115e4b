package core

import (
	"math"
	"runtime"
	"slices"
	"unsafe"
	"weak"
)

// A guest is an instance in a process that belongs to a Go program. The heap and its
// limits are then the host's, so the instance estimates what it owns itself: it keeps
// a weak pointer to a sample of what it allocates, and adds up those that are still alive.
type guest struct {
	done   <-chan struct{}
	thread *thread

	limit    int64
	interval int // bytes between samples, and between checks
	samples  []sample
	owned    int64 // the sizes of the samples, alive or not
	alive    int   // how many the last recount left
}

// A sample stands for size bytes.
type sample struct {
	object weak.Pointer[byte]
	size   int
}

// BecomeGuest makes a new instance one that leaves its process alone. It may own
// limit bytes, or with 0 what the system has.
func (in *Instance) BecomeGuest(limit int64) {
	if limit <= 0 || limit > systemLimit() {
		limit = systemLimit()
	}
	in.guest = &guest{limit: limit, interval: int(min(limit/64, checkInterval))}
	in.unchecked, in.untracked = checkInterval-in.guest.interval, -in.guest.interval
	in.BeginCall()
}

// IsGuest reports whether the process belongs to a Go program, and not to the instance.
func (in *Instance) IsGuest() bool { return in.guest != nil }

// BeginCall comes before each outermost call into a guest, whose host may have changed its limit on stacks.
func (in *Instance) BeginCall() { in.stackLeft, in.maxStack = guestStack, guestStack }

// Done returns a channel that is closed when the running call is cancelled, or nil if it
// cannot be. Code that waits selects on it, and then calls Poll.
func (in *Instance) Done() <-chan struct{} {
	if in.guest == nil {
		return nil
	}
	return in.guest.done
}

// SetDone sets what Done returns, in a guest. The instance is interrupted before the channel is closed.
func (in *Instance) SetDone(done <-chan struct{}) { in.guest.done = done }

// Track notes that the object at p, which is new from Go's allocator, stands for size bytes.
func (in *Instance) Track(p unsafe.Pointer, size int) {
	if in.untracked += size; in.untracked >= 0 {
		in.takeSample(p, size)
	}
}

func (in *Instance) takeSample(p unsafe.Pointer, size int) {
	g := in.guest
	if g == nil {
		in.untracked = math.MinInt
		return
	}
	if size >= g.interval {
		in.untracked -= size // a large object stands for itself alone
	} else {
		in.untracked, size = in.untracked-g.interval, g.interval
	}
	g.samples, g.owned = append(g.samples, sample{weak.Make((*byte)(p)), size}), g.owned+int64(size)
	if len(g.samples) > 2*g.alive+32 {
		g.recount()
	}
}

// recount returns what the guest owns, garbage included. It is done seldom, since
// reading a weak pointer during a collection keeps its object until the next.
func (g *guest) recount() int64 {
	g.samples = slices.DeleteFunc(g.samples, func(s sample) bool {
		dead := s.object.Value() == nil
		if dead {
			g.owned -= int64(s.size)
		}
		return dead
	})
	g.alive = len(g.samples)
	return g.owned
}

// checkOwnMemory is checkMemory for a guest.
func (in *Instance) checkOwnMemory(size int) {
	in.Poll()
	g := in.guest
	in.unchecked = checkInterval - g.interval
	room := g.limit - int64(size)
	if room < 0 {
		panic(tooLarge(float64(size)))
	}
	if g.owned > room && g.recount() > room {
		in.Shed()
		runtime.GC()
		if isFull(g.recount(), room, size) {
			panic(tooLarge(float64(size)))
		}
	}
}
