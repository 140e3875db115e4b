// Scans. All but parity do whole registers only.
//
// A step deals its elements to four registers, so that each lane has a run of four. Three
// instructions scan all the runs, and only their totals need be scanned across lanes.

package arm64

import (
	"github.com/bqnc/bqnc/internal/kernel/elem"
	"github.com/bqnc/bqnc/internal/kernel/neon"
)

// readDealt deals a step of x to four registers of the result's type.
func (e *emitter) readDealt() neon.V {
	count := stepBytes / e.Dst.Size()
	x := e.Fresh(e.X.Size(), count)
	if e.X == e.Dst {
		return e.LoadDealt(x, e.x.Next())
	}
	order := e.Lanes(1, x.Bytes(), func(i int) uint64 {
		lane := i / x.Size
		return uint64((lane%(count/4)*4+lane/(count/4))*x.Size + i%x.Size)
	})
	return e.widen(e.Look(e.Like(x), e.Load(x, e.x.Next()), order), e.X, e.Dst)
}

// sweepDealt passes to body each step of x, dealt, and then each register that is left.
func (e *emitter) sweepDealt(body func(x neon.V)) {
	count := stepBytes / e.Dst.Size()
	e.Loop(e.n, count, func() { body(e.readDealt()) })
	e.Emit("ADD", neon.Imm(count), e.n)
	e.Loop(e.n, count/4, func() { body(e.read(e.x, e.X, e.Dst, count/4)) })
	e.Emit("B", e.stop())
}

// carries takes the total of each lane's run, and returns what comes before each. It brings
// in the carry, and updates it. neutral is zero, or the carry if it may be met again.
func (e *emitter) carries(name string, totals, carry, neutral neon.V) neon.V {
	through, moved, size := totals, e.Like(totals), totals.Size
	for by := size; by < 16; by *= 2 {
		through = e.Do(name, through, e.Extract(moved, neutral, through, 16-by))
	}
	e.Set(through, name, carry)
	e.Extract(moved, carry, through, 16-size)
	e.SpreadLane(carry, through, 16/size-1)
	return moved
}

// runs scans each lane through its registers, in place.
func (e *emitter) runs(name string, x neon.V) (totals neon.V) {
	parts := x.Each()
	for i, part := range parts[1:] {
		e.Set(part, name, parts[i])
	}
	return parts[len(parts)-1]
}

func scanSums(e *emitter) {
	if e.spreadScalars(e.Dst); e.X == elem.Bit {
		scanCounts(e)
		return
	}
	e.sweepDealt(func(x neon.V) {
		r, parts, totals := e.Like(x), x.Each(), x
		if len(parts) > 1 {
			totals = e.Merge("add", e.Do("add", x.Split(2)...))
		}
		before := e.carries("add", totals, e.scalars[0], e.All(1, 0))
		for i, sum := range r.Each() {
			e.Into(sum, "add", before, parts[i])
			e.Set(parts[i], "sqadd", before)
			before = sum
		}
		e.JumpIfAny(e.Set(x, "eor", r), e.stop())
		e.StoreDealt(r, e.dst.Next())
	})
}

// scanCounts scans 64 booleans as bytes. The results are known to fit.
func scanCounts(e *emitter) {
	size, carry, ones := e.Dst.Size(), e.scalars[0], e.Copy(neon.Imm(0x0101010101010100))
	e.Loop(e.n, 64, func() {
		word := e.Read(1, 8, e.x.Next())
		before := e.Spread(8, e.New("MUL", ones, e.Lane(e.Do("cnt", word).As(8), 0)))
		bytes := e.Lanes(1, 64, func(i int) uint64 { return uint64(i / 8) })
		counts := e.Look(e.Fresh(1, 64), word, bytes)
		e.Set(e.Set(counts, "and", e.All(8, 0xff7f3f1f0f070301)), "cnt")
		e.Set(counts, "add", e.Look(e.Like(counts), before, bytes))
		var r neon.V
		for _, part := range counts.Split(size) {
			if e.Free(r); size == 1 {
				r = e.Set(part, "add", carry)
			} else {
				part = e.Widen(part, size/2, false)
				r = e.Long("uaddw", carry, part)
				e.Free(part)
			}
			e.Store(r, e.dst.Next())
		}
		e.SpreadLane(carry, r, r.Count-1)
	})
	e.Emit("B", e.stop())
}

