package hashmap

import (
	"math"
	"math/bits"

	"github.com/bqnc/bqnc/internal/core"
	"github.com/bqnc/bqnc/internal/search"
)

// scanned is the most entries that are searched in order, with no slots.
const scanned = 8

// entry is a key and its value, which is core.Unset once it has been deleted.
type entry struct {
	key   search.Key
	value core.Value
}

// table keeps entries in insertion order, and finds them by linear probing.
type table struct {
	hasher  *search.Hasher
	entries []entry
	deleted int
	// originals has each entry's key as it was given. It has 0, or is too short,
	// where the Key spells that out, so most maps keep no array for a key.
	originals []core.Value
	// A slot is 0, or 32 bits of hash above an entry's index plus one. At most half are used.
	slots []uint64
}

// place is where a key is, or belongs.
type place struct {
	key   search.Key
	entry int // or -1
	slot  uint32
	hash  uint32
}

func (t *table) count() int { return len(t.entries) - t.deleted }

// find looks for v, which it does not consume.
func (t *table) find(in *core.Instance, v core.Value) place {
	k := t.hasher.Key(v)
	if t.slots == nil {
		for i := range t.entries {
			if e := &t.entries[i]; e.key == k && !e.value.IsUnset() && (k.Exact() || search.Equal(in, v, t.originals[i])) {
				return place{key: k, entry: i}
			}
		}
		return place{key: k, entry: -1}
	}
	hash, mask := uint32(t.hasher.Scatter(k)), uint32(len(t.slots)-1)
	for s := hash & mask; ; s = (s + 1) & mask {
		slot := t.slots[s]
		if slot == 0 {
			return place{k, -1, s, hash}
		}
		if i := int(uint32(slot)) - 1; uint32(slot>>32) == hash && t.entries[i].key == k && (k.Exact() || search.Equal(in, v, t.originals[i])) {
			return place{k, i, s, hash}
		}
	}
}

// set stores value, which it holds, under key, which it does not consume.
func (t *table) set(in *core.Instance, key, value core.Value) {
	p := t.find(in, key)
	if p.entry >= 0 {
		in.Assign(&t.entries[p.entry].value, value)
		return
	}
	if len(t.entries) == cap(t.entries) {
		t.resize(in, max(4, 2*t.count()))
		p.hash = uint32(t.hasher.Scatter(p.key))
	}
	i := len(t.entries)
	if !p.key.Spells(key) {
		t.keepOriginal(in, i, key)
	}
	t.entries = append(t.entries, entry{p.key, value.Hold()})
	if t.slots != nil {
		t.link(uint64(p.hash)<<32 | uint64(i+1))
	}
}

func (t *table) link(slot uint64) {
	mask := uint64(len(t.slots) - 1)
	s := slot >> 32 & mask
	for t.slots[s] != 0 {
		s = (s + 1) & mask
	}
	t.slots[s] = slot
}

func (t *table) keepOriginal(in *core.Instance, i int, key core.Value) {
	if i >= len(t.originals) {
		in.Reserve(16 * cap(t.entries))
		t.originals = append(make([]core.Value, 0, cap(t.entries)), t.originals...)[:cap(t.entries)]
	}
	t.originals[i] = key.Hold()
}

// key returns the key of entry i. An array is kept, in case it is asked for again.
func (t *table) key(in *core.Instance, i int) core.Value {
	if i < len(t.originals) && !t.originals[i].Same(core.Value{}) {
		return t.originals[i]
	}
	v := t.entries[i].key.Value(in)
	if v.IsArray() {
		t.keepOriginal(in, i, v)
	}
	return v
}

// list returns the list of item(i) for each entry that has not been deleted.
func (t *table) list(in *core.Instance, item func(i int) core.Value) core.Value {
	b, n := core.NewBuilder(t.count()), 0
	for i := range t.entries {
		if !t.entries[i].value.IsUnset() {
			b.Put(in, n, item(i))
			n++
		}
	}
	return b.Finish(in).Value()
}

// resize makes room for at least this many entries, and closes up the deleted ones.
func (t *table) resize(in *core.Instance, room int) {
	if room > math.MaxInt32 {
		panic(core.Errorf("•HashMap: a map cannot hold more than %d keys", math.MaxInt32/2))
	}
	in.Reserve(56 * room)
	entries, old := make([]entry, 0, room), t.slots
	if t.slots = nil; room > scanned {
		t.slots = make([]uint64, 2<<bits.Len(uint(room-1)))
	}
	if t.deleted == 0 && old != nil {
		// Taking the slots in order writes the new ones in order.
		for _, slot := range old {
			if slot != 0 {
				t.link(slot)
			}
		}
		t.entries = append(entries, t.entries...)
		return
	}
	for i, e := range t.entries {
		if e.value.IsUnset() {
			continue
		}
		n := len(entries)
		if entries = append(entries, e); i < len(t.originals) {
			t.originals[i], t.originals[n] = core.Value{}, t.originals[i]
		}
		if t.slots != nil {
			t.link(t.hasher.Scatter(e.key)<<32 | uint64(n+1))
		}
	}
	t.entries, t.deleted = entries, 0
}

// remove deletes the entry at p.
func (t *table) remove(in *core.Instance, p place) {
	in.Assign(&t.entries[p.entry].value, core.Unset)
	if p.entry < len(t.originals) {
		in.Assign(&t.originals[p.entry], core.Value{})
	}
	if t.slots != nil {
		t.unlink(p.slot)
	}
	if p.entry == len(t.entries)-1 {
		t.entries = t.entries[:p.entry]
	} else if t.deleted++; t.deleted > scanned+3*t.count() {
		t.resize(in, max(4, 2*t.count()))
	}
}

// unlink empties a slot, and moves back the later ones that could not then be found.
func (t *table) unlink(hole uint32) {
	mask := uint32(len(t.slots) - 1)
	for s := (hole + 1) & mask; t.slots[s] != 0; s = (s + 1) & mask {
		if home := uint32(t.slots[s] >> 32); (s-home)&mask >= (s-hole)&mask {
			t.slots[hole], hole = t.slots[s], s
		}
	}
	t.slots[hole] = 0
}
