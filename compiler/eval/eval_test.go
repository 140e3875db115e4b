package eval

import (
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/bqnc/bqnc/internal/value/core"
)

// evaluate returns a brief description of a text's value, or its error.
func evaluate(in *core.Instance, text string) (result string, err error) {
	err = in.Run(func() { result = NewSession(in).Eval("t.bqn", text).String() })
	return result, err
}

func expect(t *testing.T, text, want string) {
	t.Helper()
	if got, err := evaluate(core.NewInstance(), text); got != want {
		t.Errorf("%.60s: got %s, %.500v; want %s", text, got, err, want)
	}
}

func TestErrorTrace(t *testing.T) {
	_, err := evaluate(core.NewInstance(), "F ← {𝕩.a}\nG ← {1+F¨𝕩}\n{!𝕩}⎊@ 0\nG ⟨{b⇐1}⟩")
	want := `t.bqn:1:8: the namespace {b⇐} has no field a
  F ← {𝕩.a}
         ^
called from t.bqn:2:8
  G ← {1+F¨𝕩}
         ^^
called from t.bqn:4:1
  G ⟨{b⇐1}⟩
  ^`
	if fmt.Sprint(err) != want {
		t.Errorf("got\n%v\nwant\n%s", err, want)
	}
}

func TestLongCode(t *testing.T) {
	const n = 10000
	expect(t, "a←1\n"+strings.Repeat("a+", n)+"0", fmt.Sprint(n))
	expect(t, "a←1\n+´"+strings.Repeat("a‿", n)+"0", fmt.Sprint(n))
	expect(t, "a←1\n("+strings.Repeat("a+", n)+"⊢)0", fmt.Sprint(n))
	expect(t, "F←1⊸+\n"+strings.Repeat("F∘", n)+"⊢0", fmt.Sprint(n))
	expect(t, "{a←𝕩\n"+strings.Repeat("a+↩1\n", n)+"}0", fmt.Sprint(n))
	expect(t, "a←1\n≡"+strings.Repeat("⟨", 5000)+"a"+strings.Repeat("⟩", 5000), "5000")
}

func TestRecursion(t *testing.T) {
	expect(t, "{𝕩=0?0;1+𝕊𝕩-1}1e5", "100000")
	_, err := evaluate(core.NewInstance(), "{⟨𝕩,1,⟨-1+𝕊∘⊢𝕩,𝕩,𝕩⟩⟩}0")
	if text := fmt.Sprint(err); !strings.Contains(text, "stack overflow") || len(text) > 5000 {
		t.Errorf("got %.500s", text)
	}
}

func TestInterrupt(t *testing.T) {
	in := core.NewInstance()
	stop := &core.Error{Text: "stop"}
	time.AfterFunc(time.Millisecond, func() { in.Interrupt(stop) })
	_, err := evaluate(in, "{𝕩=0?0;(𝕊⎊0𝕩-1)+𝕊𝕩-1}100")
	if failure, ok := errors.AsType[*core.Failure](err); !ok || failure.Cause != stop {
		t.Errorf("got %v", err)
	}
}

func TestImport(t *testing.T) {
	dir := t.TempDir()
	t.Chdir(dir)
	for name, text := range map[string]string{
		"lib/a.bqn":    "\ufeffn⇐•Import \"b.bqn\"\r\ns⇐\"x\r\ny\"",
		"lib/b.bqn":    "1+≠•args",
		"cycle.bqn":    `•Import "lib/../cycle.bqn"`,
		"broken.bqn":   "1\n2*3",
		"latin1.bqn":   "\n\"\xe9\"",
		"it's “a” été": "•name",
	} {
		if err := os.MkdirAll(filepath.Dir(name), 0o777); err != nil {
			t.Fatal(err)
		}
		if err := os.WriteFile(name, []byte(text), 0o666); err != nil {
			t.Fatal(err)
		}
	}
	expect(t, `⟨n,s⟩←•Import "lib/a.bqn" ⋄ n‿(≠s)`, "⟨1,3⟩")
	expect(t, `≡○•Import´ "lib/a.bqn"‿"./lib//a.bqn"`, "1")
	expect(t, `(•Import≡⟨⟩⊸•Import) "lib/a.bqn"`, "0")
	expect(t, `"ab" •Import "lib/b.bqn"`, "3")
	expect(t, `•Import "it's “a” été"`, `"it's “a” été"`)
	expect(t, `f←•path∾"lib/b.bqn" ⋄ (•Import f) ⋈ {𝕏f} {𝕏"•Import"} •ReBQN{primitives⇐⟨'+'‿-,'≠'‿=⟩}`, "⟨1,0⟩")
	for name, want := range map[string]string{
		"cycle.bqn": "form a cycle", "broken.bqn": "broken.bqn:2:2: unknown character", "latin1.bqn": "latin1.bqn:2:2: invalid UTF-8",
		"missing.bqn": "•Import: cannot read missing.bqn", "lib": "•Import: cannot read lib",
	} {
		if _, err := evaluate(core.NewInstance(), `•Import "`+name+`"`); !strings.Contains(fmt.Sprint(err), want) {
			t.Errorf("%s: got %v, want %q", name, err, want)
		}
	}
}

func TestImportPrefersCompiledFile(t *testing.T) {
	in, root := new(core.Instance), core.WithSeparator(t.TempDir())
	in.Init(&core.Program{Units: []core.Unit{{
		Path: "lib.bqn", Source: &core.Source{Name: "lib.bqn", Text: "•args"}, Once: true,
		Run: func(*core.Instance, core.Value) core.Value { return core.Int(1) },
	}}}, root)
	got, err := evaluate(in, fmt.Sprintf(`(•Import ⋈ 2⊸•Import) "%slib.bqn"`, root))
	if got != "⟨1,2⟩" {
		t.Errorf("got %s, %v", got, err)
	}
}

func TestFFIIsLinkedOnRequest(t *testing.T) {
	in := core.NewInstance()
	if _, err := evaluate(in, "•FFI 1"); !strings.Contains(fmt.Sprint(err), "-ffi") {
		t.Errorf("got %v", err)
	}
	UseFFI(in, func(*core.Instance, *core.File) core.Value { return core.Primitive('-') })
	if got, err := evaluate(in, "•FFI 1"); got != "¯1" {
		t.Errorf("got %s, %v", got, err)
	}
}

func BenchmarkCalls(b *testing.B) {
	for name, text := range map[string]string{
		"recursion": "{𝕩<2?𝕩;(𝕊𝕩-1)+𝕊𝕩-2}25",
		"closures":  "+´{n←𝕩 ⋄ {n+↩𝕩}¨↕4 ⋄ n}¨↕2e4",
		"patterns":  "{𝕨𝕊a‿b: b‿(7|a+𝕨)}´(↕1e5)∾<0‿1",
		"updates":   "a←↕1e5 ⋄ {a (1+𝕩)⌾(𝕩⊸⊑)↩⋄@}¨↕1e5",
	} {
		b.Run(name, func(b *testing.B) {
			in := core.NewInstance()
			for b.Loop() {
				if _, err := evaluate(in, text); err != nil {
					b.Fatal(err)
				}
			}
		})
	}
}
