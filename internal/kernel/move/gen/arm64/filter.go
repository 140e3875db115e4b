package main

import (
	"math/bits"

	"github.com/bqnc/bqnc/internal/kernel/neon"
)

// nthBit returns the position of set bit n of mask, or 0 when there is none.
func nthBit(mask, n int) int {
	for range n {
		mask &= mask - 1
	}
	return bits.TrailingZeros8(uint8(mask)) % 8
}

// orders returns a table with the shuffle that filters some elements by each mask.
func orders(a *asm, elements, size int) neon.R {
	bytes := elements * size
	return a.Table(1, bytes<<elements, func(i int) uint64 { return uint64(nthBit(i/bytes, i%bytes/size)*size + i%size) })
}

// filter stores what kept makes of each 4 or 8 bits of the argument mask, moving past as many
// elements as there are ones. kept is given those bits' shuffle from a table for elements of orderSize.
func filter(a *asm, dst neon.R, elements, size, orderSize int, kept func(order neon.V) neon.V) {
	eachOrder(a, orders(a, elements, orderSize), elements*orderSize, elements, size, func(order neon.V, length neon.R) {
		a.Store(kept(order), dst.Step(length))
	})
}

// eachOrder calls step for each 4 or 8 bits of the argument mask, with their entry
// of some bytes in a table, and the size of the elements that they mark.
func eachOrder(a *asm, table neon.R, bytes, elements, size int, step func(order neon.V, length neon.R)) {
	mask := a.Arg("mask")
	a.Sweep(a.Arg("n"), 8, 1, func(count int) {
		v := a.Read(1, count, mask.Next())
		word := a.Lane(v.As(count), 0)
		lengths := func(v neon.V) neon.R {
			if a.Set(v, "cnt"); size > 1 {
				a.Shift(v, "shl", v, neon.Log(size))
			}
			return a.Lane(v.As(count), 0)
		}
		var all []neon.R
		if elements == 4 {
			all = append(all, lengths(a.Do("and", v, a.All(1, 15))))
			a.Shift(v, "ushr", v, 4)
		}
		all = append(all, lengths(v))
		for i := range 8 * count / elements {
			a.Scope(func() {
				m := a.New("UBFX", imm(i*elements), word, imm(elements))
				at := table.Index(m, bytes)
				if bytes > 16 {
					a.Emit("ADD", m.Up(neon.Log(bytes)), table, m)
					at = m.At(0)
				}
				step(a.Read(1, bytes, at), a.New("UBFX", imm(i/len(all)*8), all[i%len(all)], imm(8)))
			})
		}
	})
}

func filterKernels() {
	file.Func("compressVector", "(dst, src *byte, mask *uint64, n, size int) int",
		"filters by n bytes of mask, and returns the bytes kept. It may write 8 elements more.", func(a *asm) {
			dst, src := a.Arg("dst"), a.Arg("src")
			bySize(a, func(size int) {
				filter(a, dst, min(8, vector/size), size, size, func(order neon.V) neon.V {
					return a.Look(order, a.Read(1, order.Count, src.Next()), order)
				})
			})
			a.Return(a.New("SUB", a.Arg("dst"), dst))
		})

	file.Func("indicesVector", "(dst *byte, mask *uint64, n, first, size int) int",
		"is compressVector for the numbers from first.", func(a *asm) {
			dst := a.Arg("dst")
			a.Choose(a.Arg("size"), sizes[:3], func(size int) {
				base := a.Spread(size, a.Arg("first"))
				filter(a, dst, 8, size, 1, func(places neon.V) neon.V {
					if size == 1 {
						a.Set(places, "add", base)
					} else {
						places = a.Long("uaddw", base, a.Widen(places, size/2, false))
					}
					a.Set(base, "add", a.All(size, 8))
					return places
				})
			})
			a.Return(a.New("SUB", a.Arg("dst"), dst))
		})

	file.Func("expandVector", "(dst, src *byte, mask *uint64, n, size int) int",
		"undoes compressVector, and returns the bytes used. It may read 8 elements more.", func(a *asm) {
			dst, src := a.Arg("dst"), a.Arg("src")
			bySize(a, func(size int) {
				elements := min(8, vector/size)
				bytes := elements * size
				ranks := a.Table(1, bytes<<elements, func(i int) uint64 {
					if mask, bit := uint(i/bytes), uint(1)<<(i%bytes/size); mask&bit != 0 {
						return uint64(bits.OnesCount(mask&(bit-1))*size + i%size)
					}
					return 0xff
				})
				eachOrder(a, ranks, bytes, elements, size, func(order neon.V, length neon.R) {
					a.Store(a.LookOrKeep(a.Read(1, bytes, dst.At(0)), a.Read(1, bytes, src.Step(length)), order), dst.Next())
				})
			})
			a.Return(a.New("SUB", a.Arg("src"), src))
		})

	file.Func("blendVector", "(dst, src *byte, mask *uint64, value uint64, n, size int)",
		"copies n times 32 elements, with value in place of those that mask marks.", func(a *asm) {
			dst, src, mask, value := a.Arg("dst"), a.Arg("src"), a.Arg("mask"), a.Spread(8, a.Arg("value"))
			bySize(a, func(size int) {
				count := min(32, 64/size)
				a.Loop(a.Arg("n"), 1, func() {
					for range 32 / count {
						a.Scope(func() {
							marks := a.FromBits(a.LoadSpread(a.Fresh(count/8, 0), mask.Next()), size, count)
							a.Store(a.Into(a.Read(size, count, src.Next()), "bit", value, marks), dst.Next())
						})
					}
				})
			})
		})

	file.Func("equalVector", "(mask *uint64, keys *int8, n, key int) int",
		"marks where key is in n words' worth of keys, and counts the marks.", func(a *asm) {
			mask, keys, key, totals := a.Arg("mask"), a.Arg("keys"), a.Spread(1, a.Arg("key")), a.Zero(4, 4)
			a.Sweep(a.Arg("n"), 2, 1, func(words int) {
				marks := a.ToBits(a.Set(a.Read(1, 64*words, keys.Next()), "cmeq", key))
				a.Store(marks, mask.Next())
				if a.Set(marks, "cnt"); words == 1 {
					a.Extract(marks, a.All(1, 0), marks, 8)
				}
				a.Into(totals, "uadalp", a.Set(marks.As(2), "uaddlp"))
			})
			a.Return(a.Lane(a.Across("addp", totals), 0))
		})
}
