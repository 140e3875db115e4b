// Scalar loops that gain from BMI2's shifts, conditional moves and unrolling.

package main

import (
	"github.com/mmcloughlin/avo/build"
	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

const (
	unroll = 4
	digits = 2048 // as in package order
)

func count(w width) {
	w.text("count", "(counts []uint32, keys []byte, lo uint64, shift, size uint)")
	counts, keys := base("counts"), base("keys")
	lo, shift, size := scalar("lo"), scalar("shift"), scalar("size")
	loop("keys", length("keys"), unroll*int(w), func(i reg.GPVirtual) {
		for j := range unroll {
			k, low := w.load(keys.Idx(i, 1).Offset(j*int(w))), build.GP64()
			w.subtract(lo, k)
			build.SHRXQ(shift, k, k)
			build.BZHIQ(size, k, low)
			build.SHRXQ(size, k, k)
			build.INCL(counts.Idx(low, 4))
			build.INCL(counts.Idx(k, 4).Offset(4 * digits))
		}
	})
	build.RET()
}

func scatter(w width) {
	w.text("scatter", "(dst, src []byte, next []uint32, lo uint64, shift uint, mask uint64)")
	dst, src, next := base("dst"), base("src"), base("next")
	lo, shift, mask := scalar("lo"), scalar("shift"), scalar("mask")
	loop("keys", length("src"), unroll*int(w), func(i reg.GPVirtual) {
		for j := range unroll {
			k := w.load(src.Idx(i, 1).Offset(j * int(w)))
			d := clone(k)
			w.subtract(lo, d)
			build.SHRXQ(shift, d, d)
			build.ANDL(mask.As32(), d.As32())
			at := width(4).load(next.Idx(d, 4))
			pick(w, build.MOVB, build.MOVW, build.MOVL, build.MOVQ)(w.part(k), dst.Idx(at, uint8(w)))
			build.INCL(at.As32())
			build.MOVL(at.As32(), next.Idx(d, 4))
		}
	})
	build.RET()
}

// eachKey passes each key, less the base, to body with its place in dst.
func eachKey(w width, body func(k reg.GPVirtual, place operand.Mem)) {
	dst, keys, origin := base("dst"), base("keys"), scalar("base")
	loop("keys", length("dst"), unroll, func(i reg.GPVirtual) {
		for j := range unroll {
			k := w.load(keys.Idx(i, uint8(w)).Offset(j * int(w)))
			w.subtract(origin, k)
			body(k, dst.Idx(i, 4).Offset(4*j))
		}
	})
	build.RET()
}

func start(w width) {
	w.text("start", "(dst []int32, keys, edges []byte, starts []int32, base uint64, shift uint)")
	edges, starts, shift := base("edges"), base("starts"), scalar("shift")
	lo, hi := w.load(edges), w.load(edges.Idx(length("edges"), 1).Offset(-int(w)))
	eachKey(w, func(k reg.GPVirtual, place operand.Mem) {
		build.CMPQ(k, hi)
		build.CMOVQHI(hi, k)
		build.CMPQ(k, lo)
		build.CMOVQCS(lo, k)
		build.SUBQ(lo, k)
		build.SHRXQ(shift, k, k)
		build.MOVL(width(4).load(starts.Idx(k, 4)).As32(), place)
	})
}

func advance(w width) {
	w.text("advance", "(dst []int32, keys, edges []byte, base uint64, step int)")
	edges, step := base("edges"), scalar("step")
	eachKey(w, func(k reg.GPVirtual, place operand.Mem) {
		at, further := width(4).load(place), build.GP64()
		build.LEAQ(operand.Mem{Base: at}.Idx(step, 1), further)
		pick(w, build.CMPB, build.CMPW, build.CMPL, build.CMPQ)(w.part(k), edges.Idx(at, uint8(w)))
		build.CMOVQCC(further, at)
		build.MOVL(at.As32(), place)
	})
}

// direct is Lookup.
func direct(w width) {
	w.text("direct", "(dst []int32, keys []byte, base uint64, table []int32)")
	table, last := base("table"), length("table")
	build.DECQ(last)
	eachKey(w, func(k reg.GPVirtual, place operand.Mem) {
		build.CMPQ(k, last)
		build.CMOVQHI(last, k)
		build.MOVL(width(4).load(table.Idx(k, 4)).As32(), place)
	})
}
