package bloq

import (
	"math/big"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/bqnc/bqnc/internal/value/core"
)

// The model follows the Hoon definitions, on big integers.

func modelLsh(n int, a *big.Int) *big.Int { return new(big.Int).Lsh(a, uint(n)) }
func modelRsh(n int, a *big.Int) *big.Int { return new(big.Int).Rsh(a, uint(n)) }
func modelAdd(a, b *big.Int) *big.Int     { return new(big.Int).Add(a, b) }
func modelBex(n int) *big.Int             { return modelLsh(n, big.NewInt(1)) }
func modelEnd(n int, a *big.Int) *big.Int { return new(big.Int).Mod(a, modelBex(n)) }

func modelRep(size int, list []*big.Int) *big.Int {
	sum := new(big.Int)
	for i, a := range list {
		sum.Add(sum, modelLsh(i*size, modelEnd(size, a)))
	}
	return sum
}

func modelRev(size, count int, a *big.Int) *big.Int {
	blocks := make([]*big.Int, count)
	for i := range blocks {
		blocks[count-1-i] = modelRsh(i*size, a)
	}
	return modelRep(size, blocks)
}

// fromBig returns a as •bloq gives it, but with garbage past the end of a list.
func fromBig(in *core.Instance, a *big.Int) core.Value {
	if a.BitLen() <= exactBits {
		return core.Int(int(a.Int64()))
	}
	list := in.New(core.Bit, a.BitLen())
	list.Words()[len(list.Words())-1] = 1<<64 - 1
	for i := range a.BitLen() {
		list.Init(i, core.Int(int(a.Bit(i))))
	}
	return list.Value().Hold()
}

func randomBig(r *rand.Rand) *big.Int {
	a, sparse := new(big.Int), 1+r.IntN(2)*r.IntN(100)
	for i := range r.IntN(10 << r.IntN(7)) {
		a.SetBit(a, i, uint(r.IntN(1+sparse)/sparse))
	}
	return a
}

func TestAgainstModel(t *testing.T) {
	in, r := core.NewInstance(), rand.New(rand.NewPCG(1, 2))
	bloq := Bloq(in, nil)
	field := func(ns core.Value, name string) core.Value { return ns.Field(core.Intern(name)) }
	for range 2000 {
		a, b, log, outer := randomBig(r), randomBig(r), r.IntN(9), r.IntN(10)
		size, from, count, whole := 1<<log, r.IntN(1+200>>log), r.IntN(3+300>>log), 1<<outer
		x, y, modular := fromBig(in, a), fromBig(in, b), in.Call1(field(bloq, "fe"), core.Int(outer))
		bite, span := in.Ints(log, count).Hold(), in.Ints(log, from, count).Hold()
		blocks, top := (a.BitLen()+size-1)/size, (from+count)*size
		check := func(ns core.Value, name string, w, x core.Value, want *big.Int) {
			if got := in.Call(field(ns, name), w.Hold(), x.Hold()); !in.Equal(got, fromBig(in, want)) {
				t.Fatalf("%s %s %s with a=%x b=%x gives %s, want %x", w, name, x, a, b, got, want)
			}
		}
		check(bloq, "met", core.Int(log), x, big.NewInt(int64(blocks)))
		check(bloq, "swp", core.Int(log), x, modelRev(size, blocks, a))
		check(bloq, "rev", bite, x, modelRev(size, count, a))
		check(bloq, "end", bite, x, modelEnd(size*count, a))
		check(bloq, "lsh", bite, x, modelLsh(size*count, a))
		check(bloq, "rsh", bite, x, modelRsh(size*count, a))
		check(bloq, "cut", span, x, modelEnd(size*count, modelRsh(size*from, a)))
		check(bloq, "fil", bite, x, modelRep(size, slices.Repeat([]*big.Int{a}, count)))
		check(bloq, "cat", core.Int(log), in.List(x, y), modelAdd(a, modelLsh(size*blocks, b)))
		check(bloq, "rep", bite, in.List(x, y, x), modelRep(size*count, []*big.Int{a, b, a}))
		joined := modelAdd(modelEnd(size*from, a), modelLsh(size*from, modelEnd(size*count, b)))
		check(bloq, "can", core.Int(log), in.List(in.List(core.Int(from), x), in.List(core.Int(count), y)), joined)
		check(bloq, "sew", span, in.List(y, x), modelAdd(joined, modelLsh(top, modelRsh(top, a))))
		if count > 0 {
			check(bloq, "rep", bite, in.Call2(field(bloq, "rip"), bite, x), a)
		}
		for name, base := range map[string]int{"hex": 16, "dec": 10} {
			check(bloq, "from"+name, core.Nothing, in.Text(a.Text(base)), a)
			if got, _ := in.Call1(field(bloq, name), x).Text(); got != a.Text(base) {
				t.Fatalf("%s gives %s, want %s", name, got, a.Text(base))
			}
		}

		check(modular, "sum", x, y, modelEnd(whole, modelAdd(a, b)))
		check(modular, "dif", x, y, modelEnd(whole, new(big.Int).Sub(a, b)))
		check(modular, "inv", core.Nothing, x, modelEnd(whole, new(big.Int).Not(a)))
		check(modular, "net", core.Nothing, x, modelRev(min(whole, 8), max(whole/8, 1), a))
		if log <= outer {
			twice, turn := modelRep(whole, []*big.Int{a, a}), size*count%whole
			check(modular, "ror", bite, x, modelEnd(whole, modelRsh(turn, twice)))
			check(modular, "rol", bite, x, modelEnd(whole, modelRsh(whole-turn, twice)))
		}
	}
}

func TestLongDecimal(t *testing.T) {
	want := new(big.Int).Exp(big.NewInt(7), big.NewInt(9001), nil)
	if got := decimal(want.String(), map[int]*big.Int{}); got.Cmp(want) != 0 {
		t.Error("7⋆9001 does not read back")
	}
}
