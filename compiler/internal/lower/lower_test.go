package lower

import (
	"fmt"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/bqnc/bqnc/compiler/internal/ir"
	"github.com/bqnc/bqnc/compiler/internal/syntax"
)

// opsOf lists a program's instructions in order.
func opsOf(t *testing.T, text string) string {
	unit, err := File("t.bqn", []byte(text))
	if err != nil {
		t.Fatal(err)
	}
	var names []string
	unit.Main.Body.Walk(func(in *ir.Instr) { names = append(names, in.Op.String()) })
	return strings.Join(names, " ")
}

func TestInstructions(t *testing.T) {
	for text, want := range map[string]string{
		`⟨1,"a"‿+⟩`:           "",
		"a←1⋄a+↩2":            "define load call store",
		"a‿·←↕2":              "call unpack item define",
		"[·,a]←↕2":            "call unpackcells cell define",
		"1+·⋄2":               "",
		"{𝕩+↩𝕨}":              "closure need define load call store",
		"{𝕊0:1;𝕩?𝕨;2}":        "closure cases ifmonadic ifmatch need guard",
		"{a⇐1}.a":             "cases define namespace get",
		`•Import "a"`:         "define load import",
		`•Import¨ "a"‿"b"`:    "define load import load import list",
		`•Import "a"⌽"b"`:     "system define call load call",
		`•Go "strings"`:       "go",
		"•Show •Show 1":       "system define load call load call",
		`a←1⋄•ReBQN{scope⇐a}`: "system define define define cases load define namespace load namespace list load call call",
	} {
		if diff := cmp.Diff(want, opsOf(t, text)); diff != "" {
			t.Errorf("%s:\n%s", text, diff)
		}
	}
}

func TestGoNeedsLiteral(t *testing.T) {
	if _, err := File("t.bqn", []byte(`•Go ⊢"a"`)); !strings.Contains(fmt.Sprint(err), "t.bqn:1:1: •Go is bound at build time") {
		t.Errorf("got %v", err)
	}
}

// FuzzFile checks that any bytes give a unit or errors that can be printed.
func FuzzFile(f *testing.F) {
	for _, seed := range []string{
		"a‿b←⟨1e¯3,'x'⟩ ⋄ a+⟜b↩ # c\n•Show [a,a]", `⟨F⇐g,h⟩←{g⇐h⇐"a""b"} ⋄ (·F+´)h.i`,
		"{𝕨𝔽_𝕣_𝔾˜⁼[a,·]:a?𝕨;_m_:𝕩↩𝕘;𝕤}", "{𝕊1‿\"a\":{l:0?1;2};𝕩;𝕎𝕩}", "\xff\xfe1\x00", "R←•ReBQN⋄R 1⋄r⇐",
	} {
		f.Add([]byte(seed))
	}
	f.Fuzz(func(t *testing.T, data []byte) {
		unit, err := File("t.bqn", data)
		if err == nil {
			if program := (&ir.Program{Units: []*ir.Unit{unit}}); program.String() == "" {
				t.Error("the unit prints as nothing")
			}
		} else if !strings.HasPrefix(err.Error(), "t.bqn:") {
			t.Errorf("the error has no place: %v", err)
		}
	})
}

// BenchmarkGrowth lowers each kind of large source at two sizes. The time and memory for each
// piece should be about the same at both.
func BenchmarkGrowth(b *testing.B) {
	numbered := func(format string) func(int) string {
		return func(n int) string {
			var text strings.Builder
			for i := range n {
				fmt.Fprintf(&text, format, i+1, i)
			}
			return "v0←0\n" + text.String()
		}
	}
	repeated := func(piece, end string) func(int) string {
		return func(n int) string { return strings.Repeat(piece, n) + end }
	}
	for _, kind := range []struct {
		name   string
		size   int
		source func(n int) string
	}{
		{"lines", 20000, numbered("v%d ← 1+2×v%d\n")},
		{"blocks", 5000, numbered("V%d ← {𝕊a‿b: a+V%d b; 𝕩}\n")},
		{"literal", 100000, repeated("12.5‿", "0")},
		{"calls", 100000, repeated("1+", "0")},
		{"train", 100000, repeated("+-", "⊢")},
		{"modifiers", 100000, repeated("-∘", "⊢")},
		{"nesting", syntax.MaxNesting, func(n int) string { return strings.Repeat("⟨", n) + strings.Repeat("⟩", n) }},
	} {
		for _, n := range []int{kind.size / 10, kind.size} {
			b.Run(fmt.Sprint(kind.name, "/", n), func(b *testing.B) {
				data := []byte(kind.source(n))
				b.ReportAllocs()
				for b.Loop() {
					if _, err := File("t.bqn", data); err != nil {
						b.Fatal(err)
					}
				}
				b.ReportMetric(float64(b.Elapsed().Nanoseconds())/float64(b.N*n), "ns/piece")
			})
		}
	}
}
