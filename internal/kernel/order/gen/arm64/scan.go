// Searches that compare a vector of keys at a time.

package main

import "github.com/bqnc/bqnc/internal/kernel/neon"

// first returns the offset in the slice argument name of the first lane that test sets, or else its length, which is
// a multiple of 32. test reads some bytes from each of the pointers, and moves them.
func first(a *asm, name string, pointers []neon.R, test func(bytes int) neon.V) {
	n, wide, found := a.Len(name), a.Label("wide"), a.Label("found")
	a.Loop(n, 64, func() { a.JumpIfAny(test(64), wide) })
	a.Emit("ADD", imm(64), n)
	rest := a.Label("rest")
	a.Place(rest)
	bits := a.Reg()
	a.Loop(n, 32, func() {
		a.Emit("MOVD", a.Lane(a.ToBits(test(32).As(1)).As(4), 0), bits)
		a.Emit("CBNZ", bits, found)
	})
	a.Return(a.Len(name))
	a.Place(wide)
	for _, p := range pointers {
		a.Emit("SUB", imm(64), p)
	}
	a.Emit("MOVD", imm(64), n)
	a.Emit("B", rest)
	a.Place(found)
	at := a.New("ADD", a.New("CLZ", a.New("RBIT", bits)), a.New("SUB", a.Base(name), pointers[0]))
	a.Return(a.New("SUB", imm(32), at))
}

func find(size int) {
	kernel("find", size, "(keys []byte, k uint64) int", "returns the byte offset of k in whole vectors of keys, or else their size.", func(a *asm) {
		keys, k := a.Base("keys"), spread(a, size, "k")
		first(a, "keys", []neon.R{keys}, func(bytes int) neon.V { return a.Set(a.Read(size, bytes/size, keys.Next()), "cmeq", k) })
	})
}

func exceeds(size int) {
	kernel("exceeds", size, "(a, b []byte, bias uint64) int",
		"returns the byte offset of the first key of a that exceeds that of b, as signed numbers once bias is added.", func(a *asm) {
			left, right, bias := a.Base("a"), a.Base("b"), spread(a, size, "bias")
			first(a, "a", []neon.R{left, right}, func(bytes int) neon.V {
				biased := func(p neon.R) neon.V { return a.Set(a.Read(size, bytes/size, p.Next()), "add", bias) }
				return a.Set(biased(left), "cmgt", biased(right))
			})
		})
}

// eachWord passes to use the results of test on each 64 keys, as a word for the argument dst.
func eachWord(a *asm, size int, keys neon.R, test func(keys neon.V) neon.V, use func(dst neon.R, word neon.V)) {
	dst := a.Base("dst")
	a.Loop(a.Len("dst"), 1, func() {
		var parts []neon.V
		for range max(1, size/2) {
			mask := test(a.Read(size, min(64, 128/size), keys.Next()))
			if parts = append(parts, a.Narrow(mask, 1)); size > 1 {
				a.Free(mask)
			}
		}
		use(dst, a.ToBits(neon.Join(parts...)))
	})
}

func storeWord(a *asm) func(neon.R, neon.V) {
	return func(dst neon.R, word neon.V) { a.Store(word, dst.Next()) }
}

func keep(size int) {
	kernel("keep", size, "(dst []uint64, keys []byte, k uint64)", "is KeepEqual for whole words.", func(a *asm) {
		k := spread(a, size, "k")
		eachWord(a, size, a.Base("keys"), func(keys neon.V) neon.V { return a.Set(keys, "cmeq", k) },
			func(dst neon.R, word neon.V) { a.Store(a.Set(word, "and", a.Read(8, 1, dst.At(0))), dst.Next()) })
	})
}

func below() {
	kernel("below", 4, "(dst []uint64, indices []int32, limit uint64)", "is Below for whole words.", func(a *asm) {
		limit := spread(a, 4, "limit")
		eachWord(a, 4, a.Base("indices"), func(v neon.V) neon.V { return a.Into(v, "cmgt", limit, v) }, storeWord(a))
	})
}

