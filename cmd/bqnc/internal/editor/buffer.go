package editor

import (
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"
)

// A buffer is text, of any number of lines, with a cursor.
type buffer struct {
	text      []rune
	at        int
	backslash bool // the latest key was a \ that starts a glyph
}

func bufferOf(text string) buffer {
	return buffer{text: []rune(text), at: utf8.RuneCountInString(text)}
}

func (b *buffer) String() string { return string(b.text) }

// replace puts text in place of what is between the cursor and an index on either side, which it returns.
func (b *buffer) replace(other int, text string) (old string) {
	from, to := min(b.at, max(other, 0)), max(b.at, min(other, len(b.text)))
	old = string(b.text[from:to])
	b.text, b.at = slices.Replace(b.text, from, to, []rune(text)...), from+utf8.RuneCountInString(text)
	return old
}

func (b *buffer) insert(text string) { b.replace(b.at, text) }

// enter inserts a character that was typed, or the glyph for it if it follows a backslash.
func (b *buffer) enter(c rune, afterBackslash bool) {
	if glyph, ok := glyphFor(c); ok && afterBackslash {
		b.replace(b.at-1, string(glyph))
		return
	}
	b.insert(string(c))
	b.backslash = c == '\\'
}

// glyphFor returns what BQN's standard keyboard gives for a backslash and then key.
func glyphFor(key rune) (rune, bool) {
	const layout = "`˜1˘2¨3⁼4⌜5´6˝8∞9¯0•-÷=×~¬!⎉@⚇#⍟$◶%⊘^⎊(⟨)⟩_√+⋆" +
		"q⌽w𝕨e∊r↑t∧u⊔i⊏o⊐pπ[←W𝕎E⍷R𝕣T⍋I⊑O⊒{⊣}⊢" +
		"a⍉s𝕤d↕f𝕗g𝕘h⊸j∘k○l⟜;⋄'↩S𝕊F𝔽G𝔾H«K⌾L»:·\"˙" +
		"z⥊x𝕩c↓v∨b⌊m≡,∾.≍/≠Z⋈X𝕏V⍒B⌈M≢<≤>≥?⇐ ‿"
	if key == '\\' {
		return key, true
	}
	at := strings.IndexRune(layout, key)
	if at < 0 || key >= utf8.RuneSelf {
		return 0, false
	}
	glyph, _ := utf8.DecodeRuneInString(layout[at+1:])
	return glyph, true
}

// back returns where the run of characters that pass test and end at an index starts.
func (b *buffer) back(at int, test func(rune) bool) int {
	for at > 0 && test(b.text[at-1]) {
		at--
	}
	return at
}

// forward is back in the other direction.
func (b *buffer) forward(at int, test func(rune) bool) int {
	for at < len(b.text) && test(b.text[at]) {
		at++
	}
	return at
}

func inLine(c rune) bool  { return c != '\n' }
func inWord(c rune) bool  { return c == '_' || unicode.IsLetter(c) || unicode.IsDigit(c) }
func inGap(c rune) bool   { return !inWord(c) }
func inToken(c rune) bool { return !unicode.IsSpace(c) }

func (b *buffer) lineStart() int  { return b.back(b.at, inLine) }
func (b *buffer) lineEnd() int    { return b.forward(b.at, inLine) }
func (b *buffer) wordStart() int  { return b.back(b.back(b.at, inGap), inWord) }
func (b *buffer) wordEnd() int    { return b.forward(b.forward(b.at, inGap), inWord) }
func (b *buffer) tokenStart() int { return b.back(b.back(b.at, unicode.IsSpace), inToken) }

// up moves to the line above, and reports whether there is one.
func (b *buffer) up() bool {
	start := b.lineStart()
	if start > 0 {
		b.at = min(b.back(start-1, inLine)+b.at-start, start-1)
	}
	return start > 0
}

// down moves to the line below, and reports whether there is one.
func (b *buffer) down() bool {
	end := b.lineEnd()
	if end < len(b.text) {
		b.at = min(end+1+b.at-b.lineStart(), b.forward(end+1, inLine))
	}
	return end < len(b.text)
}
