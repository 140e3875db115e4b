package hashmap

import (
	"math/bits"

	"github.com/bqnc/bqnc/internal/primitive/search"
	"github.com/bqnc/bqnc/internal/value/core"
)

const (
	// scanned is the most entries that are searched in order, with no slots.
	scanned    = 8
	maxEntries = 1 << 30
)

// entry has no pointers, so that the collector passes over a map of numbers.
type entry struct {
	key    search.Key // search.NoKey once it has been deleted
	number float64
}

// extras has a held Value for some entries. It has 0 for the others, or is too short.
type extras []core.Value

func (x extras) get(i int) (core.Value, bool) {
	if i < len(x) {
		return x[i], !x[i].Same(core.Value{})
	}
	return core.Value{}, false
}

// table keeps entries in insertion order, and finds them by linear probing.
type table struct {
	hasher    *search.Hasher
	entries   []entry
	deleted   int
	originals extras // the keys that a Key does not spell out
	values    extras // those that are not numbers
	// A slot is 0, or an entry's index plus one, with bits of hash above it. At most half are used.
	slots []uint32

	keyList, valueList listing
}

// place is where a key is, or belongs.
type place struct {
	key   search.Key
	entry int // or -1
	slot  uint32
}

func (t *table) count() int { return len(t.entries) - t.deleted }

// hash returns the first slot that k may be in, and the upper bits of that slot.
func (t *table) hash(k search.Key) (home, tag uint32) {
	hash, mask := uint32(t.hasher.Scatter(k)), uint32(len(t.slots)-1)
	return hash & mask, hash &^ mask
}

// find looks for v, which it does not consume.
func (t *table) find(in *core.Instance, v core.Value) place {
	k := t.hasher.Key(v)
	if t.slots == nil {
		for i, e := range t.entries {
			if e.key == k && (k.Exact() || in.Equal(v, t.originals[i])) {
				return place{key: k, entry: i}
			}
		}
		return place{key: k, entry: -1}
	}
	mask := uint32(len(t.slots) - 1)
	for s, tag := t.hash(k); ; s = (s + 1) & mask {
		slot := t.slots[s]
		if slot == 0 {
			return place{k, -1, s}
		}
		if i := int(slot&mask) - 1; slot&^mask == tag && t.entries[i].key == k && (k.Exact() || in.Equal(v, t.originals[i])) {
			return place{k, i, s}
		}
	}
}

// set stores value, which it holds, under key, which it does not consume.
func (t *table) set(in *core.Instance, key, value core.Value) {
	if t.deleted > 0 && t.valueList.list != nil {
		t.resize(in, 2*t.count()) // so that entries and values are numbered alike
	}
	p := t.find(in, key)
	i := p.entry
	if i < 0 {
		if len(t.entries) == cap(t.entries) {
			t.resize(in, 2*t.count())
		}
		if i = len(t.entries); !p.key.Spells(key) {
			t.keep(in, &t.originals, i, key)
		}
	}
	if !value.IsNum() || i < len(t.values) {
		t.keep(in, &t.values, i, value)
	}
	if p.entry >= 0 {
		t.entries[i].number = value.Num()
	} else if t.entries = append(t.entries, entry{p.key, value.Num()}); t.slots != nil {
		t.link(i)
	}
	if t.keyList.list != nil && p.entry < 0 {
		t.keyList.put(in, t.count()-1, key)
	}
	if t.valueList.list != nil {
		t.valueList.put(in, i, value)
	}
}

// keep holds v as entry i's extra, in place of any other.
func (t *table) keep(in *core.Instance, x *extras, i int, v core.Value) {
	if i >= len(*x) {
		in.Reserve(16 * cap(t.entries))
		*x = append(make(extras, 0, cap(t.entries)), *x...)[:cap(t.entries)]
	}
	in.Assign(&(*x)[i], v)
}

// link gives entry i a slot.
func (t *table) link(i int) {
	s, tag := t.hash(t.entries[i].key)
	for t.slots[s] != 0 {
		s = (s + 1) & uint32(len(t.slots)-1)
	}
	t.slots[s] = tag | uint32(i+1)
}

// key returns the key of entry i. An array is kept, in case it is asked for again.
func (t *table) key(in *core.Instance, i int) core.Value {
	v, ok := t.originals.get(i)
	if !ok {
		if v = t.entries[i].key.Value(in); v.IsArray() {
			t.keep(in, &t.originals, i, v)
		}
	}
	return v
}

func (t *table) value(i int) core.Value {
	if v, ok := t.values.get(i); ok {
		return v
	}
	return core.Num(t.entries[i].number)
}

// list returns the list of item(i) for each entry that has not been deleted, and remembers it in l.
func (t *table) list(in *core.Instance, l *listing, item func(i int) core.Value) core.Value {
	if l.list == nil {
		b, n := core.NewBuilder(t.count()), 0
		for i, e := range t.entries {
			if e.key != search.NoKey {
				b.Put(in, n, item(i))
				n++
			}
		}
		l.list = b.Finish(in).Hold()
	}
	return l.list.Value()
}

// resize makes room for at least this many entries, and closes up the deleted ones.
func (t *table) resize(in *core.Instance, room int) {
	if room = max(room, scanned); room > maxEntries {
		panic(core.Errorf("•HashMap: a map cannot grow beyond %d keys", maxEntries/2))
	}
	in.Reserve(32 * room)
	old := t.entries
	t.entries, t.deleted, t.slots = make([]entry, 0, room), 0, nil
	for i, e := range old {
		if e.key == search.NoKey {
			continue
		}
		n := len(t.entries)
		t.entries = append(t.entries, e)
		for _, x := range [...]extras{t.originals, t.values} {
			if n < i && i < len(x) {
				x[i], x[n] = core.Value{}, x[i]
			}
		}
	}
	if room > scanned {
		t.slots = make([]uint32, 2<<bits.Len(uint(room-1)))
		for i := range t.entries {
			t.link(i)
		}
	}
}

// remove deletes the entry at p.
func (t *table) remove(in *core.Instance, p place) {
	t.keyList.forget(in)
	t.valueList.forget(in)
	for _, x := range [...]extras{t.originals, t.values} {
		if p.entry < len(x) {
			in.Assign(&x[p.entry], core.Value{})
		}
	}
	if t.entries[p.entry].key = search.NoKey; t.slots != nil {
		t.unlink(p.slot)
	}
	if p.entry == len(t.entries)-1 {
		t.entries = t.entries[:p.entry]
	} else if t.deleted++; t.deleted > scanned+3*t.count() {
		t.resize(in, 2*t.count())
	}
}

// unlink empties a slot, and moves back the later ones that could not then be found.
func (t *table) unlink(hole uint32) {
	mask := uint32(len(t.slots) - 1)
	for s := (hole + 1) & mask; t.slots[s] != 0; s = (s + 1) & mask {
		if home, _ := t.hash(t.entries[t.slots[s]&mask-1].key); (s-home)&mask >= (s-hole)&mask {
			t.slots[hole], hole = t.slots[s], s
		}
	}
	t.slots[hole] = 0
}
