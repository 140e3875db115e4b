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
	mask, table, bytes := a.Arg("mask"), orders(a, elements, orderSize), elements*orderSize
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
				a.Store(kept(a.Read(1, bytes, at)), dst.Step(a.New("UBFX", imm(i/len(all)*8), all[i%len(all)], imm(8))))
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
