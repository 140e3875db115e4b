//go:build amd64 || arm64

package stdlib_test

import (
	"runtime"
	"testing"

	"github.com/bqnc/bqnc/compiler/eval"
	"github.com/bqnc/bqnc/internal/value/core"
	"github.com/bqnc/bqnc/stdlib/ffi"
)

// checkProcess runs a program in a process of its own, since it leaves C's state changed.
func checkProcess(t *testing.T, library, program, want string) {
	cmd := process(t, `C ← {("`+library+`" •FFI 𝕨) {𝔽𝕩} 𝕩}`+"\n"+program)
	if out, err := cmd.CombinedOutput(); string(out) != want || err != nil {
		t.Errorf("got %v and\n%s\nwant\n%s", err, out, want)
	}
}

func TestLibraryThatLinksToBQN(t *testing.T) {
	checkProcess(t, cLibrary(t, "values"), `
		•Show "a"‿"halves"‿">a" C 1+↕3
		•Out "a"‿"halves"‿">a" C⎊(•CurrentError⊢) "no"
		•Show "a"‿"evaluate" C ⟨⟩
		•Out •Repr {𝕏¨ "b"‿⟨⟩} "a"‿"pair_with"‿">a" C "a"
		Apply ← "f64"‿"apply"‿"a"‿"f64"⊸C
		Sum ← {𝕩=0 ? 0 ; Apply ⟨sum, 𝕩-1⟩}
		•Show Sum 101
		•Out 14↑Sum⎊•CurrentError ∞
		•Out Apply⎊•CurrentError ⟨{𝕊: "passes over C"!0}, 1⟩
		""‿"around"‿">a" C ⊑⟨{𝕊: •term.OutRaw "between"}⟩`,
		`⟨ ⟨ 0.5 1 1.5 ⟩ 'é' ⟩
•FFI bqn_readF64Arr: a value of type f64 must be a number, not 'n'
⟨ 0 1 2 ⟩
⟨⟨"a","b"⟩,⟨"a",⟨⟩⟩⟩
5050
stack overflow
passes over C
<between>`)
}

func TestHandlersRunOnTheSignalStack(t *testing.T) {
	checkProcess(t, cLibrary(t, "handlers"), `
		•Show {"i32"‿𝕩 C ⟨⟩}¨ "by_constructor"‿"by_sigaction"‿"by_signal"
		""‿"by_sigset" C ⟨⟩ ⋄ •Show "i32"‿"on_stack"‿">i32" C 26
		""‿"start" C ⟨⟩
		Deep ← {𝕩≤0 ? {𝕩+1}⍟300 0 ; 1+𝕊𝕩-1}
		•Show {•internal.GC@ ⋄ 𝕩 ∧ 43140=+´Deep¨↕120} •_while_ {𝕊: 300>"i32"‿"count" C ⟨⟩} 1`,
		"⟨ 1 1 1 ⟩\n1\n1\n")
}

func TestGuestCallsCOnOneThread(t *testing.T) {
	library, s := cLibrary(t, "values"), newSession(t, nil)
	s.in = core.NewInstance()
	s.in.BecomeGuest(0)
	eval.UseFFI(s.in, ffi.FFI)
	s.bqn = eval.NewSession(s.in)
	s.check(`self ← @•FFI "u64:i32"‿"pthread_self" ⋄ first ← Self ⟨⟩ ⋄ apply ← "` + library + `" •FFI "f64"‿"apply"‿"a"‿"f64"`)
	for range 20 {
		done := make(chan bool)
		go func() {
			defer close(done)
			runtime.LockOSThread() // which ends with the goroutine, so the next has another
			s.check(`⟨first ≡ Self ⟨⟩, Apply ⟨{𝕊: first ≡ Self ⟨⟩}, 0⟩⟩ # ⟨ 1 1 ⟩`)
		}()
		<-done
	}
	if err := s.in.Close(); err != nil {
		t.Error(err)
	}
}
