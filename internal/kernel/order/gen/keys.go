// Making keys, and checking their order.

package main

import (
	"github.com/mmcloughlin/avo/build"
	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

const (
	signBit   = 1 << 63
	nanKey    = 0xFFF8 << 48 // as in package order
	unordered = 3            // a predicate of VCMPPD
)

func zeros() reg.VecVirtual {
	v := build.YMM()
	build.VPXOR(v, v, v)
	return v
}

// mapWords stores change of each vector of src in dst. It returns the count done, which change can cut short by jumping to "stop".
func mapWords(name string, prepare func() (change func(v reg.VecVirtual))) {
	width(8).text(name, "(dst, src []byte) int")
	dst, src, change := base("dst"), base("src"), prepare()
	var done reg.GPVirtual
	loop("words", length("src"), 32, func(i reg.GPVirtual) {
		v := build.YMM()
		build.VMOVDQU(src.Idx(i, 1), v)
		change(v)
		build.VMOVDQU(v, dst.Idx(i, 1))
		done = i
	})
	build.Label("stop")
	build.SHRQ(operand.U8(3), done)
	build.Store(done, build.ReturnIndex(0))
	leaveVectors()
}

func doubleKeys() {
	const w width = 8
	// flip inverts the sign of each word, and the rest of those that mask selects.
	flip := func(v, mask, sign reg.VecVirtual) {
		build.VPOR(sign, mask, mask)
		build.VPXOR(mask, v, v)
	}
	mapWords("orderKeys", func() func(reg.VecVirtual) {
		zero, sign, last := zeros(), w.spread(constant(signBit)), w.spread(constant(nanKey))
		return func(v reg.VecVirtual) {
			nan, negative := build.YMM(), build.YMM()
			build.VADDPD(zero, v, v)
			build.VCMPPD(operand.U8(unordered), v, v, nan)
			build.VPCMPGTQ(v, zero, negative)
			flip(v, negative, sign)
			build.VBLENDVPD(nan, last, v, v)
		}
	})
	mapWords("fromOrderKeys", func() func(reg.VecVirtual) {
		ones, sign := w.spread(constant(1<<64-1)), w.spread(constant(signBit))
		return func(v reg.VecVirtual) {
			negative := build.YMM()
			build.VPCMPGTQ(ones, v, negative)
			flip(v, negative, sign)
		}
	})
	mapWords("matchKeys", func() func(reg.VecVirtual) {
		zero := zeros()
		return func(v reg.VecVirtual) {
			nan := build.YMM()
			build.VADDPD(zero, v, v)
			build.VCMPPD(operand.U8(unordered), v, v, nan)
			build.VTESTPD(nan, nan)
			build.JNE(operand.LabelRef("stop"))
		}
	})
}

// interpolate relies on VMINPD giving its memory operand, the first here, for NaN.
func interpolate() {
	const w width = 8
	w.text("interpolate", "(dst []int32, src []float64, lo, scale, top uint64)")
	dst, src := base("dst"), base("src")
	lo, scale, top, zero := w.spread(scalar("lo")), w.spread(scalar("scale")), w.spread(scalar("top")), zeros()
	loop("doubles", length("dst"), 4, func(i reg.GPVirtual) {
		v := build.YMM()
		build.VMOVUPD(src.Idx(i, 8), v)
		build.VSUBPD(lo, v, v)
		build.VMULPD(scale, v, v)
		build.VMINPD(top, v, v)
		build.VMAXPD(zero, v, v)
		build.VCVTTPD2DQY(v, v.AsX())
		build.VMOVDQU(v.AsX(), dst.Idx(i, 4))
	})
	leaveVectors()
}

// exceeds returns the byte offset of the first key of a that exceeds that of b, as signed numbers once bias is added.
func exceeds(w width) {
	w.text("exceeds", "(a, b []byte, bias uint64) int")
	a, b, bias, mask := base("a"), base("b"), w.spread(scalar("bias")), build.GP64()
	var at reg.GPVirtual
	loop("keys", length("a"), 32, func(i reg.GPVirtual) {
		left, right := build.YMM(), build.YMM()
		switch w {
		case 1:
			build.VPADDB(a.Idx(i, 1), bias, left)
			build.VPADDB(b.Idx(i, 1), bias, right)
			build.VPCMPGTB(right, left, left)
		case 2:
			build.VPADDW(a.Idx(i, 1), bias, left)
			build.VPADDW(b.Idx(i, 1), bias, right)
			build.VPCMPGTW(right, left, left)
		case 4:
			build.VPADDD(a.Idx(i, 1), bias, left)
			build.VPADDD(b.Idx(i, 1), bias, right)
			build.VPCMPGTD(right, left, left)
		default:
			build.VPADDQ(a.Idx(i, 1), bias, left)
			build.VPADDQ(b.Idx(i, 1), bias, right)
			build.VPCMPGTQ(right, left, left)
		}
		build.VPMOVMSKB(left, mask.As32())
		build.TESTL(mask.As32(), mask.As32())
		build.JNE(operand.LabelRef("found"))
		at = i
	})
	build.Store(at, build.ReturnIndex(0))
	leaveVectors()
	build.Label("found")
	build.TZCNTL(mask.As32(), mask.As32())
	build.ADDQ(mask, at)
	build.Store(at, build.ReturnIndex(0))
	leaveVectors()
}

func pack(w width) {
	const word width = 8
	w.text("pack", "(words []uint64, keys []byte, flip, lo, drop, index uint64, places *[4]uint64)")
	words, keys := base("words"), base("keys")
	flip, lo := w.spread(scalar("flip")), w.spread(scalar("lo"))
	drop, index, four := word.spread(scalar("drop")), word.spread(scalar("index")), word.spread(constant(4))
	places := build.YMM()
	build.VMOVDQU(operand.Mem{Base: scalar("places")}, places)
	loop("keys", length("words"), 4, func(i reg.GPVirtual) {
		v := build.YMM()
		if w == 4 {
			build.VPXOR(keys.Idx(i, 4), flip.AsX(), v.AsX())
			build.VPSUBD(lo.AsX(), v.AsX(), v.AsX())
			build.VPMOVZXDQ(v.AsX(), v)
		} else {
			build.VPXOR(keys.Idx(i, 8), flip, v)
			build.VPSUBQ(lo, v, v)
		}
		build.VPSRLVQ(drop, v, v)
		build.VPSLLVQ(index, v, v)
		build.VPOR(places, v, v)
		build.VPADDQ(four, places, places)
		build.VMOVDQU(v, words.Idx(i, 8))
	})
	leaveVectors()
}

// halves returns the low halves of the eight words in a and b, in order.
func halves(a reg.VecVirtual, b operand.Op) reg.VecVirtual {
	v := build.YMM()
	build.VSHUFPS(operand.U8(0x88), b, a, v)
	build.VPERMQ(operand.U8(0xD8), v, v)
	return v
}

func unpack() {
	width(8).text("unpack", "(dst []int32, words []uint64, mask uint64)")
	dst, words, mask := base("dst"), base("words"), width(4).spread(scalar("mask"))
	loop("words", length("dst"), 8, func(i reg.GPVirtual) {
		v := build.YMM()
		build.VMOVDQU(words.Idx(i, 8), v)
		v = halves(v, words.Idx(i, 8).Offset(32))
		build.VPAND(mask, v, v)
		build.VMOVDQU(v, dst.Idx(i, 4))
	})
	leaveVectors()
}
