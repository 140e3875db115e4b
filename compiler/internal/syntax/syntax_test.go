package syntax

import (
	"fmt"
	"math"
	"strings"
	"testing"
	"unicode/utf16"

	"github.com/bqnc/bqnc/internal/value/core"
)

func parse(text string) (*Program, error) {
	r := &Reporter{Source: &core.Source{Name: "t.bqn", Text: text}}
	p := Parse(r, StandardRole)
	return p, r.Err()
}

// grouping writes e with brackets around every call, train and derived function.
func grouping(text string, e Expr) string {
	show := func(e Expr) string { return grouping(text, e) }
	switch e := e.(type) {
	case nil:
		return ""
	case *Paren:
		return show(e.Inner)
	case *Derived:
		s := show(e.Operand)
		for _, m := range e.Modifiers {
			s = "(" + s + show(m.Modifier) + show(m.Right) + ")"
		}
		return s
	case *Train:
		var parts []string
		for _, part := range e.Parts {
			parts = append(parts, show(part))
		}
		return "<" + strings.Join(parts, " ") + ">"
	case *Chain:
		s := show(e.First)
		for _, step := range e.Steps {
			left := show(step.Left)
			if step.Target != nil {
				left = show(step.Target)
			}
			s = "[" + left + show(step.Func) + []string{"", "←", "⇐", "↩"}[step.Arrow] + s + "]"
		}
		return s
	}
	return text[e.Pos().Start:e.Pos().End]
}

func TestGrouping(t *testing.T) {
	for text, want := range map[string]string{
		"1+2×-3":     "[1+[2×[-3]]]",
		"+´∘⌽¨1‿2":   "[(((+´)∘⌽)¨)1‿2]",
		"F←1+·-⊢":    "[F←<1 + · - ⊢>]",
		"a+⟜1↩":      "[a(+⟜1)↩]",
		"1+a‿b×↩c←2": "[1+[a‿b×↩[c←2]]]",
		"F↩G←-":      "[F↩[G←-]]",
		"_m←_n←¨":    "[_m←[_n←¨]]",
		"a.B c.d‿1":  "[a.Bc.d‿1]",
		"2⊸(+×)3":    "[(2⊸<+ ×>)3]",
	} {
		p, err := parse(text)
		if err != nil {
			t.Errorf("%s: %v", text, err)
		} else if got := grouping(text, p.Body.Statements[0]); got != want {
			t.Errorf("%s: got %s, want %s", text, got, want)
		}
	}
}

func TestNumbers(t *testing.T) {
	for text, want := range map[string]float64{
		"1_000": 1000, "¯1.5E¯3": -0.0015, "¯∞": math.Inf(-1), "π": math.Pi, "1e999": math.Inf(1), "5e¯324": 5e-324,
		"9007199254740993": 9007199254740992, "0.30000000000000004": 0.30000000000000004, "¯0": 0,
		"1e99999999999999999999": math.Inf(1), "0e99999999999999999999": 0,
	} {
		p, err := parse(text)
		if err != nil {
			t.Errorf("%s: %v", text, err)
		} else if got := p.Body.Statements[0].(*Number).Value; math.Float64bits(got) != math.Float64bits(want) {
			t.Errorf("%s: got %v, want %v", text, got, want)
		}
	}
}

func TestBlockTypes(t *testing.T) {
	for text, want := range map[string]string{
		"{1}":              "subject false [0]",
		"{𝕩;𝕨}":            "function true [1 2]",
		"{𝕊x:1;·𝕊x:2;3}":   "function true [1 2 0]",
		"{𝔽}":              "1-modifier false [0]",
		"{_𝕣_:1}":          "2-modifier false [0]",
		"{𝕨F _m˜⁼x:1;𝕩}":   "1-modifier true [2 0]",
		"{⟨a⇐b⟩‿1:a;𝕊⁼:1}": "function true [1 0]",
	} {
		p, err := parse(text)
		if err != nil {
			t.Errorf("%s: %v", text, err)
			continue
		}
		block := p.Body.Statements[0].(*Block)
		var valences []Valence
		for _, b := range block.Bodies {
			valences = append(valences, b.Valence)
		}
		if got := fmt.Sprint(block.Role, block.TakesArg, valences); got != want {
			t.Errorf("%s: got %s, want %s", text, got, want)
		}
	}
}

