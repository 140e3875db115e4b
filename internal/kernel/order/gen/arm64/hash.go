// The hash table's batches.

package main

import (
	"fmt"

	"github.com/bqnc/bqnc/internal/kernel/neon"
)

// These agree with package order.
const (
	lookAhead = 24
	mixer     = 0x9E3779B9
	values    = 32 // offset in a bucket
	highWords = 64
)

func bucketWords(size int) int { return 8 + 2*size }

func locate(size int) {
	kernel("locate", size, "(at []uint32, keys []byte, seeds *[4]uint32, buckets uint64)", "is locateGo for a multiple of 8 keys.", func(a *asm) {
		at, keys, from, buckets := a.Base("at"), a.Base("keys"), a.Arg("seeds"), spread(a, 4, "buckets")
		var seeds [4]neon.V
		for i := range seeds {
			seeds[i] = a.LoadSpread(a.Fresh(4, 0), from.Next())
		}
		a.Loop(a.Len("at"), 8, func() {
			h := a.Read(size, 8, keys.Next())
			if size == 8 {
				wide := a.Set(a.Long("umull", a.Pairs("uzp1", 4, h), seeds[2]), "add", a.Long("umull", a.Pairs("uzp2", 4, h), seeds[3]))
				a.Free(h)
				h = a.Set(a.Pairs("uzp1", 4, wide), "eor", a.Pairs("uzp2", 4, wide))
				a.Free(wide)
			}
			a.Set(a.Set(h, "eor", seeds[0]), "mul", a.All(4, mixer))
			a.Set(a.Set(h, "eor", a.Shift(a.Like(h), "ushr", h, 15)), "mul", seeds[1])
			a.Store(a.Set(a.Pairs("uzp2", 4, a.Long("umull", h, buckets)), "mul", a.All(4, uint64(bucketWords(size)))), at.Next())
		})
	})
}

// probe calls use for each key with the address of the first slot that is free or holds it, and with the key.
func probe(a *asm, size int, use func(slot neon.R, key neon.V)) {
	keys, at, table := a.Base("keys"), a.Base("at"), a.Base("table")
	end, bucket := a.New("ADD", a.Len("table").Up(2), table), a.Reg()
	again, overflow, done := a.Label("bucket"), a.Label("overflow"), a.Label("probed")
	a.Loop(a.Len("dst"), 1, func() {
		ahead := a.New("ADD", a.Get(4, at.At(4*lookAhead)).Up(2), table)
		for line := range size / 4 {
			a.Emit("PRFM", neon.Text(fmt.Sprintf("%d(%v)", line*highWords, ahead)), neon.Text("PLDL1KEEP"))
		}
		a.Emit("ADD", a.Get(4, at.Next()).Up(2), table, bucket)
		key := a.Fresh(4, size)
		halves := key.Each()
		for _, half := range halves {
			a.LoadSpread(half, keys.Next())
		}
		a.Place(again)
		rows := a.Read(4, 16, bucket.At(0)).Split(2)
		hits := a.Set(rows[0], "cmeq", halves[0])
		if size == 8 {
			a.Set(hits, "and", a.Set(a.Read(4, 8, bucket.At(highWords)), "cmeq", halves[1]))
		}
		slot := a.Lane(a.Narrow(a.Set(hits, "orr", a.Set(rows[1], "cmeq0")), 1).As(8), 0)
		a.Emit("CBZ", slot, overflow)
		a.Emit("RBIT", slot, slot)
		a.Emit("CLZ", slot, slot)
		a.Emit("ADD", slot.Down(1), bucket, slot)
		use(slot, key)
	})
	a.Emit("B", done)
	a.Place(overflow)
	a.Emit("ADD", imm(4*bucketWords(size)), bucket)
	a.Emit("CMP", end, bucket)
	a.Emit("CSEL", neon.Text("LO"), bucket, table, bucket)
	a.Emit("B", again)
	a.Place(done)
}

func lookup(size int) {
	kernel("lookup", size, "(dst []int32, keys []byte, at, table []uint32, missing uint32)", "is lookupGo.", func(a *asm) {
		dst, missing := a.Base("dst"), a.Arg("missing")
		probe(a, size, func(slot neon.R, _ neon.V) {
			v := a.New("SUBS", imm(1), a.Get(4, slot.At(values)))
			a.Put(4, a.New("CSEL", neon.Text("HS"), v, missing), dst.Next())
		})
	})
}

func insert(size int) {
	kernel("insert", size, "(dst []int32, keys []byte, at, table []uint32, next, each uint32) int", "is insertGo.", func(a *asm) {
		dst, next, each, added := a.Base("dst"), a.Arg("next"), a.Arg("each"), a.Copy(neon.ZR)
		probe(a, size, func(slot neon.R, key neon.V) {
			v, known := a.New("SUBS", imm(1), a.Get(4, slot.At(values))), a.Label("known")
			a.Emit("BHS", known)
			for i, half := range key.Each() {
				a.Store(half.First(1), slot.At(i*highWords))
			}
			a.Emit("MOVD", next, v)
			a.Emit("ADD", imm(1), next)
			a.Put(4, next, slot.At(values))
			a.Emit("SUB", each, next)
			a.Emit("ADD", imm(1), added)
			a.Place(known)
			a.Put(4, v, dst.Next())
			a.Emit("ADD", each, next)
		})
		a.Return(added)
	})
}
