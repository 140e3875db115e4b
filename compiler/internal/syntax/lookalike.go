package syntax

import (
	"fmt"
	"strings"
	"unicode"
)

// lookAlikes lists characters that people type or paste in place of BQN's own.
var lookAlikes = []struct{ typed, meant, purpose string }{
	{"*∗✱", "×", "to multiply, or ⋆ for a power"},
	{"^", "⋆", "for a power, or ∧ for And"},
	{"★☆", "⋆", "for a power"},
	{"✕✖⨯", "×", "to multiply"},
	{"%", "÷", "to divide, or | for a remainder"},
	{"−–—‐‑", "-", "to subtract, or ¯ in a negative number"},
	{"‾ˉ⁻", "¯", "in a negative number"},
	{"&⋀", "∧", "for And"},
	{"⋁", "∨", "for Or"},
	{"~∼", "¬", "for Not"},
	{"∣│¦", "|", "for Absolute Value and Modulus"},
	{"\\⍀", "`", "for Scan"},
	{"⌿", "/", "for Replicate, or ˝ for Insert"},
	{"⍳ι", "↕", "for Range, or ⊐ for Index Of"},
	{"⍴ρ", "⥊", "for Reshape, or ≢ for Shape"},
	{"⍸", "/", "for Indices, or ⍋ for Bins"},
	{"⊂", "<", "for Enclose"},
	{"⊃", "⊑", "for First and Pick"},
	{"⌷", "⊏", "for Select"},
	{"⊖", "⌽", "for Reverse and Rotate"},
	{"⍪", "∾", "for Join"},
	{"∽∿", "∾", "for Join"},
	{"∈ϵε", "∊", "for Member Of"},
	{"∪", "⍷", "for Deduplicate"},
	{"⌸⊆", "⊔", "for Group"},
	{"⩽≦", "≤", "for Less Than or Equal"},
	{"⩾≧", "≥", "for Greater Than or Equal"},
	{"⍨", "˜", "for Self and Swap"},
	{"⍤", "∘", "for Atop, or ⎉ for Rank"},
	{"◦°", "∘", "for Atop"},
	{"⍥◯", "○", "for Over"},
	{"⍣", "⍟", "for Repeat"},
	{"⍢", "⌾", "for Under"},
	{"⍺α", "𝕨", "for the left argument"},
	{"⍵ω", "𝕩", "for the right argument"},
	{"∇", "𝕊", "for the function itself"},
	{"ℝ", "𝕣", "for the modifier itself"},
	{"⍬", "⟨⟩", "for the empty list"},
	{"⍝", "#", "to start a comment"},
	{"⎕∙●", "•", "before a system name"},
	{"⋅", "·", "for Nothing"},
	{"◇◊♦", "⋄", "between statements"},
	{"⟵⬅", "←", "to define a name"},
	{"⟸", "⇐", "to export a name"},
	{"↵↲", "↩", "to change a variable"},
	{"⁀⌣", "‿", "between the elements of a list"},
	{"\u2329\u3008‹", "⟨", "to open a list"},
	{"\u232A\u3009›", "⟩", "to close a list"},
	{"“”„″", `"`, "around a string"},
	{"‘’′", "'", "around a character"},
}

func closingQuote(c rune) string {
	switch c {
	case '“':
		return "”"
	case '‘':
		return "’"
	}
	return ""
}

// unknownCharacter words the error for c, with the BQN spelling if it looks like something else.
func unknownCharacter(c rune, roleOf func(rune) (Role, bool)) string {
	switch {
	case c == '\u00A0' || c == '\u202F':
		return fmt.Sprintf("unknown character %U, a no-break space; use an ordinary space", c)
	case unicode.IsSpace(c):
		return fmt.Sprintf("unknown character %U, a kind of space; use an ordinary space or newline", c)
	case !unicode.IsGraphic(c) || unicode.IsMark(c):
		return fmt.Sprintf("unknown character %U, which is invisible; delete it", c)
	case '！' <= c && c <= '～':
		return fmt.Sprintf("unknown character %c (%U), a full-width form of %c", c, c, c-'！'+'!')
	}
	for _, l := range lookAlikes {
		if !strings.ContainsRune(l.typed, c) {
			continue
		}
		meant, _ := decodeRune(l.meant)
		if _, ok := roleOf(meant); ok || Reserved(meant) {
			return fmt.Sprintf("unknown character %c; BQN uses %s %s", c, l.meant, l.purpose)
		}
	}
	return fmt.Sprintf("unknown character %c (%U)", c, c)
}
