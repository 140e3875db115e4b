package search

import (
	"fmt"
	"strings"
	"testing"

	"github.com/bqnc/bqnc/internal/primitive/structure"
	"github.com/bqnc/bqnc/internal/value/core"
)

// benchList returns a held list of n random elements of the named kind.
func (m maker) benchList(kind string, n int) core.Value {
	b := core.NewBuilder(n)
	for i := range n {
		switch kind {
		case "i8":
			b.Put(m.in, i, core.Int(int(int8(m.Int32()))))
		case "i16":
			b.Put(m.in, i, core.Int(int(int16(m.Int32()))))
		case "i32":
			b.Put(m.in, i, core.Int(m.IntN(1<<30)-1<<29))
		case "f64":
			b.Put(m.in, i, core.Num(float64(m.IntN(10007)-5000)/7))
		case "c8":
			b.Put(m.in, i, core.Char('a'+m.Int32N(26)))
		default:
			b.Put(m.in, i, m.benchList("c8", 1+m.IntN(5)).Unhold())
		}
	}
	return b.Finish(m.in).Value().Hold()
}

// BenchmarkPatternedKeys has keys that differ in a few bits, or far from the start,
// which a weak hash would put together. The time for each should be alike at both sizes.
func BenchmarkPatternedKeys(b *testing.B) {
	in := core.NewInstance()
	for name, key := range map[string]func(int) core.Value{
		"high bits": func(i int) core.Value { return core.Int(i << 32) },
		"low bits":  func(i int) core.Value { return core.Num(1 + float64(i)*0x1p-52) },
		"stride":    func(i int) core.Value { return core.Int(i << 13) },
		"suffix":    func(i int) core.Value { return in.Text(fmt.Sprintf("%100d", i)) },
		"nested":    func(i int) core.Value { return in.List(in.List(in.List(in.Ints(i)))) },
	} {
		for _, n := range []int{20000, 200000} {
			b.Run(fmt.Sprint(name, "/", n), func(b *testing.B) {
				keys := core.NewBuilder(n)
				for i := range n {
					keys.Put(in, i, key(i))
				}
				x := keys.Finish(in).Value().Hold()
				for b.Loop() {
					in.Drop(Classify(in, x))
				}
				b.ReportMetric(float64(b.Elapsed())/float64(b.N*n), "ns/element")
			})
		}
	}
}

func BenchmarkPrimitives(b *testing.B) {
	type dyadic = func(*core.Instance, core.Value, core.Value) core.Value
	monadic := func(f func(*core.Instance, core.Value) core.Value) dyadic {
		return func(in *core.Instance, _, x core.Value) core.Value { return f(in, x) }
	}
	for _, row := range []struct {
		name, kinds string
		run         dyadic
	}{
		{"Sort", "i8 i16 i32 f64 words", monadic(SortUp)},
		{"Grade", "i8 i16 i32 f64", monadic(GradeUp)},
		{"IndexOf", "i8 i32 f64 words", IndexOf},
		{"Vowels", "c8", func(in *core.Instance, w, x core.Value) core.Value { return MemberOf(in, x, w) }},
		{"Classify", "i16 i32 words", monadic(Classify)},
		{"Bins", "i16 f64", BinsUp},
	} {
		for kind := range strings.FieldsSeq(row.kinds) {
			for _, n := range []int{10, 40, 1000, 100000, 2000000} {
				b.Run(fmt.Sprintf("%s/%s/%d", row.name, kind, n), func(b *testing.B) {
					m := newMaker()
					w, x := m.benchList(kind, n), m.benchList(kind, n)
					switch row.name {
					case "Vowels":
						w = m.in.Text("aeiou").Hold()
					case "Bins":
						w = SortUp(m.in, structure.Take(m.in, core.Int(min(n, 100)), w)).Hold()
					}
					m.in.Drop(row.run(m.in, w, x))
					for b.Loop() {
						m.in.Drop(row.run(m.in, w, x))
					}
					b.ReportMetric(float64(b.Elapsed())/float64(b.N*n), "ns/element")
				})
			}
		}
	}
}
