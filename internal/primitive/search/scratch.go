package search

import "github.com/bqnc/bqnc/internal/value/core"

// scratch is the temporary arrays of one call. Any beyond its room are left to the collector.
type scratch struct {
	in     *core.Instance
	count  int
	arrays [10]*core.Array
}

// keep returns a, a new array, which stays valid until free.
func (s *scratch) keep(a *core.Array) *core.Array {
	if s.count < len(s.arrays) {
		s.arrays[s.count] = a
		s.count++
	}
	return a
}

func (s *scratch) free() {
	for _, a := range s.arrays[:s.count] {
		s.in.DropArray(a)
	}
	s.count = 0
}

func (s *scratch) bytes(n int) []byte    { return s.keep(s.in.New(core.C8, n)).Uint8s() }
func (s *scratch) indices(n int) []int32 { return s.keep(s.in.New(core.I32, n)).Int32s() }
func (s *scratch) counts(n int) []uint32 { return s.keep(s.in.New(core.C32, n)).Uint32s() }
func (s *scratch) words(n int) []uint64  { return core.Data[uint64](s.keep(s.in.New(core.F64, n))) }

// as returns a, or a copy of it, with type t.
func (s *scratch) as(a *core.Array, t core.Type) *core.Array {
	if a.Type() == t {
		return a
	}
	return s.keep(s.in.Converted(a, t))
}

// keyType returns the best type for making keys of a's elements. Doubles and
// Values are so much slower than the others that it pays to look for a narrower one.
func keyType(a *core.Array) core.Type {
	if t := a.Type(); t != core.F64 && t != core.Boxed {
		return t
	}
	return a.Narrowest()
}
