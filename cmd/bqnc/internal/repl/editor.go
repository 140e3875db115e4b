package repl

import (
	"errors"
	"io"
	"os"
	"strings"
	"unicode/utf8"

	"golang.org/x/term"
)

// An editor reads lines from a terminal, with editing, history and backslash entry of glyphs.
type editor struct {
	terminal  *term.Terminal
	backslash bool // the latest key was a \ that starts a glyph
	cancelled bool // Ctrl-C was pressed while the latest line was read
}

// keyInterrupt stands in for Ctrl-C, which the terminal package would take for the end of input.
const (
	ctrlC        = 0x03
	keyInterrupt = 0x1c
)

// keyboard is a terminal's input with Ctrl-C replaced, and its output.
type keyboard struct {
	in io.Reader
	io.Writer
}

func (k keyboard) Read(p []byte) (int, error) {
	n, err := k.in.Read(p)
	for i, b := range p[:n] {
		if b == ctrlC {
			p[i] = keyInterrupt
		}
	}
	return n, err
}

func newEditor(in io.Reader, out io.Writer, history term.History) *editor {
	e := &editor{terminal: term.NewTerminal(keyboard{in, out}, prompt)}
	e.terminal.History, e.terminal.AutoCompleteCallback = history, e.key
	return e
}

// glyphFor returns what BQN's standard keyboard gives for a backslash and then key.
func glyphFor(key rune) (string, bool) {
	const layout = "`˜1˘2¨3⁼4⌜5´6˝8∞9¯0•-÷=×~¬!⎉@⚇#⍟$◶%⊘^⎊(⟨)⟩_√+⋆" +
		"q⌽w𝕨e∊r↑t∧u⊔i⊏o⊐pπ[←W𝕎E⍷R𝕣T⍋I⊑O⊒{⊣}⊢" +
		"a⍉s𝕤d↕f𝕗g𝕘h⊸j∘k○l⟜;⋄'↩S𝕊F𝔽G𝔾H«K⌾L»:·\"˙" +
		"z⥊x𝕩c↓v∨b⌊m≡,∾.≍/≠Z⋈X𝕏V⍒B⌈M≢<≤>≥?⇐ ‿"
	if key == '\\' {
		return `\`, true
	}
	at := strings.IndexRune(layout, key)
	if at < 0 || key >= utf8.RuneSelf {
		return "", false
	}
	glyph, _ := utf8.DecodeRuneInString(layout[at+1:])
	return string(glyph), true
}

// key handles a key that is not an editing command. pos is the cursor's offset in line.
func (e *editor) key(line string, pos int, key rune) (string, int, bool) {
	if key == keyInterrupt {
		e.backslash, e.cancelled = false, true
		e.terminal.SetPrompt(prompt)
		_, _ = e.terminal.Write([]byte(prompt + line + "^C\n")) // a dead terminal fails the next read
		return "", 0, true
	}
	before, pending := strings.CutSuffix(line[:pos], `\`)
	pending = pending && e.backslash
	e.backslash = key == '\\' && !pending
	if glyph, ok := glyphFor(key); ok && pending {
		return before + glyph + line[pos:], len(before) + len(glyph), true
	}
	return "", 0, false
}

func (e *editor) readLine(prompt string) (string, error) {
	e.backslash, e.cancelled = false, false
	e.terminal.SetPrompt(prompt)
	e.terminal.SetBracketedPasteMode(true)
	defer e.terminal.SetBracketedPasteMode(false)
	line, err := e.terminal.ReadLine()
	if errors.Is(err, term.ErrPasteIndicator) {
		err = nil
	}
	return line, err
}

// readRaw reads a line with the terminal in raw mode. Programs run with it in its usual mode, so
// that Ctrl-C is a signal.
func (e *editor) readRaw(in, out *os.File, prompt string) (string, error) {
	saved, err := term.MakeRaw(int(in.Fd()))
	if err != nil {
		return "", err
	}
	defer term.Restore(int(in.Fd()), saved)
	if width, height, err := term.GetSize(int(out.Fd())); err == nil && width > 0 {
		if err := e.terminal.SetSize(width, height); err != nil {
			return "", err
		}
	}
	return e.readLine(prompt)
}