// members picks a byte of the set with a key's low and top bits, and a bit of that with the rest.
func members() {
	kernel("members", 1, "(dst []uint64, keys []byte, set *[32]byte)", "is Members for whole words.", func(a *asm) {
		set := a.Read(1, 32, a.Arg("set").At(0))
		eachWord(a, 1, a.Base("keys"), func(keys neon.V) neon.V {
			high := a.Shift(a.Like(keys), "ushr", keys, 4)
			row := a.Into(keys, "bif", a.Shift(a.Like(keys), "ushr", keys, 3), a.All(1, 15))
			return a.Set(a.Look(row, set, row), "cmtst", a.Look(high, a.Powers(), high))
		}, storeWord(a))
	})
}

func narrow(size int) {
	kernel("narrow", size, "(dst, keys []byte, lo uint64)", "is Narrow for a multiple of 32 keys.", func(a *asm) {
		dst, keys, lo := a.Base("dst"), a.Base("keys"), spread(a, size, "lo")
		a.Loop(a.Len("dst"), 32, func() {
			v := a.Set(a.Set(a.Read(size, 32, keys.Next()), "sub", lo), "umin", a.All(size, 255))
			a.Store(a.Narrow(v, 1), dst.Next())
		})
	})
}

func rows() {
	kernel("rows", 4, "(rows *[512]byte, table *[256]int32)", "lays out the first byte of each entry of a table, and then the second.", func(a *asm) {
		rows, table := a.Arg("rows"), a.Arg("table")
		a.Loop(a.Copy(imm(256)), 16, func() {
			planes := a.LoadDealt(a.Fresh(1, 64), table.Next()).Each()
			a.Store(planes[1], rows.At(256))
			a.Store(planes[0], rows.Next())
		})
	})
}

// translate keeps 256 bytes of rows in registers, so it makes a pass for each byte of the results.
func translate(size int) {
	kernel("translate", size, "(dst, keys []byte, rows *[512]byte)", "is Translate for a multiple of 32 keys.", func(a *asm) {
		rows, table := a.Arg("rows"), a.Fresh(1, 256)
		for plane := range size {
			a.Load(table, rows.Next())
			dst, keys := a.Base("dst"), a.Base("keys")
			a.Loop(a.Len("keys"), 32, func() {
				found := a.Look(a.Fresh(1, 32), table, a.Read(1, 32, keys.Next()))
				switch {
				case size > 1 && plane == 0:
					found = a.Widen(found, 2, false)
				case size > 1:
					found = a.Shift(a.Read(2, 32, dst.At(0)), "sli", a.Widen(found, 2, false), 8)
				}
				a.Store(found, dst.Next())
			})
		}
	})
}

// eachListed runs body with each element of the argument list in every lane.
func eachListed(a *asm, body func(other neon.V)) {
	list := a.Base("list")
	a.Loop(a.Len("list"), 1, func() { body(a.LoadSpread(a.Fresh(4, 0), list.Next())) })
}

// few counts, for each key, the elements of list that come before any match.
func few() {
	kernel("few", 4, "(dst []int32, keys, list []uint32)", "is FindEach for a multiple of 16 keys.", func(a *asm) {
		dst, from, length := a.Base("dst"), a.Base("keys"), a.Spread(4, a.Len("list"))
		a.Loop(a.Len("dst"), 16, func() {
			keys, found, index := a.Read(4, 16, from.Next()), a.Zero(4, 16), a.Move(a.Fresh(4, 16), length)
			eachListed(a, func(other neon.V) { a.Set(index, "add", a.Set(found, "orr", a.Do("cmeq", keys, other))) })
			a.Store(index, dst.Next())
		})
	})
}

func ranks() {
	kernel("ranks", 4, "(dst *[32]byte, keys *[32]uint32, list []uint32)", "is CountNotAfter for 32 keys.", func(a *asm) {
		keys, counts := a.Read(4, 32, a.Arg("keys").Next()), a.Zero(4, 32)
		eachListed(a, func(other neon.V) { a.Set(counts, "sub", a.Do("cmhs", keys, other)) })
		a.Store(a.Narrow(counts, 1), a.Arg("dst").At(0))
	})
}
