package eval

import (
	"fmt"
	"testing"

	"github.com/bqnc/bqnc/internal/value/core"
)

// moves runs a loop of ten steps inside a block that has the variables a and b, and returns in how many
// steps but the first the array that the expression watched gives is not where it was.
func moves(t *testing.T, setup, step, watched string, caught bool) (count int) {
	t.Helper()
	in, calls := core.NewInstance(), 0
	var last *core.Array
	watch := core.NewFunction("Watch", func(_ *core.Instance, _, x core.Value) core.Value {
		if calls++; calls > 2 && x.Array() != last {
			count++
		}
		last = x.Array()
		return core.Num(0)
	}, nil)
	text := fmt.Sprintf("{𝕊: a←0.5+↕1000 ⋄ b←0.5+↕¨2⥊1000 ⋄ %s ⋄ {%s ⋄ Watch %s ⋄ 𝕩}¨↕10}", setup, step, watched)
	if caught {
		text += "⎊{!𝕩}"
	}
	err := in.Run(func() {
		s := NewSession(in)
		in.Call1(s.Eval("t.bqn", "Watch←0˙ ⋄ {Watch↩𝕏}"), watch)
		s.Eval("t.bqn", text+" 0")
	})
	if err != nil || calls != 10 {
		t.Errorf("%s: %d steps, %v", step, calls, err)
	}
	return count
}

const set = "a 𝕩⌾(𝕩⊸⊑)↩"

func TestUpdatesInPlace(t *testing.T) {
	for _, c := range [][3]string{
		{"0", set, "a"},
		{"0", "a ↩ 𝕩⌾(𝕩⊸⊑)a", "a"},
		{"0", "a ↩ ¯1↓a ⋄ a ↩ a∾𝕩", "a"},
		{"0", "a ¯1⊸↓↩ ⋄ a ∾⟜𝕩↩", "a"},
		{"0", "a {1⌾(2⊸⊑)𝕩}↩", "a"},
		{"0", "a {𝕩+≠a}⌾(𝕩⊸⊑)↩", "a"},
		{"0", "a {n‿v: n=0 ? v ; n‿v: 𝕊 ⟨n-1,n⌾(n⊸⊑)v⟩}∘(3⊸⋈)↩", "a"},
		{"0", "a {1⊑𝕩>0 ? 1⌾(2⊸⊑)𝕩 ; 𝕩}↩", "a"},
		{"Swap←{i‿j←𝕩 ⋄ u‿v←𝕩⊏𝕨 ⋄ u⌾(j⊸⊑) v⌾(i⊸⊑) 𝕨}", "a Swap↩ 𝕩‿20", "a"},
		{"0", "b 1⌾(𝕩⊸⊑)¨↩", "⊑b"},
		{"0", "b 1⌾(𝕩⊸⊑)⌾⊑↩", "⊑b"},
		{"0", "b {1⌾(𝕨⊸⊑)𝕩}¨˜↩ 𝕩", "⊑b"},

		// The variable can be seen after an error.
		{"o←{Get⇐{𝕊: a‿b}}", "b 1⌾(𝕩⊸⊑)⌾⊑↩", "⊑b"},
		{"o←{Get⇐{𝕊: a‿b}} ⋄ Put←{i‿v←𝕩 ⋄ v⌾(i⊸⊑)𝕨}", "a Put↩ 𝕩‿7", "a"},
		{"Put←{𝕩<0 ? !0 ; 7⌾(𝕩⊸⊑)𝕨}", "{a ↩ a Put 𝕩 ⋄ 0}⎊0 𝕩", "a"},

		// A function has had the array.
		{"0", "⊑⟜a¨↕2 ⋄ " + set, "a"},
		{"0", "⊑⟜a˘ 2‿1⥊0 ⋄ " + set, "a"},
		{"0", "⊑⟜a⎊0 𝕩 ⋄ " + set, "a"},
		{"0", "⊑⟜a⎊0 1e9 ⋄ " + set, "a"},
		{"0", "1⊸+•_while_(9>⊑⟜a) 0 ⋄ " + set, "a"},
		{"_w_←{𝔽⍟𝔾∘𝔽_𝕣_𝔾∘𝔽⍟𝔾𝕩}", "1⊸+_w_(9>⊑⟜a) 0 ⋄ " + set, "a"},
		{"0", "0◶⟨⊑⟜a,-⟩ 𝕩 ⋄ " + set, "a"},
		{"0", "F←⊑⟜a ⋄ G←F¨ ⋄ G ↕2 ⋄ " + set, "a"},
		{"At←{i𝕊x: {𝕩⊑x}⎊0 i}", "𝕩 At a ⋄ " + set, "a"},
		{"At←{i𝕊x: {!𝕩<0 ⋄ 𝕩⊑x}¨ i}", "𝕩 At⎊0 a ⋄ " + set, "a"},
		{"At←{i𝕊x: (0<i)◶⟨{𝕊: ⊑x},{𝕩⊑x}⟩ i}", "𝕩 At a ⋄ " + set, "a"},
		{"Get←{𝕊x: G←{𝕩≤0?𝕩⊑x;1+𝕊𝕩-1} ⋄ G 2}", "Get a ⋄ " + set, "a"},
		{"Get←{𝕊x: F←⊑⟜x ⋄ {F 𝕩}¨↕2}", "Get a ⋄ " + set, "a"},
	} {
		for _, caught := range []bool{false, true} {
			if n := moves(t, c[0], c[1], c[2], caught); n > 0 {
				t.Errorf("%s (under ⎊: %v): the array was copied in %d steps", c[1], caught, n)
			}
		}
	}
	if moves(t, "c←⟨⟩", "c∾↩<a ⋄ "+set, "a", false) == 0 {
		t.Error("an array that is shared was not seen to be copied")
	}
}
