package search

import (
	"math"
	"slices"
	"testing"

	"github.com/bqnc/bqnc/internal/value/core"
)

func TestSharedStrings(t *testing.T) {
	m := newMaker()
	in := m.in
	// Some words are equal at different addresses. The last is not a string.
	var words []core.Value
	for range 40 {
		words = append(words, in.Text("abcdefghijklmnop"[m.IntN(4):][:m.IntN(12)]).Hold())
	}
	words = append(words, in.List(core.Num(math.NaN())).Hold())
	for _, used := range []int{1, 40, 41} {
		list, a := in.List(words[:20]...).Hold(), in.New(core.Boxed, 5*sharedSample).Hold()
		var firsts []core.Value
		var classes, indices []int
		for i := range a.Count() {
			word := words[m.IntN(used)]
			a.Init(i, word)
			classes = append(classes, slices.IndexFunc(append(firsts, word), func(v core.Value) bool { return in.Equal(v, word) }))
			if class := classes[i]; class < 0 || class == len(firsts) {
				classes[i], firsts = len(firsts), append(firsts, word)
			}
			indices = append(indices, (slices.IndexFunc(words[:20], func(v core.Value) bool { return in.Equal(v, word) })+21)%21)
		}
		if strings, _ := sharedStrings(in, a); (strings != nil) != (used < 41) {
			t.Errorf("of %d words, the strings are %v", used, strings)
		}
		m.check(t, "Classify", Classify(in, a.Value()), classes, a)
		m.check(t, "IndexOf", IndexOf(in, list, a.Value()), indices, a)
	}
}
