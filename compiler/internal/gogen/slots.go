package gogen

// A package of a split program is compiled again if its text changes. So whatever is
// numbered through the whole program is placed by a hash of its name, and not in order:
// most edits then move nothing that they do not touch.

import (
	"fmt"
	"hash/fnv"
	"maps"
	"math/bits"
	"slices"

	"github.com/bqnc/bqnc/compiler/internal/ir"
)

func hash(text string) uint64 {
	h := fnv.New64a()
	h.Write([]byte(text))
	return mix(h.Sum64())
}

// mix makes every bit of the result depend on all of h's.
func mix(h uint64) uint64 {
	h = (h ^ h>>32) * 0x9e3779b97f4a7c15
	return h ^ h>>29
}

// spread gives each key its own place in a table, and returns those and the table's size.
func spread(keys []string) (places []int, size int) {
	size = 1 << bits.Len(uint(len(keys)*3/2)|7)
	used := make([]bool, size)
	for _, key := range keys {
		h := hash(key)
		for used[h%uint64(size)] {
			h = mix(h + 1)
		}
		used[h%uint64(size)], places = true, append(places, int(h%uint64(size)))
	}
	return places, size
}

// spreadLayout places the Ops, and the variables of files, by their names.
func (l *layout) spreadLayout() {
	names := newNamer()
	keys := make([]string, len(l.objects))
	for i, in := range l.objects {
		if in.Op == ir.Namespace {
			keys[i] = names.joined([]string{l.madeIn[in].routine.name, "namespace"})
		} else {
			keys[i] = l.entries[in.Func.Call].name
		}
	}
	var places []int
	places, l.opCount = spread(keys)
	for i, in := range l.objects {
		l.opIndex[in] = places[i]
	}
	l.statics.spreadFields()
	for _, u := range l.Units {
		l.scopes[u.Main.Body].spreadFields()
	}
}

// spreadFields makes the fields elements of arrays, one for each rep.
func (s *scope) spreadFields() {
	byRep := map[rep][]*home{}
	for _, h := range s.fields {
		byRep[h.rep] = append(byRep[h.rep], h)
	}
	for _, r := range slices.Sorted(maps.Keys(byRep)) {
		var keys []string
		for _, h := range byRep[r] {
			keys = append(keys, h.field)
		}
		places, size := spread(keys)
		array := slotArray{fmt.Sprint("slots", uint8(r)), r, size}
		for i, h := range byRep[r] {
			h.field = fmt.Sprintf("%s[%d]", array.name, places[i])
		}
		s.arrays = append(s.arrays, array)
	}
}

// slotArray is such an array.
type slotArray struct {
	name string
	rep  rep
	size int
}
