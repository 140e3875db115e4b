// Measuring, slicing, joining and reversing atoms by blocks.

package bloq

import (
	"math/bits"

	"github.com/bqnc/bqnc/internal/kernel/move"
	"github.com/bqnc/bqnc/internal/value/core"
)

func bex(c call, x core.Value) core.Value { return c.slice(c.natural(x, "𝕩"), smallAtom(1), 0, 1) }

func xeb(c call, x core.Value) core.Value { return core.Int(c.atom(x).n) }

func met(c call, w, x core.Value) core.Value { return core.Int(c.atom(x).blocks(c.bloq(w))) }

func end(c call, w, x core.Value) core.Value { return c.slice(0, c.atom(x), 0, c.bite(w)) }

func lsh(c call, w, x core.Value) core.Value { return c.slice(c.bite(w), c.atom(x), 0, endless) }

func rsh(c call, w, x core.Value) core.Value { return c.slice(0, c.atom(x), c.bite(w), endless) }

func cut(c call, w, x core.Value) core.Value {
	from, count := c.field(w)
	return c.slice(0, c.atom(x), from, count)
}

func sew(c call, w, x core.Value) core.Value {
	from, count := c.field(w)
	pair := c.list(x, 2, "donor‿recipient")
	r, recipient := result{call: c}, c.atom(pair.At(1))
	r.put(from+count, recipient, from+count, endless)
	r.put(from, c.atom(pair.At(0)), 0, count)
	r.put(0, recipient, 0, from)
	return r.value()
}

func rip(c call, w, x core.Value) core.Value {
	size, a := c.bite(w), c.atom(x)
	if a.n == 0 {
		return c.in.List()
	}
	if size == 0 {
		panic(c.fail("a step of 0 would never reach the end of %s", x))
	}
	n := a.blocks(size)
	switch {
	case size == 1:
		out := c.in.New(core.Bit, n)
		for i := range out.Words() {
			out.Words()[i] = a.word(64 * i)
		}
		return out.Value()
	case size <= exactBits:
		out := c.in.New(core.IntType(0, 1<<size-1), n)
		for i := range n {
			out.Init(i, core.Int(int(low(a.word(i*size), size))))
		}
		return out.Value()
	}
	b := core.NewBuilder(n)
	for i := range n {
		b.Put(c.in, i, c.slice(0, a, i*size, size))
	}
	return b.Finish(c.in).Value()
}

func rep(c call, w, x core.Value) core.Value {
	size, list, r := c.bite(w), c.list(x, -1, "a list of atoms"), result{call: c}
	if size == 1 && list.Type() == core.Bit {
		return c.slice(0, c.atom(x), 0, endless)
	}
	for i := range list.Count() {
		r.put(times(i, size), c.atom(list.At(i)), 0, size)
	}
	return r.value()
}

func cat(c call, w, x core.Value) core.Value {
	c.list(x, 2, "a pair of atoms")
	return rap(c, w, x)
}

func rap(c call, w, x core.Value) core.Value {
	size, list, r := c.bloq(w), c.list(x, -1, "a list of atoms"), result{call: c}
	to := 0
	for i := range list.Count() {
		a := c.atom(list.At(i))
		r.put(to, a, 0, endless)
		to = min(to+a.blocks(size)*size, endless)
	}
	return r.value()
}

func can(c call, w, x core.Value) core.Value {
	size, list, r := c.bloq(w), c.list(x, -1, "a list of len‿atom pairs"), result{call: c}
	to := 0
	for i := range list.Count() {
		pair := c.list(list.At(i), 2, "len‿atom")
		count := times(size, c.natural(pair.At(0), "len"))
		r.put(to, c.atom(pair.At(1)), 0, count)
		to = min(to+count, endless)
	}
	return r.value()
}

func fil(c call, w, x core.Value) core.Value {
	size, count := c.pair(w, "bloq‿count", "count")
	a, r := c.atom(x), result{call: c}
	if count > 0 {
		r.put(times(size, count-1), a, 0, size)
	}
	if count < 2 || r.bits == nil && r.small == 0 {
		return r.value()
	}
	words := r.words(1)
	n := wordsAtom(words, 64*len(words)).n
	r.put(0, a, 0, size)
	move.CycleBits(words, size, n)
	words[(n-1)/64] = low(words[(n-1)/64], (n-1)%64+1)
	return r.value()
}

func swp(c call, w, x core.Value) core.Value {
	size, a := c.bloq(w), c.atom(x)
	return c.reverse(a, size, a.blocks(size))
}

func rev(c call, w, x core.Value) core.Value {
	size, count := c.pair(w, "bloq‿len", "len")
	return c.reverse(c.atom(x), size, count)
}

// reverse returns the first count blocks of a in the opposite order.
func (c call) reverse(a atom, size, count int) core.Value {
	r := result{call: c}
	if size >= 64 {
		for i := range min(count, a.blocks(size)) {
			r.put(times(size, count-1-i), a, i*size, size)
		}
		return r.value()
	}
	total := times(size, count)
	if total == endless {
		// Any set bit lands out of reach.
		return c.slice(endless, a, 0, endless)
	}
	for from := 0; from < min(total, a.n); from += 64 {
		word, to := reverseWord(a.word(from), size), total-from-64
		r.putWord(max(to, 0), word>>max(-to, 0))
	}
	return r.value()
}

// reverseWord reverses the order of word's blocks, by swapping ever larger neighbours.
func reverseWord(word uint64, size int) uint64 {
	evens := [...]uint64{0x5555555555555555, 0x3333333333333333, 0x0f0f0f0f0f0f0f0f, 0x00ff00ff00ff00ff, 0x0000ffff0000ffff, 0xffffffff}
	for _, mask := range evens[bits.TrailingZeros(uint(size)):] {
		word = word&mask<<size | word>>size&mask
		size *= 2
	}
	return word
}

func rut(c call, f, w, x core.Value) core.Value {
	blocks := rip(c, w, x).Array().Hold()
	b := core.NewBuilder(blocks.Count())
	for i := range blocks.Count() {
		b.Put(c.in, i, c.in.Call1(f, blocks.At(i)))
	}
	c.in.ReleaseArray(blocks)
	return b.Finish(c.in).Value()
}

func run(c call, f, w, x core.Value) core.Value {
	blocks := rut(c, f, w, x)
	return c.in.Done1(rep(c, w, blocks), blocks)
}
