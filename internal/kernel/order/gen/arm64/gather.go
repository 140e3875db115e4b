// Loops that reach into a table for each key. NEON has no gather, so they find the places
// in vectors where that is shorter, and use them one at a time.

package main

import "github.com/bqnc/bqnc/internal/kernel/neon"

const (
	unroll = 4
	digits = 2048 // as in package order
)

// gather stores table[i] for each lane i of places.
func gather(a *asm, dst, table neon.R, places neon.V) {
	for i := 0; i < places.Count; i += 2 {
		a.Scope(func() {
			pair := []neon.R{a.Lane(places, i), a.Lane(places, i+1)}
			for _, r := range pair {
				a.GetInto(r, 4, table.Index(r, 4))
			}
			a.PutEach(4, pair, dst)
		})
	}
}

// shifter returns a function that reads some keys, less the argument lo, and shifts them down by the argument shift.
func shifter(a *asm, size int) func(from neon.Mem, count int) neon.V {
	lo, down := spread(a, size, "lo"), a.Spread(size, a.New("NEG", a.Arg("shift")))
	return func(from neon.Mem, count int) neon.V {
		return a.Set(a.Set(a.Read(size, count, from), "sub", lo), "ushl", down)
	}
}

func count(size int) {
	kernel("count", size, "(counts []uint32, keys []byte, lo uint64, shift, size uint)", "is countDigitsGo for a multiple of 4 keys.", func(a *asm) {
		low, keys, shifted, bits := a.Base("counts"), a.Base("keys"), shifter(a, size), a.Arg("size")
		high, down := a.New("ADD", imm(4*digits), low), a.Spread(size, a.New("NEG", bits))
		mask := a.Spread(size, a.New("SUB", imm(1), a.New("LSL", bits, a.Copy(imm(1)))))
		a.Sweep(a.Len("keys"), 2*unroll*size, unroll*size, func(bytes int) {
			both := shifted(keys.Next(), bytes/size)
			places := []neon.V{a.Do("and", both, mask), a.Set(both, "ushl", down)}
			for i := range both.Count {
				for j, counts := range []neon.R{low, high} {
					a.Scope(func() {
						at := counts.Index(a.Lane(places[j], i), 4)
						a.Put(4, a.New("ADDW", imm(1), a.Get(4, at)), at)
					})
				}
			}
		})
	})
}

func scatter(size int) {
	kernel("scatter", size, "(dst, src []byte, next []uint32, lo uint64, shift uint, mask uint64)", "is scatterGo for a multiple of 4 keys.", func(a *asm) {
		dst, src, next, shifted, mask := a.Base("dst"), a.Base("src"), a.Base("next"), shifter(a, size), spread(a, size, "mask")
		a.Sweep(a.Len("src"), 2*unroll*size, unroll*size, func(bytes int) {
			places := a.Set(shifted(src.At(0), bytes/size), "and", mask)
			for i := 0; i < places.Count; i += 2 {
				a.Scope(func() {
					for j, k := range a.GetEach(size, 2, src) {
						place := next.Index(a.Lane(places, i+j), 4)
						at := a.Get(4, place)
						a.Put(size, k, dst.Index(at, size))
						a.Put(4, a.New("ADDW", imm(1), at), place)
					}
				})
			}
		})
	})
}

// eachKeys passes some of the argument keys at a time to body, less the argument base.
func eachKeys(a *asm, size int, body func(dst neon.R, keys neon.V)) {
	dst, keys, base := a.Base("dst"), a.Base("keys"), spread(a, size, "base")
	a.Sweep(a.Len("dst"), 2*unroll, unroll, func(count int) { body(dst, a.Set(a.Read(size, count, keys.Next()), "sub", base)) })
}

// lesser sets v to the lesser of each lane and other's, unsigned.
func lesser(a *asm, v, other neon.V) neon.V {
	if v.Size == 8 {
		return a.Into(v, "bit", other, a.Do("cmhi", v, other))
	}
	return a.Set(v, "umin", other)
}

func start(size int) {
	kernel("start", size, "(dst []int32, keys, edges []byte, starts []int32, base uint64, shift uint)",
		"finds the start of the window for each of a multiple of 4 keys.", func(a *asm) {
			edges, starts, down := a.Base("edges"), a.Base("starts"), a.Spread(size, a.New("NEG", a.Arg("shift")))
			lo := a.Spread(size, a.Get(size, edges.At(0)))
			hi := a.Spread(size, a.Get(size, a.New("ADD", a.Len("edges"), edges).At(-size)))
			eachKeys(a, size, func(dst neon.R, keys neon.V) {
				gather(a, dst, starts, a.Set(a.Set(lesser(a, keys, hi), "uqsub", lo), "ushl", down))
			})
		})
}

func advance(size int) {
	kernel("advance", size, "(dst []int32, keys, edges []byte, base uint64, step int)", "is advance for a multiple of 4 keys.", func(a *asm) {
		edges, step := a.Base("edges"), spread(a, 4, "step")
		eachKeys(a, size, func(dst neon.R, keys neon.V) {
			places, found, from := a.Read(4, keys.Count, dst.At(0)), a.Like(keys), a.Copy(dst)
			for i := 0; i < keys.Count; i += 2 {
				a.Scope(func() {
					for j, at := range a.GetEach(4, 2, from) {
						a.Emit("ADD", at.Up(neon.Log(size)), edges, at)
						a.LoadLane(found, i+j, at.At(0))
					}
				})
			}
			a.Store(a.Set(places, "add", a.Set(a.Narrow(a.Set(keys, "cmhs", found), 4), "and", step)), dst.Next())
		})
	})
}

func direct(size int) {
	kernel("direct", size, "(dst []int32, keys []byte, base uint64, table []int32)", "is Lookup for a multiple of 4 keys.", func(a *asm) {
		table, last := a.Base("table"), a.Spread(4, a.New("SUB", imm(1), a.Len("table")))
		eachKeys(a, size, func(dst neon.R, keys neon.V) { gather(a, dst, table, lesser(a, a.Widen(keys, 4, false), last)) })
	})
}
