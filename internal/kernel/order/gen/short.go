// Kernels on a list that fits in one vector. Each compares it with one key at a time.

package main

import (
	"github.com/mmcloughlin/avo/build"
	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

func shortLists() {
	for _, w := range []width{1, 2, 4} {
		place(w, "gradeFew", false)
		place(w, "sortFew", true)
	}
	findFew()
	markFew()
}

// loadFew loads n bytes, from 1 to 32, and returns the lane where they start.
// The other lanes come from the same pages, so reading them cannot fault.
func loadFew(from operand.Mem, n reg.GPVirtual) (v reg.VecVirtual, start reg.GPVirtual) {
	v, start = build.YMM(), build.GP64()
	offset, back := clone(from.Base.(reg.GPVirtual)), constant(32)
	build.XORL(start.As32(), start.As32())
	build.SUBQ(n, back)
	build.ANDL(operand.U32(4095), offset.As32())
	build.CMPL(offset.As32(), operand.U32(4096-32))
	build.CMOVQHI(back, start)
	address := clone(from.Base.(reg.GPVirtual))
	build.SUBQ(start, address)
	build.VMOVDQU(operand.Mem{Base: address}, v)
	return v, start
}

func maskOf(v reg.VecVirtual) reg.GPVirtual {
	mask := build.GP64()
	build.VPMOVMSKB(v, mask.As32())
	return mask
}

func (w width) broadcast(m operand.Mem) reg.VecVirtual {
	v := build.YMM()
	pick(w, build.VPBROADCASTB, build.VPBROADCASTW, build.VPBROADCASTD)(m, v)
	return v
}

// place counts the keys that precede each, as signed numbers once flipped, and stores it there, or else its index as a byte.
func place(w width, name string, storesKey bool) {
	w.text(name, "(dst, keys *byte, size int, flip uint64)")
	dst, keys, size := operand.Mem{Base: scalar("dst")}, operand.Mem{Base: scalar("keys")}, scalar("size")
	flip := w.spread(scalar("flip"))
	all, start := loadFew(keys, size)
	build.VPXOR(flip, all, all)
	// Masks have a bit for each byte.
	valid, first, before := constant(1<<64-1), constant(1<<w-1), constant(0)
	build.BZHIQ(size, valid, valid)
	build.SHLXQ(start, valid, valid)
	build.SHLXQ(start, first, first)
	shift := operand.U8(pick(w, 0, 1, 2))
	if w > 1 {
		build.SHRQ(shift, size)
	}
	loop("keys", size, 1, func(i reg.GPVirtual) {
		k, lower := w.broadcast(keys.Idx(i, uint8(w))), build.YMM()
		build.VPXOR(flip, k, k)
		pick(w, build.VPCMPGTB, build.VPCMPGTW, build.VPCMPGTD)(all, k, lower)
		rank, ties := maskOf(lower), maskOf(w.equal(all, k))
		build.ANDQ(valid, rank)
		build.ANDQ(before, ties)
		build.ORQ(ties, rank)
		build.POPCNTQ(rank, rank)
		if storesKey {
			pick(w, build.MOVB, build.MOVW, build.MOVL)(w.part(w.load(keys.Idx(i, uint8(w)))), dst.Idx(rank, 1))
		} else {
			if w > 1 {
				build.SHRQ(shift, rank)
			}
			build.MOVB(i.As8(), dst.Idx(rank, 1))
		}
		if w == 1 {
			build.LEAQ(operand.Mem{Base: first}.Idx(before, 2), before)
		} else {
			build.SHLQ(operand.U8(w), before)
			build.ORQ(first, before)
		}
	})
	leaveVectors()
}

// findFew stores the index of each of m keys in a list of n bytes, or else n.
func findFew() {
	const w width = 1
	w.text("findFew", "(dst, keys *byte, m int, list *byte, n int)")
	dst, keys, n := operand.Mem{Base: scalar("dst")}, operand.Mem{Base: scalar("keys")}, scalar("n")
	list, start := loadFew(operand.Mem{Base: scalar("list")}, n)
	missing := constant(1)
	build.SHLXQ(n, missing, missing)
	loop("keys", scalar("m"), 1, func(i reg.GPVirtual) {
		found := maskOf(w.equal(list, w.broadcast(keys.Idx(i, 1))))
		build.SHRXQ(start, found, found)
		build.ORQ(missing, found)
		build.TZCNTQ(found, found)
		build.MOVB(found.As8(), dst.Idx(i, 1))
	})
	leaveVectors()
}

// markFew returns a bit for each of m keys, which is set if it is in a list of n bytes. The bits above are garbage.
func markFew() {
	const w width = 1
	w.text("markFew", "(keys *byte, m int, list *byte, n int) uint64")
	keys, start := loadFew(operand.Mem{Base: scalar("keys")}, scalar("m"))
	list, found := operand.Mem{Base: scalar("list")}, zeros()
	loop("list", scalar("n"), 1, func(i reg.GPVirtual) {
		build.VPOR(w.equal(keys, w.broadcast(list.Idx(i, 1))), found, found)
	})
	mask := maskOf(found)
	build.SHRXQ(start, mask, mask)
	build.Store(mask, build.ReturnIndex(0))
	leaveVectors()
}
