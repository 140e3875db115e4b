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

func locate() {
	const w width = 4
	w.text("locate", "(at []uint32, keys []byte, seed, buckets uint64)")
	at, keys, seed := base("at"), base("keys"), scalar("seed")
	salt := w.spread(seed)
	build.SHRQ(operand.U8(32), seed)
	build.ORQ(operand.U8(1), seed)
	first, second, buckets := w.spread(constant(mixer)), w.spread(seed), w.spread(scalar("buckets"))
	loop("keys", length("at"), 8, func(i reg.GPVirtual) {
		h, odd := build.YMM(), build.YMM()
		build.VPXOR(keys.Idx(i, 4), salt, h)
		build.VPMULLD(first, h, h)
		build.VPSRLD(operand.U8(15), h, odd)
		build.VPXOR(odd, h, h)
		build.VPMULLD(second, h, h)
		build.VPSRLQ(operand.U8(32), h, odd)
		build.VPMULUDQ(buckets, h, h)
		build.VPMULUDQ(buckets, odd, odd)
		build.VPSRLQ(operand.U8(32), h, h)
		build.VPBLENDD(operand.U8(0xAA), odd, h, h)
		build.VPSLLD(operand.U8(4), h, h)
		build.VMOVDQU(h, at.Idx(i, 4))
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
	p := probe{w, base("dst"), base("keys"), base("at"), base("table"), build.YMM()}
	build.VPXOR(p.zero, p.zero, p.zero)
	return p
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
	match := func(keyOffset, offset int) reg.VecVirtual {
		k := build.YMM()
		build.VPBROADCASTD(p.keys.Idx(i, uint8(p.w)).Offset(keyOffset), k)
		return width(4).equal(words.Offset(offset), k)
	}
	hits := match(0, 0)
	if p.w == 8 {
		build.VPAND(match(4, highWords), hits, hits)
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

func insert(w width) {
	w.text("insert", "(dst []int32, keys []byte, at, table []uint32, next, each uint32) int")
	p, next, each, added := newProbe(w), scalar32("next").As32(), scalar32("each").As32(), constant(0)
	var bucket, slot reg.GPVirtual
	loop("keys", length("dst"), 1, func(i reg.GPVirtual) {
		bucket, slot = p.slot(i)
		words := p.table.Idx(slot, 4)
		v := width(4).load(words.Offset(values)).As32()
		build.SUBL(operand.U8(1), v)
		build.JCC(operand.LabelRef("known"))
		k := w.load(p.keys.Idx(i, uint8(w)))
		build.MOVL(k.As32(), words)
		if w == 8 {
			build.SHRQ(operand.U8(32), k)
			build.MOVL(k.As32(), words.Offset(highWords))
		}
		build.MOVL(next, v)
		build.INCL(next)
		build.MOVL(next, words.Offset(values))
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
