package ops

import (
	"math/rand/v2"
	"os"
	"runtime/debug"
	"slices"
	"strings"
	"testing"

	"github.com/bqnc/bqnc/internal/primitive/catalog"
	"github.com/bqnc/bqnc/internal/value/core"
)

func TestMain(m *testing.M) {
	debug.SetMemoryLimit(256 << 20) // a random call that wants more is a quick BQN error
	os.Exit(m.Run())
}

func TestEveryGlyphHasItsOp(t *testing.T) {
	classes := map[catalog.Role]core.Class{
		catalog.Function: core.ClassFunction, catalog.Modifier1: core.ClassModifier1, catalog.Modifier2: core.ClassModifier2,
	}
	for _, p := range catalog.All {
		if v := core.Primitive(p.Glyph); v.Glyph() != p.Glyph || v.Class() != classes[p.Role] {
			t.Errorf("%c is the %s %s", p.Glyph, v.Class(), v)
		}
	}
}

// checkOwnership makes one call twice: on held arguments, which must not change,
// and on unheld ones, which must give the same result. Any Go panic fails too.
func checkOwnership(t *testing.T, in *core.Instance, data []byte) {
	build := func() call { return (&maker{in: in, bytes: data}).call() }
	held, unheld, original := build(), build(), build()
	defer func() {
		if r := recover(); r != nil {
			t.Fatalf("%s: %v\n%s", original, r, debug.Stack())
		}
	}()
	held.w.Hold()
	held.x.Hold()
	want, wantErr := held.run(in)
	got, gotErr := unheld.run(in)
	if !in.Indistinguishable(held.x, original.x) || !held.w.IsNothing() && !in.Indistinguishable(held.w, original.w) {
		t.Fatalf("%s changed its held arguments to %s", original, held)
	}
	if (gotErr == nil) != (wantErr == nil) || !in.Indistinguishable(got, want) {
		t.Fatalf("%s is %s (%v) on unheld arguments, but %s (%v) on held ones", original, got, gotErr, want, wantErr)
	}
	for _, v := range []core.Value{got, want, held.w, held.x} {
		in.Release(v)
	}
}

func FuzzPrimitives(f *testing.F) {
	for _, data := range randomInputs(1, 64) {
		f.Add(data)
	}
	f.Fuzz(func(t *testing.T, data []byte) { checkOwnership(t, core.NewInstance(), data) })
}

func randomInputs(seed byte, n int) [][]byte {
	const size = 600
	data := make([]byte, n*size)
	_, _ = rand.NewChaCha8([32]byte{seed}).Read(data) // it cannot fail
	return slices.Collect(slices.Chunk(data, size))
}

func TestOwnership(t *testing.T) {
	in := core.NewInstance()
	for _, data := range randomInputs(2, 15000) {
		checkOwnership(t, in, data)
	}
}

func TestFastPathsAgreeWithCalls(t *testing.T) {
	in, compared := core.NewInstance(), 0
	for _, data := range randomInputs(3, 25000) {
		build := func(opaque bool) call { return (&maker{in: in, bytes: data, opaque: opaque}).call() }
		want, err := build(true).run(in)
		// Identities, fills and empty frames depend on knowing the operand, and a result may contain the operand itself.
		if err != nil || build(false).hasEmpty() || hasEmpty(want) || strings.Contains(want.String(), "•Opaque") {
			continue
		}
		compared++
		if got, err := build(false).run(in); err != nil || !in.Indistinguishable(got, want) {
			t.Errorf("%s is %s (%v), but %s with opaque operands", build(false), got, err, want)
		}
	}
	if compared < 3000 {
		t.Errorf("only %d calls were compared", compared)
	}
}

func (c call) hasEmpty() bool { return hasEmpty(c.w) || hasEmpty(c.x) }

func hasEmpty(v core.Value) bool {
	if !v.IsArray() {
		return false
	}
	a := v.Array()
	return a.Count() == 0 || a.Type() == core.Boxed && slices.ContainsFunc(a.Values(), hasEmpty)
}
