// Making keys, and packing them with their indices.

package main

import "github.com/bqnc/bqnc/internal/kernel/neon"

const (
	signBit = 1 << 63
	nanKey  = 0xFFF8 << 48 // as in package order
)

// mapWords stores change of the words in src, and returns their count. change may stop it short.
func mapWords(name, doc string, change func(a *asm, v neon.V, stop neon.Label)) {
	kernel(name, 8, "(dst, src []byte) int", doc, func(a *asm) {
		dst, src, stop := a.Base("dst"), a.Base("src"), a.Label("stop")
		a.Sweep(a.Len("src"), 64, 32, func(bytes int) {
			v := a.Read(8, bytes/8, src.Next())
			change(a, v, stop)
			a.Store(v, dst.Next())
		})
		a.Place(stop)
		a.Return(a.New("LSR", imm(3), a.New("SUB", a.Base("dst"), dst)))
	})
}

func doubleKeys() {
	mapWords("orderKeys", "is OrderKeys for a multiple of 4 doubles.", func(a *asm, v neon.V, _ neon.Label) {
		number := a.Do("fcmeq", a.Set(v, "fadd", a.Double(0)), v)
		a.Set(v, "eor", a.Set(a.Do("cmlt0", v), "orr", a.All(8, signBit)))
		a.Into(v, "bif", a.All(8, nanKey), number)
	})
	mapWords("fromOrderKeys", "undoes orderKeys64.", func(a *asm, v neon.V, _ neon.Label) {
		positive := a.Do("cmlt0", v)
		a.Set(v, "eor", a.Into(positive, "orn", a.All(8, signBit), positive))
	})
	mapWords("matchKeys", "is MatchKeys for a multiple of 4 doubles, but stops before any NaN.", func(a *asm, v neon.V, stop neon.Label) {
		a.JumpIfAny(a.Set(a.Merge("and", a.Do("fcmeq", a.Set(v, "fadd", a.Double(0)), v)), "mvn"), stop)
	})
}

// interpolate relies on fminnm giving the number beside a NaN, and on fcvtzu giving zero for a negative.
func interpolate() {
	kernel("interpolate", 8, "(dst []int32, src []float64, lo, scale, top uint64)", "is line.at for a multiple of 4 doubles.", func(a *asm) {
		dst, src, lo, scale, top := a.Base("dst"), a.Base("src"), spread(a, 8, "lo"), spread(a, 8, "scale"), spread(a, 8, "top")
		a.Sweep(a.Len("dst"), 8, 4, func(count int) {
			v := a.Set(a.Set(a.Read(8, count, src.Next()), "fsub", lo), "fmul", scale)
			a.Store(a.Narrow(a.Set(a.Set(v, "fminnm", top), "fcvtzu"), 4), dst.Next())
		})
	})
}

func pack(size int) {
	kernel("pack", size, "(words []uint64, keys []byte, flip, lo, drop, index uint64, places *[4]uint64)",
		"is packing.pack for a multiple of 4 keys, the first of which are at places.", func(a *asm) {
			words, keys, flip, lo := a.Base("words"), a.Base("keys"), spread(a, size, "flip"), spread(a, size, "lo")
			drop, index := a.Spread(8, a.New("NEG", a.Arg("drop"))), spread(a, 8, "index")
			places := a.Fresh(8, 8)
			halves := places.Split(2)
			a.Into(halves[1], "add", a.Load(halves[0], a.Arg("places").At(0)), a.All(8, 4))
			a.Sweep(a.Len("words"), 8, 4, func(count int) {
				v := a.Widen(a.Set(a.Set(a.Read(size, count, keys.Next()), "eor", flip), "sub", lo), 8, false)
				a.Store(a.Set(a.Set(a.Set(v, "ushl", drop), "ushl", index), "orr", places), words.Next())
				if count == 8 {
					a.Set(places, "add", a.All(8, 8))
				}
			})
		})
}

func unpack() {
	kernel("unpack", 8, "(dst []int32, words []uint64, mask uint64)", "masks a multiple of 8 words.", func(a *asm) {
		dst, words, mask := a.Base("dst"), a.Base("words"), spread(a, 4, "mask")
		a.Loop(a.Len("dst"), 8, func() {
			a.Store(a.Set(a.Narrow(a.Read(8, 8, words.Next()), 4), "and", mask), dst.Next())
		})
	})
}
