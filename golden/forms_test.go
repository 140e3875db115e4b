package golden

// The compiler writes a program in several forms: to be built, as one package or many, and to be read, with line directives or without.

import (
	"fmt"
	"path/filepath"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/bqnc/bqnc/golden/internal/random"
)

// newModule returns a shell in a Go module that requires this one.
func newModule(t *testing.T) shell {
	root, err := filepath.Abs("..")
	if err != nil {
		t.Fatal(err)
	}
	sh := shell{dir: t.TempDir(), env: []string{"GOFLAGS=-mod=mod -trimpath", "GOWORK=off", "CGO_ENABLED=0"}}
	sh.write(t, "go.mod", fmt.Sprintf("module host\ngo 1.26.0\nrequire github.com/bqnc/bqnc v0.0.0\nreplace github.com/bqnc/bqnc => %q\n", root))
	sh.write(t, "go.sum", readFile(t, "../go.sum"))
	return sh
}

// failing has functions that fail at a place that depends on their argument. Most have one primitive twice on a line.
const failing = `Twice ← {(⌽⊑𝕩)∾⌽1⊑𝕩}
Deep ← {𝕨≤0 ? Twice 𝕩 ; 1=≠⊑𝕩 ? 1+(𝕨-1)𝕊𝕩 ; 2+(𝕨-1)𝕊𝕩}
Both ← {f‿g←𝕨 ⋄ (F ⊑𝕩) ∾ (G 1⊑𝕩) ∾ Twice 𝕩}
fs ← ⟨
  Twice, {2 Deep 𝕩}, {(⌽⟨⌽,Twice∘⋈˜⟩) Both 𝕩}, {(-⊑𝕩)+-1⊑𝕩}, {(↕⊑𝕩)⋈↕1⊑𝕩}
  {a‿b←𝕩 ⋄ ⟨c⟩←a ⋄ ⟨d⟩←b ⋄ c+d}, {⟨a,b⟩: a ? 1 ; b←1⊑𝕩 ⋄ b ? 2}, {+´{⊏𝕩}¨⌽{⊏⋈𝕩}¨𝕩}
⟩
values ← ⟨1, "a", "bc", ⟨⟩⟩
#go: func Try(i int) string
Try ⇐ {f‿a‿b←𝕩⊑⥊↕(≠fs)∾4‿4 ⋄ •Repr (f⊑fs){𝔽𝕩} a‿b⊏values}
#go: func Where(f func(int) (string, error)) string
Where ⇐ {
  𝕏 0
}
`

const failingHost = `package main

import (
	"fmt"
	"path"
	"runtime"
	"strings"

	"github.com/bqnc/bqnc/rt"
)

func main() {
	for i := range 8 * 16 {
		result, err := Try(i)
		if failure, ok := err.(*rt.Error); ok {
			result = failure.Trace
		}
		fmt.Println(result)
	}
	where, _ := Where(func(int) (string, error) {
		for skip := 0; ; skip++ {
			if _, file, line, ok := runtime.Caller(skip); !ok || strings.HasSuffix(file, ".bqn") {
				return fmt.Sprint(path.Base(file), ":", line), nil
			}
		}
	})
	fmt.Print(where)
}
`

// TestLineDirectives checks that Go sees lines of BQN, and that an error still has its column and its callers.
func TestLineDirectives(t *testing.T) {
	t.Parallel()
	sh := newModule(t)
	sh.write(t, "lib.bqn", failing)
	sh.write(t, "main.go", failingHost)
	sh.run(t, bqnc, "gen", "-nolines", "lib.bqn")
	plain, _ := strings.CutSuffix(sh.run(t, "go", "run", "."), ".:0")
	sh.run(t, bqnc, "gen", "lib.bqn")
	if diff := cmp.Diff(plain+"lib.bqn:13", sh.run(t, "go", "run", ".")); diff != "" {
		t.Error(diff)
	}
	for _, place := range []string{"lib.bqn:1:11:", "lib.bqn:1:16:", "from lib.bqn:2:40", "from lib.bqn:2:52", "from lib.bqn:3:36"} {
		if !strings.Contains(plain, place) {
			t.Errorf("no error has %q", place)
		}
	}
}

// TestReadableForm checks that tidying changes nothing, on random programs.
func TestReadableForm(t *testing.T) {
	t.Parallel()
	count := 6
	if *full {
		count = *randomCount
	}
	sh := newModule(t)
	var driver strings.Builder
	driver.WriteString("(•ParseFloat ⊑•args){𝔽}◶⟨\n")
	for i := range count {
		sh.write(t, fmt.Sprintf("p%d.bqn", i), random.Program(*firstSeed+1000+uint64(i), i%2 == 0))
		fmt.Fprintf(&driver, "{𝕊: •Import \"p%d.bqn\"}\n", i)
	}
	sh.write(t, "driver.bqn", driver.String()+"⟩ @\n")
	sh.write(t, "main.go", sh.run(t, bqnc, "emit", "driver.bqn"))
	sh.run(t, "go", "build", "-tags=bqnpoison", "-o", "emitted.exe")
	for i := range count {
		outcome := func(argv ...string) string {
			stdout, stderr, _ := sh.try(t, append(argv, fmt.Sprint(i))...)
			failure, _, _ := strings.Cut(stderr, "\n")
			return stdout + failure
		}
		if diff := cmp.Diff(outcome(bqnc, "driver.bqn"), outcome(filepath.Join(sh.dir, "emitted.exe"))); diff != "" {
			t.Errorf("program %d: %s", i, diff)
		}
	}
}

// TestSplitProgram builds a program that is large enough to be several packages, which share variables and •Go.
func TestSplitProgram(t *testing.T) {
	t.Parallel()
	const count = 150
	var lib strings.Builder
	lib.WriteString("step ← ⊑•args ⋄ total ⇐ 0\n")
	for i := range count {
		fmt.Fprintf(&lib, "F%d ⇐ {total+↩step ⋄ 0=≠𝕩 ? \"%[1]d\" ; F%d 1↓%s𝕩}\n", i, (i+1)%count, strings.Repeat("⌽⍉", 8))
	}
	lib.WriteString(`Shout ⇐ {(•Go "strings").ToUpper 𝕩}`)
	sh := shell{dir: t.TempDir()}
	sh.write(t, "lib.bqn", lib.String())
	sh.write(t, "main.bqn", "lib ← ⟨2⟩ •Import \"lib.bqn\"\n•Out lib.Shout \"at \"∾lib.F0 ↕400\n•Show lib.total\nlib.F140 5")
	stdout, stderr, _ := sh.try(t, bqnc, "run", "main.bqn")
	if stdout != "AT 100\n802\n" || !strings.HasPrefix(stderr, "lib.bqn:142:") || !strings.Contains(stderr, "called from main.bqn:4:") {
		t.Errorf("it printed\n%s%s", stdout, stderr)
	}
}
