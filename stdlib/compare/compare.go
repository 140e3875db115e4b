// Package compare has •Cmp and •Hash, which expose the ordering behind sorting
// and the hashing behind searching.
package compare

import (
	"math/rand/v2"

	"github.com/bqnc/bqnc/internal/primitive/search"
	"github.com/bqnc/bqnc/internal/system/native"
	"github.com/bqnc/bqnc/internal/value/core"
)

// Cmp makes •Cmp.
func Cmp(*core.Instance, *core.File) core.Value {
	return native.Dyad("•Cmp", func(in *core.Instance, w, x core.Value) core.Value {
		return core.Int(search.Compare(in, w, x))
	})
}

// secret is an instance's seed for •Hash with no left argument.
type secret struct{ seed uint64 }

// Hash makes •Hash.
func Hash(in *core.Instance, _ *core.File) core.Value {
	s := core.State[secret](in)
	if s.seed == 0 {
		s.seed = rand.Uint64() | 1
	}
	return native.Ambivalent("•Hash", func(in *core.Instance, w, x core.Value) core.Value {
		seed := s.seed
		if !w.IsNothing() {
			n, ok := w.Int()
			if !ok {
				panic(native.Expected("•Hash: 𝕨", "an integer", w))
			}
			seed = uint64(n)
		}
		hash := search.Hash(in, seed, x)
		return in.Ints(int(int32(hash>>32)), int(int32(hash)))
	})
}