func TestErrors(t *testing.T) {
	for text, want := range map[string]string{
		"2*3":         "1:2: unknown character *; BQN uses × to multiply",
		"⍳5":          "1:1: unknown character ⍳; BQN uses ↕",
		"2⍴5":         "BQN uses ⥊",
		"“a$b”":       `BQN uses " around a string`,
		"1\u00a0+2":   "1:2: unknown character U+00A0, a no-break space",
		"1\x00":       "U+0000, which is invisible",
		"a←+":         "a is spelled as a subject, but the value assigned is a function; spell it A",
		"Sum←3":       "spell it sum",
		"M←¨":         "spell it _m",
		"•out 1":      "write •Out to call it",
		"1 F":         "F has no right argument",
		"a+←1":        "modified assignment is written with ↩",
		"(1\n+2)":     "1:3: parentheses hold one expression",
		"⟨1,\n(2⟩":    "2:3: ⟩ does not close the ( on line 2",
		"{1":          "1:1: { is never closed",
		`1+"ab`:       "1:3: unclosed string",
		"'ab'":        "exactly one character",
		".5":          "as in 0.5",
		"⟨1,·⟩":       "1:4: nothing (·) cannot be an element",
		"⟨F⇐a⟩":       "spell it f",
		"𝕩":           "only be used inside a block",
		"{𝕊x:𝕨}":      "only called with no left argument",
		"{𝕊x:𝔽x}":     "𝔽 makes the block a 1-modifier",
		"{𝕊a:1⋄𝕊b:2}": "use ; to begin another body",
		"{1⋄𝕊b:2}":    "use ; to begin another body",
		"n.a↩1":       "cannot assign to the field n.a",
		"# nothing":   "empty program",

		strings.Repeat("1\n", MaxTokens/2+1):   "more than 4000000 tokens",
		strings.Repeat("(", MaxNesting+1):      "brackets are nested more than",
		strings.Repeat("{", MaxBlockNesting+1): "blocks are nested more than",
	} {
		_, err := parse(text)
		if list, _ := err.(Errors); len(list) != 1 || !strings.Contains(err.Error(), want) {
			t.Errorf("%.20s: got %v, want one error with %q", text, err, want)
		}
	}
}

func TestSeveralErrors(t *testing.T) {
	_, err := parse("a←+\nb←1\n\t2 * b\n")
	want := `t.bqn:1:1: a is spelled as a subject, but the value assigned is a function; spell it A
  a←+
  ^
t.bqn:3:4: unknown character *; BQN uses × to multiply, or ⋆ for a power
  	2 * b
  	  ^`
	if fmt.Sprint(err) != want {
		t.Errorf("got\n%v\nwant\n%s", err, want)
	}
	if _, err = parse(strings.Repeat("$", 1000)); len(err.(Errors)) != MaxErrors {
		t.Errorf("got %d errors, want %d", len(err.(Errors)), MaxErrors)
	}
}

func TestSourceSizeLimit(t *testing.T) {
	r := &Reporter{Source: &core.Source{Text: strings.Repeat("\n", MaxSourceSize+1)}}
	if Parse(r, StandardRole) != nil || !strings.Contains(r.errors[0].Message, "larger than") {
		t.Errorf("got %q", r.errors[0].Message)
	}
}

func TestDecode(t *testing.T) {
	const text = "#!/usr/bin/env bqnc\n{𝕩∾\"a\nb\"}"
	crlf := strings.ReplaceAll(text, "\n", "\r\n")
	var little, big []byte
	for _, unit := range utf16.Encode([]rune("\ufeff" + crlf)) {
		little, big = append(little, byte(unit), byte(unit>>8)), append(big, byte(unit>>8), byte(unit))
	}
	for name, data := range map[string]string{
		"plain": text, "CRLF": crlf, "CR": strings.ReplaceAll(text, "\n", "\r"), "BOM": "\ufeff" + text, "LE": string(little), "BE": string(big),
	} {
		if source, err := Decode(name, []byte(data)); err != nil || source.Text != text {
			t.Errorf("%s: got %v, %v", name, source, err)
		}
	}
	if source, _ := Decode("t.bqn", []byte("'\r'")); source.Text != "'\r'" {
		t.Errorf("a CR in a literal became %q", source.Text)
	}
	if _, err := Decode("t.bqn", []byte("1\n\"é\xe9\"")); !strings.HasPrefix(fmt.Sprint(err), "t.bqn:2:3: invalid UTF-8") {
		t.Errorf("got %v", err)
	}
}
