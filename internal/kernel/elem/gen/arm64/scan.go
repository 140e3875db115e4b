// Scans. All but parity do whole steps only.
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

// runs scans each lane through four registers, in place.
func (e *emitter) runs(name string, x neon.V) (totals neon.V) {
	parts := x.Each()
	for i, part := range parts[1:] {
		e.Set(part, name, parts[i])
	}
	return parts[3]
}

func scanSums(e *emitter) {
	if e.spreadScalars(e.Dst); e.X == elem.Bit {
		scanCounts(e)
		return
	}
	e.Loop(e.n, stepBytes/e.Dst.Size(), func() {
		x := e.readDealt()
		r, parts := e.Like(x), x.Each()
		totals := e.Set(e.Do("add", parts[0], parts[1]), "add", e.Do("add", parts[2], parts[3]))
		before := e.carries("add", totals, e.scalars[0], e.All(1, 0))
		for i, sum := range r.Each() {
			e.Into(sum, "add", before, parts[i])
			e.Set(parts[i], "sqadd", before)
			before = sum
		}
		e.JumpIfAny(e.Set(x, "eor", r), e.stop())
		e.StoreDealt(r, e.dst.Next())
	})
	e.Emit("B", e.stop())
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
		e.spreadScalars(e.Dst)
		name, carry := instruction(op, e.Dst), e.scalars[0]
		count := stepBytes / e.Dst.Size()
		e.Loop(e.n, count, func() {
			changes, next := e.Label("changes"), e.Label("next")
			x := e.readDealt()
			totals := e.runs(name, x)
			e.JumpIfAny(e.Set(e.Do(name, totals, carry), "eor", carry), changes)
			e.Store(carry.Repeat(count), e.dst.Next())
			e.Emit("B", next)
			e.Place(changes)
			e.StoreDealt(e.Set(x, name, e.carries(name, totals, carry, carry)), e.dst.Next())
			e.Place(next)
		})
		e.Emit("B", e.stop())
	}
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
