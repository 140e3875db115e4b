package ffi

import (
	"testing"

	"github.com/bqnc/bqnc/internal/value/core"
)

func TestLayout(t *testing.T) {
	for text, size := range map[string]int{
		"u8": 1, "{}": 0, "{i8,i32,i8}": 12, "[3]{i16,u8}": 12, "{u8,{u8,f64},*:c8}": 32, "&[2]*": 8, "[2]i32:u1": 8,
	} {
		if got, err := parseType(text, true); err != nil || got.size != size {
			t.Errorf("%s is %v, %v; want %d bytes", text, got, err, size)
		}
	}
}

// FuzzParseType checks that whatever parses has a sound layout, and that its values survive a round trip.
func FuzzParseType(f *testing.F) {
	for _, text := range []string{"", "a", "i10", "f16", "i32:f64", "[0]i8", "{i8,", "{&i8}", "⥊·{}", "**:c8", "*u64:u1",
		"{u8,[3]{f32,i16:c16},*}", "[2147483647][2147483647]i8", "[2147483647]{}", "[3]u8:u1", "{}:i8"} {
		f.Add(text)
	}
	in := core.NewInstance()
	f.Fuzz(func(t *testing.T, text string) {
		parsed, err := parseType(text, true)
		if err != nil {
			return
		}
		if parsed.text != text || parsed.size < 0 || parsed.size%parsed.align != 0 || !compatible(parsed, parsed) {
			t.Fatalf("%q is parsed as %+v", text, parsed)
		}
		if parsed.size > 1000 || parsed.counted {
			return
		}
		m := marshaller{in: in}
		data := m.allocate(parsed.size)
		v := m.load(parsed, data)
		if err := in.Try(func() { m.store(parsed, data, v) }); err != nil {
			t.Fatalf("%q: %v", text, err)
		}
	})
}
