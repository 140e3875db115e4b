package gogen

import (
	"bytes"
	"fmt"
	"go/format"
	"maps"
	"path"
	"slices"
	"strings"
	"testing"

	"github.com/bqnc/bqnc/compiler/internal/ir"
	"github.com/bqnc/bqnc/compiler/internal/lower"
	"github.com/bqnc/bqnc/compiler/internal/opt"
)

func generate(t *testing.T, source string, options Options) *Output {
	t.Helper()
	unit, err := lower.File("test.bqn", []byte(source))
	if err != nil {
		t.Fatal(err)
	}
	unit.Path = "test.bqn"
	p := &ir.Program{Units: []*ir.Unit{unit}, Library: true}
	opt.Run(p, opt.Options{})
	out, err := Generate(p, options)
	if err != nil {
		t.Fatal(err)
	}
	return out
}

func TestAnEditChangesFewPackages(t *testing.T) {
	var lines []string
	for i := range 600 {
		lines = append(lines, fmt.Sprintf(`n%d←0 ⋄ F%[1]d ⇐ {n%[1]d+↩1 ⋄ 0=≠𝕩 ? "text %[1]d" ; {⌽𝕩∾%[1]d}¨⍷∧⍉⥊𝕊1↓𝕩}`, i))
	}
	files := func(lines []string) map[string][]byte {
		files, err := generate(t, strings.Join(lines, "\n"), Options{Package: "main", ImportPath: "m/p"}).Files()
		if err != nil {
			t.Fatal(err)
		}
		return files
	}
	before := files(lines)
	if !maps.EqualFunc(before, files(lines), bytes.Equal) {
		t.Error("the same program gave other files")
	}
	// The line moves every position, and adds a variable, a block and a constant.
	after := files(slices.Insert(lines, 3, `count←0 ⋄ New ⇐ {count+↩1 ⋄ "new"∾𝕩}`))
	all, changed := map[string]bool{}, map[string]bool{}
	for name, text := range after {
		if all[path.Dir(name)] = true; !bytes.Equal(text, before[name]) {
			changed[path.Dir(name)] = true
		}
	}
	if len(all) < 8 || len(changed) > len(all)/2 {
		t.Errorf("%d of %d packages changed", len(changed), len(all))
	}
}

func TestText(t *testing.T) {
	const source = "Sorted ⇐ {\n  keys ← ⍷⌽𝕩\n  (∧keys)⋈∧\"A[\"⋈keys\n}\nops ⇐ ⟨+´, ¯0‿∞⟩\nSides ⇐ {⌽{0=≠𝕩 ? ↕2 ; ⍉𝕩}𝕩}\n"
	for _, directives := range []bool{false, true} {
		text, err := generate(t, source, Options{Package: "p", Prefix: "test", LineDirectives: directives, FileName: "test_bqn.go", ScriptDir: "../src"}).Text()
		if err != nil {
			t.Fatal(err)
		}
		if formatted, err := format.Source(text); err != nil || !bytes.Equal(text, formatted) {
			t.Errorf("gofmt would change the text (%v):\n%s", err, text)
		}
		for _, want := range []string{
			"\t// keys ← ⍷⌽𝕩\n", "keys := prim.Deduplicate(in, prim.Reverse(in, x))", `g.textA = in.Text("A[")`, "abi.Primitive('´')",
		} {
			if !bytes.Contains(text, []byte(want)) {
				t.Errorf("the text lacks %q:\n%s", want, text)
			}
		}
		if bytes.Contains(text, []byte("goto")) {
			t.Errorf("an else would do for the jump:\n%s", text)
		}
		if got := bytes.Contains(text, []byte("\n//line ../src/test.bqn:2\n\tkeys :=")); got != directives {
			t.Errorf("directives are %v, and should be %v:\n%s", got, directives, text)
		}
	}
}