// scanExtremes first sees whether a step leaves the carry as it is, as most do.
func scanExtremes(op elem.Op) func(*emitter) {
	return func(e *emitter) {
		if e.spreadScalars(e.Dst); e.Dst == elem.F64 {
			scanDoubles(e, op)
			return
		}
		name, carry := instruction(op, e.Dst), e.scalars[0]
		e.sweepDealt(func(x neon.V) {
			totals := e.runs(name, x)
			e.carryOr(e.Set(e.Do(name, totals, carry), "eor", carry), x.Count, func() {
				e.StoreDealt(e.Set(x, name, e.carries(name, totals, carry, carry)), e.dst.Next())
			})
		})
	}
}

// carryOr stores count copies of the carry if changes is all zeros, and otherwise runs scan.
func (e *emitter) carryOr(changes neon.V, count int, scan func()) {
	changed, next := e.Label("changed"), e.Label("next")
	e.JumpIfAny(changes, changed)
	e.Store(e.scalars[0].Repeat(count), e.dst.Next())
	e.Emit("B", next)
	e.Place(changed)
	scan()
	e.Place(next)
}

// scanDoubles stops at a NaN, past which the order of operations matters.
func scanDoubles(e *emitter, op elem.Op) {
	carry := e.scalars[0]
	e.Sweep(e.n, stepBytes/8, 2, func(count int) {
		// An equal element replaces the greatest, but not the least, which shows in the sign of a zero.
		x, kept := e.Read(8, count, e.x.Next()), e.Fresh(8, count)
		if op == elem.Min {
			e.Into(kept, "fcmge", x, carry)
		} else {
			e.Into(kept, "fcmgt", carry, x)
		}
		e.carryOr(e.Set(e.Merge("and", kept), "mvn"), count, func() {
			either := e.Merge("fmax", e.Do("fmax", x, carry))
			e.JumpIfAny(e.Set(e.Set(either, "fcmeq", either), "mvn"), e.stop())
			for _, part := range x.Each() {
				e.Scope(func() {
					r := e.combine(op, elem.F64, carry, e.combine(op, elem.F64, e.SpreadLane(e.Like(part), part, 0), part))
					e.Store(r, e.dst.Next())
					e.SpreadLane(carry, r, 1)
				})
			}
		})
	})
	e.Emit("B", e.stop())
}

// scanParity scans within each byte by a multiplication with no carries, and then scans the bytes' last bits.
func scanParity(e *emitter) {
	e.spreadScalars(elem.U8)
	carry := e.scalars[0]
	e.Loop(e.n, stepBytes/8, func() {
		x := e.Set(e.LoadDealt(e.Fresh(1, stepBytes), e.x.Next()), "pmul", e.All(1, 0xff))
		parts := x.Each()
		for i, part := range parts[1:] {
			e.Set(part, "eor", e.Do("cmlt0", parts[i]))
		}
		e.StoreDealt(e.Set(x, "eor", e.carries("eor", e.Do("cmlt0", parts[3]), carry, e.All(1, 0))), e.dst.Next())
	})
	e.Emit("ADD", neon.Imm(stepBytes/8), e.n)
	last := e.Lane(carry.As(8), 0)
	e.Loop(e.n, 1, func() {
		word := e.Get(8, e.x.Next())
		for by := 1; by < 64; by *= 2 {
			e.Emit("EOR", word.Up(by), word)
		}
		e.Emit("EOR", last, word)
		e.Put(8, word, e.dst.Next())
		e.Emit("ASR", neon.Imm(63), word, last)
	})
}
