package golden

import (
	"fmt"
	"path/filepath"
	"regexp"
	"strconv"
	"strings"
	"testing"
)

var (
	enterCall = regexp.MustCompile(`(?m)^func (\w+)\(.*\n(?:\t.*\n)*?\tin\.Enter\((\d+)\)`)
	frameSize = regexp.MustCompile(`(?m)^main\.(\w+) STEXT.* locals=(\w+)`)
)

// TestStackEstimates checks that generated functions count at least the stack that
// Go gives them. One that counted less would crash in runaway recursion.
func TestStackEstimates(t *testing.T) {
	numbered := func(n int, format string) (text string) {
		for i := range n {
			text += fmt.Sprintf(format, i)
		}
		return text
	}
	locals := func(n int) string { return numbered(n, "a%d←𝕩∾%[1]d⋄") }
	all := func(n int) string { return numbered(n, "a%d∾") + "𝕩" }
	bodies := []string{
		"𝕊˘˘˘𝕩", "𝕊⎉1 𝕩", "𝕩 𝕊˘ 𝕩", "𝕊˝𝕩", "𝕊¨¨¨𝕩", "𝕩𝕊⌜𝕩", "𝕊`𝕩", "𝕊´𝕩", "𝕊⍟𝕩 𝕩", "1+𝕊⌾⊑𝕩", "1+𝕊•_while_ 𝕊 𝕩",
		"+´⟨" + numbered(60, "𝕊𝕩+%d,") + "⟩",
		numbered(40, "(𝕊𝕩∾%d)+") + "𝕩",
		locals(60) + "(𝕊𝕩)∾" + all(60),
		locals(60) + "G←{𝕊" + all(60) + "}⋄(G 1)+𝕊G 2",
		locals(600) + "1+𝕊" + all(600),
		"𝕩≡0 ? 0 ; 1+𝕨𝕊𝕩",
		"𝕩<1 ? 𝕨 ; 𝕨𝕊𝕩-1", // a tail call that keeps an argument
	}
	sh := shell{dir: t.TempDir(), env: []string{"GOFLAGS=-trimpath", "CGO_ENABLED=0"}}
	sh.write(t, "a.bqn", "x←⊑•FLines ⊑•args\n•Show 1{"+strings.Join(bodies, "}¨x‿1\n•Show 1{")+"}¨↕≠x")
	source := sh.run(t, bqnc, "emit", "a.bqn")
	root, err := filepath.Abs("..")
	if err != nil {
		t.Fatal(err)
	}
	sh.write(t, "main.go", source)
	sh.write(t, "go.mod", "module example.com/a\n\ngo 1.26.0\n")
	sh.write(t, "go.work", fmt.Sprintf("go 1.26.0\n\nuse .\nuse %q\n", root))
	sh.run(t, "go", "vet", "-assign", ".")
	_, assembly, err := sh.try(t, "go", "build", "-gcflags=-S", ".")
	if err != nil {
		t.Fatalf("%v\n%.2000s", err, assembly)
	}
	frames := map[string]int64{}
	for _, m := range frameSize.FindAllStringSubmatch(assembly, -1) {
		frames[m[1]], _ = strconv.ParseInt(m[2], 0, 64)
	}
	counting := enterCall.FindAllStringSubmatch(source, -1)
	for _, m := range counting {
		if counted, _ := strconv.ParseInt(m[2], 10, 64); frames[m[1]] == 0 || counted < frames[m[1]] {
			t.Errorf("%s counts %d bytes, and has a frame of %d", m[1], counted, frames[m[1]])
		}
	}
	if len(counting) < len(bodies)-1 {
		t.Errorf("only %d functions count their stack", len(counting))
	}
}
