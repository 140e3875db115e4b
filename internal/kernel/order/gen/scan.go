package main

import (
	"github.com/mmcloughlin/avo/build"
	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

// find returns the byte offset of k in whole vectors of keys, or else their size.
func find(w width) {
	w.text("find", "(keys []byte, k uint64) int")
	keys, n, k := base("keys"), length("keys"), w.spread(scalar("k"))
	at, mask := constant(0), build.GP64()
	last := clone(n)
	build.SUBQ(operand.U32(128), last)
	build.Label("four")
	build.CMPQ(at, last)
	build.JGT(operand.LabelRef("one"))
	hits := w.equal(keys.Idx(at, 1), k)
	for j := 1; j < 4; j++ {
		build.VPOR(w.equal(keys.Idx(at, 1).Offset(32*j), k), hits, hits)
	}
	build.VPMOVMSKB(hits, mask.As32())
	build.TESTL(mask.As32(), mask.As32())
	build.JNE(operand.LabelRef("one"))
	build.ADDQ(operand.U32(128), at)
	build.JMP(operand.LabelRef("four"))

	build.Label("one")
	build.CMPQ(at, n)
	build.JGE(operand.LabelRef("done"))
	build.VPMOVMSKB(w.equal(keys.Idx(at, 1), k), mask.As32())
	build.TZCNTL(mask.As32(), mask.As32())
	build.LEAQ(operand.Mem{Base: at}.Idx(mask, 1), at)
	build.JCS(operand.LabelRef("one"))
	build.Label("done")
	build.Store(at, build.ReturnIndex(0))
	leaveVectors()
}

// packBytes joins the w vectors that lanes gives into one of 32 bytes, with signed or unsigned saturation.
func packBytes(w width, signed bool, lanes func(j int) reg.VecVirtual) reg.VecVirtual {
	words := func(j int) reg.VecVirtual {
		if w == 2 {
			return lanes(j)
		}
		low := lanes(2 * j)
		build.VPACKSSDW(lanes(2*j+1), low, low)
		build.VPERMQ(operand.U8(0xD8), low, low)
		return low
	}
	if w == 1 {
		return lanes(0)
	}
	v := words(0)
	if signed {
		build.VPACKSSWB(words(1), v, v)
	} else {
		build.VPACKUSWB(words(1), v, v)
	}
	build.VPERMQ(operand.U8(0xD8), v, v)
	return v
}

// eachWord loops over dst, passing to use its word and the results of test on the next 64 keys.
func eachWord(w width, keys operand.Mem, test func(operand.Mem) reg.VecVirtual, use func(word operand.Mem, bits reg.GPVirtual)) {
	dst := base("dst")
	loop("words", length("dst"), 1, func(i reg.GPVirtual) {
		step := 32
		if w == 8 {
			step = 4
		}
		word := build.GP64()
		for at := 0; at < 64; at += step {
			bits := word
			if at > 0 {
				bits = build.GP64()
			}
			lanes := func(j int) reg.VecVirtual { return test(keys.Offset(at*int(w) + 32*j)) }
			if w == 8 {
				build.VMOVMSKPD(lanes(0), bits.As32())
			} else {
				build.VPMOVMSKB(packBytes(w, true, lanes), bits.As32())
			}
			if at > 0 {
				build.SHLQ(operand.U8(at), bits)
				build.ORQ(bits, word)
			}
		}
		use(dst.Idx(i, 8), word)
		build.ADDQ(operand.U32(64*w), keys.Base)
	})
	leaveVectors()
}

func storeWord(word operand.Mem, bits reg.GPVirtual) { build.MOVQ(bits, word) }

func keep(w width) {
	w.text("keep", "(dst []uint64, keys []byte, k uint64)")
	k := w.spread(scalar("k"))
	eachWord(w, base("keys"), func(m operand.Mem) reg.VecVirtual { return w.equal(m, k) },
		func(word operand.Mem, bits reg.GPVirtual) { build.ANDQ(bits, word) })
}

func below() {
	const w width = 4
	w.text("below", "(dst []uint64, indices []int32, limit uint64)")
	limit := w.spread(scalar("limit"))
	eachWord(w, base("indices"), func(m operand.Mem) reg.VecVirtual {
		v := build.YMM()
		build.VPCMPGTD(m, limit, v)
		return v
	}, storeWord)
}

// byteSet is a ByteSet, with each half in both halves of a vector.
type byteSet struct{ low, high, top, seven, powers reg.VecVirtual }

func loadSet(set operand.Mem) byteSet {
	s := byteSet{build.YMM(), build.YMM(), width(1).spread(constant(0x80)), width(1).spread(constant(7)), width(8).spread(constant(0x8040201008040201))}
	build.VBROADCASTI128(set, s.low)
	build.VBROADCASTI128(set.Offset(16), s.high)
	return s
}

// pick returns the byte of the set that each key's low and top bits select, and the bit of it that the rest do.
func (s byteSet) pick(keys operand.Mem) (row, bit reg.VecVirtual) {
	row, bit, other := build.YMM(), build.YMM(), build.YMM()
	build.VMOVDQU(keys, bit)
	build.VPSHUFB(bit, s.low, row)
	build.VPXOR(s.top, bit, other)
	build.VPSHUFB(other, s.high, other)
	build.VPOR(other, row, row)
	build.VPSRLW(operand.U8(4), bit, bit)
	build.VPAND(s.seven, bit, bit)
	build.VPSHUFB(bit, s.powers, bit)
	return row, bit
}

func (s byteSet) has(keys operand.Mem) reg.VecVirtual {
	row, bit := s.pick(keys)
	build.VPAND(bit, row, row)
	return width(1).equal(row, bit)
}

func members() {
	const w width = 1
	w.text("members", "(dst []uint64, keys []byte, set *[32]byte)")
	eachWord(w, base("keys"), loadSet(operand.Mem{Base: scalar("set")}).has, storeWord)
}

// collect continues ByteSet.Collect from an index, on at least 32 keys. Its last vector may overlap the one before.
func collect() {
	width(1).text("collect", "(firsts *[257]int, count int, keys []byte, from int, set *[32]byte, seen *[256]byte, singles *[256][32]byte) int")
	firsts, seen, singles, stored := operand.Mem{Base: scalar("firsts")}, operand.Mem{Base: scalar("seen")}, operand.Mem{Base: scalar("singles")}, operand.Mem{Base: scalar("set")}
	keys, last, at, count := base("keys"), length("keys"), scalar("from"), scalar("count")
	set, whole, fresh := loadSet(stored), build.YMM(), build.GP32()
	build.VMOVDQU(stored, whole)
	build.SUBQ(operand.U32(32), last)
	build.JMP(operand.LabelRef("test"))

	build.Label("vector")
	build.VPMOVMSKB(set.has(keys.Idx(at, 1)), fresh)
	build.XORL(operand.I8(-1), fresh)
	build.JNE(operand.LabelRef("key"))
	build.Label("next")
	build.ADDQ(operand.U32(32), at)
	build.Label("test")
	build.CMPQ(at, last)
	build.JLE(operand.LabelRef("vector"))
	build.SUBQ(operand.U32(32), at)
	build.CMPQ(at, last)
	build.MOVQ(last, at)
	build.JLT(operand.LabelRef("vector"))
	build.Label("done")
	build.VMOVDQU(whole, stored)
	build.Store(count, build.ReturnIndex(0))
	leaveVectors()

	build.Label("key")
	i := build.GP64()
	build.TZCNTL(fresh, i.As32())
	build.ADDQ(at, i)
	k := width(1).load(keys.Idx(i, 1))
	build.MOVQ(i, firsts.Idx(count, 8))
	build.CMPB(seen.Idx(k, 1), operand.U8(1))
	build.ADCQ(operand.I8(0), count)
	build.MOVB(operand.U8(1), seen.Idx(k, 1))
	build.SHLQ(operand.U8(5), k)
	build.VPOR(singles.Idx(k, 1), whole, whole)
	build.BLSRL(fresh, fresh)
	build.JNE(operand.LabelRef("key"))
	build.VPERM2I128(operand.U8(0x00), whole, whole, set.low)
	build.VPERM2I128(operand.U8(0x11), whole, whole, set.high)
	build.CMPQ(count, operand.U32(256))
	build.JNE(operand.LabelRef("next"))
	build.JMP(operand.LabelRef("done"))
}

func narrow(w width) {
	w.text("narrow", "(dst, keys []byte, lo uint64)")
	dst, keys := base("dst"), base("keys")
	lo, most := w.spread(scalar("lo")), w.spread(constant(255))
	loop("keys", length("dst"), 32, func(i reg.GPVirtual) {
		build.VMOVDQU(packBytes(w, false, func(j int) reg.VecVirtual {
			v := build.YMM()
			build.VMOVDQU(keys.Idx(i, uint8(w)).Offset(32*j), v)
			if w == 2 {
				build.VPSUBW(lo, v, v)
				build.VPMINUW(most, v, v)
			} else {
				build.VPSUBD(lo, v, v)
				build.VPMINUD(most, v, v)
			}
			return v
		}), dst.Idx(i, 1))
	})
	leaveVectors()
}

// rows lays out the two low bytes of each entry of a table for translate. A shuffle reads one row of 16.
// Within each half of the table, an entry is the exclusive or of the rows up to its own.
func rows() {
	const w width = 4
	w.text("rows", "(rows *[512]byte, table *[256]int32)")
	rows, table := operand.Mem{Base: scalar("rows")}, operand.Mem{Base: scalar("table")}
	low := w.spread(constant(255))
	for plane := range 2 {
		before := zeros()
		for at := 0; at < 256; at += 32 {
			v := packBytes(w, false, func(j int) reg.VecVirtual {
				entries := build.YMM()
				build.VMOVDQU(table.Offset(4*at+32*j), entries)
				build.VPSRLD(operand.U8(8*plane), entries, entries)
				build.VPAND(low, entries, entries)
				return entries
			})
			if at == 128 {
				before = zeros()
			}
			build.VPERM2I128(operand.U8(0x21), v, before, before)
			build.VPXOR(v, before, before)
			build.VMOVDQU(before, rows.Offset(256*plane+at))
			before = v
		}
	}
	leaveVectors()
}

// translate looks up each of the w bytes of a result in 16 rows. A key stops taking part once it is negative.
func translate(w width) {
	w.text("translate", "(dst, keys []byte, rows *[512]byte)")
	dst, keys, rows := base("dst"), base("keys"), operand.Mem{Base: scalar("rows")}
	top, sixteen := width(1).spread(constant(0x80)), width(1).spread(constant(16))
	loop("keys", length("keys"), 32, func(i reg.GPVirtual) {
		halves := [2]reg.VecVirtual{build.YMM(), build.YMM()}
		build.VMOVDQU(keys.Idx(i, 1), halves[0])
		if w == 2 {
			build.VPERMQ(operand.U8(0xD8), halves[0], halves[0])
		}
		build.VPXOR(top, halves[0], halves[1])
		sums := make([]reg.VecVirtual, w)
		for half, k := range halves {
			if half == 1 { // text and small numbers need no upper half
				upper := build.GP32()
				build.VPMOVMSKB(k, upper)
				build.INCL(upper)
				build.JEQ(operand.LabelRef("store"))
			}
			for row := range 8 {
				for plane := range sums {
					v := build.YMM()
					build.VBROADCASTI128(rows.Offset(256*plane+128*half+16*row), v)
					build.VPSHUFB(k, v, v)
					if sums[plane] == nil {
						sums[plane] = v
					} else {
						build.VPXOR(v, sums[plane], sums[plane])
					}
				}
				if row < 7 {
					build.VPSUBSB(sixteen, k, k)
				}
			}
		}
		build.Label("store")
		if w == 1 {
			build.VMOVDQU(sums[0], dst.Idx(i, 1))
			return
		}
		v := build.YMM()
		build.VPUNPCKLBW(sums[1], sums[0], v)
		build.VMOVDQU(v, dst.Idx(i, 2))
		build.VPUNPCKHBW(sums[1], sums[0], v)
		build.VMOVDQU(v, dst.Idx(i, 2).Offset(32))
	})
	leaveVectors()
}

// few counts, for each key, the elements of list that come before any match.
func few() {
	const w width = 4
	w.text("few", "(dst []int32, keys, list []uint32)")
	dst, keys, list, n := base("dst"), base("keys"), base("list"), length("list")
	loop("keys", length("dst"), 16, func(i reg.GPVirtual) {
		var found, index [2]reg.VecVirtual
		for j := range found {
			found[j], index[j] = zeros(), w.spread(n)
		}
		loop("list", n, 1, func(at reg.GPVirtual) {
			k := build.YMM()
			build.VPBROADCASTD(list.Idx(at, 4), k)
			for j := range found {
				build.VPOR(w.equal(keys.Idx(i, 4).Offset(32*j), k), found[j], found[j])
				build.VPADDD(found[j], index[j], index[j])
			}
		})
		for j, v := range index {
			build.VMOVDQU(v, dst.Idx(i, 4).Offset(32*j))
		}
	})
	leaveVectors()
}

func ranks() {
	const w width = 4
	w.text("ranks", "(dst *[32]byte, keys *[32]uint32, list []uint32)")
	source, list, n, top := operand.Mem{Base: scalar("keys")}, base("list"), length("list"), w.spread(constant(1<<31))
	var keys, counts [4]reg.VecVirtual
	for j := range keys {
		keys[j], counts[j] = build.YMM(), w.spread(n)
		build.VPXOR(source.Offset(32*j), top, keys[j])
	}
	loop("list", n, 1, func(at reg.GPVirtual) {
		other := build.YMM()
		build.VPBROADCASTD(list.Idx(at, 4), other)
		build.VPXOR(top, other, other)
		for j, k := range keys {
			after := build.YMM()
			build.VPCMPGTD(k, other, after)
			build.VPADDD(after, counts[j], counts[j])
		}
	})
	build.VMOVDQU(packBytes(w, false, func(j int) reg.VecVirtual { return counts[j] }), operand.Mem{Base: scalar("dst")})
	leaveVectors()
}
