package main

import (
	"github.com/mmcloughlin/avo/build"
	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

// These agree with package order.
const (
	lookAhead = 24
	mixer     = 0x9E3779B9
	values    = 32 // offset in a bucket
	highWords = 64
)

func locate(w width) {
	const lane width = 4
	w.text("locate", "(at []uint32, keys []byte, seeds *[4]uint32, buckets uint64)")
	at, keys, seeds := base("at"), base("keys"), operand.Mem{Base: scalar("seeds")}
	seed := func(j int) reg.VecVirtual {
		v := build.YMM()
		build.VPBROADCASTD(seeds.Offset(4*j), v)
		return v
	}
	salt, second, forLow, forHigh := seed(0), seed(1), seed(2), seed(3)
	first, buckets := lane.spread(constant(mixer)), lane.spread(scalar("buckets"))
	shorten := func(m operand.Mem) reg.VecVirtual {
		low, high := build.YMM(), build.YMM()
		build.VMOVDQU(m, low)
		build.VPSRLQ(operand.U8(32), low, high)
		build.VPMULUDQ(forLow, low, low)
		build.VPMULUDQ(forHigh, high, high)
		build.VPADDQ(high, low, low)
		build.VPSRLQ(operand.U8(32), low, high)
		build.VPXOR(high, low, low)
		return low
	}
	loop("keys", length("at"), 8, func(i reg.GPVirtual) {
		h, odd := build.YMM(), build.YMM()
		if w == 4 {
			build.VPXOR(keys.Idx(i, 4), salt, h)
		} else {
			build.VPXOR(halves(shorten(keys.Idx(i, 8)), shorten(keys.Idx(i, 8).Offset(32))), salt, h)
		}
		build.VPMULLD(first, h, h)
		build.VPSRLD(operand.U8(15), h, odd)
		build.VPXOR(odd, h, h)
		build.VPMULLD(second, h, h)
		build.VPSRLQ(operand.U8(32), h, odd)
		build.VPMULUDQ(buckets, h, h)
		build.VPMULUDQ(buckets, odd, odd)
		build.VPSRLQ(operand.U8(32), h, h)
		build.VPBLENDD(operand.U8(0xAA), odd, h, h)
		build.VPSLLD(operand.U8(4), h, odd)
		if w == 8 {
			build.VPSLLD(operand.U8(3), h, h)
			build.VPADDD(h, odd, odd)
		}
		build.VMOVDQU(odd, at.Idx(i, 4))
	})
	leaveVectors()
}

// probe holds the arguments common to insert and lookup.
type probe struct {
	w                    width
	dst, keys, at, table operand.Mem
	zero                 reg.VecVirtual
}

func newProbe(w width) probe {
	return probe{w, base("dst"), base("keys"), base("at"), base("table"), zeros()}
}

// key spreads the low or high half of key i.
func (p probe) key(i reg.GPVirtual, half int) reg.VecVirtual {
	k := build.YMM()
	build.VPBROADCASTD(p.keys.Idx(i, uint8(p.w)).Offset(4*half), k)
	return k
}

// slot finds the first slot that is free or holds key i. It returns the word of the bucket, and of the slot.
// The function must end with overflow.
func (p probe) slot(i reg.GPVirtual) (bucket, slot reg.GPVirtual) {
	ahead := width(4).load(p.at.Idx(i, 4).Offset(4 * lookAhead))
	build.PREFETCHT0(p.table.Idx(ahead, 4))
	if p.w == 8 {
		build.PREFETCHT0(p.table.Idx(ahead, 4).Offset(highWords))
	}
	bucket, slot = width(4).load(p.at.Idx(i, 4)), build.GP64()
	build.Label("bucket")
	words := p.table.Idx(bucket, 4)
	match := func(half, offset int) reg.VecVirtual { return width(4).equal(words.Offset(offset), p.key(i, half)) }
	hits := match(0, 0)
	if p.w == 8 {
		build.VPAND(match(1, highWords), hits, hits)
	}
	build.VPOR(width(4).equal(words.Offset(values), p.zero), hits, hits)
	build.VMOVMSKPS(hits, slot.As32())
	build.TZCNTL(slot.As32(), slot.As32())
	build.JCS(operand.LabelRef("overflow"))
	build.ADDQ(bucket, slot)
	return bucket, slot
}

func (p probe) overflow(bucket reg.GPVirtual) {
	build.Label("overflow")
	build.ADDQ(operand.U8(8+2*p.w), bucket)
	build.CMPQ(bucket, length("table"))
	build.JLT(operand.LabelRef("bucket"))
	build.XORL(bucket.As32(), bucket.As32())
	build.JMP(operand.LabelRef("bucket"))
}

func lookup(w width) {
	w.text("lookup", "(dst []int32, keys []byte, at, table []uint32, missing uint32)")
	p, missing := newProbe(w), scalar32("missing")
	var bucket, slot reg.GPVirtual
	loop("keys", length("dst"), 1, func(i reg.GPVirtual) {
		bucket, slot = p.slot(i)
		v := width(4).load(p.table.Idx(slot, 4).Offset(values)).As32()
		build.SUBL(operand.U8(1), v)
		build.CMOVLCS(missing.As32(), v)
		build.MOVL(v, p.dst.Idx(i, 4))
	})
	leaveVectors()
	p.overflow(bucket)
}

// insert rewrites whole rows of a bucket. Their addresses are known early, so the next key's loads need not wait for this one's slot.
func insert(w width) {
	w.text("insert", "(dst []int32, keys []byte, at, table []uint32, next, each uint32) int")
	p, next, each, added := newProbe(w), scalar32("next").As32(), scalar32("each").As32(), constant(0)
	previous := build.YMM()
	build.VMOVQ(constant(0x0605040302010000), previous.AsX())
	build.VPMOVZXBD(previous.AsX(), previous)
	notFirst := build.YMM()
	build.VPCMPEQD(notFirst, notFirst, notFirst)
	build.VPBLENDD(operand.U8(1), p.zero, notFirst, notFirst)
	var bucket, slot reg.GPVirtual
	loop("keys", length("dst"), 1, func(i reg.GPVirtual) {
		bucket, slot = p.slot(i)
		v := width(4).load(p.table.Idx(slot, 4).Offset(values)).As32()
		build.SUBL(operand.U8(1), v)
		build.JCC(operand.LabelRef("known"))
		words := p.table.Idx(bucket, 4)
		free, before := width(4).equal(words.Offset(values), p.zero), build.YMM()
		build.VPERMD(free, previous, before)
		build.VPAND(notFirst, before, before)
		build.VPXOR(before, free, free)
		put := func(offset int, lanes reg.VecVirtual) {
			build.VPAND(free, lanes, lanes)
			build.VPOR(words.Offset(offset), lanes, lanes)
			build.VMOVDQU(lanes, words.Offset(offset))
		}
		put(0, p.key(i, 0))
		if w == 8 {
			put(highWords, p.key(i, 1))
		}
		build.MOVL(next, v)
		build.INCL(next)
		value := build.YMM()
		build.VMOVD(next, value.AsX())
		build.VPBROADCASTD(value.AsX(), value)
		put(values, value)
		build.SUBL(each, next)
		build.INCQ(added)
		build.Label("known")
		build.MOVL(v, p.dst.Idx(i, 4))
		build.ADDL(each, next)
	})
	build.Store(added, build.ReturnIndex(0))
	leaveVectors()
	p.overflow(bucket)
}
