// Fe: arithmetic within one block.

package bloq

import (
	"math"
	"math/bits"

	"github.com/bqnc/bqnc/internal/value/core"
)

// block is the size of a block in bits.
type block int

func fe(c call, x core.Value) core.Value {
	const f family = "(•bloq.Fe)"
	b := block(c.bloq(x))
	return core.NewNamespace(
		core.Member{Name: "out", Value: c.slice(int(b), smallAtom(1), 0, 1)},
		f.dyadic("Sum", b.sum), f.dyadic("Dif", b.dif),
		f.monadic("Inv", b.inv), f.monadic("Net", b.net), f.monadic("Sit", b.sit),
		f.dyadic("Rol", b.rol), f.dyadic("Ror", b.ror),
	)
}

// add returns the low n bits of a+(b^flip)+carry.
func (c call) add(n int, a, b atom, flip, carry uint64) core.Value {
	r := result{call: c}
	for from := 0; from < n; from += 64 {
		var word uint64
		word, carry = bits.Add64(a.word(from), b.word(from)^flip, carry)
		if r.putWord(from, low(word, n-from)); from >= max(a.n, b.n) && flip+carry == 0 {
			break // the rest is zero
		}
	}
	return r.value()
}

func (b block) sum(c call, w, x core.Value) core.Value {
	return c.add(int(b), c.atom(w), c.atom(x), 0, 0)
}

func (b block) dif(c call, w, x core.Value) core.Value {
	return c.add(int(b), c.atom(w), c.atom(x), math.MaxUint64, 1)
}

func (b block) inv(c call, x core.Value) core.Value {
	return c.add(int(b), atom{}, c.atom(x), math.MaxUint64, 0)
}

func (b block) sit(c call, x core.Value) core.Value { return c.slice(0, c.atom(x), 0, int(b)) }

func (b block) net(c call, x core.Value) core.Value {
	if b <= 8 {
		return b.sit(c, x)
	}
	return c.reverse(c.atom(x), 8, int(b)/8)
}

func (b block) rol(c call, w, x core.Value) core.Value { return b.rotate(c, c.atom(x), b.turn(c, w)) }

func (b block) ror(c call, w, x core.Value) core.Value {
	return b.rotate(c, c.atom(x), int(b)-b.turn(c, w))
}

// turn reads bloq‿count, and returns its bits modulo b.
func (b block) turn(c call, w core.Value) int {
	size, count := c.pair(w, "bloq‿count", "count")
	if size > int(b) {
		panic(c.fail("bloq %s is larger than the bloq %d being rotated", w.Array().At(0), bits.TrailingZeros(uint(b))))
	}
	if count == endless {
		count = int(math.Mod(w.Array().At(1).Num(), endless))
	}
	return count % (int(b) / size) * size
}

// rotate moves the first block of a left by this many bits.
func (b block) rotate(c call, a atom, left int) core.Value {
	r := result{call: c}
	r.put(left, a, 0, int(b)-left)
	r.put(0, a, int(b)-left, left)
	return r.value()
}
