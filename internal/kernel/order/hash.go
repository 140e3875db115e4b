// A hash table for many keys at a time.
//
// A bucket has eight slots, filled in order, so one vector comparison settles
// nearly every search without a branch. It holds the keys' low words, then the
// values plus one (zero in a free slot), then any high words. A full bucket
// overflows into the next.

package order

import "runtime"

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

// search returns k's value plus one, or zero, and the bucket that has it or has room for it.
func (t *Table[K]) search(k K, home uint32) (stored uint32, b int) {
	for b = int(home); ; {
		bucket := (*[2 * slots]uint32)(t.words[b:])
		// Every slot is tested, as a branch on each would be mispredicted. The free ones are last.
		if low := uint32(k); width[K]() == 4 {
			stored = ifEqual(bucket[7], low, bucket[15], stored)
			stored = ifEqual(bucket[6], low, bucket[14], stored)
			stored = ifEqual(bucket[5], low, bucket[13], stored)
			stored = ifEqual(bucket[4], low, bucket[12], stored)
			stored = ifEqual(bucket[3], low, bucket[11], stored)
			stored = ifEqual(bucket[2], low, bucket[10], stored)
			stored = ifEqual(bucket[1], low, bucket[9], stored)
			stored = ifEqual(bucket[0], low, bucket[8], stored)
		} else {
			highs := (*[slots]uint32)(t.words[b+2*slots:])
			for i := slots - 1; i >= 0; i-- {
				stored = ifEqual(bucket[i]^low|(highs[i]^uint32(uint64(k)>>32)), 0, bucket[slots+i], stored)
			}
		}
		if bucket[2*slots-1] == 0 || stored != 0 {
			return stored, b
		}
		if b += bucketWords[K](); b == len(t.words) {
			b = 0
		}
	}
}

func ifEqual(a, b, then, otherwise uint32) uint32 {
	if a == b {
		return then
	}
	return otherwise
}

// fetch stands in for prefetching, which Go lacks. Its loads are so close together that their cache misses overlap.
func (t *Table[K]) fetch(at []uint32) {
	if len(t.words) < 1<<17 {
		return
	}
	var sum uint32
	for _, home := range at {
		sum += t.words[home] + t.words[int(home)+bucketWords[K]()-1]
	}
	runtime.KeepAlive(sum)
}

// insertGo gives a new key the value next, which rises after every key if each is 1,
// and after every new key if it is 0. It returns the number of new keys.
func (t *Table[K]) insertGo(dst []int32, keys []K, at []uint32, next, each uint32) (added int) {
	t.fetch(at[:len(keys)])
	for i, k := range keys {
		stored, s := t.search(k, at[i])
		if stored == 0 {
			values := (*[slots]uint32)(t.words[s+slots:])
			s += int(-values[0]>>31 + -values[1]>>31 + -values[2]>>31 + -values[3]>>31 + -values[4]>>31 + -values[5]>>31 + -values[6]>>31)
			stored = next + 1
			t.words[s], t.words[s+slots] = uint32(k), stored
			if width[K]() == 8 {
				t.words[s+2*slots] = uint32(uint64(k) >> 32)
			}
			next += 1 - each
			added++
		}
		dst[i] = int32(stored - 1)
		next += each
	}
	return added
}

func (t *Table[K]) lookupGo(dst []int32, keys []K, at []uint32, missing uint32) {
	t.fetch(at[:len(keys)])
	for i, k := range keys {
		stored, _ := t.search(k, at[i])
		dst[i] = int32(min(stored-1, missing))
	}
}
