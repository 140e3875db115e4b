package golden

import (
	"os/exec"
	"path/filepath"
	"runtime"
	"strings"
	"testing"

	"golang.org/x/sys/cpu"
)

// contractible has sums that are 0 if each product is rounded, and not if a multiplication and an addition are fused.
const contractible = `a ← 1+2⋆-•ParseFloat "30" ⋄ p ← •ParseFloat •Repr a×a ⋄ n ← -p ⋄ l ← 40⥊a
tests ← ⟨
  {n+𝕩×𝕩}¨, {p-𝕩×𝕩}¨, {(𝕩×𝕩)-p}¨, {n+𝕩⋆2}¨, {n+𝕩∧𝕩}¨, {n+×´𝕩‿𝕩}¨, {+´n‿𝕩×1‿𝕩}¨, {(𝕩∨𝕩)-(𝕩+𝕩)-p}¨
  {n+𝕩×𝕩}, {n+𝕩⋆2}, {+´n+𝕩×𝕩}, {n+×⌜˜𝕩}, {(𝕩∨𝕩)-(𝕩+𝕩)-p}, n⊸+∘(×˜)¨, {{n‿n+𝕩×𝕩}¨ ⋈˜¨𝕩}
  {{x←1+2⋆-30+0×𝕩 ⋄ (x⋆2)-x×x}¨ ↕≠𝕩}, {{x←1+2⋆-30+0×𝕩 ⋄ (x×x)-1+2⋆¯29}¨ ↕≠𝕩}
  •BQN "{(𝕩⋆2)-𝕩×𝕩}¨" # this links every primitive and system value
⟩
•Out '0'+{∨´0≠⥊>⥊𝕏 l}¨ tests
`

// canary shows that the compiler does report what it contracts.
const canary = "package main\n\nfunc Canary(a, b, c float64) float64 { return a*b + c }\n"

// TestNoContraction checks the targets on which Go may round a×b+c once. It has the compiler
// list where it does so, in generated code and in the runtime, and checks some results.
func TestNoContraction(t *testing.T) {
	needFull(t)
	for arch, level := range map[string]string{"arm64": "GOARM64=v8.0", "amd64": "GOAMD64=v3"} {
		t.Run(arch, func(t *testing.T) {
			sh := newModule(t)
			sh.write(t, "sums.bqn", contractible)
			sh.write(t, "canary.go", canary)
			sh.write(t, "main.go", sh.run(t, bqnc, "emit", "sums.bqn"))
			sh.env = append(sh.env, "GOOS=linux", "GOARCH="+arch, level)
			const report = "=-d=fmahash=vy"
			_, listing, err := sh.try(t, "go", "build", "-o", "sums", "-gcflags=host"+report, "-gcflags=github.com/bqnc/bqnc/..."+report)
			if err != nil || !strings.Contains(listing, "canary.go") {
				t.Fatalf("the canary was not reported (%v):\n%s", err, listing)
			}
			for line := range strings.Lines(listing) {
				if strings.HasPrefix(line, "fmahash triggered") && !strings.Contains(line, "canary.go") {
					t.Errorf("a product needs float64() around it: %s", line)
				}
			}

			argv := []string{filepath.Join(sh.dir, "sums")}
			if runtime.GOOS != "linux" || arch == "amd64" && !(cpu.X86.HasFMA && cpu.X86.HasAVX2 && cpu.X86.HasBMI2) {
				t.Skip("this machine cannot run it")
			} else if arch != runtime.GOARCH {
				if _, err := exec.LookPath(qemu[0]); err != nil {
					t.Skip(err)
				}
				argv = append(qemu[:1:1], argv...)
			}
			if got := sh.run(t, argv...); got != strings.Repeat("0", 18)+"\n" {
				t.Errorf("each 1 is a sum that was rounded once: %s", got)
			}
		})
	}
}
