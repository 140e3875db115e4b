// A hash table for many keys at a time.
//
// A bucket has eight slots, filled in order, so one vector comparison settles
// nearly every search without a branch. It holds the keys' low words, then the
// values plus one (zero in a free slot), then any high words. A full bucket
// overflows into the next.

package order

import "math/bits"

const (
	slots = 8
	// batch is how many keys are hashed before any is looked up, and lookAhead
	// how many keys early a bucket is fetched.
	batch     = 256
	lookAhead = 24
)

// HashKey is a key wide enough to need hashing.
type HashKey interface{ uint32 | uint64 }

// Table maps keys to values below 1<<31-1. Look-ups may run concurrently.
type Table[K HashKey] struct {
	words   []uint32
	buckets uint64
	seeds   [4]uint32
	Count   int // of distinct keys
}

func bucketWords[K HashKey]() int { return slots + slots*width[K]()/4 }

// TableWords is the storage for a table that is quick with the given number of keys.
func TableWords[K HashKey](keys int) int {
	load := 3
	if keys > 1<<19 {
		load = 4
	}
	return (keys/load+2)*bucketWords[K]() + 15
}

// NewTable makes an empty table in storage, which has fewer than 1<<32 words. The seeds should be random.
func NewTable[K HashKey](storage []uint32, seed, other uint64) Table[K] {
	buckets := (len(storage) - 15) / bucketWords[K]()
	t := Table[K]{words: alignLine(storage)[:buckets*bucketWords[K]()], buckets: uint64(buckets)}
	t.seeds = [4]uint32{uint32(seed), uint32(seed>>32) | 1, uint32(other) | 1, uint32(other>>32) | 1}
	clear(t.words)
	return t
}

// capacity is the number of distinct keys that the table may be given.
func (t *Table[K]) capacity() int { return int(t.buckets) * 5 }

// homes holds the first word of each key's bucket. Those past the batch are only prefetched.
type homes [batch + lookAhead]uint32

const mixer = 0x9E3779B9

func (t *Table[K]) locateGo(at []uint32, keys []K) {
	at = at[:len(keys)]
	for i, k := range keys {
		h := uint32(k)
		if width[K]() == 8 {
			wide := uint64(h)*uint64(t.seeds[2]) + uint64(k)>>32*uint64(t.seeds[3])
			h = uint32(wide ^ wide>>32)
		}
		h = (h ^ t.seeds[0]) * mixer
		h = (h ^ h>>15) * t.seeds[1]
		at[i] = uint32(uint64(h)*t.buckets>>32) * uint32(bucketWords[K]())
	}
}

// Insert adds keys to an empty table. A key's value is its class, the number of
// distinct keys before its first appearance, which is stored for each. But if
// classes is nil, the value is the index of that appearance.
// It stops when the table might exceed its capacity, and returns the number of keys done.
func (t *Table[K]) Insert(classes []int32, keys []K) int {
	var at homes
	var unused [batch]int32
	done := 0
	for done < len(keys) {
		n := min(len(keys)-done, batch)
		if t.Count+n > t.capacity() {
			break
		}
		part := keys[done : done+n]
		t.locate(at[:], keys[done:min(len(keys), done+len(at))])
		if classes != nil {
			t.Count += t.insert(classes[done:done+n], part, at[:], uint32(t.Count), 0)
		} else {
			t.Count += t.insert(unused[:n], part, at[:], uint32(done), 1)
		}
		done += n
	}
	return done
}

// Lookup stores the value of each key, or else missing, which exceeds every value.
func (t *Table[K]) Lookup(dst []int32, keys []K, missing int32) {
	var at homes
	for len(keys) > 0 {
		n := min(len(keys), batch)
		t.locate(at[:], keys[:min(len(keys), len(at))])
		t.lookup(dst[:n], keys[:n], at[:], uint32(missing))
		dst, keys = dst[n:], keys[n:]
	}
}

// Get is Lookup for one key.
func (t *Table[K]) Get(k K, missing int32) int32 {
	var at [1 + lookAhead]uint32
	var value [1]int32
	t.locateGo(at[:], []K{k})
	t.lookup(value[:], []K{k}, at[:], uint32(missing))
	return value[0]
}

// slot returns the place of k's low word, or of the free slot where it belongs.
func (t *Table[K]) slot(k K, home uint32) int {
	for b := int(home); ; {
		bucket := t.words[b : b+bucketWords[K]()]
		// Every slot is tested, as a branch on each would be mispredicted.
		lows, values := (*[slots]uint32)(bucket), (*[slots]uint32)(bucket[slots:])
		var hits uint64
		for i := slots - 1; i >= 0; i-- {
			differs := lows[i] ^ uint32(k)
			if width[K]() == 8 {
				differs |= bucket[2*slots+i] ^ uint32(uint64(k)>>32)
			}
			hits += hits + ((uint64(differs)-1)|(uint64(values[i])-1))>>63
		}
		if hits != 0 {
			return b + bits.TrailingZeros64(hits)
		}
		if b += len(bucket); b == len(t.words) {
			b = 0
		}
	}
}

// insertGo gives a new key the value next, which rises after every key if each is 1,
// and after every new key if it is 0. It returns the number of new keys.
func (t *Table[K]) insertGo(dst []int32, keys []K, at []uint32, next, each uint32) (added int) {
	for i, k := range keys {
		s := t.slot(k, at[i])
		if t.words[s+slots] == 0 {
			t.words[s], t.words[s+slots] = uint32(k), next+1
			if width[K]() == 8 {
				t.words[s+2*slots] = uint32(uint64(k) >> 32)
			}
			next += 1 - each
			added++
		}
		dst[i] = int32(t.words[s+slots] - 1)
		next += each
	}
	return added
}

func (t *Table[K]) lookupGo(dst []int32, keys []K, at []uint32, missing uint32) {
	for i, k := range keys {
		dst[i] = int32(min(t.words[t.slot(k, at[i])+slots]-1, missing))
	}
}
