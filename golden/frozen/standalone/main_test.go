package main

import (
	"os"
	"os/exec"
	"testing"
)

// TestMain runs the program, which exits, in the process that TestStandalone1 starts.
func TestMain(m *testing.M) {
	if os.Getenv("RUN_STANDALONE") != "" {
		main()
	}
	m.Run()
}

func TestStandalone1(t *testing.T) {
	cmd := exec.Command(os.Args[0])
	cmd.Env = append(os.Environ(), "RUN_STANDALONE=1")
	const want = "+-×÷⋆√⌊⌈|¬∧∨<>≠=≤≥≡≢⊣⊢⥊∾≍⋈↑↓↕«»⌽⍉/⍋⍒⊏⊑⊐⊒∊⍷⊔!˙˜˘¨⌜´˝`∘○⊸⟜⊘◶⎉⚇⎊\n" +
		"⟨0‿0‿0‿1‿1‿0‿1‿1,⟨1‿1,1‿0,0‿1,0‿0⟩⟩\n"
	if got, err := cmd.CombinedOutput(); err != nil || string(got) != want {
		t.Errorf("got %s (%v), want %s", got, err, want)
	}
}
